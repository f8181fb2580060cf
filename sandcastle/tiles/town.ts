import {quartersOf, volumeOf, type Cell, type MadeUpFiles} from './made-up-files';
import {STOREY, writeTownMesh, type Box, type Building, type Picture} from './town-mesh';

export interface TownOptions {
  /** World from the town's east, north and up. */
  transform: number[];
  /** Along a side: a power of two. Default 16. */
  blocks?: number;
  /** Of the quadtree. Default 4. */
  levels?: number;
  /** Default `'ADD'`. */
  refine?: 'ADD' | 'REPLACE';
  /** Default `'shared'`. */
  picture?: Picture;
}

export const BLOCK_METRES = 80;
const LOT_METRES = 21;
/** The tallest buildings that are left go into each tile above the leaves. */
const LANDMARKS_A_TILE = 4;
const PAVING = [0.6, 0.58, 0.54];
const LAWN = [0.22, 0.36, 0.12];
const WALLS = [
  [0.88, 0.86, 0.82],
  [0.92, 0.92, 0.92],
  [0.85, 0.8, 0.75],
  [0.78, 0.82, 0.87]
];
const STREETS = ['Alder', 'Birch', 'Cedar', 'Elm', 'Hazel', 'Larch', 'Maple', 'Rowan', 'Willow'];

/** From 0 to 1, and always the same for a place. */
function chance(x: number, y: number, salt: number): number {
  const wave = 43_758.5453 * Math.sin(0.129_898 * x + 0.782_33 * y + 37.719 * salt);
  return wave - Math.floor(wave);
}

function buildingAt(x: number, y: number, radius: number): Building {
  const central = Math.exp(-((Math.hypot(x, y) / (0.42 * radius)) ** 2));
  const storeys = Math.round(2.5 + 3 * chance(x, y, 1) + central * (4 + 48 * chance(x, y, 2) ** 5));
  const height = storeys * STOREY;
  const color = WALLS[Math.floor(chance(x, y, 3) * WALLS.length)];
  const [width, depth] = [4, 5].map((salt) => LOT_METRES - 4 * chance(x, y, salt));
  const shoulder = storeys > 14 ? Math.round(0.75 * storeys) * STOREY : height;
  const boxes: Box[] = [
    {at: [x, y, 0], size: [width, depth, shoulder], color, hasWindows: true},
    {at: [x + 4 * chance(x, y, 6) - 2, y + 1, height], size: [5, 7, 2.5], color}
  ];
  if (shoulder < height) {
    const size = [0.7 * width, 0.7 * depth, height - shoulder];
    boxes.push({at: [x, y, shoulder], size, color, hasWindows: true});
  }
  const kind = chance(x, y, 7);
  const street = STREETS[Math.floor((y + radius) / BLOCK_METRES) % STREETS.length];
  const facts = {
    address: `${Math.ceil((x + radius) / 10)} ${street} Street`,
    use:
      storeys > 9 ? 'offices' : kind < 0.06 ? 'civic' : kind < 0.15 + central ? 'shops' : 'homes',
    height,
    year: Math.round(1890 + 50 * chance(x, y, 8) + 85 * Math.min(storeys / 20, 1))
  };
  return {facts, boxes};
}

/** Each block is a lawn, or eight buildings around a yard. */
function layOut(blocks: number): {buildings: Building[]; scenery: Box[]} {
  const radius = (blocks * BLOCK_METRES) / 2;
  const [buildings, scenery]: [Building[], Box[]] = [[], []];
  for (let y = BLOCK_METRES / 2 - radius; y < radius; y += BLOCK_METRES) {
    for (let x = BLOCK_METRES / 2 - radius; x < radius; x += BLOCK_METRES) {
      const isPark = chance(x, y, 0) < 0.04 + 0.9 * (Math.hypot(x, y) / (1.3 * radius)) ** 6;
      scenery.push({at: [x, y, 0], size: [70, 70, 0.6], color: isPark ? LAWN : PAVING});
      for (const lot of isPark ? [] : [0, 1, 2, 3, 5, 6, 7, 8]) {
        const [east, north] = [(lot % 3) - 1, Math.floor(lot / 3) - 1];
        buildings.push(buildingAt(x + east * LOT_METRES, y + north * LOT_METRES, radius));
      }
    }
  }
  return {buildings: buildings.sort((a, b) => b.facts.height - a.facts.height), scenery};
}

/** A town as a 3D Tiles 1.1 tileset, with its tallest buildings in the coarsest tiles. */
export function town(options: TownOptions): MadeUpFiles {
  const {transform, blocks = 16, levels = 4, refine = 'ADD', picture = 'shared'} = options;
  const {buildings, scenery} = layOut(blocks);
  const files: MadeUpFiles = new Map();

  function describe(cell: Cell, around: Building[]): object {
    const holds = ({at: [x, y]}: Box): boolean =>
      Math.max(Math.abs(x - cell.x), Math.abs(y - cell.y)) < cell.side / 2;
    const all = around.filter(({boxes}) => holds(boxes[0]));
    const isLeaf = cell.level === levels - 1;
    const own = isLeaf ? all : all.slice(0, LANDMARKS_A_TILE);
    const left = refine === 'ADD' ? all.slice(own.length) : all;
    const uri = `${files.size}.glb`;
    const hasContent = isLeaf || own.length > 0;
    const write = () => writeTownMesh(own, isLeaf ? scenery.filter(holds) : [], picture);
    if (hasContent) files.set(uri, write);
    return {
      boundingVolume: volumeOf(cell, (all[0]?.facts.height ?? 0) + 3),
      geometricError: isLeaf ? 0 : cell.side / 2,
      content: hasContent ? {uri} : undefined,
      children: isLeaf ? undefined : quartersOf(cell).map((quarter) => describe(quarter, left))
    };
  }

  const side = blocks * BLOCK_METRES;
  const root = {...describe({level: 0, x: 0, y: 0, side}, buildings), refine, transform};
  const json = {asset: {version: '1.1'}, geometricError: side, root};
  return files.set('tileset.json', () => JSON.stringify(json));
}
