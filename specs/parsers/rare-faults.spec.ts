// Faults that take one particular value in one place, which seeded mutations may well miss.
import {Model, quantizedMeshTerrain} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {glb} from '../support/gltf';
import {squares, streamFile, writeTile} from '../support/tiles';
import {jsonBytes} from './mutations';

const SQUARE = squares([[0, 0, 0, 1]]);
const POINT = {POINTS_LENGTH: 1, POSITION: Float32Array.of(0, 0, 0), BATCH_ID: Uint16Array.of(0)};

const withTable = (count) =>
  squares([[0, 0, 0, 1]], undefined, '_FEATURE_ID_0', () => ({
    extensions: {
      EXT_structural_metadata: {schema: {classes: {a: {}}}, propertyTables: [{class: 'a', count}]}
    },
    primitive: {extensions: {EXT_mesh_features: {featureIds: [{attribute: 0, propertyTable: 0}]}}}
  }));

test.each([
  ['b3dm', writeTile('b3dm', {BATCH_LENGTH: 2 ** 24}, {}, SQUARE)],
  ['pnts', writeTile('pnts', {...POINT, BATCH_LENGTH: 2 ** 24})],
  ['property table', withTable(2 ** 24)]
])('a tiny %s cannot declare millions of features', async (_, file) => {
  expect((await streamFile(file)).errors).toEqual([
    expect.stringContaining('is 16777216, not a whole number from 0 to 1048576')
  ]);
});

test('a tiny model cannot declare millions of vertices that are all zero', async () => {
  const file = glb(() => ({accessors: [{type: 'VEC3', componentType: 5126, count: 1e7}]}));
  await expect(Model.load(file)).rejects.toThrow('10000000 elements, and the file only 48 bytes');
});

const openLayer = (fields) =>
  quantizedMeshTerrain({url: 'http://127.0.0.1/'}).open({
    fetch: async () => jsonBytes({tiles: ['{z}/{x}/{y}'], ...fields})
  });

test('a layer.json may give its availability as text, but no negative interval', async () => {
  const {hasTile} = await openLayer({
    available: [[{startX: '1', startY: '0', endX: '1', endY: '0'}]]
  });
  expect([hasTile(0, 0, 0), hasTile(0, 1, 0)]).toEqual([false, true]);
  await expect(openLayer({metadataAvailability: -1})).rejects.toThrow(
    '`metadataAvailability` is -1'
  );
});
