import {WGS84, type Numbers} from 'farplane';
import {check} from '../../streaming/checks';
import type {Place} from './columns';
import {DEGREE} from './extent';

/** Metres: ten times the distance of the Moon. */
export const MAX_HEIGHT = 4e9;
/** The cure for a wrong place. */
export const PLACE = 'longitude, then latitude from -90 to 90, then height in metres';

const SQUASH = (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Whether a list holds numbers, rather than a value for each item. */
export function isFlat(list: ArrayLike<unknown>): list is Numbers {
  return ArrayBuffer.isView(list) || typeof list[0] === 'number';
}

export function isPlace(x: unknown, y: unknown, height: unknown, maxLongitude: number): boolean {
  return (
    typeof x === 'number' &&
    typeof y === 'number' &&
    typeof height === 'number' &&
    Math.abs(x) <= maxLongitude &&
    Math.abs(y) <= 90 &&
    Math.abs(height) <= MAX_HEIGHT
  );
}

/** Throws unless these are places: an array of them, or a flat one with three numbers for each. */
export function checkPlaces(places: unknown, subject: () => string, maxLongitude: number): void {
  if (!isList(places)) {
    return check(false, subject(), places, 'an array of [longitude, latitude, height?]');
  }
  const {length} = places;
  if (!isFlat(places)) {
    for (let i = 0; i < length; i++) {
      const place = places[i];
      if (isList(place) && isPlace(place[0], place[1], place[2] ?? 0, maxLongitude)) continue;
      check(false, `${subject()}[${i}]`, place, PLACE);
    }
    return;
  }
  if (length % 3 !== 0) {
    throw new RangeError(`${subject()} has ${length} numbers. Give 3 for each place: ${PLACE}.`);
  }
  for (let at = 0; at < length; at += 3) {
    if (isPlace(places[at], places[at + 1], places[at + 2], maxLongitude)) continue;
    const place = [places[at], places[at + 1], places[at + 2]];
    check(false, `${subject()}: place ${at / 3}`, place, PLACE);
  }
}

/** Checked places as one flat array. A `Float64Array` is not copied. */
export function flattenPlaces(places: readonly Place[] | Numbers): Float64Array {
  if (isFlat(places)) return places instanceof Float64Array ? places : Float64Array.from(places);
  const path = new Float64Array(3 * places.length);
  for (let i = 0; i < places.length; i++) {
    for (let axis = 0; axis < 3; axis++) path[3 * i + axis] = places[i][axis] ?? 0;
  }
  return path;
}

/** Writes the metres from `origin` to the place at `at`, to the same index. It allocates nothing. */
export function writeOffset(
  places: ArrayLike<number>,
  at: number,
  origin: Numbers,
  offsets: Float32Array | Float64Array
): void {
  const longitude = places[at] * DEGREE;
  const latitude = places[at + 1] * DEGREE;
  const height = places[at + 2];
  const sine = Math.sin(latitude);
  const radius = WGS84.equatorialRadius / Math.sqrt(1 - (1 - SQUASH) * sine * sine);
  const fromAxis = (radius + height) * Math.cos(latitude);
  offsets[at] = fromAxis * Math.cos(longitude) - origin[0];
  offsets[at + 1] = fromAxis * Math.sin(longitude) - origin[1];
  offsets[at + 2] = (radius * SQUASH + height) * sine - origin[2];
}
