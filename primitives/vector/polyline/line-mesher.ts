import {fromDegrees, Geometry, Matrix4, WGS84, type Numbers, type Texture} from 'farplane';
import {DEGREE, METRES_PER_DEGREE} from '../collection/extent';
import {writeOffset} from '../collection/places';
import {Simplifier} from '../trace/simplifier';
import {TexelList} from '../trace/texel-list';
import {widestParallel} from '../trace/trace';
import {valueAt, type Run} from './run';

// How a segment ends, as in shaders/vector/line.*.glsl.
const JOINED = 0;
const CAPPED = 1;
const CUT = 2;

/** An edge is bent around the Earth in this many pieces at most. */
const MAX_PIECES = 256;
/** The neighbour at a cut lies along the tangent, by this many times the tolerance. */
const TANGENT_LENGTH = 32;

const simplifier = /* @__PURE__ */ new Simplifier();
/** Position, and metres along the line. Each run has one more at each end, as a neighbour. */
const points = /* @__PURE__ */ new TexelList();
/** Four vertices a segment: 4 times its first point plus the corner, item, kinds of end, length. */
const corners = /* @__PURE__ */ new TexelList();

/** Every mesh has the same indices, and no positions of its own, so they share these arrays. */
let quads = /* @__PURE__ */ new Uint32Array(0);
let zeros = /* @__PURE__ */ new Float32Array(0);

/** Runs as quads, which the vertex hook spreads on screen. */
export interface LineMesh {
  readonly geometry: Geometry;
  readonly points: Texture;
  readonly modelMatrix: Numbers;
  /** How many metres it strays by simplifying, and as many again by the sag of its chords. */
  readonly tolerance: number;
  /** Whether the points are offsets on the map, rather than in space. */
  readonly isOnMap: boolean;
}

/** Simplifies runs, and bends them around the Earth, as finely as one view needs. */
export class LineMesher {
  private readonly middle: [number, number, number];
  private readonly origin: Numbers;
  private readonly parallel: number;
  /** Longitude, latitude, height and metres along the line, at the two ends of an edge. */
  private readonly from = new Float64Array(4);
  private readonly to = new Float64Array(4);
  private readonly place = new Float64Array(4);

  constructor(
    region: Float64Array,
    private readonly tolerance: number,
    private readonly isOnMap: boolean
  ) {
    const [west, south, east, north, lowest, highest] = region;
    this.middle = [(west + east) / 2, (south + north) / 2, (lowest + highest) / 2];
    this.origin = fromDegrees(...this.middle);
    this.parallel = widestParallel(region, isOnMap);
    const degrees = tolerance / (METRES_PER_DEGREE + Math.max(highest, 0) * DEGREE);
    simplifier.setTolerance(degrees / this.parallel, degrees, tolerance);
  }

  mesh(runs: readonly Run[]): LineMesh {
    points.count = corners.count = 0;
    for (const run of runs) this.addRun(run);
    const count = corners.count / 4;
    if (6 * count > quads.length) {
      const pattern = [0, 1, 2, 2, 1, 3];
      quads = new Uint32Array(12 * count).map((_, i) => 4 * Math.floor(i / 6) + pattern[i % 6]);
      zeros = new Float32Array(24 * count);
    }
    const positions = zeros.subarray(0, 12 * count);
    const geometry = new Geometry({
      positions,
      indices: quads.subarray(0, 6 * count),
      attributes: {segment: {data: corners.data.slice(0, 16 * count), size: 4}},
      map: {origin: this.middle, positions: () => positions},
      label: 'lines'
    });
    const {tolerance, isOnMap} = this;
    const modelMatrix = new Matrix4().translate(Array.from(this.origin));
    const texture = points.toTexture('lines');
    points.clear();
    corners.clear();
    return {geometry, points: texture, modelMatrix, tolerance, isOnMap};
  }

  private addRun(run: Run): void {
    const {trace, from, to} = run;
    const [first, last] = [Math.ceil(from), Math.floor(to)];
    const indices = simplifier.reserve(last - first + 1);
    for (let i = first; i <= last; i++) indices[i - first] = i;
    const count = simplifier.run(trace.points, last - first + 1);

    const startKind = from === 0 && trace.hasStartCap ? CAPPED : CUT;
    const endKind = to === trace.count - 1 && trace.hasEndCap ? CAPPED : CUT;
    this.moveTo(run, from);
    this.addNeighbor(run, Math.floor(from), -1);
    this.addPoint(this.to);
    const start = corners.count;
    for (let i = first === from ? 1 : 0; i < count; i++) this.lineTo(run, indices[i]);
    if (last < to) this.lineTo(run, to);
    this.addNeighbor(run, Math.ceil(to) - 1, 1);
    for (let corner = 0; corner < 4; corner++) {
      corners.data[4 * (start + corner) + 2] += startKind;
      corners.data[4 * (corners.count - 1 - corner) + 2] += 4 * endKind;
    }
  }

  private moveTo({line, trace}: Run, at: number): void {
    const {from, to} = this;
    for (let axis = 0; axis < 4; axis++) from[axis] = to[axis];
    for (let axis = 0; axis < 3; axis++) to[axis] = valueAt(trace.points, 3, at, axis);
    to[3] = line.isDashed ? valueAt(trace.distances, 1, at) : 0;
  }

  private lineTo(run: Run, at: number): void {
    const {from, to, place} = this;
    this.moveTo(run, at);
    // A chord sags by an eighth of the curve's second derivative, and this bounds that.
    const east = Math.abs(to[0] - from[0]) * DEGREE;
    const north = Math.abs(to[1] - from[1]) * DEGREE;
    const turning = east * (east * this.parallel + 2 * north) + north * north;
    const radius = WGS84.equatorialRadius + Math.max(from[2], to[2], 0);
    const bend = radius * turning + 2 * Math.abs(to[2] - from[2]) * (east + north);
    const pieces = Math.min(Math.ceil(Math.sqrt(bend / (8 * this.tolerance))) || 1, MAX_PIECES);
    for (let piece = 1; piece <= pieces; piece++) {
      for (let i = 0; i < 4; i++) place[i] = from[i] + ((to[i] - from[i]) * piece) / pieces;
      const index = 4 * (points.count - 1);
      for (let corner = 0; corner < 4; corner++) {
        corners.push(index + corner, run.line.slot, JOINED, (to[3] - from[3]) / pieces);
      }
      this.addPoint(place);
    }
  }

  /** Adds a point on the tangent of an edge, from the present place, ahead (1) or behind (-1). */
  private addNeighbor({trace}: Run, edge: number, way: number): void {
    const {to, place} = this;
    for (let i = 0; i < 3; i++)
      place[i] = trace.points[3 * edge + 3 + i] - trace.points[3 * edge + i];
    const across = place[0] * (this.isOnMap ? 1 : Math.cos(to[1] * DEGREE));
    const length = Math.hypot(across * METRES_PER_DEGREE, place[1] * METRES_PER_DEGREE, place[2]);
    // A short step, drawn out in a straight line, gives meshes of any tolerance the same direction.
    const step = Math.min(1, 1 / length);
    const scale = (way * TANGENT_LENGTH * this.tolerance) / Math.max(step * length, 1e-6);
    for (let i = 0; i < 3; i++) place[i] = to[i] + step * place[i];
    this.locate(place);
    const [x, y, z] = [place[0], place[1], place[2]];
    place.set(to);
    this.locate(place);
    const towards = (axis: number, end: number): number =>
      place[axis] + scale * (end - place[axis]);
    points.push(towards(0, x), towards(1, y), towards(2, z), 0);
  }

  private addPoint(source: Float64Array): void {
    const {place} = this;
    if (source !== place) place.set(source);
    this.locate(place);
    points.push(place[0], place[1], place[2], place[3]);
  }

  /** Turns a place into its offset from the mesh's origin, in place. */
  private locate(place: Float64Array): void {
    const {middle, origin} = this;
    if (this.isOnMap) for (let i = 0; i < 3; i++) place[i] -= middle[i];
    else writeOffset(place, 0, origin, place);
  }
}
