import {check} from '../../streaming/checks';
import type {Place} from '../collection/columns';
import {checkPlaces, flattenPlaces} from '../collection/places';
import type {Path} from '../planar/path';

/** An array of places, or one flat array of longitude, latitude and height for each. */
export type Ring = readonly Place[] | Float64Array | Float32Array;

/** A ring; an outer ring and its holes; or several such polygons. They nest as in GeoJSON. */
export type Rings = Ring | readonly Ring[] | readonly (readonly Ring[])[];

const MAX_LONGITUDE = 7200;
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

/** Throws unless these are rings of places. */
export function checkRings(rings: Rings, subject: string): void {
  const depth = depthOf(rings);
  check(depth >= 2 && depth <= 4, subject, rings, RING);
  nest(rings).forEach((polygon, part) => {
    if (!Array.isArray(polygon)) check(false, `${subject}[${part}]`, polygon, 'an array of rings');
    polygon.forEach((ring, index) => {
      const place = (): string => subject + [`[${part}]`, `[${index}]`].slice(4 - depth).join('');
      checkPlaces(ring, place, MAX_LONGITUDE);
    });
  });
}

/** Checked rings as polygons of flat paths. `holes` go to the first polygon. */
export function polygonsOf(rings: Rings, holes: Rings | undefined): Path[][] {
  const polygons = nest(rings).map((polygon) => polygon.map(flattenPlaces));
  if (holes && polygons[0]) polygons[0] = polygons[0].concat(nest(holes).flat().map(flattenPlaces));
  return polygons;
}
