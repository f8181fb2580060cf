import {CommandGroup, DrawCommand, Geometry, Matrix4} from 'farplane';
import {describe, expect, test, vi} from 'vitest';
import {BLACK, WHITE, createScene, pixelAt, plate, show, unlit} from '../support/scene';

const byVertex = unlit({
  glsl: {vertex: 'void vertexMain(inout Vertex vertex) { vertex.feature = int(part); }'}
});

/** Squares of side 4 that face +Z, each `[x, y, z, feature]`. */
function squares(list) {
  return new Geometry({
    positions: list.flatMap(([x, y, z]) => [
      x - 2,
      y - 2,
      z,
      x + 2,
      y - 2,
      z,
      x + 2,
      y + 2,
      z,
      x - 2,
      y + 2,
      z
    ]),
    indices: list.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * i + corner)),
    attributes: {part: list.flatMap((square) => Array(4).fill(square[3]))}
  });
}

function named(count, prefix = 'part') {
  return {count, idOf: vi.fn((index) => `${prefix} ${index}`)};
}

function featured(list, options) {
  return new DrawCommand({geometry: squares(list), material: byVertex, ...options});
}

const ids = (hits) => hits.map(({id}) => id);
const ROW = [
  [-8, 0, -16, 0],
  [0, 0, -16, 1],
  [8, 0, -16, -1]
];

describe('features', () => {
  test('a pick names the feature, and asks for no other id', async () => {
    const scene = createScene();
    const features = named(2 ** 30);
    show(scene, featured([...ROW, [0, 8, -16, 2 ** 29]], {features, id: 'whole'}));
    expect(await scene.pick(32, 32)).toMatchObject({id: 'part 1', feature: 1});
    expect(features.idOf.mock.calls).toEqual([[1]]);
    expect(scene.pickSync(32, 16).feature).toBe(2 ** 29);
    const rest = await scene.pick(48, 32);
    expect([rest.id, 'feature' in rest]).toEqual(['whole', false]);
    features.count = 1;
    expect((await scene.pick(32, 32)).id).toBe('whole');
  });

  test('a fragment hook can name it', async () => {
    const scene = createScene();
    const fragment = `void fragmentMain(in Fragment fragment, inout Surface surface) {
      surface.feature = int(fragment.pixel.x) / 16;
    }`;
    show(scene, plate({size: 20, material: unlit({glsl: {fragment}}), features: named(4)}));
    expect((await scene.pick(40, 5)).id).toBe('part 2');
    expect(ids(await scene.pickRectangle(20, 0, 40, 9)).sort()).toEqual([
      'part 1',
      'part 2',
      'part 3'
    ]);
  });

  test('commands with features batch, and keep their own ids in a group and with instances', async () => {
    const scene = createScene();
    const geometry = squares(ROW);
    const at = (y) => new Matrix4().translate([0, y, 0]);
    const row = (y, options) =>
      new DrawCommand({geometry, material: byVertex, modelMatrix: at(y), ...options});
    const rows = [
      row(12, {features: named(2, 'a')}),
      row(6, {id: 'plain'}),
      row(0, {features: named(2, 'b')})
    ];
    const primitive = show(scene, rows);
    await scene.settled();
    expect(scene.stats.drawCalls).toBe(1);

    const far = Array.from({length: 3000}, (_, i) => row(100 + i));
    const instances = [
      {modelMatrix: at(-6), id: 'upper'},
      {modelMatrix: at(-12), id: 'lower'}
    ];
    primitive.commands = [
      new CommandGroup([...rows, ...far]),
      row(0, {instances, features: named(2, 'c')})
    ];
    await scene.settled();
    expect(await scene.pick(16, 56)).toMatchObject({id: 'c 0', instance: 1, feature: 0});
    expect(ids(await scene.pickAll(32, 44))).toEqual(['c 1']);
    expect(ids(await scene.pickRectangle(0, 2, 64, 62)).sort()).toEqual([
      'a 0',
      'a 1',
      'b 0',
      'b 1',
      'c 0',
      'c 0',
      'c 1',
      'c 1',
      'lower',
      'plain',
      'upper',
      undefined,
      undefined
    ]);
  });

  test('a drill goes through 300 features of one command in order, to what stops it', async () => {
    const scene = createScene();
    const order = Array.from({length: 300}, (_, i) => (i * 7919) % 1000);
    const stack = order.map((feature, i) => [0, 0, -10 - i / 10, feature]);
    const {commands} = show(scene, featured(stack, {features: named(1000)}));
    expect((await scene.pickAll(32, 32)).map(({feature}) => feature)).toEqual(order);
    commands.push(
      plate({at: [0, 0, -10.15], id: 'sheet'}),
      plate({at: [0, 0, -10.25], pickable: false})
    );
    await scene.settled();
    expect(ids(await scene.pickAll(32, 32))).toEqual(['part 0', 'part 919', 'sheet', 'part 838']);
  });

  test('a feature that commands share is found once, even where their ids overflow 32 bits', async () => {
    const scene = createScene();
    const features = named(2 ** 31 - 2);
    show(
      scene,
      [0, 1, 2].map((i) =>
        featured(
          [
            [0, 0, -10 - i, 5],
            [8 * i - 8, 8, -16, i]
          ],
          {features}
        )
      )
    );
    expect(ids(await scene.pickAll(32, 32))).toEqual(['part 5']);
    expect(ids(await scene.pickRectangle(0, 0, 64, 64)).sort()).toEqual([
      'part 0',
      'part 1',
      'part 2',
      'part 5'
    ]);
  });

  test('wrong features are refused', () => {
    expect(() => plate({features: {count: 1.5, idOf: String}})).toThrow(/`features`.*whole count/);
    expect(() => plate({features: ['a']})).toThrow(/idOf/);
  });
});

test('offset moves a vertex on screen and lift towards the eye, and neither moves a hit', async () => {
  const scene = createScene({pixelRatio: 2});
  const vertex = `void vertexMain(inout Vertex vertex) {
    vertex.offset = vec2(20.0, 10.0) + vertex.position.xy * vec2(8.0, -8.0);
    vertex.position = vec3(0.0);
    vertex.lift = 3.0;
  }`;
  const boundingVolume = {center: [0, 0, -12], radius: 3.5};
  show(
    scene,
    plate({at: [0, 0, -12], material: unlit({glsl: {vertex}}), boundingVolume, id: 'marker'}),
    plate({size: 30, color: 'black', id: 'ground'})
  );
  const image = await scene.readPixels();
  const along = (x, y) => pixelAt(image, 2 * x, 2 * y);
  expect([47.5, 48, 55.5, 56].map((x) => along(x, 42))).toEqual([BLACK, WHITE, WHITE, BLACK]);
  expect([37.5, 38, 45.5, 46].map((y) => along(52, y))).toEqual([BLACK, WHITE, WHITE, BLACK]);
  const hit = await scene.pick(52, 42);
  expect(hit.id).toBe('marker');
  const stack = await scene.pickAll(52, 42);
  expect(ids(stack)).toEqual(['marker', 'ground']);
  expect(stack[0].position).toEqual(hit.position);
  expect(hit.position.distance([0, 0, -12])).toBeLessThan(1e-4);
});
