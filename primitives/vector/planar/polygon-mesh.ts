import earcut, {deviation, refine} from 'earcut';
import {cutPolygon} from './antimeridian';
import {encloses, rangeOf, signedArea, type Path, type Region} from './path';
import {isOnLine, sliceRegion, type Lines} from './strips';
import {looksTangled} from './tangles';
import {fillWithTrapezoids} from './trapezoids';

/** Triangles in the plane of longitude and latitude. */
export interface PolygonMesh {
  /** Longitude (-180 to 180), latitude and height for each vertex. */
  places: number[];
  /** Three vertices for each triangle, anticlockwise. */
  indices: number[];
  /** Two vertices for each edge of the boundary, with the inside on the left. */
  edges: number[];
}

/** Borders often follow round numbers. The grid keeps off them, so both sides of a cut match. */
const GRID_ORIGIN = 0.3819660112501051;
/** The share of its area by which a triangulation may be off before it counts as failed. */
const MAX_DEVIATION = 1e-3;
/**
 * Ear clipping drops a vertex that is in line with its neighbours, but on the curved Earth it is
 * not, and a crack opens. Bending the plane by a fraction of a millimetre keeps every vertex.
 */
const BEND = 1e-8;

/** Whether the edge between two offsets of `places` comes from a cut, not from the boundary. */
type IsCut = (from: number, to: number) => boolean;

/** Each outer ring with the holes inside it. A hole outside all of them is filled. */
function groupRings({outers, holes}: Region): Path[][] {
  if (outers.length === 1) return [[...outers, ...holes]];
  const groups = outers.map((outer) => [outer]);
  for (const hole of holes) {
    const [x, y] = [(hole[0] + hole[3]) / 2, (hole[1] + hole[4]) / 2];
    const owner = outers.findIndex((outer) => encloses([outer], x, y));
    if (owner < 0) groups.push([hole]);
    else groups[owner].push(hole);
  }
  return groups;
}

/** Triangles over the rings' vertices, less the repeated last ones; none where that fails. */
function clipEars(rings: readonly Path[], isCurved: boolean): number[] | undefined {
  const flat: number[] = [];
  const holeStarts: number[] = [];
  const bend = isCurved ? BEND : 0;
  for (const ring of rings) {
    if (flat.length > 0) holeStarts.push(flat.length / 2);
    for (let at = 0; at + 3 < ring.length; at += 3) {
      const x = ring[at] - rings[0][0];
      const y = ring[at + 1] - rings[0][1];
      flat.push(x + bend * y * y, y + 0.7 * bend * x * x);
    }
  }
  const triangles = earcut(flat, holeStarts);
  if (!(deviation(flat, holeStarts, 2, triangles) <= MAX_DEVIATION)) return undefined;
  // On a curved surface a sliver stands up like a fin, which a translucent fill blends twice.
  if (isCurved) refine(triangles, flat);
  return triangles;
}

function fill(mesh: PolygonMesh, rings: readonly Path[], isCurved: boolean, isCut: IsCut): void {
  const {places, indices, edges} = mesh;
  const isTangled = looksTangled(rings);
  if (!isTangled && signedArea(rings[0]) === 0) return;
  const triangles = isTangled ? undefined : clipEars(rings, isCurved);
  const base = places.length / 3;
  rings.forEach((ring, index) => {
    const start = places.length;
    for (let at = 0; at + 3 < ring.length; at++) places.push(ring[at]);
    const hasInsideOnLeft = signedArea(ring) > 0 === (index === 0);
    for (let to = start, from = places.length - 3; to < places.length; from = to, to += 3) {
      if (isCut(from, to)) continue;
      // Where rings cross, the inside changes sides.
      if (hasInsideOnLeft || !triangles) edges.push(from / 3, to / 3);
      if (!hasInsideOnLeft || !triangles) edges.push(to / 3, from / 3);
    }
  });
  if (triangles) for (const vertex of triangles) indices.push(base + vertex);
  else fillWithTrapezoids(rings, places, indices);
}

/**
 * Triangulates a polygon, the outer ring first. It is cut along a grid of `cellDegrees` and each
 * cell is filled by itself, so triangles follow the Earth's curve, and their number is bounded by
 * the vertices and the cells. Rings that cross are filled by the even-odd rule.
 */
export function meshPolygon(rings: readonly Path[], cellDegrees = Infinity): PolygonMesh {
  const mesh: PolygonMesh = {places: [], indices: [], edges: []};
  const region = cutPolygon(rings);
  const extentOf = (axis: number): number[] => {
    const ranges = region.outers.flatMap((ring) => rangeOf(ring, axis)).sort((a, b) => a - b);
    return [ranges[0], ranges[ranges.length - 1]];
  };
  const [[west, east], [south, north]] = [extentOf(0), extentOf(1)];
  const isCurved = Math.max(east - west, north - south) > cellDegrees;
  const meridians: Lines = {axis: 0, origin: GRID_ORIGIN, step: cellDegrees};
  const parallels: Lines = {...meridians, axis: 1};

  const {places} = mesh;
  const isCut: IsCut = (from, to) => {
    const [x, y] = [places[from], places[from + 1]];
    if (x === places[to]) {
      if (y === places[to + 1] || (east - west === 360 && Math.abs(x) === 180)) return true;
      return isCurved && isOnLine(meridians, x);
    }
    return y === places[to + 1] && (Math.abs(y) === 90 || (isCurved && isOnLine(parallels, y)));
  };
  for (const column of isCurved ? sliceRegion(region, meridians) : [region]) {
    for (const cell of isCurved ? sliceRegion(column, parallels) : [column]) {
      for (const group of groupRings(cell)) fill(mesh, group, isCurved, isCut);
    }
  }
  return mesh;
}
