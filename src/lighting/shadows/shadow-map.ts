import {Vector3} from '@math.gl/core';
import type {Numbers} from '../../commands/numbers';
import {View} from '../../visibility/view';
import type {Tile} from './atlas-layout';

/** Texels at a map's edge that only the filter reads. */
export const MARGIN = 8;
/**
 * How many of its half-widths a cascade's depth reaches towards the sun. 24 bits then resolve a
 * small part of a texel. Casters that are farther still are pressed flat onto that plane.
 */
export const SUNWARD_REACH = 256;
/** Of a spot or point light's range, the share in which nothing casts. */
export const NEAR_SHARE = 1 / 4000;
/** Farther than any caster. */
export const ENDLESS = 1e15;

/** One square of the atlas, and the view that it holds. */
export class ShadowMap implements Tile {
  readonly view = new View();
  offset = -1;
  /** Stands for all that decided its texels. Undefined while they are not to be trusted. */
  signature: number | undefined;

  constructor(readonly size: number) {}
}

/** A light's frame: it looks along `direction`. Each direction has one, whatever the camera does. */
export class LightAxes {
  readonly direction = new Vector3();
  readonly right = new Vector3();
  readonly up = new Vector3();

  /** `right` is square to `pole`, unless the light looks along that. */
  aim(along: Numbers, sign = 1, pole: Numbers = POLE): this {
    const {direction, right, up} = this;
    direction.set(along[0], along[1], along[2]).normalize().scale(sign);
    up.set(pole[0], pole[1], pole[2]).normalize();
    if (right.copy(direction).cross(up).len() < 0.045) {
      right.copy(direction).cross(Math.abs(direction[2]) > 0.7 ? NORTH : POLE);
    }
    right.normalize();
    up.copy(right).cross(direction);
    return this;
  }
}

const POLE = [0, 0, 1];
const NORTH = [0, 1, 0];
