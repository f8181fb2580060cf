import type {Numbers} from 'farplane';
import {check} from '../../streaming/checks';
import type {Place} from '../collection/columns';
import type {Path} from '../planar/path';

/** An array of places, or one flat array of longitude, latitude and height for each. */
export type Ring = readonly Place[] | Float64Array | Float32Array;

/** A ring; an outer ring and its holes; or several such polygons. They nest as in GeoJSON. */
export type Rings = Ring | readonly Ring[] | readonly (readonly Ring[])[];

const MAX_LONGITUDE = 7200;
const MAX_HEIGHT = 4e9;
const PLACE = 'longitude, then latitude from -90 to 90, then height in metres';
const RING = 'an array of [longitude, latitude, height?], or a Float64Array of all three';

/** 0 for a number, 1 for a place, 2 for a ring, and so on. */
function depthOf(value: unknown): number {
  for (let depth = 0, inner = value; depth < 5; depth++, inner = (inner as unknown[])[0]) {
    // A typed array is a ring, unless it has only the numbers of one place.
    if (ArrayBuffer.isView(inner)) return depth + ((inner as Float64Array).length > 3 ? 2 : 1);
    if (!Array.isArray(inner)) return depth;
    if (inner.length === 0) return Math.max(depth + 2, 2);
  }
  return 5;
}

function nest(rings: Rings): readonly (readonly Ring[])[] {
  const depth = depthOf(rings);
  return (depth === 2 ? [[rings]] : depth === 3 ? [rings] : rings) as Ring[][];
}

function isPlace(longitude: unknown, latitude: unknown, height: unknown): boolean {
  const isWithin = (value: unknown, limit: number): boolean =>
    typeof value === 'number' && Math.abs(value) <= limit;
  return (
    isWithin(longitude, MAX_LONGITUDE) && isWithin(latitude, 90) && isWithin(height, MAX_HEIGHT)
  );
}

function checkRing(ring: Ring, subject: () => string): void {
  if (ring instanceof Float64Array || ring instanceof Float32Array) {
    for (let at = 0; at < ring.length; at += 3) {
      if (isPlace(ring[at], ring[at + 1], ring[at + 2])) continue;
      check(false, `${subject()}, place ${at / 3},`, [...ring.subarray(at, at + 3)], PLACE);
    }
    return;
  }
  if (!Array.isArray(ring)) check(false, subject(), ring, RING);
  for (let i = 0; i < ring.length; i++) {
    const place: Numbers | undefined = ring[i];
    if (!isPlace(place?.[0], place?.[1], place?.[2] ?? 0)) {
      check(false, `${subject()}[${i}]`, place, PLACE);
    }
  }
}

/** Throws unless these are rings of places. */
export function checkRings(rings: Rings, subject: string): void {
  const depth = depthOf(rings);
  check(depth >= 2 && depth <= 4, subject, rings, RING);
  nest(rings).forEach((polygon, part) => {
    if (!Array.isArray(polygon)) check(false, `${subject}[${part}]`, polygon, 'an array of rings');
    polygon.forEach((ring, index) => {
      const steps = [`[${part}]`, `[${index}]`];
      checkRing(ring, () => subject + steps.slice(4 - depth).join(''));
    });
  });
}

function flatten(ring: Ring): Path {
  if (ring instanceof Float64Array) return ring;
  if (ring instanceof Float32Array) return Float64Array.from(ring);
  const path = new Float64Array(3 * ring.length);
  ring.forEach((place, i) => {
    path[3 * i] = place[0];
    path[3 * i + 1] = place[1];
    path[3 * i + 2] = place[2] ?? 0;
  });
  return path;
}

/** Checked rings as polygons of flat paths. `holes` go to the first polygon. */
export function polygonsOf(rings: Rings, holes: Rings | undefined): Path[][] {
  const polygons = nest(rings).map((polygon) => polygon.map(flatten));
  if (holes && polygons[0]) polygons[0] = polygons[0].concat(nest(holes).flat().map(flatten));
  return polygons;
}
