import {Matrix4} from 'farplane';
import {expect, test, vi} from 'vitest';
import {BLACK, GREEN, RED, countPixels, createScene, lookFrom} from '../../support/scene';
import {pixelAt, takeErrors} from '../../support/scene';
import {SQUARE_UVS, flat} from '../../support/gltf';
import {TileServer, squares, tileAt, tilesetOf} from '../../support/tiles';

const WHOLE = [0, 0, -10, 10];
const QUARTERS = [
  [-5, 5, -10, 5],
  [5, 5, -10, 5],
  [-5, -5, -10, 5],
  [5, -5, -10, 5]
];
const QUARTER_PIXELS = 32 * 32;

/** A red square that fills the view, and the four green ones that replace it. */
function quartered() {
  const children = QUARTERS.map((at, i) => tileAt(at, `q${i}`));
  return new TileServer({
    'tileset.json': tilesetOf(tileAt(WHOLE, 'whole', {geometricError: 10, children})),
    whole: squares([WHOLE], [1, 0, 0]),
    ...Object.fromEntries(QUARTERS.map((at, i) => [`q${i}`, squares([at], [0, 1, 0])]))
  });
}

/** Ten green squares along +X, of which a view from `100 * i` holds one. */
function row() {
  const places = Array.from({length: 10}, (_, i) => [100 * i, 0, -10, 10]);
  const children = places.map((at, i) => tileAt(at, `t${i}`));
  const root = tileAt([450, 0, -10, 500], undefined, {geometricError: 1e4, children});
  return new TileServer({
    'tileset.json': tilesetOf(root),
    ...Object.fromEntries(places.map((at, i) => [`t${i}`, squares([at], [0, 1, 0])]))
  });
}

async function open(server, options = {}) {
  const scene = createScene();
  return {scene, tileset: scene.primitives.add(await server.load(options))};
}

async function colorsOf(scene) {
  await scene.settled();
  const image = await scene.readPixels();
  return {red: countPixels(image, RED), green: countPixels(image, GREEN)};
}

/** Draws frames until a condition holds. */
function drawUntil(scene, holds) {
  const attempt = () => (scene.render(), expect(holds()).toBe(true));
  return vi.waitFor(attempt, {timeout: 60_000, interval: 5});
}

test('a tile stays until all that replace it have come, and a still camera asks no more', async () => {
  const server = quartered();
  const release = server.hold('q3');
  const {scene, tileset} = await open(server);
  expect(tileset.progress).toBe(0);
  await drawUntil(scene, () => tileset.stats.loadingTiles === 1 && scene.stats.drawCalls > 0);
  expect(tileset.progress).toBe(4 / 5);
  expect(countPixels(await scene.readPixels(), RED)).toBe(4 * QUARTER_PIXELS);

  release();
  expect(await colorsOf(scene)).toEqual({red: 0, green: 4 * QUARTER_PIXELS});
  expect([tileset.progress, tileset.stats.drawnTiles, scene.needsRender]).toEqual([1, 4, false]);
  lookFrom(scene, [0, 0, 30]);
  expect(await colorsOf(scene)).toEqual({red: 16 * 16, green: 0});
  expect(server.paths.sort()).toEqual(['q0', 'q1', 'q2', 'q3', 'tileset.json', 'whole']);
});

test('a missing or damaged tile keeps its part of its parent; 404 is final and 503 is not', async () => {
  const server = quartered();
  const {q1, q2} = server.files;
  const answers = [503, 429, q2];
  Object.assign(server.files, {q0: 404, q1: q1.slice(0, 99), q2: () => answers.shift()});
  const {scene, tileset} = await open(server);
  expect(await colorsOf(scene)).toEqual({red: 2 * QUARTER_PIXELS, green: 2 * QUARTER_PIXELS});
  expect(pixelAt(await scene.readPixels(), 10, 10)).toEqual(RED);
  expect(
    server.paths
      .filter((path) => /^q/.test(path))
      .sort()
      .join()
  ).toBe('q0,q1,q2,q2,q2,q3');

  const errors = takeErrors(scene);
  expect(errors.map(({primitive}) => primitive === tileset)).toEqual([true, true]);
  expect(errors.map(({error}) => error.message).sort()).toEqual([
    expect.stringContaining('/q0: the server has no such file'),
    expect.stringContaining('/q1: it is cut off')
  ]);
  expect(tileset.stats.failedFiles).toBe(2);
});

test('the budget frees what was seen longest ago, and never what is on screen', async () => {
  const server = row();
  const {scene, tileset} = await open(server);
  await scene.settled();
  const each = tileset.stats.memoryBytes;
  tileset.memoryBudget = 3.5 * each;
  const visit = async (i) => {
    lookFrom(scene, [100 * i, 0, 0]);
    expect((await colorsOf(scene)).green).toBe(4 * QUARTER_PIXELS);
    expect(tileset.stats.memoryBytes).toBeLessThanOrEqual(Math.max(tileset.memoryBudget, each));
  };
  for (const i of [1, 2, 3, 4, 3, 0]) await visit(i);
  tileset.memoryBudget = 0;
  await visit(0);
  expect(server.paths.slice(1)).toEqual(['t0', 't1', 't2', 't3', 't4', 't0']);

  tileset.dispose();
  expect(tileset.stats.memoryBytes).toBe(0);
  await visit(0);
});

test('a view that exceeds the limit is drawn coarser, and comes to rest', async () => {
  const {scene, tileset} = await open(quartered());
  await scene.settled();
  tileset.memoryLimit = 0.6 * tileset.stats.memoryBytes;
  expect(await colorsOf(scene)).toEqual({red: 4 * QUARTER_PIXELS, green: 0});
  expect(tileset.stats.memoryBytes).toBeLessThanOrEqual(tileset.memoryLimit);
  expect(tileset.stats.screenSpaceError).toBeGreaterThanOrEqual(32);
  tileset.memoryLimit = Infinity;
  expect(await colorsOf(scene)).toEqual({red: 0, green: 4 * QUARTER_PIXELS});
});

test('a pick answers for a new view from what is loaded, and starts no load', async () => {
  const server = row();
  const {scene, tileset} = await open(server);
  await scene.settled();
  lookFrom(scene, [100, 0, 0]);
  await scene.settled();
  const before = [tileset.stats, server.paths];
  lookFrom(scene, [0, 0, 0]);
  expect((await scene.pick(32, 32)).id.url).toBe('http://127.0.0.1/t0');
  lookFrom(scene, [500, 0, 0]);
  expect(await scene.pick(32, 32)).toBeUndefined();
  expect([tileset.stats, server.paths]).toEqual(before);
});

test('a request ends when its tile leaves the view, and when the scene is destroyed', async () => {
  const server = row();
  const releases = ['t0', 't1'].map((path) => server.hold(path));
  const {scene} = await open(server);
  await drawUntil(scene, () => server.paths.includes('t0'));
  lookFrom(scene, [100, 0, 0]);
  await drawUntil(scene, () => server.requests[1].signal.aborted && server.paths.includes('t1'));
  expect(server.requests[2].signal.aborted).toBe(false);
  scene.destroy();
  expect(server.requests[2].signal.aborted).toBe(true);
  for (const release of releases) release();
});

test('a hidden tileset loads nothing, and one that is moved in place follows', async () => {
  const server = row();
  const modelMatrix = new Matrix4();
  const {scene, tileset} = await open(server, {show: false, modelMatrix});
  await scene.settled();
  expect(server.paths).toEqual(['tileset.json']);
  tileset.show = true;
  await scene.settled();
  modelMatrix.translate([-190, 0, 0]);
  expect((await colorsOf(scene)).green).toBe(2 * QUARTER_PIXELS);
  expect(pixelAt(await scene.readPixels(), 10, 32)).toEqual(BLACK);
  expect([...tileset.boundingSphere.center]).toEqual([260, 0, -10]);
});

test('tiles share a picture that they name, even if the first to ask for it has left', async () => {
  const server = row();
  for (const i of [0, 1, 2]) {
    server.files[`t${i}`] = squares([[100 * i, 0, -10, 10]], undefined, undefined, (writer) => ({
      images: [{uri: 'wall.png'}],
      textures: [{source: 0}],
      materials: [flat([1, 1, 1, 1], {baseColorTexture: {index: 0}})],
      primitive: {attributes: {TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)}}
    }));
  }
  const canvas = new OffscreenCanvas(1, 1);
  canvas.getContext('2d').putImageData(new ImageData(Uint8ClampedArray.from(RED), 1), 0, 0);
  const picture = new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
  const fetches = () => server.paths.filter((path) => path === 'wall.png').length;
  const untilCancelled = ({signal}) => new Promise((_, reject) => (signal.onabort = reject));
  server.files['wall.png'] = () =>
    fetches() > 1 ? picture : untilCancelled(server.requests.at(-1));

  const {scene, tileset} = await open(server);
  await drawUntil(scene, () => fetches() === 1);
  lookFrom(scene, [50, 0, 50]);
  await drawUntil(scene, () => server.paths.includes('t1'));
  lookFrom(scene, [150, 0, 50]);
  expect((await colorsOf(scene)).red).toBeGreaterThan(100);
  expect([fetches(), tileset.stats.drawnTiles, scene.stats.drawCalls]).toEqual([2, 2, 1]);

  tileset.dispose();
  await scene.settled();
  expect(fetches()).toBe(3);
});
