import sharp from 'sharp';
import {afterAll, describe, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors, freeze, openExample, settle} from '../../build/example-page.mjs';
import {listExamples} from '../../build/examples.mjs';
import {serveSandcastle} from '../../build/sandcastle.mjs';

const browser = await launchBrowser();
const server = await serveSandcastle();

afterAll(async () => {
  await browser.close();
  server.close();
}, 60_000);

/** The share of the pixels that differ from the commonest colour. */
async function shareDrawn(png) {
  const pixels = await sharp(png).removeAlpha().raw().toBuffer();
  const counts = new Map();
  let commonest = 0;
  for (let offset = 0; offset < pixels.length; offset += 3) {
    const color = pixels.readUIntBE(offset, 3);
    counts.set(color, (counts.get(color) ?? 0) + 1);
    commonest = Math.max(commonest, counts.get(color));
  }
  return 1 - commonest / (pixels.length / 3);
}

describe.each(listExamples())('the example $name', ({name, title, description}) => {
  test('starts with its title and description', () => {
    expect(title).not.toBe(name);
    expect(description).not.toBe('');
  });

  test('draws a picture without an error', {timeout: 400_000}, async () => {
    const page = await browser.newPage({viewport: {width: 320, height: 210}});
    onTestFinished(() => page.close(), 60_000);
    const errors = collectErrors(page);
    const outsideRequests = [];
    page.on('request', (request) => {
      const url = request.url();
      if (url.startsWith('http') && !url.startsWith(server.url)) outsideRequests.push(url);
    });

    await openExample(page, server.url, name);
    await settle(page, 240);
    await freeze(page);
    const onlyCanvas =
      'body * {visibility: hidden} #map canvas, .farplane-canvas {visibility: visible}';
    const picture = await page.screenshot({style: onlyCanvas, timeout: 120_000});

    expect(errors).toEqual([]);
    expect(outsideRequests).toEqual([]);
    expect(await shareDrawn(picture)).toBeGreaterThan(0.02);
  });
});
