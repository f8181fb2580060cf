import {functionTerrain, type GeoBounds, type ImagerySource} from 'farplane/primitives';

const METRES_PER_DEGREE = 111_320;
const LAKE = 330;

/** A slope in a random direction through a corner of the grid, `s` and `t` away from it. */
function slopeAt(column: number, row: number, s: number, t: number): number {
  let bits = Math.imul(Math.imul(column, 374_761_393) ^ Math.imul(row, 668_265_263), 1_274_126_177);
  bits = Math.imul(bits ^ (bits >>> 15), 739_982_445);
  return (s * (bits >> 16) + t * ((bits << 16) >> 16)) / 32_768;
}

function noise(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const s = x - column;
  const t = y - row;
  const east = s * s * (3 - 2 * s);
  const north = t * t * (3 - 2 * t);
  const below = slopeAt(column, row, s, t) * (1 - east) + slopeAt(column + 1, row, s - 1, t) * east;
  const above =
    slopeAt(column, row + 1, s, t - 1) * (1 - east) +
    slopeAt(column + 1, row + 1, s - 1, t - 1) * east;
  return below + (above - below) * north;
}

/** Folded noise makes ridges. Each octave is weighted by the last, so valleys stay smooth. */
export function mountains(longitude: number, latitude: number, spacing: number): number {
  let x = longitude * 8;
  let y = latitude * 8;
  let height = 0;
  let weight = 1;
  for (let size = METRES_PER_DEGREE / 8; size > 1.5 * spacing; size /= 2) {
    const ridge = weight * Math.max(1 - 2.2 * Math.abs(noise(x, y)), 0) ** 2;
    height += 0.135 * size * ridge;
    weight = Math.min(0.2 + 1.5 * ridge, 1);
    const turned = 1.6 * x - 1.2 * y + 0.37;
    y = 1.2 * x + 1.6 * y + 0.71;
    x = turned;
  }
  return Math.max(height, LAKE);
}

const [WATER, FOREST, MEADOW, ROCK, SNOW] = [
  [52, 112, 138],
  [62, 92, 62],
  [128, 134, 92],
  [138, 132, 130],
  [250, 252, 255]
];

function colorOf(channel: number, height: number, slope: number): number {
  const mix = (from: number, to: number[], share: number): number =>
    from + (to[channel] - from) * Math.min(Math.max(share, 0), 1);
  if (height <= LAKE) return WATER[channel];
  const plants = mix(FOREST[channel], MEADOW, (height - 500) / 900);
  const rock = mix(plants, ROCK, (slope - 0.6) * 2 + (height - 1300) / 500);
  return mix(rock, SNOW, (height - 1750 - 700 * slope) / 200);
}

function paintTile([west, , east, north]: GeoBounds, heightAt: typeof mountains): ImageData {
  const size = 130;
  const step = (east - west) / 128;
  const spacing = step * METRES_PER_DEGREE;
  const heights = Float32Array.from({length: (size + 1) ** 2}, (_, i) => {
    const [column, row] = [i % (size + 1), Math.floor(i / (size + 1))];
    return heightAt(west + (column - 1) * step, north - (row - 1) * step, spacing);
  });
  const image = new ImageData(size, size);
  for (let pixel = 0; pixel < size * size; pixel++) {
    const i = pixel + Math.floor(pixel / size);
    const rise = Math.hypot(heights[i + 1] - heights[i], heights[i + size + 1] - heights[i]);
    for (let channel = 0; channel < 4; channel++) {
      image.data[4 * pixel + channel] =
        channel < 3 ? colorOf(channel, heights[i], rise / spacing) : 255;
    }
  }
  return image;
}

/** Made-up mountains, all over the Earth. */
export const generated = functionTerrain({height: mountains, maxZoom: 14});

/** Lakes, forest, rock and snow for any heights. */
export function landCoverOf(heightAt: typeof mountains): ImagerySource {
  return {
    ...{tiling: 'geographic', tileSize: 128, border: 1, maxZoom: 14},
    loadTile: ({bounds}) => paintTile(bounds, heightAt)
  };
}

export const landCover = landCoverOf(mountains);
