import {withCapacity} from '../../commands/numbers';
import type {View} from '../../visibility/view';
import {DepthSlices} from './depth-slices';
import type {LightGrid} from './light-collection';
import type {VisibleLights} from './visible-lights';

/** With this many entries the lists are full, and each light that is left shines everywhere. */
const MAX_ENTRIES = 1 << 21;
/** A light in more than this share of the clusters is listed once, for all of them. */
const SHARED_SHARE = 0.6;

/**
 * Lists the lights that reach each cell of a grid over a view. No list has a limit.
 *
 *   lists     | shared by all | cluster 0 | cluster 1 | ...      slots of lights
 *   clusters  | start, count | start, count | ...                across, then up, then in depth
 */
export class LightClusters {
  readonly slices = new DepthSlices();
  clusters = new Uint32Array(0);
  clusterCount = 0;
  lists = new Uint32Array(0);
  entryCount = 0;
  sharedCount = 0;
  /** The most lights that any pixel looks at. */
  longestList = 0;
  /** First cluster, clusters and slot: neighbours in a row that one light reaches. */
  private runs = new Uint32Array(0);
  private runEnd = 0;

  assign(lights: VisibleLights, view: View, grid: LightGrid): void {
    const clusterCount = (this.clusterCount = grid[0] * grid[1] * grid[2]);
    this.slices.fit(lights, view, grid[2]);
    this.lists = withCapacity(this.lists, lights.count);
    this.runEnd = this.sharedCount = 0;
    let entries = 0;
    for (let light = 0; light < lights.count; light++) {
      const {runEnd} = this;
      const isListed = entries < MAX_ENTRIES && lights.spheres[4 * light + 3] < Infinity;
      const reached = isListed ? this.addRuns(lights, light, view, grid) : Infinity;
      if (reached <= SHARED_SHARE * clusterCount) {
        entries += reached;
      } else {
        this.runEnd = runEnd;
        this.lists[this.sharedCount++] = lights.slots[light];
      }
    }
    this.entryCount = this.sharedCount + entries;
    this.writeLists();
  }

  /** Narrows a sphere to each slice and then to each row. Returns how many clusters it reaches. */
  private addRuns(lights: VisibleLights, light: number, view: View, grid: LightGrid): number {
    const {slices} = this;
    const {orthographic} = view;
    const across = grid[0];
    const up = grid[1];
    const x = lights.spheres[4 * light];
    const y = lights.spheres[4 * light + 1];
    const depth = lights.spheres[4 * light + 2];
    const radius = lights.spheres[4 * light + 3];
    const columnWidth = (2 * view.halfWidth) / across;
    const rowHeight = (2 * view.halfHeight) / up;
    const lastSlice = slices.at(depth + radius);
    let reached = 0;
    for (let slice = slices.at(depth - radius); slice <= lastSlice; slice++) {
      const front = Math.max(slices.edges[slice], depth - radius);
      const back = Math.min(slices.edges[slice + 1], depth + radius);
      const discSquared = radius * radius - Math.max(front - depth, depth - back, 0) ** 2;
      if (!(discSquared > 0)) continue;
      const disc = Math.sqrt(discSquared);
      // How much larger than at a depth of one metre the picture is, at both ends.
      const least = orthographic ? 1 : Math.max(front, 1e-9);
      const most = orthographic ? 1 : Math.max(back, 1e-9);
      const low = y - disc;
      const high = y + disc;
      const firstRow = Math.max(0, Math.floor(low / (low < 0 ? least : most) / rowHeight + up / 2));
      const endRow = Math.min(up, high / (high < 0 ? most : least) / rowHeight + up / 2);
      const runs = (this.runs = withCapacity(this.runs, this.runEnd + 3 * up));
      for (let row = firstRow; row < endRow; row++) {
        const bottom = (row - up / 2) * rowHeight;
        const top = bottom + rowHeight;
        const below = bottom * (bottom < 0 ? most : least) - y;
        const above = y - top * (top < 0 ? least : most);
        const chord = Math.sqrt(Math.max(0, discSquared - Math.max(below, above, 0) ** 2));
        const left = (x - chord) / (x < chord ? least : most);
        const right = (x + chord) / (x < -chord ? most : least);
        const first = Math.max(0, Math.floor(left / columnWidth + across / 2));
        const end = Math.min(across, Math.ceil(right / columnWidth + across / 2));
        if (end <= first) continue;
        runs[this.runEnd++] = (slice * up + row) * across + first;
        runs[this.runEnd++] = end - first;
        runs[this.runEnd++] = lights.slots[light];
        reached += end - first;
      }
    }
    return reached;
  }

  /** A counting sort of the runs. */
  private writeLists(): void {
    const {runs, runEnd, clusterCount} = this;
    const clusters = (this.clusters = withCapacity(this.clusters, 2 * clusterCount));
    const lists = (this.lists = withCapacity(this.lists, this.entryCount));
    clusters.fill(0, 0, 2 * clusterCount);
    for (let run = 0; run < runEnd; run += 3) {
      const end = 2 * (runs[run] + runs[run + 1]);
      for (let at = 2 * runs[run]; at < end; at += 2) clusters[at + 1]++;
    }
    let next = this.sharedCount;
    let longest = 0;
    for (let at = 0; at < 2 * clusterCount; at += 2) {
      clusters[at] = next += clusters[at + 1];
      if (clusters[at + 1] > longest) longest = clusters[at + 1];
    }
    this.longestList = this.sharedCount + longest;
    // Each list is filled from its end, which leaves its start behind.
    for (let run = 0; run < runEnd; run += 3) {
      const end = 2 * (runs[run] + runs[run + 1]);
      for (let at = 2 * runs[run]; at < end; at += 2) lists[--clusters[at]] = runs[run + 2];
    }
  }
}
