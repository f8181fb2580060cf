import {expect, test} from 'vitest';
import {propertiesOf, squares, stream, streamFile, utf8} from '../../support/tiles';
import {TileServer, tileAt, tilesetOf} from '../../support/tiles';

const PLACES = [
  [-2, 0, 0, 1],
  [2, 0, 0, 1]
];
const ENUMS = {
  kind: {
    valueType: 'UINT8',
    values: [
      {name: 'oak', value: 3},
      {name: 'ash', value: 7}
    ]
  }
};

/** Two features with one property, `p`. Each typed array of `stored` becomes a buffer view. */
function withProperty(definition, stored, fields = {}) {
  return squares(PLACES, undefined, '_FEATURE_ID_0', (writer) => {
    const views = Object.entries(stored ?? {}).map(([key, value]) => [
      key,
      ArrayBuffer.isView(value) ? writer.view(value) : value
    ]);
    const properties = stored ? {p: Object.fromEntries(views)} : {};
    const schema = {enums: ENUMS, classes: {thing: {properties: {p: definition}}}};
    const propertyTables = [{class: 'thing', count: 2, properties}];
    const featureIds = [{attribute: 0, propertyTable: 0}];
    return {
      extensions: {EXT_structural_metadata: {schema, propertyTables, ...fields}},
      primitive: {extensions: {EXT_mesh_features: {featureIds}}}
    };
  });
}

const scalar = (componentType, fields = {}) => ({type: 'SCALAR', componentType, ...fields});

test.each([
  ['booleans', {type: 'BOOLEAN'}, {values: Uint8Array.of(0b10)}, [false, true]],
  ['enums', {type: 'ENUM', enumType: 'kind'}, {values: Uint8Array.of(7, 3)}, ['ash', 'oak']],
  [
    'strings',
    {type: 'STRING'},
    {values: utf8('Köln東'), stringOffsets: Uint8Array.of(0, 5, 8), stringOffsetType: 'UINT8'},
    ['Köln', '東']
  ],
  ['wide integers', scalar('INT64'), {values: BigInt64Array.of(-1n, 2n ** 60n)}, [-1n, 2n ** 60n]],
  [
    'normalized numbers, with the scale of the table over that of the class',
    scalar('INT8', {normalized: true, scale: 5, offset: 100}),
    {values: Int8Array.of(-128, 127), scale: 10},
    [90, 110]
  ],
  [
    'the default where there are no data',
    scalar('FLOAT32', {noData: -99.9, default: 1}),
    {values: Float32Array.of(-99.9, 2.5)},
    [1, 2.5]
  ],
  ['the default of a column that is left out', scalar('UINT8', {default: 4}), undefined, [4, 4]],
  [
    'vectors',
    {type: 'VEC2', componentType: 'FLOAT64', offset: [10, 20]},
    {values: Float64Array.of(1, 2, 3, 4)},
    [
      [11, 22],
      [13, 24]
    ]
  ],
  [
    'arrays of strings, of any length',
    {type: 'STRING', array: true},
    {
      values: utf8('abc'),
      stringOffsets: Uint32Array.of(0, 1, 3),
      arrayOffsets: Uint32Array.of(0, 0, 2)
    },
    [[], ['a', 'bc']]
  ]
])('a property table gives %s', async (_, definition, stored, expected) => {
  const {commands, errors} = await streamFile(withProperty(definition, stored));
  expect(errors).toEqual([]);
  expect(propertiesOf(commands[0]).map(({p}) => p)).toEqual(expected);
});

test('a column that is too short fails its tile, and not a later pick', async () => {
  const {errors} = await streamFile(withProperty(scalar('FLOAT64'), {values: Float64Array.of(1)}));
  expect(errors).toEqual([expect.stringContaining('the property "p" needs 16 bytes')]);
});

test('a schema may be a file of its own', async () => {
  const fields = {schema: undefined, schemaUri: 'schema.json'};
  const others = {'schema.json': {classes: {thing: {properties: {p: scalar('UINT8')}}}}};
  const {commands} = await streamFile(withProperty({}, {values: Uint8Array.of(5, 6)}, fields), {
    others
  });
  expect(propertiesOf(commands[0])).toEqual([{p: 5}, {p: 6}]);
});

test('points take their properties from attributes', async () => {
  const file = squares(PLACES, undefined, '_HEAT', () => ({
    extensions: {
      EXT_structural_metadata: {
        schema: {classes: {point: {properties: {heat: scalar('FLOAT32', {offset: 20})}}}},
        propertyAttributes: [{class: 'point', properties: {heat: {attribute: '_HEAT'}}}]
      }
    },
    primitive: {mode: 0, extensions: {EXT_structural_metadata: {propertyAttributes: [0]}}}
  }));
  const [command] = (await streamFile(file)).commands;
  expect(propertiesOf(command).map(({heat}) => heat)).toEqual([20, 20, 20, 20, 21, 21, 21, 21]);
});

test('`featureIds` chooses among the sets of a mesh by label or index', async () => {
  const featureIds = [{attribute: 0}, {label: 'vertices'}];
  const file = squares(PLACES, undefined, '_FEATURE_ID_0', () => ({
    primitive: {extensions: {EXT_mesh_features: {featureIds}}}
  }));
  const countWith = async (options) => (await streamFile(file, options)).commands[0].features.count;
  expect(await countWith({})).toBe(2);
  expect(await countWith({featureIds: 'vertices'})).toBe(8);
  expect(await countWith({featureIds: 1})).toBe(8);
});

test('a feature has the metadata of its content, group, tile and tileset, the first winning', async () => {
  const text = {type: 'STRING'};
  const entity = (name, keys) => ({
    class: 'any',
    properties: Object.fromEntries([...keys].map((key) => [key, name]))
  });
  const content = {uri: 'tile', group: 0, metadata: entity('content', 'a')};
  const root = tileAt([0, 0, 0, 100], undefined, {content, metadata: entity('tile', 'abc')});
  const json = tilesetOf(root, {
    schema: {classes: {any: {properties: {a: text, b: text, c: text, d: text}}}},
    groups: [entity('group', 'ab')],
    metadata: entity('tileset', 'abcd')
  });
  const tileset = await new TileServer({'tileset.json': json, tile: squares(PLACES)}).load();
  const [{id}] = (await stream(tileset)).commands;
  expect(id.metadata).toEqual({a: 'content', b: 'group', c: 'tile', d: 'tileset'});
  expect(tileset.metadata.a).toBe('tileset');
});
