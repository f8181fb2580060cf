import {eastNorthUp, fromDegrees, toDegrees, type Vector3} from 'farplane';
import {mountains} from '../mountains/generated-world';

export const SITE = {longitude: 10.06, latitude: 28.04, height: 1150};
export const worldFromSite = eastNorthUp(fromDegrees(SITE.longitude, SITE.latitude, SITE.height));

/** The world position that is so many metres east, north and up of the middle of the town. */
export const at = (east: number, north: number, up = 0): Vector3 =>
  worldFromSite.transformAsPoint([east, north, up]) as Vector3;

/** The longitude and latitude of such a place. */
export function placeAt(east: number, north: number): [number, number] {
  const {longitude, latitude} = toDegrees(at(east, north));
  return [longitude, latitude];
}

/** Mountains, which flatten out towards the town. */
export function valley(longitude: number, latitude: number, spacing: number): number {
  const metres =
    111_000 * Math.hypot(0.88 * (longitude - SITE.longitude), latitude - SITE.latitude);
  const share = Math.min(Math.max((metres - 450) / 5000, 0), 1);
  if (share === 0) return SITE.height;
  // Read at twice the scale, they stand close enough to be seen from the streets.
  const rise = 0.45 * (mountains(2 * longitude, 2 * latitude, 2 * spacing) - 330);
  return SITE.height + share * (2 - share) * rise;
}
