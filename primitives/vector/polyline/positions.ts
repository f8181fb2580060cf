import type {Numbers} from 'farplane';
import {check} from '../../streaming/checks';
import type {Place} from '../collection/columns';
import type {Path} from '../planar/path';

/** Places, or one flat array with a longitude, a latitude and a height for each. */
export type LinePart = readonly Place[] | Numbers;

/** One part, or several: arrays of places, or flat `Float64Array`s. */
export type LinePositions = LinePart | readonly LinePart[];

/** Far more turns than a track makes; each costs a cut. And ten times the distance of the Moon. */
const MAX_LONGITUDE = 1e6;
const MAX_HEIGHT = 4e9;

const PLACE = 'longitude, then latitude from -90 to 90, then height in metres';

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function hasParts(positions: ArrayLike<unknown>): boolean {
  const isPart = (value: unknown): boolean =>
    isList(value) && (value.length === 0 || value.length >= 6 || isList(value[0]));
  return Array.isArray(positions) && isPart(positions[0]);
}

function isFlat(part: ArrayLike<unknown>): part is Numbers {
  return ArrayBuffer.isView(part) || typeof part[0] === 'number';
}

function isPlace(longitude: unknown, latitude: unknown, height: unknown): boolean {
  return (
    typeof longitude === 'number' &&
    typeof latitude === 'number' &&
    typeof height === 'number' &&
    Math.abs(longitude) <= MAX_LONGITUDE &&
    Math.abs(latitude) <= 90 &&
    Math.abs(height) <= MAX_HEIGHT
  );
}

function checkPart(part: unknown, subject: string): void {
  if (!isList(part))
    return check(false, subject, part, 'an array of [longitude, latitude, height]');
  if (!isFlat(part)) {
    for (let i = 0; i < part.length; i++) {
      const place = part[i];
      if (isList(place) && isPlace(place[0], place[1], place[2] ?? 0)) continue;
      check(false, `${subject}[${i}]`, place, PLACE);
    }
    return;
  }
  if (part.length % 3 !== 0) {
    throw new RangeError(`${subject} has ${part.length} numbers. Give 3 for each place: ${PLACE}.`);
  }
  for (let at = 0; at < part.length; at += 3) {
    if (isPlace(part[at], part[at + 1], part[at + 2])) continue;
    check(false, `${subject}: place ${at / 3}`, [part[at], part[at + 1], part[at + 2]], PLACE);
  }
}

/** Throws unless all that is given are places. */
export function checkPositions(positions: LinePositions, subject: string): void {
  if (!isList(positions) || !hasParts(positions)) return checkPart(positions, subject);
  for (let i = 0; i < positions.length; i++) checkPart(positions[i], `${subject}[${i}]`);
}

/** Each part as a flat array. A `Float64Array` is not copied. */
export function pathsOf(positions: LinePositions): Path[] {
  return ((hasParts(positions) ? positions : [positions]) as LinePart[]).map((part) => {
    if (isFlat(part)) return part instanceof Float64Array ? part : Float64Array.from(part);
    const path = new Float64Array(3 * part.length);
    for (let i = 0; i < part.length; i++) {
      for (let axis = 0; axis < 3; axis++) path[3 * i + axis] = part[i][axis] ?? 0;
    }
    return path;
  });
}
