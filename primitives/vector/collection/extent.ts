import {BoundingSphere, eastNorthUp, fromDegrees, WGS84} from 'farplane';

export const DEGREE = Math.PI / 180;
export const METRES_PER_DEGREE = WGS84.equatorialRadius * DEGREE;

/** An oriented box that also knows its region, as a command's `boundingVolume`. */
export interface ExtentBox {
  center: number[];
  halfAxes: number[];
  region: number[];
}

/** West, south, east and north in degrees, and the lowest and highest height in metres. */
export type Region = ArrayLike<number>;

/** A region that holds nothing, so that any place widens it. */
export function emptyRegion(): Float64Array {
  return Float64Array.of(Infinity, Infinity, -Infinity, -Infinity, Infinity, -Infinity);
}

/** Widens a region to hold a place. */
export function widenRegion(
  region: Float64Array,
  longitude: number,
  latitude: number,
  height: number
): void {
  if (longitude < region[0]) region[0] = longitude;
  if (latitude < region[1]) region[1] = latitude;
  if (longitude > region[2]) region[2] = longitude;
  if (latitude > region[3]) region[3] = latitude;
  if (height < region[4]) region[4] = height;
  if (height > region[5]) region[5] = height;
}

/** The box around a region, with the axes east, north and up of its middle. */
export function boxAround(region: Region): ExtentBox {
  const [west, south, east, north, lowest, highest] = Array.from(region);
  const longitude = (west + east) / 2;
  const latitude = (south + north) / 2;
  const reach = Math.min(180, (east - west) / 2);
  const frame = eastNorthUp(fromDegrees(longitude, latitude));
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];

  // The region is symmetric about its middle meridian. Each axis has its extremes on that meridian
  // or the outer one, or a quarter turn away; at an edge, or where the surface faces along it.
  for (const across of [0, Math.min(reach, 90), reach]) {
    const sine = Math.sin(latitude * DEGREE);
    const cosine = Math.cos(latitude * DEGREE);
    const turn = Math.cos(across * DEGREE);
    const facing = [0, Math.atan(sine / (cosine * turn)), Math.atan(-cosine / (sine * turn))];
    for (const along of [south, north, ...facing.map((angle) => angle / DEGREE || 0)]) {
      for (const height of [lowest, highest]) {
        const point = fromDegrees(
          longitude + across,
          Math.min(Math.max(along, south), north),
          height
        );
        for (let axis = 0; axis < 3; axis++) {
          let offset = 0;
          for (let i = 0; i < 3; i++) offset += (point[i] - frame[12 + i]) * frame[4 * axis + i];
          low[axis] = Math.min(low[axis], axis === 0 ? -offset : offset);
          high[axis] = Math.max(high[axis], offset);
        }
      }
    }
  }

  const center = [frame[12], frame[13], frame[14]];
  const halfAxes: number[] = [];
  for (let axis = 0; axis < 3; axis++) {
    // Float32 vertices stray a little, and no axis may vanish.
    const half = (high[axis] - low[axis]) / 2 + 1e-6 * (high[0] + high[1]) + 1e-3;
    for (let i = 0; i < 3; i++) {
      center[i] += (frame[4 * axis + i] * (high[axis] + low[axis])) / 2;
      halfAxes.push(frame[4 * axis + i] * half);
    }
  }
  return {center, halfAxes, region: [west, south, east, north, lowest, highest]};
}

/** A sphere around some regions, or `undefined` for none. */
export function sphereAround(regions: Iterable<Region>): BoundingSphere | undefined {
  const corners: number[][] = [];
  let highest = -Infinity;
  for (const region of regions) {
    if (!(region[0] <= region[2])) continue;
    const {center, halfAxes} = boxAround(region);
    highest = Math.max(highest, region[5]);
    for (let corner = 0; corner < 8; corner++) {
      const [x, y, z] = [1, 2, 4].map((bit) => (corner & bit ? 1 : -1));
      corners.push(
        center.map((at, i) => at + x * halfAxes[i] + y * halfAxes[3 + i] + z * halfAxes[6 + i])
      );
    }
  }
  if (corners.length === 0) return undefined;
  const center = [0, 1, 2].map((i) => {
    const least = corners.reduce((value, corner) => Math.min(value, corner[i]), Infinity);
    return (least + corners.reduce((value, corner) => Math.max(value, corner[i]), -Infinity)) / 2;
  });
  const radius = corners.reduce(
    (most, [x, y, z]) => Math.max(most, Math.hypot(x - center[0], y - center[1], z - center[2])),
    0
  );
  const whole = WGS84.equatorialRadius + highest;
  return radius < whole ? new BoundingSphere(center, radius) : new BoundingSphere([0, 0, 0], whole);
}
