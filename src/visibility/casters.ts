import {withCapacity} from '../commands/numbers';
import type {Bvh} from './bvh';
import {hashBatch, hashRecord, isShaped} from './caster-signature';
import type {CommandList} from './command-list';
import {Culler} from './culler';
import {DrawQueue, Slice, type SortedItems} from './draw-queue';
import {BACKDROP, BUNDLE, CASTS_NOTHING, OVERLAY} from './flags';
import {FrustumSplits} from './frustum-splits';
import type {Placement} from './placement';
import {RadixSorter} from './radix-sort';
import {SortKeys} from './sort-key';
import {PLANE_COUNT, View} from './view';
import type {VisibilitySettings} from './visibility-settings';
import {VisibleItems} from './visible-items';

/** A point light's faces. A caster has a bit for each view that it is in. */
const MAX_VIEWS = 6;
const PLANE_FLOATS = 4 * PLANE_COUNT;

const worldPlanes = new Float64Array(MAX_VIEWS * PLANE_FLOATS);
const localPlanes = new Float64Array(worldPlanes.length);
/** By set of views: the sum of the hashes of the casters that are in just those. */
const sums = new Int32Array(1 << MAX_VIEWS);

/**
 * What casts one light's shadow. Commands are culled, read, sorted and uploaded once for all of the
 * light's views; each view then culls the survivors for itself, by their spheres alone.
 */
export class Casters implements SortedItems {
  /** The planes around all views. Write them before `gather`. */
  readonly planes: Float64Array;
  readonly items: VisibleItems;
  readonly keys = new SortKeys();
  readonly splits = new FrustumSplits();
  readonly clearColors = [];
  readonly queue = new DrawQueue(this);
  /** By view: changes when anything about its casters does. */
  readonly signatures = new Int32Array(MAX_VIEWS);
  /** How many commands are in any view. */
  count = 0;

  private readonly culler: Culler;
  private readonly sorter = new RadixSorter();
  private readonly slices = Array.from({length: MAX_VIEWS}, () => new Slice('frustum'));
  private order = new Uint32Array(0);
  // For each caster, batch by batch.
  private casterItems = new Uint32Array(0);
  private casterRecords = new Uint32Array(0);
  private casterViews = new Uint8Array(0);
  private batchEnds = new Uint32Array(0);
  private batchCount = 0;

  constructor(list: CommandList, settings: VisibilitySettings) {
    // From so far away all things are at one depth, so they sort by state alone, and always bundle.
    const view = new View();
    view.eye[2] = -1e12;
    view.forward[2] = 1;
    this.planes = view.planes;
    this.items = new VisibleItems(list);
    this.culler = new Culler(this.items, view, settings);
    this.culler.judge.remembersLevels = false;
  }

  /** Levels of detail are the camera's, so that nothing is shaded by another level of itself. */
  gather(views: readonly {view: View}[], camera: View, time: number): void {
    const {culler, items, keys, sorter} = this;
    culler.judge.castsFor = camera;
    culler.begin(false);
    culler.finishCommands();
    culler.cullLargeGroups(this.splits);
    items.trim();

    const {flags, materials} = items;
    const order = (this.order = withCapacity(this.order, items.count));
    let count = 0;
    for (let item = 0; item < items.count; item++) {
      const {depthWrite, depthTest} = materials[item];
      if (flags[item] & (CASTS_NOTHING | OVERLAY | BACKDROP) || !depthWrite || !depthTest) continue;
      order[count++] = item;
    }
    keys.write(items, true);
    sorter.sort(order, count, keys.low);
    if (keys.highVaries) sorter.sort(order, count, keys.high);

    views.forEach(({view}, index) => worldPlanes.set(view.planes, index * PLANE_FLOATS));
    sums.fill(0);
    this.distribute(count, views.length, time);
    this.signatures.fill(0);
    for (let set = 1; set < 1 << views.length; set++) {
      for (let view = 0; set >> view; view++)
        this.signatures[view] += ((set >> view) & 1) * sums[set];
    }
    this.queue.entryCount = this.queue.batchCount = 0;
  }

  /** Adds a view's casters to the queue, where `sliceOf` then finds them. */
  enqueue(view: number): void {
    const {queue, casterItems, casterRecords, casterViews, batchEnds} = this;
    let {entryCount, batchCount} = queue;
    const entryItems = (queue.entryItems = withCapacity(queue.entryItems, entryCount + this.count));
    const entryRecords = (queue.entryRecords = withCapacity(queue.entryRecords, entryItems.length));
    queue.batchStarts = withCapacity(queue.batchStarts, batchCount + this.batchCount + 1);
    for (let batch = 0, caster = 0; batch < this.batchCount; batch++) {
      const start = entryCount;
      for (const end = batchEnds[batch]; caster < end; caster++) {
        entryItems[entryCount] = casterItems[caster];
        entryRecords[entryCount] = casterRecords[caster];
        entryCount += (casterViews[caster] >> view) & 1;
      }
      if (entryCount > start) queue.batchStarts[batchCount++] = start;
    }
    this.slices[view].firstBatch = queue.batchCount;
    this.slices[view].endBatch = queue.batchCount = batchCount;
    queue.batchStarts[batchCount] = queue.entryCount = entryCount;
    queue.version++;
  }

  sliceOf(view: number): Slice {
    return this.slices[view];
  }

  /** Finds the batches, the views that each caster is in, and the sums of their hashes. */
  private distribute(orderCount: number, viewCount: number, time: number): void {
    const {items, order} = this;
    const {flags, members, spheres, bundles} = items;
    const {states} = this.keys;
    const capacity = orderCount + bundles.memberCount;
    const casterItems = (this.casterItems = withCapacity(this.casterItems, capacity));
    const records = (this.casterRecords = withCapacity(this.casterRecords, capacity));
    const views = (this.casterViews = withCapacity(this.casterViews, capacity));
    this.batchEnds = withCapacity(this.batchEnds, orderCount);
    this.batchCount = 0;
    const ownRecords = items.records.count;
    let count = 0;
    for (let i = 0; i < orderCount;) {
      const first = order[i];
      const start = count;
      const {placement, records: shared} = items.spaceOf(first);
      placement?.writeLocalPlanes(worldPlanes, localPlanes);
      do {
        const item = order[i++];
        if (flags[item] & BUNDLE) {
          const local = ((placement as Placement).index.bvh as Bvh).spheres;
          for (let at = bundles.starts[item]; at < bundles.ends[item]; at++) {
            casterItems[count] = item;
            records[count] = bundles.ids[at];
            views[count] = viewsAround(local, bundles.slots[at], localPlanes, viewCount);
            if (views[count] !== 0) count++;
          }
        } else {
          casterItems[count] = item;
          records[count] = item < ownRecords ? item : members[item];
          views[count] = viewsAround(spheres, item, worldPlanes, viewCount);
          if (views[count] !== 0) count++;
        }
      } while (
        i < orderCount &&
        states[order[i] * 2] === states[first * 2] &&
        states[order[i] * 2 + 1] === states[first * 2 + 1]
      );
      if (count === start) continue;

      const {words} = placement ? shared : items.records;
      const batch = hashBatch(items, first, time);
      const withTint = isShaped(items.materials[first]);
      for (let at = start; at < count; at++) {
        sums[views[at]] += hashRecord(batch, words, records[at], withTint);
      }
      this.batchEnds[this.batchCount++] = count;
    }
    this.count = count;
  }
}

/** A bit for each view that a sphere reaches into. */
function viewsAround(
  spheres: Float64Array,
  index: number,
  planes: Float64Array,
  viewCount: number
): number {
  const x = spheres[index * 4];
  const y = spheres[index * 4 + 1];
  const z = spheres[index * 4 + 2];
  const limit = -spheres[index * 4 + 3];
  let views = 0;
  for (let view = 0; view < viewCount; view++) {
    let isInside = 1;
    for (let at = view * PLANE_FLOATS, end = at + PLANE_FLOATS; at < end; at += 4) {
      isInside &= +(
        planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] >=
        limit
      );
    }
    views |= isInside << view;
  }
  return views;
}
