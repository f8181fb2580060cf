import {build} from 'esbuild';
import sharp from 'sharp';
import {afterAll, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {esbuildGlsl} from '../../build/glsl.mjs';
import {projectPath} from '../../build/paths.mjs';
import {serve} from '../../build/server.mjs';

const APP = `
  import {Viewer} from 'farplane';
  window.violations = [];
  addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
  window.viewer = new Viewer('#map', {background: 'blue'});
  viewer.scene.primitives.add({update: (frameState) => void frameState.addCredit('Survey')});
`;
const HTML = '<!doctype html><div id="map"></div><script type="module" src="app.js"></script>';

const {outputFiles} = await build({
  stdin: {contents: APP, resolveDir: projectPath()},
  alias: {farplane: projectPath('src/index.ts')},
  plugins: [esbuildGlsl],
  bundle: true,
  format: 'esm',
  write: false
});
const server = await serve([
  (request, response) => {
    const isScript = request.url === '/app.js';
    response.writeHead(200, {
      'Content-Type': isScript ? 'text/javascript' : 'text/html',
      'Content-Security-Policy': "default-src 'self'; require-trusted-types-for 'script'"
    });
    response.end(isScript ? outputFiles[0].text : HTML);
  }
]);
const browser = await launchBrowser();

afterAll(async () => {
  await browser.close();
  server.close();
}, 60_000);

async function openPage(options) {
  const page = await browser.newPage({viewport: {width: 216, height: 200}, ...options});
  onTestFinished(() => page.close());
  await page.goto(server.url);
  await page.getByText('Survey').waitFor();
  return page;
}

test('a viewer draws under a strict content security policy', async () => {
  const page = await openPage();
  const picture = await page.screenshot({clip: {x: 100, y: 50, width: 1, height: 1}});
  expect([...(await sharp(picture).removeAlpha().raw().toBuffer())]).toEqual([0, 0, 255]);
  expect(await page.evaluate('violations')).toEqual([]);
});

test("a viewer at rest follows the screen's pixel ratio", async () => {
  const page = await openPage({viewport: null});
  await page.evaluate(() => (document.querySelector('#map').style.width = '200px'));
  const session = await page.context().newCDPSession(page);
  for (const deviceScaleFactor of [2, 1.5, 1]) {
    // Emulation tells the page nothing unless the window's size changes too. If both change at
    // once, the size may arrive first, and then no event follows the ratio.
    const metrics = {width: 400, height: 300, deviceScaleFactor, mobile: false};
    await session.send('Emulation.setDeviceMetricsOverride', metrics);
    await expect
      .poll(() => page.evaluate('devicePixelRatio'), {timeout: 20_000})
      .toBe(deviceScaleFactor);
    await session.send('Emulation.setDeviceMetricsOverride', {...metrics, width: 500});
    await expect
      .poll(() => page.evaluate('viewer.canvas.width'), {timeout: 20_000})
      .toBe(200 * deviceScaleFactor);
  }
});
