import {readFileSync} from 'node:fs';
import {afterAll, expect, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors, openExample, settle} from '../../build/example-page.mjs';
import {serveSandcastle} from '../../build/sandcastle.mjs';

const browser = await launchBrowser();
const server = await serveSandcastle();

afterAll(async () => {
  await browser.close();
  server.close();
}, 60_000);

test('a bloom node is dragged in, wired, saved and loaded', {timeout: 400_000}, async () => {
  // Few device pixels keep the scene quick, with room for the editor.
  const page = await browser.newPage({
    viewport: {width: 1100, height: 760},
    deviceScaleFactor: 0.25
  });
  page.setDefaultTimeout(90_000);
  const errors = collectErrors(page);
  const node = (name) => page.locator(`.react-flow__node[data-id="${name}"]`);
  const order = page.getByRole('list', {name: 'Order'});
  const connect = (from, to, port) =>
    node(from)
      .locator('.source')
      .dragTo(node(to).locator(`.target[data-handleid="${port}"]`));
  const picture = async () => {
    await settle(page);
    return page.evaluate(async () => [...(await globalThis.scene.readPixels()).data]);
  };
  const brightnessOf = (pixels) => pixels.reduce((sum, value) => sum + value);

  await openExample(page, server.url, 'pipeline-editor');
  await node('toneMapping').locator('canvas').waitFor();
  const before = await picture();

  const pane = page.locator('.react-flow__pane');
  const {width, height} = await pane.boundingBox();
  const stages = page.getByRole('navigation', {name: 'Stages'});
  await stages.getByText('bloom').dragTo(pane, {targetPosition: {x: width - 80, y: height - 70}});
  await connect('bloom', 'toneMapping', 'color');
  await page.getByRole('alert').getByText('"bloom" is missing its input').waitFor();
  expect(await picture()).toEqual(before);

  await connect('ambientOcclusion', 'bloom', 'color');
  await page.getByRole('spinbutton').first().fill('1.5');
  await order.getByText('bloom + toneMapping').waitFor();
  await node('bloom').locator('canvas').waitFor();
  expect(await node('bloom').locator('small').textContent()).toMatch(/^\d+\.\d ms$/);
  const glowing = await picture();
  expect(brightnessOf(glowing)).toBeGreaterThan(1.01 * brightnessOf(before));

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Save').click()
  ]);
  const buffer = readFileSync(await download.path());
  await page.reload();
  await node('bloom').waitFor();
  expect(await picture()).toEqual(glowing);

  // Taking it out closes the gap, and a drop on that wire puts it back in.
  await node('bloom').locator('h3').click();
  await page.keyboard.press('Delete');
  await order.getByText('ambientOcclusion + toneMapping').waitFor();
  const port = await node('toneMapping').locator('.target[data-handleid="color"]').boundingBox();
  const corner = await pane.boundingBox();
  const onWire = {x: port.x - 14 - corner.x, y: port.y + port.height / 2 - corner.y};
  await stages.getByText('bloom').dragTo(pane, {targetPosition: onWire});
  await order.getByText('bloom + toneMapping').waitFor();
  await page.getByText('Undo').click();
  await node('bloom').waitFor({state: 'detached'});

  const notes = {name: 'notes.json', mimeType: 'text/plain', buffer: Buffer.from('<b>notes')};
  await page.getByRole('button', {name: 'Load'}).setInputFiles(notes);
  await page.getByRole('alert').getByText('notes.json: Pipeline: the file is not JSON').waitFor();
  await page
    .getByRole('button', {name: 'Load'})
    .setInputFiles({name: 'saved.json', mimeType: 'text/plain', buffer});
  await node('bloom').waitFor();
  expect(await picture()).toEqual(glowing);
  expect(errors).toEqual([]);
});
