import type {Numbers} from 'farplane';
import type {Place} from '../collection/columns';
import {checkPlaces, flattenPlaces, isList} from '../collection/places';

/** Places, or one flat array with a longitude, a latitude and a height for each. */
export type LinePart = readonly Place[] | Numbers;

/** One part, or several: arrays of places, or flat `Float64Array`s. */
export type LinePositions = LinePart | readonly LinePart[];

/** Far more turns than a track makes; each costs a cut. */
const MAX_LONGITUDE = 1e6;

function hasParts(positions: unknown): positions is readonly LinePart[] {
  const first: unknown = Array.isArray(positions) && positions[0];
  return isList(first) && (first.length === 0 || first.length >= 6 || isList(first[0]));
}

/** Throws unless all that is given are places. */
export function checkPositions(positions: LinePositions, subject: string): void {
  if (!hasParts(positions)) return checkPlaces(positions, () => subject, MAX_LONGITUDE);
  positions.forEach((part, i) => checkPlaces(part, () => `${subject}[${i}]`, MAX_LONGITUDE));
}

/** Each part as a flat array. */
export function pathsOf(positions: LinePositions): Float64Array[] {
  return (hasParts(positions) ? positions : [positions]).map(flattenPlaces);
}
