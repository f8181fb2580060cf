import {Matrix4, Vector3} from '@math.gl/core';
import {checkPosition, surfaceNormal} from './coordinates';

/** Three orthonormal world directions that say which way is east, north and up somewhere. */
export interface LocalAxes {
  readonly east: Vector3;
  readonly north: Vector3;
  readonly up: Vector3;
}

/**
 * The model matrix of something standing at a position: +X east, +Y north, +Z up. At a pole it is
 * the frame of the meridian that `fromDegrees` was given; at the Earth's centre it is the identity.
 */
export function eastNorthUp(position: ArrayLike<number>): Matrix4 {
  checkPosition('eastNorthUp', position);
  const {east, north, up} = localAxes(position);
  // prettier-ignore
  return new Matrix4([
    east.x, east.y, east.z, 0,
    north.x, north.y, north.z, 0,
    up.x, up.y, up.z, 0,
    position[0], position[1], position[2], 1
  ]);
}

/** The axes of `eastNorthUp`, as vectors. */
export function localAxes(position: ArrayLike<number>): LocalAxes {
  const up = surfaceNormal(position);
  const fromAxis = Math.hypot(position[0], position[1]);
  const east =
    fromAxis > 0
      ? new Vector3(-position[1] / fromAxis, position[0] / fromAxis, 0)
      : new Vector3(1, 0, 0);
  return {east, north: up.clone().cross(east), up};
}
