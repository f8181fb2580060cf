import {encloses} from '../planar/path';
import {Simplifier} from '../trace/simplifier';
import type {TexelList} from '../trace/texel-list';
import {BLOCK, type Trace} from '../trace/trace';
import {toleranceFor} from '../trace/view-scale';
import {CAPPED, MOVE, type DrapeItem, type DrapeKind} from './drape-item';
import {meets, type TileSpace} from './tile-space';

/** Shorter traces are quicker to walk than to index. */
const LEAST_FOR_BLOCKS = 16 * BLOCK;

const simplifier = /* @__PURE__ */ new Simplifier();
const reach = /* @__PURE__ */ new Float64Array(4);
const crossings: number[] = [];

/** Whether an item can show on a tile. A line near the antimeridian does so on both sides. */
export function touches(item: DrapeItem, space: TileSpace): boolean {
  const {region} = item;
  const margin = space.marginOf(item);
  const slack = (margin / space.drawnHeight) * space.height;
  if (region[1] > space.north + slack || region[3] < space.north - space.height - slack) {
    return false;
  }
  space.writeReach(margin, reach);
  const wraps = margin > 0 && (meets(region, 360, reach) || meets(region, -360, reach));
  return wraps || meets(region, 0, reach);
}

/** Writes what a tile needs of items: simplified, in its `uv`, and with no point far outside. */
export class TileClipper {
  /** West, south, east and north of all that matters, in the degrees of the trace at hand. */
  private readonly window = new Float64Array(4);
  /** The same in `uv`, with room to spare. Whatever lies outside is moved onto its border. */
  private readonly fence = new Float64Array(4);
  /** The two ends of an edge: u, v and metres along. */
  private readonly from = new Float64Array(3);
  private readonly to = new Float64Array(3);
  private header = 0;
  /** How many grains the tile has across and down. A grain is most of a pixel. */
  private readonly columns: number;
  private readonly rows: number;

  constructor(
    private readonly kind: DrapeKind,
    private readonly space: TileSpace,
    private readonly list: TexelList
  ) {
    const tolerance = toleranceFor(space.nearPixel);
    const {width, height, drawnWidth, drawnHeight} = space;
    const [east, north] = [(tolerance * width) / drawnWidth, (tolerance * height) / drawnHeight];
    simplifier.setTolerance(east, north, Infinity);
    this.columns = Math.ceil(width / (2 * east));
    this.rows = Math.ceil(height / (2 * north));
  }

  add(item: DrapeItem): void {
    const {space, window, fence} = this;
    const margin = space.marginOf(item);
    this.open(item);
    space.writeReach(margin, reach);
    fence[0] = (reach[0] - space.west) / space.width - 1;
    fence[1] = (space.north - reach[3]) / space.height - 1;
    fence[2] = 1 - fence[0];
    fence[3] = 1 - fence[1];
    const farthest = margin > 0 ? 360 : 0;
    for (let shift = -farthest; shift <= farthest; shift += 360) {
      if (!meets(item.region, shift, reach)) continue;
      for (let i = 0; i < 4; i++) window[i] = reach[i] - (i % 2 === 0 ? shift : 0);
      for (const trace of item.traces) {
        // Polygons of one item that overlap would otherwise cancel out.
        if (trace.startsPart && this.close()) this.open(item);
        if (!meets(trace.region, 0, window)) continue;
        if (this.isSpeck(trace)) this.addSpeck(trace);
        else this.addTrace(trace, shift, item.isDashed);
      }
    }
    if (!this.close()) this.list.count = this.header;
  }

  private open({slot, zIndex}: DrapeItem): void {
    this.header = this.list.count;
    this.list.push(slot, 0, zIndex, 0);
  }

  /** Writes into the header how many points follow it, and returns whether any do. */
  private close(): boolean {
    const {list, header} = this;
    return (list.data[4 * header + 1] = list.count - header - 1) > 0;
  }

  private isSpeck({region}: Trace): boolean {
    const {width, height} = this.space;
    return (
      this.kind === 'areas' &&
      (region[2] - region[0]) * this.columns < width &&
      (region[3] - region[1]) * this.rows < height
    );
  }

  /**
   * Simplifying would leave nothing of a ring that is smaller than a grain. It fills the grain whose
   * middle it holds, if any, so a carpet of them stays whole and costs no more than its grains.
   */
  private addSpeck({points, region}: Trace): void {
    const {space, columns, rows, list} = this;
    const column = Math.round(((region[0] - space.west) / space.width) * columns);
    const row = Math.round(((space.north - region[3]) / space.height) * rows);
    const longitude = space.west + ((column + 0.5) / columns) * space.width;
    const latitude = space.north - ((row + 0.5) / rows) * space.height;
    if (longitude > region[2] || !encloses([points], longitude, latitude)) return;
    for (let corner = 0; corner <= 4; corner++) {
      const [right, down] = [((corner + 1) >> 1) & 1, (corner >> 1) & 1];
      list.push((column + right) / columns, (row + down) / rows, 0, corner === 0 ? MOVE : 0);
    }
  }

  private addTrace(trace: Trace, shift: number, isDashed: boolean): void {
    const {list, space, from, to} = this;
    const {points} = trace;
    const count = simplifier.run(points, this.choose(trace));
    if (count < (this.kind === 'areas' ? 4 : 2)) return;
    const distances = isDashed ? trace.distances : undefined;
    for (let i = 0; i < count; i++) {
      const index = simplifier.indices[i];
      to[0] = (points[3 * index] + shift - space.west) / space.width;
      to[1] = (space.north - points[3 * index + 1]) / space.height;
      to[2] = distances ? distances[index] : 0;
      if (i === 0) this.addPoint(to[0], to[1], to[2], trace.hasStartCap ? CAPPED : MOVE);
      else this.addEdge();
      for (let axis = 0; axis < 3; axis++) from[axis] = to[axis];
    }
    if (trace.hasEndCap) list.data[4 * list.count - 2] = CAPPED;
  }

  /**
   * Lists a trace's vertices for the simplifier, but for those whose two edges stay beyond one side
   * of the window. The short cut stays beyond that side too, so what is inside does not change.
   */
  private choose(trace: Trace): number {
    const {points, count, region} = trace;
    const indices = simplifier.reserve(count + 1);
    let chosen = 0;
    if ((this.sidesOf(region, 0) | this.sidesOf(region, 2)) === 0) {
      for (; chosen < count; chosen++) indices[chosen] = chosen;
    } else {
      let behind = 0;
      let here = this.sidesOf(points, 0);
      for (let i = 0; i < count; i++) {
        if (behind !== 0 && i % BLOCK === 0 && count >= LEAST_FOR_BLOCKS && i + BLOCK < count) {
          const block = trace.blockRegion(i / BLOCK);
          if (behind & this.sidesOf(block, 0) & this.sidesOf(block, 2)) {
            i += BLOCK - 1;
            here = this.sidesOf(points, 3 * i + 3);
            continue;
          }
        }
        const ahead = i + 1 < count ? this.sidesOf(points, 3 * i + 3) : 0;
        if ((behind & here & ahead) === 0) {
          indices[chosen++] = i;
          behind = here;
        }
        here = ahead;
      }
    }
    if (this.kind === 'areas') indices[chosen++] = 0;
    return chosen;
  }

  /** A bit for each side of the window that a place lies beyond. */
  private sidesOf(places: Float64Array, at: number): number {
    const {window} = this;
    return (
      (places[at] < window[0] ? 1 : places[at] > window[2] ? 2 : 0) |
      (places[at + 1] < window[1] ? 4 : places[at + 1] > window[3] ? 8 : 0)
    );
  }

  /** An edge gets a point wherever it crosses a line of the fence, so that it keeps its course. */
  private addEdge(): void {
    const {from, to, fence} = this;
    for (let side = 0; side < 4; side++) {
      const axis = side % 2;
      if (from[axis] < fence[side] === to[axis] < fence[side]) continue;
      crossings.push((fence[side] - from[axis]) / (to[axis] - from[axis]));
    }
    const length = to[2] - from[2];
    let done = 0;
    if (crossings.length > 0) {
      for (const share of crossings.sort((a, b) => a - b)) {
        const u = from[0] + share * (to[0] - from[0]);
        const v = from[1] + share * (to[1] - from[1]);
        this.addPoint(u, v, from[2] + share * length, (share - done) * length);
        done = share;
      }
      crossings.length = 0;
    }
    this.addPoint(to[0], to[1], to[2], (1 - done) * length);
  }

  private addPoint(u: number, v: number, along: number, step: number): void {
    const {fence} = this;
    this.list.push(
      Math.min(Math.max(u, fence[0]), fence[2]),
      Math.min(Math.max(v, fence[1]), fence[3]),
      along,
      step
    );
  }
}
