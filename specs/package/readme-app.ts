// The README's example, as it stands there, and what a visitor to it must find.
import {readFileSync} from 'node:fs';
import sharp from 'sharp';
import {expect} from 'vitest';
import {projectPath} from '../../build/paths.mjs';
import {HOSTS, createApp} from './hosts';
import {visit} from './visit';

const README = readFileSync(projectPath('README.md'), 'utf8');
const IMPORT = /^import [^;]*;/gm;

export const EXAMPLE = /^```ts\r?\n([^]*?)^```/m.exec(README)[1];

/** The one line that is added lets a test wait until the picture is complete. */
const WATCHED = `${EXAMPLE}\nglobalThis.viewer = viewer;`;

/** In development, StrictMode mounts a component, unmounts it at once, and mounts it again. */
export const IN_REACT = `
  import {StrictMode, createElement, useEffect} from 'react';
  import {createRoot} from 'react-dom/client';
  ${EXAMPLE.match(IMPORT).join('\n')}

  function Earth() {
    useEffect(() => {
      ${WATCHED.replace(IMPORT, '')}
      globalThis.mounts = (globalThis.mounts ?? 0) + 1;
      return () => viewer.destroy();
    }, []);
    return createElement('div', {id: 'map'});
  }

  const root = document.querySelector('#map');
  root.id = 'root';
  createRoot(root).render(createElement(StrictMode, null, createElement(Earth)));`;

/** The pixels of the page, as the user sees it, whose colour passes a test. */
export async function findPixels(page, isWanted) {
  const picture = sharp(await page.screenshot()).removeAlpha();
  const {data, info} = await picture.raw().toBuffer({resolveWithObject: true});
  return Array.from({length: info.width * info.height}, (_, i) => i)
    .filter((i) => isWanted(...data.subarray(3 * i, 3 * i + 3)))
    .map((i) => [i % info.width, Math.floor(i / info.width)]);
}

const isTomato = (red, green, blue) => red > 90 && red > 1.7 * green && red > 1.7 * blue;
const isLand = (red, green, blue) => green > 20 && green > 1.1 * blue && green > 0.8 * red;
const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

/** Expects the tower on the land, a click that picks it, and no need for anything but scripts. */
export async function runExample(app, host, policy, code = WATCHED) {
  const {page, seen} = await visit(await HOSTS[host](createApp(app, {'main.ts': code}), policy));
  const hasStarted = async () => seen.errors[0] ?? page.evaluate(() => !!globalThis.viewer);
  await expect.poll(hasStarted, {timeout: 120_000}).toBe(true);
  await page.evaluate(() => globalThis.viewer.scene.settled());

  const tower = await findPixels(page, isTomato);
  expect(tower.length).toBeGreaterThan(40);
  expect(tower.length).toBeLessThan(4000);
  expect((await findPixels(page, isLand)).length).toBeGreaterThan(4000);

  const logged = page.waitForEvent('console', (message) => message.type() === 'log');
  await page.mouse.click(median(tower.map(([x]) => x)), median(tower.map(([, y]) => y)));
  expect(await (await logged).args()[0].jsonValue()).toBe('tower');

  const {errors, foreign, workers} = seen;
  const asked = await page.evaluate(() => globalThis.asked);
  expect({errors, foreign, workers, asked}).toEqual({
    errors: [],
    foreign: [],
    workers: 0,
    asked: []
  });
  expect(seen.scripts.filter((url) => /-pack|night-/.test(url))).toEqual([]);
  return {page, seen};
}
