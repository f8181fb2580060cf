import {xyzImagery} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {createGlobeScene, imageFile, look, paintedImagery} from '../../support/globe';
import {plainImagery, rgbAt, servedBy} from '../../support/globe';
import {takeErrors} from '../../support/scene';

const STREET = {longitude: 11.39, latitude: 47.27, height: 300};
const turn = () => new Promise((resolve) => setTimeout(resolve));
/** Red tells the level that is on screen. */
const levels = (layout = {}) => paintedImagery((_, __, z) => [z, 100, 0], {size: 2, ...layout});
const levelIn = (image) => rgbAt(image, 80, 60)[0];

test('a jump to the street skips most ancestors, and asks for no tile twice', async () => {
  const source = levels();
  const {scene} = createGlobeScene({imagery: [source]});
  const deepest = levelIn(await look(scene, STREET));
  expect(deepest).toBeGreaterThan(12);
  expect(new Set(source.asked.map(([z]) => z)).size).toBeLessThan(deepest / 2);
  expect(new Set(source.asked.map(String)).size).toBe(source.asked.length);
});

test.each([
  ['missing', () => undefined, 0],
  ['failed', () => Promise.reject(new Error('it broke')), 1]
])('a %s tile keeps its parent, and is asked for once', async (_, fail, errors) => {
  const source = levels({maxZoom: 10});
  const asked = [];
  const loadTile = (tile) => (
    asked.push([tile.z, tile.x, tile.y].join()),
    tile.z > 9 ? fail() : source.loadTile(tile)
  );
  const {scene, globe} = createGlobeScene({imagery: [{...source, loadTile}]});
  expect(levelIn(await look(scene, STREET))).toBe(9);
  await look(scene);
  expect(new Set(asked).size).toBe(asked.length);
  const reported = takeErrors(scene);
  expect(reported).toHaveLength(errors);
  for (const {error, primitive} of reported) {
    expect([error.message, primitive]).toEqual([
      expect.stringMatching(/tile 10\/.*it broke/),
      globe
    ]);
  }
});

test('a pyramid without a top is found', async () => {
  const source = levels({maxZoom: 12});
  const loadTile = (tile) => (tile.z < 9 ? undefined : source.loadTile(tile));
  const {scene} = createGlobeScene({imagery: [{...source, loadTile}]});
  expect(levelIn(await look(scene, STREET))).toBe(12);
});

test('nothing is asked for outside the bounds or the levels', async () => {
  const source = levels({bounds: [11.3, 47.2, 11.5, 47.3], minZoom: 8, maxZoom: 11});
  const {scene} = createGlobeScene({imagery: [source]});
  await look(scene, {...STREET, height: 5e6});
  await look(scene, {...STREET, longitude: 14});
  expect(source.asked).toEqual([]);
  expect(levelIn(await look(scene, STREET))).toBe(11);
  expect(source.asked.filter(([z]) => z < 8)).toEqual([]);
});

test('loads that the view has left behind are cancelled', async () => {
  const source = levels();
  const signals = [];
  const loadTile = (tile) =>
    tile.z < 8 ? source.loadTile(tile) : new Promise(() => signals.push(tile.signal));
  const {scene} = createGlobeScene({imagery: [{...source, loadTile}]});
  scene.camera.setView(STREET);
  while (signals.length === 0) await scene.readPixels().then(turn);
  await scene.readPixels();
  expect(signals.some((signal) => signal.aborted)).toBe(false);
  // A source that ignores its signal must not keep the scene from settling either.
  await look(scene, {longitude: -100, latitude: 0, height: 3e6});
  expect(signals.every((signal) => signal.aborted)).toBe(true);
});

test('zooming out never shows a blurrier tile than the one it ends on', async () => {
  const {scene} = createGlobeScene({imagery: [levels()]});
  await look(scene, STREET);
  scene.camera.setView({...STREET, height: 600});
  const atOnce = levelIn(await scene.readPixels());
  expect(atOnce).toBeGreaterThan(levelIn(await look(scene)));
});

test('with no memory at all, the screen keeps its tiles and the requests end', async () => {
  const source = levels();
  const {scene, globe} = createGlobeScene({imagery: [source]});
  const level = levelIn(await look(scene, STREET));
  globe.memoryBudget = 0;
  await look(scene, {...STREET, longitude: 100});
  expect(levelIn(await look(scene, STREET))).toBe(level);
  source.asked.length = 0;
  for (let frame = 0; frame < 5; frame++) expect(levelIn(await look(scene))).toBe(level);
  expect(source.asked).toEqual([]);
});

test('uploads are spread over frames, and the scene settles only after the last', async () => {
  const bitmap = await createImageBitmap(new Blob([await imageFile('lime')]), {
    resizeWidth: 1024,
    resizeHeight: 1024
  });
  const blurry = plainImagery([255, 0, 0]);
  const loadTile = (tile) => (tile.z < 2 ? blurry.loadTile(tile) : bitmap);
  const {scene} = createGlobeScene({
    imagery: [{tiling: 'geographic', maxZoom: 2, loadTile}],
    maxScreenSpaceError: 0.25
  });
  let most = 0;
  scene.on('render', () => (most = Math.max(most, scene.stats.uploadedBytes)));
  scene.render(0);
  const {data} = await look(scene, {longitude: 0, latitude: 0, height: 2.5e6});
  expect(data.filter((value, i) => i % 4 === 0 && value > 0)).toHaveLength(0);
  expect(most).toBeGreaterThan(4 * 2 ** 20);
  expect(most).toBeLessThan(5 * 2 ** 20);
});

test('content is recognised by its bytes: gzip, a wrong extension, an error page', async () => {
  const png = new Blob([await imageFile('lime')]);
  const gzip = await new Response(png.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  const requests = servedBy((url) =>
    url.includes('/t/0/') ? gzip : '<html>Quota exceeded</html>'
  );
  const imagery = [xyzImagery({url: '/t/{z}/{x}/{y}.jpg?key=secret', maxZoom: 1})];
  const {scene} = createGlobeScene({imagery, requests});
  expect(rgbAt(await look(scene, STREET), 80, 60)).toEqual([0, 255, 0]);
  const [{error}] = takeErrors(scene);
  expect(error.message).toMatch(/\/t\/1\/1\/0\.jpg: .*Quota exceeded/);
  expect(error.message).not.toContain('secret');
});

test('a URL with no tiles at all is reported once', async () => {
  const imagery = [xyzImagery({url: '/typo/{z}/{x}/{y}.png'})];
  const {scene} = createGlobeScene({imagery, requests: servedBy(() => undefined)});
  await look(scene);
  expect(takeErrors(scene).map(({error}) => error.message)).toEqual([
    expect.stringContaining('/typo/0/0/0.png')
  ]);
});
