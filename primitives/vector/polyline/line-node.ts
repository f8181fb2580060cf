import type {DrawCommand} from 'farplane';
import {boxAround, emptyRegion, METRES_PER_DEGREE, type ExtentBox} from '../collection/extent';
import {mergeRegion} from '../trace/trace';
import type {LineMesh} from './line-mesher';
import {cutRun, type Run} from './run';

function isRemoved({line}: Run): boolean {
  return line.isRemoved;
}

/** Children get runs of at most this share of their parent's side, so they overlap by no more. */
const PIECE_SHARE = 1 / 8;
/** A node that has grown by this factor is divided anew. */
const MAX_GROWTH = 1.25;

/** Where a node was divided, and how large it was then, in degrees. */
interface Division {
  readonly longitude: number;
  readonly latitude: number;
  readonly side: number;
}

/**
 * Some runs, and the region around them. It is divided at its middle when a view first needs that,
 * so a line is cut finely only where one looks at it.
 */
export class LineNode {
  runs: Run[] = [];
  region = emptyRegion();
  children: (LineNode | undefined)[] | undefined = undefined;
  mesh: LineMesh | undefined = undefined;
  command: DrawCommand | undefined = undefined;
  /** The last updates that came to it, and that drew it. */
  lastVisited = 0;
  lastDrawn = 0;
  /** The tree's count of removals when it last looked for removed lines, and the runs it kept. */
  private removalsSeen = 0;
  private keptRuns = 0;
  private tight: ExtentBox | undefined = undefined;
  private padded: ExtentBox | undefined = undefined;
  private division: Division = {longitude: 0, latitude: 0, side: 0};

  /** The longer side of its region, in degrees. */
  get side(): number {
    const {region} = this;
    return Math.max(region[2] - region[0], region[3] - region[1]);
  }

  get box(): ExtentBox {
    return (this.tight ??= boxAround(this.region));
  }

  /** Its box, grown by some metres on every side. It is the same object each time. */
  boxWithMargin(margin: number): ExtentBox {
    const {center, halfAxes, region} = this.box;
    const padded = (this.padded ??= {center, halfAxes: [...halfAxes], region: [...region]});
    padded.center = center;
    for (let at = 0; at < 9; at += 3) {
      const length = Math.sqrt(halfAxes[at] ** 2 + halfAxes[at + 1] ** 2 + halfAxes[at + 2] ** 2);
      for (let i = at; i < at + 3; i++) padded.halfAxes[i] = halfAxes[i] * (1 + margin / length);
    }
    const degrees = Math.min(margin / METRES_PER_DEGREE, 90);
    for (let i = 0; i < 4; i++) padded.region[i] = region[i] + (i < 2 ? -degrees : degrees);
    padded.region[4] = region[4] - margin;
    padded.region[5] = region[5] + margin;
    return padded;
  }

  add(run: Run): void {
    // A line that moves in every frame would otherwise pile up in nodes that are not drawn.
    if (this.runs.length > 2 * this.keptRuns + 64) this.compact();
    this.runs.push(run);
    mergeRegion(this.region, run.region);
    this.tight = undefined;
    this.dropMesh();
    if (this.children && this.side > MAX_GROWTH * this.division.side) this.dropChildren();
    if (this.children) this.handDown(run);
  }

  /** Forgets removed lines, if there have been more `removals` since it last did. */
  catchUp(removals: number): void {
    if (removals !== this.removalsSeen) this.compact();
    this.removalsSeen = removals;
  }

  private compact(): void {
    const {runs} = this;
    if (runs.some(isRemoved)) this.runs = runs.filter((run) => !isRemoved(run));
    this.keptRuns = this.runs.length;
    if (this.runs === runs) return;
    this.dropMesh();
    this.region = emptyRegion();
    this.tight = undefined;
    for (const run of this.runs) mergeRegion(this.region, run.region);
  }

  split(): (LineNode | undefined)[] {
    const [west, south, east, north] = this.region;
    const {side} = this;
    // A long and narrow node is divided only along its length.
    const longitude = east - west > side / 2 ? (west + east) / 2 : Infinity;
    const latitude = north - south > side / 2 ? (south + north) / 2 : Infinity;
    this.division = {longitude, latitude, side};
    this.children = [];
    for (const run of this.runs) this.handDown(run);
    return this.children;
  }

  dropMesh(): void {
    this.mesh?.geometry.dispose();
    this.mesh?.points.dispose();
    this.mesh = this.command = undefined;
  }

  /** Frees the meshes and children that no update has needed since one. */
  prune(since: number, removals: number): void {
    this.catchUp(removals);
    if (this.lastDrawn < since) this.dropMesh();
    if (!this.children) return;
    for (const child of this.children) child?.prune(since, removals);
    if (!this.children.some((child) => child && child.lastVisited >= since)) {
      this.children = undefined;
    }
  }

  dropChildren(): void {
    for (const child of this.children ?? []) {
      child?.dropMesh();
      child?.dropChildren();
    }
    this.children = undefined;
  }

  private handDown(run: Run): void {
    cutRun(run, PIECE_SHARE * this.division.side, (piece) => this.childFor(piece).add(piece));
  }

  private childFor({region}: Run): LineNode {
    const {longitude, latitude} = this.division;
    const east = region[0] + region[2] < 2 * longitude ? 0 : 1;
    const north = region[1] + region[3] < 2 * latitude ? 0 : 1;
    return ((this.children ??= [])[east + 2 * north] ??= new LineNode());
  }
}
