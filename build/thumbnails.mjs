// Takes the gallery's pictures: of the examples that are named, or else of those that have none.
import {existsSync, mkdirSync} from 'node:fs';
import {dirname} from 'node:path';
import sharp from 'sharp';
import {launchBrowser} from './browser.mjs';
import {collectErrors, freeze, openExample, settle} from './example-page.mjs';
import {listExamples, thumbnailPath} from './examples.mjs';
import {serveSandcastle} from './sandcastle.mjs';

/** A larger page at a smaller scale keeps labels and lines in proportion. */
const PAGE = {viewport: {width: 800, height: 500}, deviceScaleFactor: 0.6};
const SECONDS = 300;
/** What is done first in an example whose opening picture does not show its point. */
const POSES = {modes: "scene.mode = 'columbus'"};

function chosenExamples(typed) {
  const names = listExamples().map(({name}) => name);
  const unknown = typed.find((name) => !names.includes(name));
  if (unknown) {
    throw new Error(`There is no example "${unknown}". Choose from: ${names.join(', ')}.`);
  }
  return typed.length > 0 ? typed : names.filter((name) => !existsSync(thumbnailPath(name)));
}

async function takeThumbnail(page, serverUrl, name) {
  const errors = collectErrors(page);
  await openExample(page, serverUrl, name);
  if (name in POSES) await page.evaluate(`started.then(() => {${POSES[name]}})`);
  await settle(page, SECONDS);
  await freeze(page);
  const picture = await page.screenshot({style: '.panel {display: none}', timeout: SECONDS * 1000});
  if (errors.length > 0) throw new Error(errors.join('\n'));
  mkdirSync(dirname(thumbnailPath(name)), {recursive: true});
  const {size} = await sharp(picture).webp({quality: 78, effort: 6}).toFile(thumbnailPath(name));
  console.log(`${name}: ${Math.ceil(size / 1024)} KB`);
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

async function main() {
  const names = chosenExamples(process.argv.slice(2));
  if (names.length === 0) return console.log('Each example has a thumbnail. Name one to renew it.');
  const browser = await launchBrowser();
  const server = await serveSandcastle();
  try {
    for (const name of names) {
      const page = await browser.newPage(PAGE);
      await takeThumbnail(page, server.url, name).catch(({message}) => fail(`${name}: ${message}`));
      await page.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
}

await main().catch(({message}) => fail(message));
