import {BoundingSphere, Matrix4, type Numbers} from 'farplane';
import {describe} from '../../streaming/checks';
import {boxAround} from '../../vector/collection/extent';

/** A bounding volume as a tileset states it. A region is in radians. */
export interface VolumeJson {
  box?: number[];
  region?: number[];
  sphere?: number[];
}

/** A bounding volume in world space. */
export type Volume =
  {center: number[]; halfAxes: number[]; region?: number[]} | {center: number[]; radius: number};

const LENGTHS = {box: 12, region: 6, sphere: 4};
const DEGREE = Math.PI / 180;
/** Writers round a pole's latitude. */
const MAX_LATITUDE = Math.PI / 2 + 1e-3;

export function isNumberList(value: unknown, length: number): value is number[] {
  return Array.isArray(value) && value.length === length && value.every(Number.isFinite);
}

/** The first of a box, a region and a sphere that the JSON has. */
export function checkVolume(json: VolumeJson | undefined, name: string): VolumeJson {
  const shape = (['box', 'region', 'sphere'] as const).find((key) => json?.[key]);
  if (!shape) throw new Error(`its \`${name}\` has no box, region or sphere`);
  const numbers = json?.[shape];
  if (!isNumberList(numbers, LENGTHS[shape])) {
    throw new Error(
      `its \`${name}.${shape}\` is ${describe(numbers)}, not ${LENGTHS[shape]} numbers`
    );
  }
  if (shape === 'region' && Math.max(Math.abs(numbers[1]), Math.abs(numbers[3])) > MAX_LATITUDE) {
    throw new Error(`its \`${name}.region\` is ${describe(numbers)}. A region is in radians`);
  }
  return {[shape]: numbers};
}

/** The most that a matrix stretches any of its axes. */
export function scaleOf(m: Numbers): number {
  const squared = (at: number): number => m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2;
  return Math.sqrt(Math.max(squared(0), squared(4), squared(8)));
}

export function isSameMatrix(a: Numbers, b: Numbers): boolean {
  for (let i = 0; i < 16; i++) if (a[i] !== b[i]) return false;
  return true;
}

function placeBox(box: readonly number[], m: Numbers): Volume {
  const placed = box.map((_, at) => {
    const row = at % 3;
    const [x, y, z] = [box[at - row], box[at - row + 1], box[at - row + 2]];
    return m[row] * x + m[4 + row] * y + m[8 + row] * z + (at < 3 ? m[12 + row] : 0);
  });
  return {center: placed.slice(0, 3), halfAxes: placed.slice(3)};
}

/** A region is Earth-fixed whatever the tile's transform, but moves with the whole tileset. */
function placeRegion(region: readonly number[], worldFromTileset: Matrix4): Volume {
  const [west, south, east, north] = region.map((angle) => angle / DEGREE);
  const latitudes = [south, north].map((at) => Math.min(Math.max(at, -90), 90));
  const heights = region.slice(4);
  const box = boxAround([
    west,
    Math.min(...latitudes),
    east < west ? east + 360 : east,
    Math.max(...latitudes),
    Math.min(...heights),
    Math.max(...heights)
  ]);
  const isOnOneMap = west >= -180 && box.region[2] <= 180;
  if (isOnOneMap && isSameMatrix(worldFromTileset, Matrix4.IDENTITY)) return box;
  return placeBox([...box.center, ...box.halfAxes], worldFromTileset);
}

export function placeVolume(
  {box, region, sphere = []}: VolumeJson,
  worldFromTile: Matrix4,
  worldFromTileset: Matrix4
): Volume {
  if (box) return placeBox(box, worldFromTile);
  if (region) return placeRegion(region, worldFromTileset);
  const center = [...worldFromTile.transformAsPoint(sphere.slice(0, 3))];
  return {center, radius: Math.abs(sphere[3]) * scaleOf(worldFromTile)};
}

export function radiusOf(volume: Volume): number {
  return 'radius' in volume ? volume.radius : Math.hypot(...volume.halfAxes);
}

export function sphereAround(volume: Volume): BoundingSphere {
  return new BoundingSphere(volume.center, radiusOf(volume));
}

export function contains(volume: Volume, point: Numbers): boolean {
  const [x, y, z] = volume.center.map((at, i) => point[i] - at);
  if ('radius' in volume) return Math.hypot(x, y, z) <= volume.radius;
  return [0, 3, 6].every((at) => {
    const [a, b, c] = volume.halfAxes.slice(at, at + 3);
    return Math.abs(a * x + b * y + c * z) <= a * a + b * b + c * c;
  });
}

/**
 * Takes a volume to the cube from -1 to 1. The short axis of a flat box is left without bounds, as
 * a coarser tile's ground lies above and below it.
 */
export function cubeFromWorld(volume: Volume): Matrix4 {
  const radius = radiusOf(volume);
  const axes = 'halfAxes' in volume ? volume.halfAxes : [radius, 0, 0, 0, radius, 0, 0, 0, radius];
  const lengths = [0, 3, 6].map((at) => Math.hypot(...axes.slice(at, at + 3)));
  const [shortest, middling] = lengths.toSorted((a, b) => a - b);
  const matrix = new Matrix4();
  lengths.forEach((length, row) => {
    const isOpen = length === 0 || (length === shortest && length < 0.75 * middling);
    for (let i = 0; i < 3; i++) matrix[4 * i + row] = isOpen ? 0 : axes[3 * row + i] / length ** 2;
  });
  return matrix.translate(volume.center.map((at) => -at));
}
