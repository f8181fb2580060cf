import {SQUARE, SQUARE_UVS} from '../support/gltf';
import {TileServer, boxAt, composite, concat, squares, stream} from '../support/tiles';
import {tileAt, tilesetOf, utf8} from '../support/tiles';
import {ktx2} from '../support/compressed-models';
import {MAX_BYTES, glbSample} from './model-samples';
import {jsonBytes} from './mutations';

const PLACES = [
  [-2, 0, 0, 1],
  [2, 0, 0, 1]
];
const TWO = squares(PLACES);
const ONE_TILE = tilesetOf(tileAt([0, 0, 0, 100], 'tile'));

/** Streams a tileset in which one file is the sample, styles its features, and reads them. */
function inTileset(path, sample, others = {'tileset.json': ONE_TILE}) {
  const read = async (bytes, report) => {
    const server = new TileServer({...others, [path]: bytes});
    const requests = {maxBytes: MAX_BYTES, retries: 0};
    const tileset = await server.load({
      requests,
      style: ({properties}) => (properties.hidden ? false : 'red')
    });
    const {commands} = await stream(tileset, {report});
    for (const {features} of commands) if (features?.count) void features.idOf(0)?.properties;
  };
  return {...sample, read, names: /http:\/\/127\.0\.0\.1\//};
}

/** A tile of 3D Tiles 1.0. Both of its tables point into the same numbers. */
function legacyTile(format, json, body = new Uint8Array()) {
  const numbers = concat([Float32Array.of(0, 0, 0, 1, 2, 3), Uint16Array.of(0, 1, 1, 0, 0, 1)]);
  const write = ({features, batch}) => {
    const tables = [jsonBytes(features), numbers, jsonBytes(batch), numbers];
    const header = [1, 0, ...tables.map(({length}) => length), ...(format === 'i3dm' ? [1] : [])];
    header[1] = 4 + 4 * header.length + concat([...tables, body]).length;
    return concat([utf8(format), Uint32Array.from(header), ...tables, body]);
  };
  return {json, write};
}

const [FLOATS, SHORTS] = [() => ({byteOffset: 0}), () => ({byteOffset: 24})];
const batchTable = () => ({
  name: ['a', 'b'],
  height: {byteOffset: 0, type: 'VEC2', componentType: 'FLOAT'}
});

const b3dm = () =>
  legacyTile(
    'b3dm',
    {
      features: {BATCH_LENGTH: 2, RTC_CENTER: [1, 2, 3]},
      batch: {
        ...batchTable(),
        extensions: {
          '3DTILES_batch_table_hierarchy': {
            classes: [
              {length: 2, instances: {color: ['red', 'blue']}},
              {length: 1, instances: {owner: ['x']}}
            ],
            instancesLength: 3,
            classIds: [0, 0, 1],
            parentCounts: [1, 1, 0],
            parentIds: {...SHORTS(), componentType: 'UNSIGNED_SHORT'}
          }
        }
      }
    },
    TWO
  );

const i3dm = () =>
  legacyTile(
    'i3dm',
    {
      features: {
        INSTANCES_LENGTH: 2,
        POSITION: FLOATS(),
        RTC_CENTER: [1, 2, 3],
        SCALE: [1, 2],
        SCALE_NON_UNIFORM: FLOATS(),
        NORMAL_UP_OCT32P: SHORTS(),
        NORMAL_RIGHT: FLOATS(),
        EAST_NORTH_UP: true,
        BATCH_ID: {...SHORTS(), componentType: 'UNSIGNED_SHORT'}
      },
      batch: batchTable()
    },
    TWO
  );

const pnts = () =>
  legacyTile('pnts', {
    features: {
      POINTS_LENGTH: 2,
      POSITION_QUANTIZED: SHORTS(),
      QUANTIZED_VOLUME_OFFSET: [0, 0, 0],
      QUANTIZED_VOLUME_SCALE: [9, 9, 9],
      RGB565: SHORTS(),
      NORMAL_OCT16P: SHORTS(),
      CONSTANT_RGBA: [1, 2, 3, 4],
      BATCH_LENGTH: 2,
      BATCH_ID: SHORTS()
    },
    batch: batchTable()
  });

const schema = () => ({
  enums: {kind: {valueType: 'UINT8', values: [{name: 'oak', value: 0}]}},
  classes: {
    thing: {
      properties: {
        kind: {type: 'ENUM', enumType: 'kind'},
        names: {type: 'STRING', array: true},
        flags: {type: 'BOOLEAN', array: true, count: 2},
        size: {
          type: 'SCALAR',
          componentType: 'UINT8',
          normalized: true,
          scale: 2,
          noData: 9,
          default: 1,
          semantic: 'TILE_GEOMETRIC_ERROR'
        }
      }
    }
  }
});

/** Every column reads the buffer view that holds these. */
const COLUMN = Uint32Array.of(0, 1, 2);
const table = (view) => ({
  class: 'thing',
  count: 2,
  properties: {
    kind: {values: view},
    names: {values: view, stringOffsets: view, arrayOffsets: view, arrayOffsetType: 'UINT32'},
    flags: {values: view},
    size: {values: view, offset: 1}
  }
});

const withMetadata = () =>
  squares(PLACES, undefined, '_FEATURE_ID_0', (writer) => ({
    extensions: {
      CESIUM_RTC: {center: [1, 2, 3]},
      EXT_structural_metadata: {schema: schema(), propertyTables: [table(writer.view(COLUMN))]}
    },
    materials: [{extensions: {KHR_techniques_webgl: {values: {u_diffuse: [1, 0, 0, 1]}}}}],
    primitive: {
      extensions: {
        EXT_mesh_features: {featureIds: [{attribute: 0, propertyTable: 0, nullFeatureId: 9}]}
      }
    }
  }));

/** Features by texture, by instance and by point. */
const withOtherFeatures = (image) =>
  squares([PLACES[0]], undefined, '_HEAT', (writer) => {
    const attributes = {POSITION: 0, _HEAT: 1, TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)};
    const transform = {KHR_texture_transform: {offset: [0, 0], scale: [1, 1], rotation: 1}};
    const texture = {index: 0, texCoord: 0, channels: [0], extensions: transform};
    return {
      extensions: {
        EXT_structural_metadata: {
          schemaUri: 'schema.json',
          propertyAttributes: [{class: 'thing', properties: {size: {attribute: '_HEAT'}}}]
        }
      },
      meshes: [
        {
          primitives: [
            {mode: 6, attributes, extensions: {EXT_mesh_features: {featureIds: [{texture}]}}},
            {mode: 0, attributes, extensions: {EXT_structural_metadata: {propertyAttributes: [0]}}}
          ]
        }
      ],
      nodes: [
        {mesh: 0, children: [1]},
        {
          mesh: 0,
          extensions: {
            EXT_mesh_gpu_instancing: {
              attributes: {TRANSLATION: writer.accessor(SQUARE, 3), _FEATURE_ID_0: 1}
            },
            EXT_instance_features: {featureIds: [{attribute: 0}]}
          }
        }
      ],
      textures: [{extensions: {KHR_texture_basisu: {source: 0}}}],
      images: [{bufferView: writer.view(image)}]
    };
  });

const entity = () => ({class: 'thing', properties: {size: 3, names: ['a']}});
const REGION = {region: [0, 0, 0.1, 0.1, 0, 100]};

const explicit = () =>
  tilesetOf(
    tileAt([0, 0, 0, 100], 'tile', {
      geometricError: 100,
      refine: 'REPLACE',
      transform: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
      metadata: entity(),
      children: [
        {
          boundingVolume: REGION,
          geometricError: 0,
          contents: [{uri: 'tile', group: 0, metadata: entity()}]
        },
        {
          boundingVolume: {sphere: [0, 0, 0, 9]},
          viewerRequestVolume: {sphere: [0, 0, 0, 9]},
          content: {uri: 'outer.json'}
        }
      ]
    }),
    {
      asset: {
        version: '1.1',
        gltfUpAxis: 'Z',
        copyright: 'Survey',
        extras: {cesium: {credits: [{html: '<b>A</b>'}]}}
      },
      extensionsRequired: ['3DTILES_metadata'],
      schema: schema(),
      groups: [entity()],
      metadata: entity()
    }
  );

const implicit = () =>
  tilesetOf(
    {
      boundingVolume: boxAt([0, 0, 0], 100),
      geometricError: 100,
      content: {uri: 'tile?{level}-{x}-{y}'},
      implicitTiling: {
        subdivisionScheme: 'QUADTREE',
        subtreeLevels: 2,
        availableLevels: 3,
        subtrees: {uri: '{level}.subtree?{x}-{y}'}
      }
    },
    {schemaUri: 'schema.json'}
  );

const subtree = () => ({
  json: {
    buffers: [{byteLength: 16}],
    bufferViews: [
      {buffer: 0, byteOffset: 0, byteLength: 12},
      {buffer: 0, byteOffset: 12, byteLength: 1}
    ],
    propertyTables: [table(0)],
    tileAvailability: {bitstream: 1},
    contentAvailability: [{bitstream: 1}],
    childSubtreeAvailability: {constant: 0},
    tileMetadata: 0,
    contentMetadata: [0]
  },
  write(json) {
    const [text, binary] = [jsonBytes(json), concat([COLUMN, Uint32Array.of(0b11)])];
    return concat([
      utf8('subt'),
      Uint32Array.of(1, text.length, 0, binary.length, 0),
      text,
      binary
    ]);
  }
});

const FULL_SUBTREE = {tileAvailability: {constant: 1}, childSubtreeAvailability: {constant: 0}};
const FILES = {
  'tileset.json': ONE_TILE,
  'outer.json': ONE_TILE,
  'schema.json': schema(),
  '0.subtree': FULL_SUBTREE,
  tile: TWO
};
const asJson = (json) => ({json, write: jsonBytes});

export const TILE_SAMPLES = {
  'a b3dm with a hierarchy': () => inTileset('tile', b3dm()),
  'an i3dm': () => inTileset('tile', i3dm()),
  'a pnts': () => inTileset('tile', pnts()),
  'a cmpt': () => {
    const inner = [pnts(), i3dm()];
    const write = (list) =>
      composite(...inner.map((each, i) => composite(each.write(list[i] ?? {}))));
    return inTileset('tile', {json: inner.map(({json}) => json), write});
  },
  'a tile with a property table': () => inTileset('tile', glbSample(withMetadata())),
  'a tile with features by texture, instance and point': async () =>
    inTileset(
      'tile',
      glbSample(withOtherFeatures(await ktx2(() => [1, 0, 0, 255], 'UASTC'))),
      FILES
    ),
  'a tileset.json': () => inTileset('tileset.json', asJson(explicit()), FILES),
  'a tileset.json with implicit tiling': () => inTileset('tileset.json', asJson(implicit()), FILES),
  'a subtree': () => inTileset('0.subtree', subtree(), {...FILES, 'tileset.json': implicit()})
};
