import {readFile} from 'node:fs/promises';
import sharp from 'sharp';
import {afterAll, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors} from '../../build/example-page.mjs';
import {bundlePage, sendPageFile} from '../../build/page-bundle.mjs';
import {projectPath} from '../../build/paths.mjs';
import {serve} from '../../build/server.mjs';

const APP = `
  import 'farplane/element';
  window.violations = [];
  addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
  window.globe = document.querySelector('farplane-globe');
  window.viewer = globe.viewer;
  viewer.sky.show = viewer.globe.show = false;
  viewer.scene.background = 'blue';
  viewer.scene.primitives.add({update: (frameState) => void frameState.addCredit('Survey')});
`;
const POLICY = "default-src 'self'; require-trusted-types-for 'script'";

const files = await bundlePage({
  html: projectPath('sandcastle/frame.html'),
  stdin: {contents: APP, resolveDir: projectPath()},
  entryNames: 'app'
});
const pageWith = (
  attributes
) => `<!doctype html><base href="/"><link rel="stylesheet" href="app.css">
  <farplane-globe view="11,47,5000" ${attributes}></farplane-globe>
  <a href="/linked#view=1,2,3000,mode:2d">Gulf</a><script type="module" src="app.js"></script>`;
const PAGES = {
  '/plain': pageWith(''),
  '/widgets': pageWith('widgets'),
  '/linked': pageWith('url-key')
};
files.set('app.css', 'button {display: none} farplane-globe::part(home) {color: rgb(0, 255, 0)}');

const server = await serve([
  (request, response) => {
    const html = PAGES[request.url];
    const orElse = () => response.writeHead(204).end();
    if (!html) return sendPageFile(files, request.url.slice(1), response, orElse);
    response.writeHead(200, {'Content-Type': 'text/html', 'Content-Security-Policy': POLICY});
    response.end(html);
  }
]);
const browser = await launchBrowser();

afterAll(async () => {
  await browser.close();
  server.close();
}, 60_000);

async function openPage(path, options, prepare) {
  const page = await browser.newPage({viewport: {width: 240, height: 440}, ...options});
  onTestFinished(() => page.close());
  const errors = collectErrors(page);
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await prepare?.(page);
  await page.goto(server.url + path);
  return {page, errors, requests, button: (name) => page.getByRole('button', {name})};
}

async function colorAt(page, x, y) {
  const picture = await page.screenshot({clip: {x, y, width: 1, height: 1}});
  return [...(await sharp(picture).removeAlpha().raw().toBuffer())].slice(0, 3);
}

const poll = (read) => expect.poll(read, {timeout: 30_000});

test('the element and its widgets are styled under a strict policy, and by their parts', async () => {
  const {page, errors, button} = await openPage('/widgets');
  await button('Zoom in').click();
  await poll(() => page.evaluate('viewer.camera.getView().height')).toBeCloseTo(2500, 0);
  expect(await button('Zoom in').boundingBox()).toMatchObject({x: 190, width: 32, height: 32});
  const color = await button('Home view').evaluate((home) => getComputedStyle(home).color);
  expect(color).toBe('rgb(0, 255, 0)');
  expect(await colorAt(page, 100, 100)).toEqual([0, 0, 255]);
  expect(await page.evaluate('violations')).toEqual([]);
  expect(errors).toEqual([]);
});

test('a page fetches no widgets and no screenshot code until it asks, and then saves a file', async () => {
  const {page, requests} = await openPage('/plain');
  await page.getByText('Survey').waitFor();
  expect(requests.filter((url) => /\/(widgets|screenshot)-/.test(url))).toEqual([]);
  const saved = page.waitForEvent('download');
  await page.evaluate("viewer.screenshot({download: 'earth.jpg'})");
  expect(requests.filter((url) => /\/screenshot-/.test(url))).toHaveLength(1);
  const download = await saved;
  expect(download.suggestedFilename()).toBe('earth.jpg');
  const metadata = await sharp(await readFile(await download.path())).metadata();
  expect(metadata).toMatchObject({format: 'jpeg', width: 224, height: 400});
});

test('buttons grow for fingers, and take forced colours', async () => {
  const {page, button} = await openPage('/widgets', {hasTouch: true, forcedColors: 'active'});
  const [plain, pressed] = [await button('2D map').boundingBox(), await button('3D').boundingBox()];
  expect(plain).toMatchObject({width: 44, height: 44});
  expect(await colorAt(page, plain.x + 4, plain.y + 22)).toEqual([255, 255, 255]);
  expect(await colorAt(page, pressed.x + 4, pressed.y + 22)).not.toEqual([255, 255, 255]);
  await button('2D map').tap();
  expect(await page.evaluate('viewer.scene.mode')).toBe('2d');
});

test('a view survives a reload, and Back undoes a link', async () => {
  const {page} = await openPage('/linked');
  const longitude = () => page.evaluate('viewer.camera.getView().longitude');
  await page.evaluate('viewer.camera.setView({longitude: 20, latitude: 30, height: 400})');
  await poll(() => page.url()).toBe(`${server.url}/linked#view=20,30,400`);
  await page.reload();
  expect(await longitude()).toBeCloseTo(20);
  await page.getByText('Gulf').click();
  await poll(longitude).toBeCloseTo(1);
  await page.goBack();
  await poll(longitude).toBeCloseTo(20);
  expect(await page.evaluate('viewer.scene.mode')).toBe('3d');
});

test('without WebGL2 there is a notice, and nothing to operate', async () => {
  const {page, errors} = await openPage('/widgets', {}, (page) =>
    page.addInitScript('HTMLCanvasElement.prototype.getContext = () => null')
  );
  expect(await page.getByRole('alert').innerText()).toMatch(/needs WebGL2/);
  expect(await page.locator('canvas, button').count()).toBe(0);
  expect(errors).toEqual([expect.stringMatching(/no WebGL2/)]);
});
