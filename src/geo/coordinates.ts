import {Vector3} from '@math.gl/core';
import {WGS84} from './wgs84';

/** A place in degrees and metres, readable by name or as `[longitude, latitude, height]`. */
export type Degrees = [longitude: number, latitude: number, height: number] & {
  /** Degrees east, from -180 to 180. */
  readonly longitude: number;
  /** Degrees north, from -90 to 90. */
  readonly latitude: number;
  /** Metres above the ellipsoid. */
  readonly height: number;
};

/** The names are on the prototype, as defining them on each array costs more than the maths. */
class NamedDegrees extends Array<number> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  get longitude(): number {
    return this[0];
  }

  get latitude(): number {
    return this[1];
  }

  get height(): number {
    return this[2];
  }
}

/** Radians in one degree. */
export const DEGREE = Math.PI / 180;

export const ECCENTRICITY_SQUARED = 1 - (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;

// A latitude that comes out of arithmetic may overshoot a pole by a rounding error.
const LATITUDE_LIMIT = 90 + 1e-9;

/** The world position of a longitude and latitude in degrees, `height` metres (default 0) above the ellipsoid. */
export function fromDegrees(longitude: number, latitude: number, height = 0): Vector3 {
  if (!Number.isFinite(longitude) || !Number.isFinite(latitude) || !Number.isFinite(height)) {
    throw new RangeError(
      `fromDegrees: (${longitude}, ${latitude}, ${height}) is not a place. Pass longitude, latitude and height as finite numbers.`
    );
  }
  if (Math.abs(latitude) > LATITUDE_LIMIT) {
    throw new RangeError(
      `fromDegrees: latitude ${latitude} is outside -90 to 90. Check that longitude comes first.`
    );
  }
  const fromAxis = Math.cos(latitude * DEGREE);
  const x = fromAxis * Math.cos(longitude * DEGREE);
  const y = fromAxis * Math.sin(longitude * DEGREE);
  return fromNormal(new Vector3(x, y, Math.sin(latitude * DEGREE)), height);
}

/** The position `height` metres above the place where a unit vector points straight up. */
export function fromNormal({x, y, z}: Vector3, height: number): Vector3 {
  const radius = primeVerticalRadius(z);
  return new Vector3(
    (radius + height) * x,
    (radius + height) * y,
    (radius * (1 - ECCENTRICITY_SQUARED) + height) * z
  );
}

/** The longitude, latitude and height of a world position. The Earth's centre counts as below the north pole. */
export function toDegrees(position: ArrayLike<number>): Degrees {
  checkPosition('toDegrees', position);
  const normal = surfaceNormal(position);
  const longitude = Math.atan2(normal.y, normal.x) / DEGREE;
  const latitude = Math.atan2(normal.z, Math.hypot(normal.x, normal.y)) / DEGREE;
  const height =
    normal.dot(position as number[]) - WGS84.equatorialRadius ** 2 / primeVerticalRadius(normal.z);
  return new NamedDegrees(longitude, latitude, height) as number[] as Degrees;
}

/** Refuses what is no vector, such as a longitude or the missing position of an overlay's hit. */
export function checkPosition(method: string, position: ArrayLike<number>): void {
  if (typeof position?.[2] === 'number') return;
  throw new TypeError(
    `${method}: the position is ${JSON.stringify(position)}. Pass [x, y, z] in metres, as fromDegrees gives.`
  );
}

/** The unit vector that points straight up at a position: the ellipsoid's normal through it. */
export function surfaceNormal(position: ArrayLike<number>): Vector3 {
  const [x, y, z] = [position[0], position[1], position[2]];
  if (x === 0 && y === 0) return new Vector3(0, 0, z < 0 ? -1 : 1);

  // The normal crosses the polar axis e²·N·sin(latitude) below the centre. Near the surface each
  // round gains two digits, and unlike the closed forms it stays finite deep inside the Earth.
  const fromAxisSquared = x * x + y * y;
  let rise = z / (1 - ECCENTRICITY_SQUARED);
  for (let round = 0, change = Infinity; round < 64 && change > 1e-8; round++) {
    const sine = rise / Math.sqrt(fromAxisSquared + rise * rise);
    const next = z + ECCENTRICITY_SQUARED * primeVerticalRadius(sine) * sine;
    change = Math.abs(next - rise);
    rise = next;
  }
  return new Vector3(x, y, rise).normalize();
}

/** N: the distance from the surface to the polar axis, along the normal. */
function primeVerticalRadius(sineOfLatitude: number): number {
  return WGS84.equatorialRadius / Math.sqrt(1 - ECCENTRICITY_SQUARED * sineOfLatitude ** 2);
}
