import {GlbWriter} from '../models/glb-writer';

/** Its middle and its foot, then its size, in metres east, north and up; and a linear colour. */
export interface Box {
  at: number[];
  size: number[];
  color: number[];
  hasWindows?: boolean;
}

/** A type, not an interface, so that a feature's `properties` can be cast to it. */
export type BuildingFacts = {address: string; use: string; height: number; year: number};

export interface Building {
  facts: BuildingFacts;
  boxes: Box[];
}

/** Whether the tiles name one picture of a window, hold a copy each, or have none. */
export type Picture = 'shared' | 'own' | 'none';

export const USES = ['homes', 'offices', 'shops', 'civic'];

const SCHEMA = {
  id: 'town',
  enums: {use: {values: USES.map((name, value) => ({name, value}))}},
  classes: {
    building: {
      properties: {
        address: {type: 'STRING'},
        use: {type: 'ENUM', enumType: 'use'},
        height: {type: 'SCALAR', componentType: 'FLOAT32'},
        year: {type: 'SCALAR', componentType: 'UINT16'}
      }
    }
  }
};

/** One window in a white wall, 16 texels square. */
const WINDOW_PNG =
  'iVBORw0KGgoAAAANSUhEUgAAABAAAAAQCAIAAACQkWg2AAAAI0lEQVQoz2P4TyJgGMwaQlIq8CAsGkq6FuFBoxrI1DB00xIA9YKLr0mTxAcAAAAASUVORK5CYII=';
export const STOREY = 3.5;

/** The outward normal of each face but the floor, and the two directions along it. */
const FACES = [
  [
    [0, -1, 0],
    [1, 0, 0],
    [0, 0, 1]
  ],
  [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1]
  ],
  [
    [0, 1, 0],
    [-1, 0, 0],
    [0, 0, 1]
  ],
  [
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, 1]
  ],
  [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0]
  ]
];

const yUp = ([x, y, z]: number[]): number[] => [x, z, -y];

function addPrimitive(writer: GlbWriter, groups: Box[][]) {
  const [positions, normals, uvs, colors, ids, indices]: number[][] = [[], [], [], [], [], []];
  groups.forEach((boxes, id) => {
    for (const {at, size, color, hasWindows} of boxes) {
      for (const [normal, across, up] of FACES) {
        const isRoof = normal[2] === 1;
        const width = size[across[0] ? 0 : 1];
        const bays = hasWindows && !isRoof ? [width, size[2]] : [0, 0];
        indices.push(...[0, 1, 3, 0, 3, 2].map((corner) => ids.length + corner));
        for (let corner = 0; corner < 4; corner++) {
          const [u, v] = [corner & 1, corner >> 1];
          const inBox = normal.map((n, i) => n / 2 + (u - 0.5) * across[i] + (v - 0.5) * up[i]);
          positions.push(...yUp(inBox.map((t, i) => at[i] + (i < 2 ? t : t + 0.5) * size[i])));
          normals.push(...yUp(normal));
          uvs.push(u * Math.round(bays[0] / STOREY), -v * Math.round(bays[1] / STOREY));
          colors.push(...color.map((value) => (hasWindows && isRoof ? 0.72 : 1) * value));
          ids.push(id);
        }
      }
    }
  });
  return {
    attributes: {
      POSITION: writer.accessor(positions, 3),
      NORMAL: writer.accessor(normals, 3),
      TEXCOORD_0: writer.accessor(uvs, 2),
      COLOR_0: writer.accessor(colors, 3),
      _FEATURE_ID_0: writer.accessor(ids, 1)
    },
    indices: writer.accessor(Uint16Array.from(indices), 1),
    material: 0
  };
}

function addTable(writer: GlbWriter, rows: BuildingFacts[]): object {
  const offsets = [0];
  for (const {address} of rows) offsets.push(offsets[offsets.length - 1] + address.length);
  const text = new TextEncoder().encode(rows.map(({address}) => address).join(''));
  const properties = {
    address: {values: writer.view(text), stringOffsets: writer.view(Uint32Array.from(offsets))},
    use: {values: writer.view(Uint16Array.from(rows, ({use}) => USES.indexOf(use)))},
    height: {values: writer.view(Float32Array.from(rows, ({height}) => height))},
    year: {values: writer.view(Uint16Array.from(rows, ({year}) => year))}
  };
  return {class: 'building', count: rows.length, properties};
}

function embed(writer: GlbWriter): object {
  const bytes = Uint8Array.from(atob(WINDOW_PNG), (character) => character.charCodeAt(0));
  return {bufferView: writer.view(bytes), mimeType: 'image/png'};
}

/** A GLB in which each building is a feature with a row of properties, and the scenery is none. */
export function writeTownMesh(
  buildings: Building[],
  scenery: Box[],
  picture: Picture
): Uint8Array<ArrayBuffer> {
  const writer = new GlbWriter();
  const count = buildings.length;
  const primitive = addPrimitive(writer, [...buildings.map(({boxes}) => boxes), scenery]);
  const featureIds = [{attribute: 0, propertyTable: 0, featureCount: count, nullFeatureId: count}];
  const propertyTables = count > 0 && [
    addTable(
      writer,
      buildings.map(({facts}) => facts)
    )
  ];
  const baseColorTexture = picture === 'none' ? undefined : {index: 0};
  return writer.finish({
    extensionsUsed: ['EXT_mesh_features', 'EXT_structural_metadata'],
    extensions: propertyTables ? {EXT_structural_metadata: {schema: SCHEMA, propertyTables}} : {},
    ...(baseColorTexture && {
      images: [picture === 'shared' ? {uri: `data:image/png;base64,${WINDOW_PNG}`} : embed(writer)],
      samplers: [{minFilter: 9987}],
      textures: [{source: 0, sampler: 0}]
    }),
    materials: [{pbrMetallicRoughness: {baseColorTexture, metallicFactor: 0}}],
    meshes: [
      {primitives: [{...primitive, extensions: count > 0 ? {EXT_mesh_features: {featureIds}} : {}}]}
    ],
    nodes: [{mesh: 0}],
    scenes: [{nodes: [0]}],
    scene: 0
  });
}
