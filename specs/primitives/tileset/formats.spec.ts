import {gzipSync} from 'node:zlib';
import {Matrix4} from 'farplane';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {readInstancedModel} from '../../../primitives/tileset/formats/instanced-model';
import {splitTile} from '../../../primitives/tileset/formats/containers';
import {readPointCloud} from '../../../primitives/tileset/formats/point-cloud';
import {composite, concat, propertiesOf, squares} from '../../support/tiles';
import {streamFile, utf8, writeTile} from '../../support/tiles';

const TWO = squares([
  [-2, 0, 0, 1],
  [2, 0, 0, 1]
]);
const NAMES = [{name: 'a'}, {name: 'b'}];
const B3DM = writeTile('b3dm', {BATCH_LENGTH: 2}, {name: ['a', 'b']}, TWO);
const POINTS = {POINTS_LENGTH: 2, POSITION: Float32Array.of(0, 0, 0, 1, 2, 3)};
const INSTANCES = {INSTANCES_LENGTH: 2, POSITION: Float32Array.of(0, 0, 0, 1, 2, 3)};

const closeTo = (numbers, digits = 3) => numbers.map((value) => expect.closeTo(value, digits));

async function commandsOf(file, options = {}) {
  const {commands, errors} = await streamFile(file, options);
  expect(errors).toEqual([]);
  return commands;
}

describe('b3dm', () => {
  test.each([0, 1, 2, 3])('loads with its numbers and its GLB %d bytes out of line', async (n) => {
    const batch = {pad: new Uint8Array(2 + n), height: Float64Array.of(1.5, 1e100)};
    const [command] = await commandsOf(writeTile('b3dm', {BATCH_LENGTH: 2}, batch, TWO));
    expect(propertiesOf(command).map(({height}) => height)).toEqual([1.5, 1e100]);
  });

  test.each([
    ['20', (json) => [2, json.length]],
    ['24', (json) => [json.length, 0, 2]]
  ])('loads with the header of %s bytes that it had before 1.0', async (_, wordsOf) => {
    const json = utf8('{"name":["a","b"]}');
    const words = wordsOf(json);
    const length = 12 + 4 * words.length + json.length + TWO.length;
    const file = concat([utf8('b3dm'), Uint32Array.of(1, length, ...words), json, TWO]);
    expect(propertiesOf((await commandsOf(file))[0])).toEqual(NAMES);
  });

  test.each([
    ['padding', concat([B3DM, new Uint8Array(7)])],
    ['gzip that no header names', gzipSync(B3DM)]
  ])('loads with %s', async (_, file) => {
    expect(propertiesOf((await commandsOf(file))[0])).toEqual(NAMES);
  });

  test('turns +Y up to +Z up, and then moves to its centre in full precision', async () => {
    const center = [1215013.8340490046, -4736316.75897742, 4081608.4380407534];
    const file = writeTile('b3dm', {BATCH_LENGTH: 0, RTC_CENTER: center}, {}, TWO);
    const [{modelMatrix}] = await commandsOf(file, {json: {asset: {version: '1.0'}}});
    const expected = [center[0] + 1, center[1] - 3, center[2] + 2];
    expect([...modelMatrix.transformAsPoint([1, 2, 3])]).toEqual(closeTo(expected, 7));
  });

  test('adds its centre to that of its glTF', async () => {
    const extensions = {CESIUM_RTC: {center: [7, 8, 9]}};
    const glb = squares([[0, 0, 0, 1]], undefined, undefined, () => ({extensions}));
    const [{modelMatrix}] = await commandsOf(writeTile('b3dm', {RTC_CENTER: [10, 0, 0]}, {}, glb));
    expect([...modelMatrix.getTranslation()]).toEqual([17, 8, 9]);
  });

  test('gives a feature what it inherits, the nearest first, and ends at a cycle', async () => {
    const hierarchy = {
      classes: [
        {name: 'wall', length: 2, instances: {color: ['red', 'blue']}},
        {name: 'house', length: 2, instances: {color: ['grey', 'grey'], owner: ['x', 'y']}}
      ],
      instancesLength: 4,
      classIds: [0, 0, 1, 1],
      parentIds: [2, 3, 3, 2]
    };
    const batch = {extensions: {'3DTILES_batch_table_hierarchy': hierarchy}};
    const [command] = await commandsOf(writeTile('b3dm', {BATCH_LENGTH: 2}, batch, TWO));
    expect(propertiesOf(command)).toEqual([
      {color: 'red', owner: 'x'},
      {color: 'blue', owner: 'y'}
    ]);
  });

  test('takes the diffuse colour of a material that brings its own shaders', async () => {
    const file = squares([[0, 0, 0, 1]], undefined, undefined, () => ({
      extensionsRequired: ['KHR_techniques_webgl', 'CESIUM_RTC'],
      extensions: {CESIUM_RTC: {center: [7, 8, 9]}},
      materials: [{extensions: {KHR_techniques_webgl: {values: {u_diffuse: [1, 0, 0, 1]}}}}]
    }));
    const [{material, modelMatrix}] = await commandsOf(file);
    expect([...material.color, material.metallic]).toEqual(closeTo([1, 0, 0, 1, 0]));
    expect(modelMatrix.slice(12, 15)).toEqual(expect.objectContaining({0: 7, 1: 8, 2: 9}));
  });
});

describe('pnts', () => {
  const read = async (features) =>
    (await readPointCloud(splitTile(writeTile('pnts', features), 'pnts'), {})).parts[0];

  test("reads the specification's example of quantized positions and folded normals", async () => {
    const {geometry, matrix} = await read({
      POINTS_LENGTH: 2,
      QUANTIZED_VOLUME_OFFSET: [-250, 0, -250],
      QUANTIZED_VOLUME_SCALE: [500, 0, 500],
      POSITION_QUANTIZED: Uint16Array.of(0, 0, 0, 65535, 0, 0),
      NORMAL_OCT16P: Uint8Array.of(128, 255, 128, 255)
    });
    const second = matrix.transformAsPoint([...geometry.positions.slice(3)]);
    expect([...second]).toEqual(closeTo([250, 0, -250]));
    expect([...geometry.normals]).toEqual(closeTo([0, 1, 0, 0, 1, 0], 2));
  });

  test('unpacks RGB565, and prefers RGBA to it', async () => {
    const RGB565 = Uint16Array.of(0xf800, 0x07ff);
    const {geometry} = await read({...POINTS, RGB565});
    expect([...geometry.colors]).toEqual([255, 0, 0, 255, 0, 255, 255, 255]);
    const RGBA = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
    expect(await read({...POINTS, RGB565, RGBA})).toMatchObject({
      geometry: {colors: RGBA},
      material: {blend: 'blend'}
    });
  });

  test('has a feature for each point where there are no batch ids', async () => {
    const [command] = await commandsOf(writeTile('pnts', POINTS, {name: ['a', 'b']}));
    expect(propertiesOf(command)).toEqual(NAMES);
  });
});

describe('i3dm', () => {
  test('scales, then turns, then moves each instance', async () => {
    const features = {
      ...INSTANCES,
      RTC_CENTER: [10, 0, 0],
      SCALE: Float32Array.of(1, 2),
      SCALE_NON_UNIFORM: Float32Array.of(1, 1, 1, 3, 1, 1),
      // Right is +Y, and up is +Z.
      NORMAL_RIGHT_OCT32P: Uint16Array.of(32768, 65535, 32768, 65535),
      NORMAL_UP_OCT32P: Uint16Array.of(32768, 32768, 32768, 32768)
    };
    const tile = splitTile(writeTile('i3dm', features, {}, TWO), 'i3dm');
    const [{matrix, instances}] = (await readInstancedModel(tile, {zUpFromGltf: new Matrix4()}))
      .parts;
    const second = matrix.clone().multiplyRight([...instances.slice(16)]);
    expect([...second.transformAsPoint([1, 1, 0])]).toEqual(closeTo([11, 8, 5]));
  });

  test('takes a URI that starts like a GLB', async () => {
    const tile = writeTile('i3dm', INSTANCES, {}, utf8('glTF-Binary/tree.glb'));
    expect(await commandsOf(tile, {others: {'glTF-Binary/tree.glb': TWO}})).toHaveLength(1);
  });

  test('fetches a model that several tiles name once, and shares its geometry', async () => {
    const tile = writeTile('i3dm', INSTANCES, {}, utf8('models/tree.glb  \0'));
    const others = {'models/tree.glb': TWO};
    const {commands, server} = await streamFile(composite(tile, tile), {others});
    expect(server.paths).toEqual(['tileset.json', 'tile', 'models/tree.glb']);
    expect(commands.map(({geometry}) => geometry === commands[0].geometry)).toEqual([true, true]);
  });
});

test('a cmpt may hold every format, and another cmpt', async () => {
  const inner = composite(writeTile('pnts', POINTS), writeTile('i3dm', INSTANCES, {}, TWO));
  const commands = await commandsOf(composite(B3DM, inner));
  expect(commands.map(({geometry, instances}) => [geometry.topology, !!instances])).toEqual([
    ['triangle-list', false],
    ['point-list', false],
    ['triangle-list', true]
  ]);
});

describe('a bad tile', () => {
  const withWord = (file, at, word) =>
    concat([file.slice(0, at), Uint32Array.of(word), file.slice(at + 4)]);
  const nested = (depth) => (depth === 0 ? B3DM : composite(nested(depth - 1)));

  test.each([
    ['is cut off', B3DM.slice(0, 200), `it is cut off: it has 200 of ${B3DM.length} bytes`],
    ['is a page', '<!doctype html><h1>Sign in</h1>', 'HTML or XML page ("Sign in")'],
    ['is a picture', concat([Uint8Array.of(0x89), utf8('PNG....')]), 'it is a PNG file'],
    ['is of another format', 'vctr....', 'it starts with "vctr"'],
    ['is of another version', withWord(B3DM, 4, 2), 'b3dm version 2'],
    ['holds glTF 1.0', writeTile('b3dm', {}, {}, withWord(TWO, 4, 1)), 'it is glTF 1.0'],
    ['claims 4 GB of tables', withWord(B3DM, 16, 2 ** 32 - 1), 'it is cut off'],
    [
      'claims a million points',
      writeTile('pnts', {...POINTS, POINTS_LENGTH: 1e6}),
      'POSITION needs'
    ],
    ['claims 10^9 instances', writeTile('i3dm', {INSTANCES_LENGTH: 1e9}), 'from 0 to 4194304'],
    ['claims 4 billion tiles', withWord(composite(B3DM), 12, 2 ** 32 - 1), 'it is cut off'],
    ['is nested too deep', nested(9), 'nested more than 8 deep'],
    ['lacks its model', writeTile('i3dm', INSTANCES, {}, utf8('a.glb')), 'a.glb, which it names'],
    ['unpacks to too much', gzipSync(new Uint8Array(1e6)), 'larger than 100000 bytes']
  ])('that %s is named with the cause', async (_, file, cause) => {
    const {commands, errors} = await streamFile(file, {requests: {maxBytes: 100_000}});
    expect(commands).toEqual([]);
    expect(errors).toEqual([expect.stringContaining('cannot load http://127.0.0.1/tile: ')]);
    expect(errors[0]).toContain(cause);
  });

  test('with any byte changed is either drawn or reported', async () => {
    const file = composite(B3DM, writeTile('pnts', POINTS), writeTile('i3dm', INSTANCES, {}, TWO));
    const damage = fc.asyncProperty(fc.nat(file.length - 1), fc.nat(255), async (at, byte) => {
      const {commands, errors} = await streamFile(file.with(at, byte), {style: () => 'red'});
      expect(errors.length).toBeLessThanOrEqual(1);
      if (errors.length > 0) expect(commands).toEqual([]);
    });
    await fc.assert(damage, {numRuns: 200, seed: 1});
  });
});
