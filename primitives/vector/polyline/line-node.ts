import type {DrawCommand} from 'farplane';
import {boxAround, emptyRegion, METRES_PER_DEGREE, type ExtentBox} from '../collection/extent';
import {mergeRegion} from '../trace/trace';
import type {LineMesh} from './line-mesher';
import {cutRun, type Run} from './run';

/**
 * A cell of a loose quadtree. It has all the runs whose middles are in it, none longer than its side.
 * It gets children when a view first needs them, so a line is cut finely only where one looks at it.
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
  private removedRuns = 0;
  private tight: ExtentBox | undefined = undefined;
  private padded: ExtentBox | undefined = undefined;

  constructor(
    private readonly longitude: number,
    private readonly latitude: number,
    readonly side: number
  ) {}

  get isEmpty(): boolean {
    return this.runs.length === this.removedRuns;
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
    if (2 * this.removedRuns > this.runs.length) this.compact();
    this.runs.push(run);
    mergeRegion(this.region, run.region);
    this.tight = undefined;
    this.dropMesh();
    if (this.children) this.handDown(run);
  }

  /** Notes that a run's line is removed. Cutting it again finds the nodes that have its pieces. */
  remove(run: Run): void {
    this.removedRuns++;
    this.dropMesh();
    if (this.children) cutRun(run, this.side / 2, (piece) => this.childFor(piece).remove(piece));
  }

  /** Forgets the runs of removed lines, and shrinks to the rest. */
  compact(): void {
    if (this.removedRuns === 0) return;
    this.runs = this.runs.filter(({line}) => !line.isRemoved);
    this.removedRuns = 0;
    this.region = emptyRegion();
    this.tight = undefined;
    for (const run of this.runs) mergeRegion(this.region, run.region);
  }

  split(): (LineNode | undefined)[] {
    this.compact();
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
  prune(since: number): void {
    if (this.lastDrawn < since) this.dropMesh();
    if (!this.children) return;
    for (const child of this.children) child?.prune(since);
    if (!this.children.some((child) => child && child.lastVisited >= since)) {
      this.children = undefined;
    }
  }

  private handDown(run: Run): void {
    cutRun(run, this.side / 2, (piece) => this.childFor(piece).add(piece));
  }

  private childFor({region}: Run): LineNode {
    const {longitude, latitude, side} = this;
    const east = region[0] + region[2] < 2 * longitude ? 0 : 1;
    const north = region[1] + region[3] < 2 * latitude ? 0 : 1;
    return ((this.children ??= [])[east + 2 * north] ??= new LineNode(
      longitude + ((east - 0.5) * side) / 2,
      latitude + ((north - 0.5) * side) / 2,
      side / 2
    ));
  }
}
