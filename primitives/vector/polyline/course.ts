import {DEGREE, METRES_PER_DEGREE} from '../collection/extent';
import {cutPath} from '../planar/antimeridian';
import type {Path} from '../planar/path';
import {unwrapPath} from '../planar/unwrap';
import {Trace} from '../trace/trace';
import {Geodesic} from './geodesic';

/** Pieces follow a curved edge to within this share of its length, or a centimetre. */
const CURVE_TOLERANCE = 3e-5;
const LEAST_TOLERANCE = 0.01;
/** Only beside a pole are pieces halved this often. */
const MAX_HALVINGS = 14;

/** How a line gets from one place to the next. */
export interface Course {
  readonly isGeodesic: boolean;
  readonly isClosed: boolean;
  /** How high each edge rises in its middle, as a share of its length. */
  readonly arch: number;
  /** Whether a ring has to begin within an edge, so that its first corner is joined like the rest. */
  readonly needsJoinAtStart: boolean;
}

/** Turns one part of a line into traces, which are straight in longitude and latitude. */
export function tracesOf(part: Path, course: Course): Trace[] {
  if (part.length < 6) return [];
  const last = part.length - 3;
  const meetsItself =
    (part[last] - part[0]) % 360 === 0 && part[last + 1] === part[1] && part[last + 2] === part[2];
  const isRing = course.isClosed || (meetsItself && part.length > 6);
  let path = part;
  if (isRing && !meetsItself) path = [...Array.from(part), part[0], part[1], part[2]];
  if (!course.isGeodesic && !isPlain(path)) path = unwrapPath(path);
  if (course.isGeodesic || course.arch > 0) path = followCurves(path, course);
  if (isRing && course.needsJoinAtStart) path = startWithinEdge(path);

  const pieces = isPlain(path) ? [path] : cutPath(path);
  const traces = pieces.filter((piece) => piece.length >= 6).map((piece) => new Trace(piece));
  traces.forEach((trace, i) => {
    trace.before = traces[i - 1];
    trace.hasStartCap = !isRing && i === 0;
    trace.hasEndCap = !isRing && i === traces.length - 1;
  });
  return traces;
}

/** Whether a path can be drawn as it is: it has no repeated place, and nothing to cut. */
function isPlain(path: Path): boolean {
  for (let at = 0; at < path.length; at += 3) {
    if (Math.abs(path[at]) > 180) return false;
    if (at === 0) continue;
    const east = Math.abs(path[at] - path[at - 3]);
    if (east > 180) return false;
    if (east === 0 && path[at + 1] === path[at - 2] && path[at + 2] === path[at - 1]) return false;
  }
  return true;
}

/** The same ring, from the middle of its first edge. It may end a whole turn from there. */
function startWithinEdge(ring: Path): Path {
  if (ring.length < 9) return ring;
  const turned = new Float64Array(ring.length + 3);
  turned.set(ring);
  for (let axis = 0; axis < 3; axis++) {
    const half = (ring[3 + axis] - ring[axis]) / 2;
    turned[axis] = ring[axis] + half;
    turned[ring.length + axis] = ring[ring.length - 3 + axis] + half;
  }
  return turned;
}

/** Adds places along edges that curve. Longitudes run on past 180 degrees. */
function followCurves(path: Path, {isGeodesic, arch}: Course): number[] {
  const places = [path[0], path[1], path[2]];
  for (let to = 3; to < path.length; to += 3) {
    const from = places.slice(-3);
    const turns = isGeodesic ? Math.round((path[to] - from[0]) / 360) : 0;
    const end = [path[to] - 360 * turns, path[to + 1], path[to + 2]];
    if (end.every((value, axis) => value === from[axis])) continue;
    const [east, north] = [end[0] - from[0], end[1] - from[1]];
    const across = east * Math.cos(((from[1] + end[1]) / 2) * DEGREE);
    const flat = Math.hypot(across, north) * METRES_PER_DEGREE;
    // A straight line on the map strays from the geodesic by less than this.
    const stray = (Math.abs(east) * DEGREE * flat) / 2;
    if (arch === 0 && stray < Math.max(CURVE_TOLERANCE * flat, LEAST_TOLERANCE)) {
      places.push(end[0], end[1], end[2]);
      continue;
    }

    const geodesic = isGeodesic ? new Geodesic(from[1], east, end[1]) : undefined;
    const length = geodesic ? (geodesic.arc / DEGREE) * METRES_PER_DEGREE : flat;
    const placeAt = (share: number): number[] => {
      const place = geodesic?.placeAt(share) ?? [share * east, from[1] + share * north];
      const rise = share * (end[2] - from[2] + 4 * arch * length * (1 - share));
      return [from[0] + place[0], place[1], from[2] + rise];
    };
    const tolerance = Math.max(CURVE_TOLERANCE * length, LEAST_TOLERANCE);
    const follow = (start: number[], finish: number[], share: number, halvings: number): void => {
      const step = 0.5 ** (halvings + 1);
      const middle = placeAt(share + step);
      // An edge across the equator can bend both ways, and so have its middle in the right place.
      const isClose = halvings > 1 && strayOf(start, middle, finish) <= tolerance;
      if (isClose || halvings === MAX_HALVINGS) {
        places.push(finish[0], finish[1], finish[2]);
        return;
      }
      follow(start, middle, share, halvings + 1);
      follow(middle, finish, share + step, halvings + 1);
    };
    follow(from, end, 0, 0);
  }
  return places;
}

/** Metres from the middle of a curve to that of its chord. */
function strayOf(start: number[], middle: number[], finish: number[]): number {
  const off = (axis: number): number => (start[axis] + finish[axis]) / 2 - middle[axis];
  const latitude = Math.min(Math.abs(start[1]), Math.abs(finish[1]));
  const east = off(0) * Math.cos(latitude * DEGREE);
  return Math.sqrt((east * east + off(1) ** 2) * METRES_PER_DEGREE ** 2 + off(2) ** 2);
}
