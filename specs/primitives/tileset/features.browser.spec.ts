import {expect, test} from 'vitest';
import {BLACK, BLUE, GREEN, RED, WHITE, countPixels, createScene} from '../../support/scene';
import {expectColor, lookFrom, pixelAt, takeErrors} from '../../support/scene';
import {SQUARE_UVS} from '../../support/gltf';
import {TileServer, squares, tileAt, tilesetOf, writeTile} from '../../support/tiles';

/** At the pixels (16, 32), (32, 32) and (48, 32). */
const PLACES = [-5, 0, 5].map((x) => [x, 0, -10, 2.5]);
const POSITION = Float32Array.from(PLACES.flatMap((place) => place.slice(0, 3)));
const BATCH = {n: [10, 11, 12]};
const YELLOW = [1, 1, 0];

function withTable(writer, json) {
  const schema = {classes: {c: {properties: {n: {type: 'SCALAR', componentType: 'UINT8'}}}}};
  const properties = {n: {values: writer.view(Uint8Array.from(BATCH.n))}};
  const propertyTables = [{class: 'c', count: 3, properties}];
  return {extensions: {EXT_structural_metadata: {schema, propertyTables}}, ...json};
}

/** Three texels, whose green is 0, 1 and 2. */
function idPicture() {
  const canvas = Object.assign(document.createElement('canvas'), {width: 3, height: 1});
  const texels = Uint8ClampedArray.from([0, 1, 2].flatMap((id) => [9, id, 9, 255]));
  canvas.getContext('2d').putImageData(new ImageData(texels, 3), 0, 0);
  return canvas.toDataURL();
}

const STAMP = [[0, 0, 0, 2.5]];
const FILES = {
  'a b3dm': () => writeTile('b3dm', {BATCH_LENGTH: 3}, BATCH, squares(PLACES, YELLOW)),
  'an i3dm': () => {
    const features = {INSTANCES_LENGTH: 3, POSITION, BATCH_ID: Uint8Array.of(2, 1, 0)};
    return writeTile('i3dm', features, {n: BATCH.n.toReversed()}, squares(STAMP, YELLOW));
  },
  'a pnts': () =>
    writeTile('pnts', {POINTS_LENGTH: 3, POSITION, CONSTANT_RGBA: [255, 255, 0, 255]}, BATCH),
  'glTF instances': () =>
    squares(STAMP, YELLOW, undefined, (writer) => {
      const extensions = {
        EXT_mesh_gpu_instancing: {attributes: {TRANSLATION: writer.accessor(POSITION, 3)}},
        EXT_instance_features: {featureIds: [{propertyTable: 0}]}
      };
      return withTable(writer, {nodes: [{mesh: 0, extensions}]});
    }),
  'a texture of ids': () =>
    squares([[0, 0, -10, 7.5]], YELLOW, undefined, (writer) =>
      withTable(writer, {
        images: [{uri: idPicture()}],
        textures: [{source: 0}],
        primitive: {
          attributes: {TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)},
          extensions: {
            EXT_mesh_features: {
              featureIds: [{texture: {index: 0, channels: [1]}, propertyTable: 0}]
            }
          }
        }
      })
    )
};

async function open(tile, options = {}) {
  const server = new TileServer({'tileset.json': tilesetOf(tileAt([0, 0, -10, 10], 'tile')), tile});
  const scene = createScene();
  const tileset = scene.primitives.add(await server.load(options));
  const picture = async () => (await scene.settled(), scene.readPixels());
  const colors = async () => {
    const image = await picture();
    return [16, 32, 48].map((x) => pixelAt(image, x, 32));
  };
  const features = () => [16, 32, 48].map((x) => scene.pickSync(x, 32)?.id);
  return {scene, tileset, picture, colors, features};
}

test.each(Object.keys(FILES))(
  'the features of %s are picked, coloured and hidden',
  async (name) => {
    const {tileset, colors, features} = await open(FILES[name](), {pointSize: 8});
    expect(await colors()).toEqual(Array(3).fill([255, 255, 0, 255]));
    expect(features().map(({properties}) => properties.n)).toEqual(BATCH.n);

    const looks = {10: 'blue', 11: {show: false}, 12: {tint: 'cyan'}};
    tileset.style = ({properties}) => looks[properties.n];
    expect(await colors()).toEqual([BLUE, BLACK, GREEN]);
    const [first, hidden] = features();
    expect(hidden).toBeUndefined();

    const asked = [];
    tileset.style = (feature) => (asked.push(feature), feature === first ? looks[10] : 'white');
    await colors();
    looks[10] = 'red';
    asked.length = 0;
    tileset.restyle(first);
    expect(await colors()).toEqual([RED, WHITE, WHITE]);
    expect(asked).toEqual([first]);
  }
);

test('a style makes one feature translucent, and leaves the others opaque', async () => {
  const style = ({index}) => (index === 0 ? [1, 0, 0, 0.5] : undefined);
  const {scene, tileset, colors, features} = await open(FILES['a b3dm'](), {style});
  scene.background = 'blue';
  const [veiled, plain] = await colors();
  expect([veiled[0] > 100, veiled[1], veiled[2] > 100]).toEqual([true, 0, true]);
  expect(plain).toEqual([255, 255, 0, 255]);
  expect(features()[0].index).toBe(0);
  tileset.style = undefined;
  expect((await colors())[0]).toEqual(plain);
});

test('a style that throws or gives nonsense is reported once, and costs only those features', async () => {
  const style = ({index, properties}) =>
    [() => properties.no.such, () => 'reed', () => 'red'][index]();
  const {scene, colors} = await open(FILES['a b3dm'](), {style});
  expect(await colors()).toEqual([[255, 255, 0, 255], [255, 255, 0, 255], RED]);
  expect(takeErrors(scene).map(({error}) => error.message)).toEqual([
    expect.stringContaining('its `style` failed on a feature')
  ]);
});

test('points have their sRGB colour, and grow with their gaps between two sizes', async () => {
  // Four points that each stand for a square of 2 m.
  const corners = Float32Array.of(-2, -2, -10, 2, -2, -10, -2, 2, -10, 2, 2, -10);
  const RGB = new Uint8Array(12).map((_, i) => [200, 100, 50][i % 3]);
  const file = writeTile('pnts', {POINTS_LENGTH: 4, POSITION: corners, RGB});
  const {scene, tileset, picture} = await open(file);
  const diameter = async () => {
    const area = countPixels(await picture(), ([red]) => red > 0) / 4;
    return area <= 9 ? Math.sqrt(area) : Math.round(Math.sqrt((4 * area) / Math.PI));
  };
  expectColor(pixelAt(await picture(), 38, 25), [200, 100, 50]);
  expect(await diameter()).toBe(2);

  tileset.pointAttenuation = true;
  // A metre is 32 / distance pixels.
  lookFrom(scene, [0, 0, -2]);
  expect(await diameter()).toBe(8);
  tileset.maxPointSize = 6;
  expect(await diameter()).toBe(6);
  lookFrom(scene, [0, 0, 22]);
  expect(await diameter()).toBe(2);
  lookFrom(scene, [0, 0, 0]);
  tileset.style = () => ({pointSize: 10});
  expect(await diameter()).toBe(10);
});
