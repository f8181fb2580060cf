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

/** Mountains, which flatten out towards the town, and leave its south-west open to the sun. */
export function valley(longitude: number, latitude: number, spacing: number): number {
  const [east, north] = [
    98_000 * (longitude - SITE.longitude),
    111_000 * (latitude - SITE.latitude)
  ];
  const metres = Math.hypot(east, north) + 0.7 * Math.min(0.85 * east + 0.5 * north, 0);
  const share = Math.min(Math.max((metres - 450) / 7000, 0), 1);
  if (share === 0) return SITE.height;
  // Read at three times the scale, they stand close enough to be seen from the streets.
  const rise = 0.65 * (mountains(3 * longitude, 3 * latitude, 3 * spacing) - 330);
  return SITE.height + share * (2 - share) * rise;
}
