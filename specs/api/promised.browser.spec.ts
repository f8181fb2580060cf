import {expect, onTestFinished, test, vi} from 'vitest';
import {ViewportQuad} from 'farplane/primitives';
import {glb} from '../support/gltf';
import {createCanvas, createScene, pixelAt} from '../support/scene';
import {TileServer, squares, tileAt, tilesetOf, writeTile} from '../support/tiles';
import {drawAndPick, embed, load, propertiesOf} from './promised';

function urlOf(content) {
  const url = URL.createObjectURL(new Blob([content]));
  onTestFinished(() => URL.revokeObjectURL(url));
  return url;
}

async function openTileset() {
  const tile = writeTile('b3dm', {BATCH_LENGTH: 1}, {n: [7]}, squares([[0, 0, -10, 2]]));
  const files = {'tileset.json': tilesetOf(tileAt([0, 0, -10, 10], 'tile')), tile};
  const scene = createScene();
  return {scene, tileset: scene.primitives.add(await new TileServer(files).load())};
}

test('the tower is drawn, and every query finds its roof', async () => {
  const onError = vi.fn();
  const found = await drawAndPick(createCanvas(), onError);
  expect(onError).not.toHaveBeenCalled();
  const [red, green, blue] = pixelAt(found.picture, 32, 32);
  expect(red).toBeGreaterThan(1.5 * Math.max(green, blue));
  expect(found).toMatchObject({isTower: true, reasons: ['drawn', 'drawn']});
  expect(found.ids).toEqual(Array(6).fill('tower'));
  expect(found.height).toBeCloseTo(900, 0);
  expect(found.distance).toBeCloseTo(100, 0);
  expect(Math.min(...found.counts)).toBeGreaterThan(0);
  expect(found.frame).not.toContain(undefined);
});

test('viewers mount, and leave nothing behind', () => {
  const container = Object.assign(document.createElement('div'), {id: 'promised'});
  document.body.append(container);
  onTestFinished(() => container.remove());
  expect(embed(container, () => {})).not.toContain(undefined);
  expect(container.children).toHaveLength(0);
});

test('each kind of data loads, and has bounds', async () => {
  const tileset = JSON.stringify(tilesetOf(tileAt([0, 0, 0, 10], undefined)));
  const urls = {tiles: '/none/{z}/{x}/{y}', model: urlOf(glb()), tileset: urlOf(tileset)};
  const {height, spheres} = await load(urls);
  expect(height).toBe(0);
  expect(spheres.slice(0, 2).map(({radius}) => radius)).toEqual([
    expect.closeTo(Math.SQRT2),
    expect.closeTo(10 * Math.SQRT2)
  ]);
  for (const {center} of spheres.slice(2)) expect(center.len() / 6_367_000).toBeCloseTo(1);
});

test("a picked feature is known by its class, and a plain object isn't taken for one", async () => {
  const {scene} = await openTileset();
  await scene.settled();
  expect(propertiesOf(scene.pickSync(32, 32).id)).toEqual({n: 7});
  expect(propertiesOf({properties: {}})).toBeUndefined();
});

test('assigning to a tileset or a quad asks for a frame, and a wrong value is refused', async () => {
  const {scene, tileset} = await openTileset();
  const quad = scene.primitives.add(new ViewportQuad({width: 4}));
  for (const [primitive, change] of [
    [tileset, {show: false}],
    [tileset, {modelMatrix: tileset.modelMatrix.clone().scale(2)}],
    [quad, {x: 9}]
  ]) {
    await scene.settled();
    expect(scene.needsRender).toBe(false);
    Object.assign(primitive, change);
    expect(scene.needsRender).toBe(true);
  }
  expect(() => (tileset.pointSize = -1)).toThrow('Tileset: `pointSize` is -1');
  expect(tileset.pointSize).toBe(2);
});
