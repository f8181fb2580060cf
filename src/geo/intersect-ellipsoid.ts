import {Vector3} from '@math.gl/core';
import {WGS84} from './wgs84';

/** A half-line in world space. */
export interface Ray {
  readonly origin: Vector3;
  /** Of unit length. */
  readonly direction: Vector3;
}

/**
 * Where a ray first crosses the ellipsoid, with its radii grown by `height` metres (default 0), or
 * undefined if it misses. A ray from inside crosses on its way out. The grown ellipsoid is within
 * 1.5 mm of the true height for each kilometre of `height`.
 */
export function intersectEllipsoid(
  ray: {readonly origin: ArrayLike<number>; readonly direction: ArrayLike<number>},
  height = 0
): Vector3 | undefined {
  // math.gl only reads them, but asks for more than that.
  const [from, along] = [ray.origin as number[], ray.direction as number[]];
  const equatorial = 1 / (WGS84.equatorialRadius + height);
  const toUnitSphere = [equatorial, equatorial, 1 / (WGS84.polarRadius + height)];
  const origin = new Vector3().copy(from).multiply(toUnitSphere);
  const direction = new Vector3().copy(along).multiply(toUnitSphere);

  // Going by the closest approach keeps the digits that the usual discriminant loses far away.
  const closest = -origin.dot(direction) / direction.lengthSquared();
  const missSquared = origin.addScaledVector(direction, closest).lengthSquared();
  const halfChord = Math.sqrt((1 - missSquared) / direction.lengthSquared());
  const distance = closest >= halfChord ? closest - halfChord : closest + halfChord;
  if (!(distance >= 0)) return undefined;
  return new Vector3().copy(from).addScaledVector(along, distance);
}
