import {Vector3} from '@math.gl/core';
import type {BoundingVolume} from '../commands/draw-command';
import type {Numbers} from '../commands/numbers';
import {checkedVector} from './view';

/** The sphere about a volume. Refuses one that is missing, empty or not finite. */
export function enclosingSphere(volume: BoundingVolume): {center: Vector3; radius: number} {
  if (typeof volume !== 'object' || volume === null) {
    throw new TypeError(
      'Camera.viewBounds: the volume is missing. Pass a bounding sphere or box, once it has loaded.'
    );
  }
  if ('minimum' in volume) {
    const minimum = checkedVector('viewBounds: minimum', volume.minimum);
    const maximum = checkedVector('viewBounds: maximum', volume.maximum);
    return {radius: minimum.distance(maximum) / 2, center: minimum.lerp(maximum, 0.5)};
  }
  const center = checkedVector('viewBounds: center', volume.center);
  const radius = 'halfAxes' in volume ? farthestCorner(volume.halfAxes) : volume.radius;
  if (Number.isFinite(radius) && radius >= 0) return {center, radius};
  throw new RangeError(
    `Camera.viewBounds: the volume's radius is ${radius}. Pass a volume of finite size that is not empty.`
  );
}

function farthestCorner(halfAxes: Numbers): number {
  const [x, y, z] = [0, 3, 6].map((start) => new Vector3().fromArray(Array.from(halfAxes), start));
  const corner = (signY: number, signZ: number): number =>
    x.clone().addScaledVector(y, signY).addScaledVector(z, signZ).len();
  return Math.max(corner(1, 1), corner(1, -1), corner(-1, 1), corner(-1, -1));
}
