import {DEGREE, emptyRegion, METRES_PER_DEGREE} from '../collection/extent';
import type {Path} from '../planar/path';

/** A long trace keeps the bounds of each so many vertices, so that a clip can leap over them. */
export const BLOCK = 64;

/** The bounds of the vertices from `first` up to and with `last`. */
export function regionOf(points: Float64Array, first: number, last: number): Float64Array {
  const region = emptyRegion();
  for (let at = 3 * first; at <= 3 * last; at += 3) {
    if (points[at] < region[0]) region[0] = points[at];
    if (points[at] > region[2]) region[2] = points[at];
    if (points[at + 1] < region[1]) region[1] = points[at + 1];
    if (points[at + 1] > region[3]) region[3] = points[at + 1];
    if (points[at + 2] < region[4]) region[4] = points[at + 2];
    if (points[at + 2] > region[5]) region[5] = points[at + 2];
  }
  return region;
}

/** Widens a region to hold another. */
export function mergeRegion(region: Float64Array, other: ArrayLike<number>): void {
  for (let i = 0; i < 6; i++) {
    const isLow = i < 2 || i === 4;
    if (isLow ? other[i] < region[i] : other[i] > region[i]) region[i] = other[i];
  }
}

/** How long a degree of longitude is drawn within a region, at most, as a share of the equator's. */
export function widestParallel(region: ArrayLike<number>, isOnMap: boolean): number {
  return isOnMap ? 1 : Math.cos(Math.min(Math.max(0, region[1]), region[3]) * DEGREE);
}

/** Vertices within -180 to 180 degrees, with edges that are straight in longitude and latitude. */
export class Trace {
  /** Always of this type, so that the loops over it are compiled for no other. */
  readonly points: Float64Array;
  readonly count: number;
  readonly region: Float64Array;
  /** Whether a line really ends there, rather than going on in another trace or in this one. */
  hasStartCap = false;
  hasEndCap = false;
  /** Whether it is the first ring of a polygon. */
  startsPart = false;
  /** The trace that it continues. */
  before: Trace | undefined = undefined;
  private along: Float64Array | undefined = undefined;
  private blockRegions: Float64Array[] | undefined = undefined;

  constructor(path: Path) {
    const points = (this.points = path instanceof Float64Array ? path : new Float64Array(path));
    this.count = points.length / 3;
    this.region = regionOf(points, 0, this.count - 1);
  }

  /** Metres from the start of the line to each vertex. Only dashes need them. */
  get distances(): Float64Array {
    if (this.along) return this.along;
    // A track may go round the Earth too often for recursion.
    const unmeasured: Trace[] = [];
    for (let trace = this.before; trace && !trace.along; trace = trace.before) {
      unmeasured.push(trace);
    }
    unmeasured.reverse().forEach((trace) => trace.measure());
    return this.measure();
  }

  /** The bounds of a block of vertices, and of the first one after it. */
  blockRegion(block: number): Float64Array {
    const last = Math.min((block + 1) * BLOCK, this.count - 1);
    return ((this.blockRegions ??= [])[block] ??= regionOf(this.points, block * BLOCK, last));
  }

  private measure(): Float64Array {
    const {points, count} = this;
    const along = (this.along = new Float64Array(count));
    along[0] = this.before?.along?.at(-1) ?? 0;
    for (let i = 1, at = 3; i < count; i++, at += 3) {
      const latitude = ((points[at + 1] + points[at - 2]) / 2) * DEGREE;
      const east = (points[at] - points[at - 3]) * METRES_PER_DEGREE * Math.cos(latitude);
      const north = (points[at + 1] - points[at - 2]) * METRES_PER_DEGREE;
      along[i] = along[i - 1] + Math.hypot(east, north, points[at + 2] - points[at - 1]);
    }
    return along;
  }
}
