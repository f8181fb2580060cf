import {quartersOf, volumeOf, type Cell, type MadeUpFiles} from './made-up-files';
import {writeTile} from './tile-writer';

const SIDE = 2400;
const TOP = 520;
const LEVELS = 6;
const POINTS_A_SIDE = 96;
/** The sRGB of the ground from each height up. */
const BELTS = [
  [0, 214, 200, 156],
  [14, 96, 138, 66],
  [110, 58, 104, 58],
  [210, 140, 128, 88],
  [310, 122, 92, 78],
  [420, 196, 182, 172],
  [TOP, 240, 236, 232]
];

function heightAt(x: number, y: number): number {
  let rough = 0;
  for (let octave = 1; octave < 100; octave *= 2.1) {
    const [u, v] = [(x * octave) / 210, (y * octave) / 210];
    rough +=
      (0.5 - Math.abs(Math.sin(u + 1.4 * Math.sin(v + octave)) * Math.cos(v - 0.6 * u))) / octave;
  }
  const radius = Math.hypot(x, y);
  const cone = 640 * Math.exp(-radius / 560) - 340 * Math.exp(-((radius / 125) ** 2));
  return cone * (1 + 0.12 * rough) + 14 * rough - 112;
}

function colorAt(x: number, y: number, height: number): number[] {
  const upper = BELTS.findIndex(([from]) => from > height);
  const [low, high] = [BELTS[upper - 1], BELTS[upper]];
  const share = (height - low[0]) / (high[0] - low[0]);
  const light = Math.min(Math.max(0.88 + 0.2 * (height - heightAt(x - 2, y - 1)), 0.45), 1.15);
  return [1, 2, 3].map((i) => Math.min(light * (low[i] + share * (high[i] - low[i])), 255));
}

function writePoints(cell: Cell): Uint8Array<ArrayBuffer> {
  const [positions, colors, heights]: number[][] = [[], [], []];
  for (let i = 0; i < POINTS_A_SIDE ** 2; i++) {
    const x = cell.x + cell.side * (((i % POINTS_A_SIDE) + 0.5) / POINTS_A_SIDE - 0.5);
    const y = cell.y + cell.side * ((Math.floor(i / POINTS_A_SIDE) + 0.5) / POINTS_A_SIDE - 0.5);
    const height = heightAt(x, y);
    if (height <= 0) continue;
    positions.push(x, y, height);
    colors.push(...colorAt(x, y, height));
    heights.push(height);
  }
  const features = {
    POINTS_LENGTH: heights.length,
    POSITION: Float32Array.from(positions),
    RGB: Uint8Array.from(colors)
  };
  return writeTile('pnts', features, {elevation: Uint16Array.from(heights)});
}

/** An island as a point cloud in 3D Tiles 1.0, about the origin. */
export function volcano(): MadeUpFiles {
  const files: MadeUpFiles = new Map();
  function describe(cell: Cell): object {
    const uri = `${files.size}.pnts`;
    files.set(uri, () => writePoints(cell));
    const isLeaf = cell.level === LEVELS - 1;
    return {
      boundingVolume: volumeOf(cell, TOP),
      geometricError: isLeaf ? 0 : (5 * cell.side) / POINTS_A_SIDE,
      content: {uri},
      children: isLeaf ? undefined : quartersOf(cell).map(describe)
    };
  }
  const root = {...describe({level: 0, x: 0, y: 0, side: SIDE}), refine: 'REPLACE'};
  const json = {asset: {version: '1.0'}, geometricError: SIDE, root};
  return files.set('tileset.json', () => JSON.stringify(json));
}
