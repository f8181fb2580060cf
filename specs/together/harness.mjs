import {mkdirSync} from 'node:fs';
import {json} from 'node:stream/consumers';
import sharp from 'sharp';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors} from '../../build/example-page.mjs';
import {openInFirefox} from '../../build/firefox.mjs';
import {bundlePage, sendPageFile} from '../../build/page-bundle.mjs';
import {projectPath} from '../../build/paths.mjs';
import {serve} from '../../build/server.mjs';

/** Compiled code counts towards the heap, and would go on growing for minutes. */
const FLAGS = ['--js-flags=--no-opt --no-maglev --no-sparkplug'];

/** Serves the page that runs a job of page/main.ts. `answer` is what that posts back. */
async function serveJob(job, options) {
  const files = await bundlePage({
    html: projectPath('specs/together/page/index.html'),
    entryPoints: {main: projectPath('specs/together/page/main.ts')}
  });
  let deliver;
  const answer = new Promise((resolve) => (deliver = resolve));
  const server = await serve([
    async (request, response, next) => {
      if (request.method !== 'POST') {
        return sendPageFile(files, request.url.slice(1).split('?')[0], response, next);
      }
      deliver(await json(request));
      response.end();
    }
  ]);
  const query = new URLSearchParams({job, options: JSON.stringify(options)});
  return {url: `${server.url}/?${query}`, answer, close: server.close};
}

function resultOf({result, failure}) {
  if (failure) throw new Error(failure);
  return result;
}

/** Runs a job in a new Chromium. Its page may call `heapBytes()`, which collects garbage first. */
export async function inChromium(job, options = {}) {
  const server = await serveJob(job, options);
  const browser = await launchBrowser(FLAGS);
  try {
    const page = await browser.newPage();
    const errors = collectErrors(page);
    const session = await page.context().newCDPSession(page);
    await page.exposeFunction('heapBytes', async () => {
      // The second round takes what the finalizers of the first let go of.
      for (let i = 0; i < 2; i++) await session.send('HeapProfiler.collectGarbage');
      const {usedSize, backingStorageSize} = await session.send('Runtime.getHeapUsage');
      return {objects: usedSize, arrays: backingStorageSize};
    });
    const crashed = new Promise((resolve) => page.on('crash', () => resolve({failure: 'Crashed'})));
    await page.goto(server.url, {waitUntil: 'commit', timeout: 0});
    const result = resultOf(await Promise.race([server.answer, crashed]));
    if (errors.length > 0) throw new Error(errors.join('\n'));
    return result;
  } finally {
    await browser.close();
    server.close();
  }
}

/** Runs a job in a new Firefox. */
export async function inFirefox(job, options = {}) {
  const server = await serveJob(job, options);
  const firefox = await openInFirefox(server.url);
  try {
    const ended = firefox.exited.then((output) => ({failure: `Firefox ended early:\n${output}`}));
    return resultOf(await Promise.race([server.answer, ended]));
  } finally {
    await firefox.close();
    server.close();
  }
}

const decode = (dataUrl) => sharp(Buffer.from(dataUrl.split(',')[1], 'base64'));

/** Saves the `picture` of each finding in .cache/together, to be looked at. */
export async function savePictures(prefix, findings) {
  const folder = projectPath('.cache/together');
  mkdirSync(folder, {recursive: true});
  for (const [name, {picture}] of Object.entries(findings)) {
    const file = `${folder}/${prefix}-${name.replaceAll(/\W+/g, '-')}.png`;
    await decode(picture).toFile(file);
  }
}

/** The share of two pictures' pixels that differ by more than `tolerance` in some channel. */
export async function shareChanged(first, second, tolerance) {
  const [a, b] = await Promise.all(
    [first, second].map((url) => decode(url).removeAlpha().raw().toBuffer())
  );
  let changed = 0;
  for (let at = 0; at < a.length; at += 3) {
    if ([0, 1, 2].some((i) => Math.abs(a[at + i] - b[at + i]) > tolerance)) changed++;
  }
  return changed / (a.length / 3);
}
