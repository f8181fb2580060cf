import {once} from 'node:events';
import {mkdtempSync, readFileSync, rmSync} from 'node:fs';
import {createServer} from 'node:http';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import sharp from 'sharp';
import sirv from 'sirv';
import {afterAll, describe, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors, settle} from '../../build/example-page.mjs';
import {importableModules, listExamples} from '../../build/examples.mjs';
import {writeSite} from '../../build/site.mjs';
import {hashOfCode} from '../../sandcastle/site/code-link';

const root = mkdtempSync(join(tmpdir(), 'farplane-site-'));
await writeSite(join(root, 'some/path'));
// A plain file server: it sends no CORS headers, and the site is not at its root.
const server = createServer(sirv(root, {dev: true}));
await once(server.listen(0, '127.0.0.1'), 'listening');
const site = `http://127.0.0.1:${server.address().port}/some/path/`;
const browser = await launchBrowser();

afterAll(async () => {
  await browser.close();
  server.close();
  rmSync(root, {recursive: true});
}, 60_000);

const say = (text) => `document.querySelector('#map')!.textContent = ${text};`;
const SCENE = `import {DrawCommand, Material, Matrix4, Viewer, boxGeometry} from 'farplane';
const {scene} = new Viewer('#map', {antialias: 'none'});
scene.camera.lookAt({eye: [0, 0, 0], target: [0, 0, -1], up: [0, 1, 0]});
const geometry = boxGeometry();
const material = new Material({lit: false, color: 'red', label: '<b>paint</b>'});
const box = (id: string, x: number, z: number) => new DrawCommand({
  geometry, material, id, modelMatrix: new Matrix4().translate([x, 0, z]).scale(Math.abs(z) / 5)
});
class Boxes {
  commands = [box('middle', 0, -5), box('left', -1.5, -5), box('far', 3e4, -1e5)];
  update() { return this.commands; }
}
scene.primitives.add(new Boxes());
scene.primitives.add({name: 'Behind', update: () => [box('behind', 0, 50)]} as any);
`;

/** A first visit. It fails on a request that leaves the site or that the site cannot answer. */
async function visit(hash) {
  const viewport = {width: 1100, height: 640};
  const page = await browser.newPage({viewport, deviceScaleFactor: 0.5});
  page.setDefaultTimeout(120_000);
  const strays = [];
  page.on('request', (request) => {
    const url = request.url();
    if (url.startsWith('http') && !url.startsWith(site)) strays.push(url);
  });
  page.on('response', (response) => response.status() >= 400 && strays.push(response.url()));
  onTestFinished(async () => {
    await page.close();
    expect(strays).toEqual([]);
  }, 60_000);
  await page.goto(site + hash);
  return page;
}

const mapOf = (page) => page.frameLocator('iframe').locator('#map');

async function expectText(locator, text) {
  const read = async () => (await locator.allTextContents().catch(() => [])).join('\n');
  await expect.poll(read, {timeout: 120_000}).toMatch(text);
}

async function write(page, code) {
  await page.locator('.cm-content').press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
}

async function settledFrame(page) {
  const frame = await (await page.waitForSelector('iframe')).contentFrame();
  await frame.waitForFunction(() => globalThis.started !== undefined, null, {polling: 100});
  await settle(frame);
  return frame;
}

describe('the built site', {timeout: 400_000}, () => {
  test("draws the globe in its sandbox, and has each example's picture and the reference", async () => {
    const page = await visit('#globe');
    const errors = collectErrors(page);
    const frame = await settledFrame(page);
    expect(await frame.evaluate(() => origin)).toBe('null');
    const picture = await page.locator('iframe').screenshot();
    expect((await sharp(picture).stats()).channels[2].stdev).toBeGreaterThan(20);

    await page.getByRole('button', {name: 'Gallery'}).click();
    const widths = await page.locator('nav img').evaluateAll((images) =>
      Promise.all(
        images.map(async (image) => {
          await Object.assign(image, {loading: 'eager'}).decode();
          return image.naturalWidth;
        })
      )
    );
    expect(widths).toEqual(listExamples().map(() => 480));

    await page.getByRole('link', {name: 'API reference'}).click();
    await page.getByRole('link', {name: 'createGlobeViewer'}).first().waitFor();
    expect(errors).toEqual([]);
  });

  test.each([
    ['widgets', 'button'],
    ['pipeline-editor', '.react-flow__node']
  ])('runs %s, which uses the address or storage, in the sandbox', async (name, part) => {
    const page = await visit(`#${name}`);
    const errors = collectErrors(page);
    const frame = await settledFrame(page);
    await frame.locator(part).first().waitFor();
    await frame.evaluate(() =>
      globalThis.scene.camera.setView({longitude: 5, latitude: 5, height: 5e6})
    );
    await page.waitForTimeout(1500);
    expect(await page.textContent('#console')).toBe('');
    expect(errors).toEqual([]);
  });

  test("keeps the pipeline editor's graph through a run of edited code, which can save it", async () => {
    const page = await visit('#pipeline-editor');
    const frame = page.frameLocator('iframe');
    const bloom = frame.locator('.react-flow__node[data-id="bloom"]');
    await frame.getByRole('button', {name: 'bloom'}).click();
    await bloom.waitFor();

    await page.getByRole('button', {name: 'Code'}).click();
    await page.locator('.cm-content').press('ControlOrMeta+End');
    await page.keyboard.insertText("console.log('again');");
    await page.keyboard.press('ControlOrMeta+Enter');
    await expectText(page.getByRole('log'), 'again');
    await bloom.waitFor();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      frame.getByRole('button', {name: 'Save'}).click()
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('"type": "bloom"');

    await frame.getByRole('button', {name: 'Revert'}).click();
    await bloom.waitFor({state: 'detached'});
  });

  test('lets edited code import all that the examples do, with types', async () => {
    const modules = importableModules(listExamples());
    expect(modules).toEqual(expect.arrayContaining(['farplane', '../panel', 'bitecs']));
    const imports = modules.map((name, i) => `import * as m${i} from '${name}';\n`).join('');
    const all = `[${modules.map((_, i) => `m${i}`)}, await import('../panel')]`;
    const counted = say(`'loaded ' + ${all}.filter((m) => Object.keys(m).length).length`);
    const page = await visit(await hashOfCode(imports + counted));
    await expectText(mapOf(page), `loaded ${modules.length + 1}`);
    await expectText(page.locator('#problems'), 'No errors');

    for (const {source} of listExamples()) {
      await write(page, `${source}\nconst last: number = 'the only error';`);
      await expectText(page.locator('#problems'), /^1 error$/);
      await write(page, '');
      await expectText(page.locator('#problems'), 'No errors');
    }
  });

  test("marks type errors, completes and describes, by Farplane's declarations", async () => {
    const page = await visit(await hashOfCode(''));
    await write(page, "import {fromDegrees, Scene} from 'farplane';\nfromDegrees('east', 1);\n");
    await expectText(page.locator('.cm-lintRange-error'), /^'east'$/);
    await page.locator('.cm-lintRange-error').hover();
    await expectText(
      page.locator('.cm-diagnostic'),
      "not assignable to parameter of type 'number'"
    );
    await page.locator('.cm-line').nth(1).getByText('fromDegrees').hover();
    await expectText(page.locator('.cm-tooltip pre'), 'longitude: number');

    await page.keyboard.type('Scene.prototype.re');
    await expectText(page.getByRole('option'), 'requestRender');
    // It is internal, and so not in the package's declarations.
    expect(await page.getByRole('option').allTextContents()).not.toContain('redraw');
  });

  test('shows what goes wrong in a run at its line', async () => {
    const page = await visit(await hashOfCode(''));
    const faults = [
      ['const = 1;', 'Variable declaration expected'],
      ["import {x} from 'nowhere'; x();", 'There is no module "nowhere"'],
      ['fromDegrees(NaN, 0);', 'fromDegrees'],
      ["setTimeout(() => { throw new Error('<b>late</b>'); });", '<b>late</b>'],
      ["void Promise.reject(new Error('unheard'));", 'unheard'],
      ["new Viewer('#map').scene.primitives.add({update() { throw Error('mine'); }});", 'mine']
    ];
    const opening = "import {fromDegrees, Viewer} from 'farplane';\ninterface Gone {\n}\n\n";
    for (const [line, message] of faults) {
      await write(page, `${opening}${line}\nconsole.log('after', {a: [1]});`);
      await page.keyboard.press('ControlOrMeta+Enter');
      await expectText(page.locator('.fault'), message);
      expect(await page.locator('.faulty').allTextContents()).toEqual([line]);
      expect(await page.getByRole('alert').textContent()).toMatch(/^Line 5: /);
    }
    await expectText(page.getByRole('log'), 'after {a: [1]}line 6');
  });

  test('keeps edits through a reload and another example, until they are reset', async () => {
    const page = await visit('#globe');
    await write(page, say("'mine'"));
    await page.reload();
    await expectText(mapOf(page), 'mine');
    await page.getByRole('link', {name: 'A custom primitive'}).click();
    await expectText(page.locator('.cm-content'), 'beacon');
    await page.locator('a.edited').click();
    await expectText(mapOf(page), 'mine');

    await page.getByRole('button', {name: 'Reset'}).click();
    await expectText(page.locator('.cm-content'), 'createGlobeViewer');
    expect(await page.locator('a.edited').count()).toBe(0);
    await page.locator('.cm-content').press('ControlOrMeta+z');
    await expectText(page.locator('.cm-content'), 'mine');
  });

  test('does not start an edit again that never reached its end', async () => {
    const page = await visit('#globe');
    await write(page, `${say("'stuck'")}\nawait new Promise(() => {});`);
    await page.keyboard.press('ControlOrMeta+Enter');
    await expectText(mapOf(page), 'stuck');
    // A page that hangs cannot say that it is leaving.
    const storageState = await page.context().storageState();
    const later = await browser.newPage({storageState});
    onTestFinished(() => later.close());
    await later.goto(`${site}#globe`);
    await expectText(later.getByRole('alert'), 'did not get to its end');
    expect(await later.locator('iframe').count()).toBe(0);
  });

  test("shares a link, whose code runs without the site's origin", async () => {
    const author = await visit(await hashOfCode(''));
    await write(
      author,
      `const attempts = [() => parent.document, () => localStorage, () => document.cookie];
const outcomes = attempts.map((attempt) => { try { attempt(); } catch { return 'refused'; } });
${say("[origin, ...outcomes, '東京'].join(' ')")}`
    );
    await author.getByRole('button', {name: 'Share'}).click();
    await author.locator('#link').waitFor();
    const link = await author.locator('#link').inputValue();
    expect(link.startsWith(`${site}#code=1.`)).toBe(true);

    const {hash} = new URL(link);
    const reader = await visit(hash);
    await expectText(mapOf(reader), 'null refused refused refused 東京');
    expect(await reader.locator('iframe').getAttribute('sandbox')).toBe('allow-scripts');

    await reader.goto(link.slice(0, -9));
    await expectText(reader.getByRole('alert'), 'This link is damaged');
    expect(await reader.locator('iframe').count()).toBe(0);

    await reader.goto(`${site}runner.html${hash}`);
    await reader.evaluate(() => postMessage({type: 'run', code: 'window.ran = 1', modules: []}));
    await expectText(reader.getByRole('alert'), 'only in the sandboxed frame');
    await reader.waitForTimeout(500);
    expect(await reader.evaluate(() => [globalThis.ran, globalThis.started])).toEqual([
      undefined,
      undefined
    ]);
  });

  test('takes what the frame sends as text, and hands it no file outside the library', async () => {
    const page = await visit(
      await hashOfCode(`const html = '<img src="data:," class="injected">';
const odd = [null, 7, html, [html], {length: 1e9}];
const report = {stats: {splits: odd}, primitives: odd, batches: [...odd, {owner: html}], choice: {title: html, facts: [[html, html]]}};
for (const data of [...odd, {type: 'report'}, {type: 'report', report}, {type: 'stages', stages: [...odd, {name: html, picture: html}]}]) {
  parent.postMessage(data, '*');
}
parent.postMessage({type: 'log', level: html, text: html, place: {line: 1e9}}, '*');
addEventListener('message', ({data}) => data.type === 'file' && (${say("'got ' + data.text").slice(0, -1)}));
parent.postMessage({type: 'file', name: '../main.js'}, '*');`)
    );
    const errors = collectErrors(page);
    await expectText(mapOf(page), /^got undefined$/);
    for (const id of ['#console', '#choice', '#stages', '#batches', '#primitives']) {
      await expectText(page.locator(id), '<img src');
    }
    expect(await page.locator('.injected').count()).toBe(0);
    expect(errors).toEqual([]);
  });

  test('inspects stages, frustums, batches and times, and explains a clicked object', async () => {
    const page = await visit(await hashOfCode(SCENE));
    const errors = collectErrors(page);
    const frame = await settledFrame(page);
    await page.getByRole('button', {name: 'Inspector'}).click();
    await expectText(page.locator('#figures'), /Commands4Visible3/);
    await expectText(page.locator('#phases'), /update \d+\.\d mscull \d+\.\d mssubmit \d+\.\d ms/);
    await expectText(page.locator('#stages li'), /^opaque[\d.]+ ms$/m);
    await expectText(page.locator('#frustums li'), /^[\d.]+ m to .*2 drawn\n.* km1 drawn$/);
    const batches = 'Boxes<b>paint</b>, box112\nBoxes<b>paint</b>, box211';
    await expectText(page.locator('#batches tr'), batches);

    await page.locator('iframe').click();
    await expectText(page.locator('#choice'), /^BoxesIt was drawn\..*idmiddle/);
    await frame.evaluate(() =>
      globalThis.scene.camera.lookAt({eye: [0, 0, -9], target: [0, 1, -20]})
    );
    await expectText(page.locator('#choice'), /behind the camera.*idmiddle/);
    await page.getByRole('button', {name: 'Behind'}).click();
    await expectText(page.locator('#choice'), /^Behind.*outside-frustum1$/);

    await page.getByRole('button', {name: 'Tint'}).click();
    await page.getByRole('button', {name: 'Tint', pressed: true}).waitFor();
    expect(await frame.evaluate(() => globalThis.scene.debug.frustums)).toBe(true);
    expect(errors).toEqual([]);
  });
});
