import {withCapacity} from '../commands/numbers';
import {copySphere, transformSphere} from './bounds';
import type {Bvh} from './bvh';
import {BUNDLE, MIRRORED} from './flags';
import type {FrustumSplits} from './frustum-splits';
import type {Judge} from './judge';
import {MAX_STATES} from './member-states';
import type {MemberTable} from './member-table';
import type {Placement} from './placement';
import {LENGTH_TO_DISTANCE} from './subdivision/subdivider';
import type {View} from './view';
import type {VisibleItems} from './visible-items';
import type {CullJob} from './workers/cull-job';

/** With fewer members of a group in view, sorting them one by one costs next to nothing. */
export const MIN_BUNDLED = 2048;
/** A tree lists neighbours together, so this many in a row are a patch of ground. */
const PATCH_SIZE = 512;
/** The state of a member that the judge turned away. */
const REJECTED = -2;

const patchStates = new Int32Array(PATCH_SIZE);
const usedStates = new Int32Array(PATCH_SIZE);
/** By state: how many of the patch have it, and then where the next of them goes. */
const tallies = new Uint32Array(MAX_STATES);
/** Eye depth as a function of the group's space. */
const depthPlane = new Float64Array(4);
/** The nearest and farthest depth in the patch, and its largest radius. */
const extent = new Float64Array(3);

/**
 * Joins visible members of a large group that are neighbours, opaque and drawn alike into one
 * item, which is then sorted and binned for them all. Each member is still culled by itself, and
 * costs little more than the copy of its id. Queries take bundles apart when they need to.
 */
export class Bundles {
  /** The members of all bundles: their ids, and their slots in their trees. */
  ids = new Uint32Array(0);
  slots = new Uint32Array(0);
  /** By item, for those that are bundles: the range of the two above. */
  starts = new Uint32Array(0);
  ends = new Uint32Array(0);
  /** Where in its range the occluded members start. */
  drawnEnds = new Uint32Array(0);
  memberCount = 0;
  itemCount = 0;

  constructor(private readonly items: VisibleItems) {}

  clear(): void {
    this.memberCount = this.itemCount = 0;
  }

  /** How many commands an item draws. */
  sizeOf(item: number): number {
    return this.items.flags[item] & BUNDLE ? this.drawnEnds[item] - this.starts[item] : 1;
  }

  /** Bundles what it can of a job's survivors, in the last space, and leaves the rest in the job. */
  take(job: CullJob, placement: Placement, judge: Judge, view: View, splits: FrustumSplits): void {
    const {survivors, count} = job;
    const {byId} = (placement.index.members as MemberTable).states;
    this.ids = withCapacity(this.ids, this.memberCount + count);
    this.slots = withCapacity(this.slots, this.memberCount + count);
    writeDepthPlane(placement, view);
    let left = 0;
    for (let first = 0; first < count; first += PATCH_SIZE) {
      const size = Math.min(PATCH_SIZE, count - first);
      readPatch(job, first, size, byId);
      if (judge.testsEverySphere) judgePatch(job, first, size, placement, judge);
      measurePatch(job, first, size, placement);
      const bundledBefore = this.memberCount;
      if (needsEachMember(splits)) patchStates.fill(-1);
      else this.bundlePatch(job, first, size, placement, judge);
      if (this.memberCount - bundledBefore === size) continue;
      for (let i = 0; i < size; i++) {
        if (patchStates[i] === -1) survivors[left++] = survivors[first + i];
      }
    }
    job.count = left;
  }

  /**
   * Moves occluded members to the end of their bundle, keeping the order of the rest. They have
   * been tested as items of their own, from `items.count` to `end`.
   */
  setAsideOccluded(end: number): void {
    const {ids, slots, starts, ends, drawnEnds} = this;
    const {flags, members, occluded, count} = this.items;
    for (let bundle = 0, item = count; bundle < count; bundle++) {
      if (!(flags[bundle] & BUNDLE)) continue;
      let kept = starts[bundle];
      for (let at = kept; at < ends[bundle]; at++) {
        const id = ids[at];
        const slot = slots[at];
        if (item < end && members[item] === id && occluded[item++]) continue;
        ids[at] = ids[kept];
        slots[at] = slots[kept];
        ids[kept] = id;
        slots[kept++] = slot;
      }
      drawnEnds[bundle] = kept;
      occluded[bundle] = 0;
    }
  }

  private bundlePatch(
    {survivors, bvh}: CullJob,
    first: number,
    size: number,
    placement: Placement,
    judge: Judge
  ): void {
    let used = 0;
    for (let i = 0; i < size; i++) {
      const state = patchStates[i];
      if (state >= 0 && tallies[state]++ === 0) usedStates[used++] = state;
    }
    let start = this.memberCount;
    for (let i = 0; i < used; i++) {
      const tally = tallies[usedStates[i]];
      tallies[usedStates[i]] = this.memberCount;
      this.memberCount += tally;
    }
    const {ids, slots} = this;
    const idsBySlot = bvh.ids;
    for (let i = 0; i < size; i++) {
      if (patchStates[i] < 0) continue;
      const at = tallies[patchStates[i]]++;
      ids[at] = idsBySlot[(slots[at] = survivors[first + i])];
    }
    for (let i = 0; i < used; i++) {
      const end = tallies[usedStates[i]];
      tallies[usedStates[i]] = 0;
      this.addItem(usedStates[i], start, end, placement, judge);
      start = end;
    }
  }

  /** The item has the depths of the whole patch, and is otherwise its first member. */
  private addItem(state: number, start: number, end: number, placement: Placement, judge: Judge) {
    const {items} = this;
    const {bvh, members} = placement.index;
    const {geometry, material, flags} = (members as MemberTable).states.list[state];
    const item = items.count;
    items.reserve(item + 1);
    if (item >= this.starts.length) {
      this.starts = withCapacity(this.starts, item + 1);
      this.ends = withCapacity(this.ends, item + 1);
      this.drawnEnds = withCapacity(this.drawnEnds, item + 1);
    }
    this.starts[item] = start;
    this.ends[item] = this.drawnEnds[item] = end;
    this.itemCount++;

    writeWorldSphere(bvh as Bvh, this.slots[start], placement, judge.sphere);
    judge.geometry = geometry;
    judge.depths[0] = (extent[0] + extent[1]) / 2;
    judge.depths[1] = extent[0];
    judge.depths[2] = extent[1];
    const id = this.ids[start];
    const itemFlags = (flags | BUNDLE) ^ (placement.mirrored ? MIRRORED : 0);
    items.push(judge, material, itemFlags, items.spaceCount - 1, id, placement.sequenceOf(id));
  }
}

function writeWorldSphere(bvh: Bvh, slot: number, placement: Placement, sphere: Float64Array) {
  copySphere(bvh.spheres, slot, sphere, 0);
  if (!placement.isIdentity) transformSphere(sphere, placement.matrix, sphere, 0);
}

function writeDepthPlane({matrix}: Placement, {eye, forward}: View): void {
  depthPlane.fill(0);
  for (let i = 0; i < 3; i++) {
    for (let axis = 0; axis < 3; axis++) depthPlane[axis] += forward[i] * matrix[axis * 4 + i];
    depthPlane[3] += forward[i] * (matrix[12 + i] - eye[i]);
  }
}

function readPatch({survivors, bvh}: CullJob, first: number, size: number, byId: Int16Array) {
  const {ids} = bvh;
  for (let i = 0; i < size; i++) patchStates[i] = byId[ids[survivors[first + i]]];
}

function judgePatch(job: CullJob, first: number, size: number, placement: Placement, judge: Judge) {
  const {list} = (placement.index.members as MemberTable).states;
  for (let i = 0; i < size; i++) {
    if (patchStates[i] < 0) continue;
    writeWorldSphere(job.bvh, job.survivors[first + i], placement, judge.sphere);
    judge.geometry = list[patchStates[i]].geometry;
    if (judge.judgeSphere() !== 'drawn') patchStates[i] = REJECTED;
  }
}

function measurePatch(
  {survivors, bvh}: CullJob,
  first: number,
  size: number,
  placement: Placement
) {
  const {spheres} = bvh;
  const {stretch} = placement;
  const x = depthPlane[0];
  const y = depthPlane[1];
  const z = depthPlane[2];
  let nearest = Infinity;
  let farthest = -Infinity;
  let largest = 0;
  for (let i = 0; i < size; i++) {
    if (patchStates[i] < 0) continue;
    const at = survivors[first + i] * 4;
    const depth = x * spheres[at] + y * spheres[at + 1] + z * spheres[at + 2];
    const radius = spheres[at + 3] * stretch;
    if (depth - radius < nearest) nearest = depth - radius;
    if (depth + radius > farthest) farthest = depth + radius;
    if (radius > largest) largest = radius;
  }
  extent[0] = nearest + depthPlane[3];
  extent[1] = farthest + depthPlane[3];
  extent[2] = largest;
}

/** Whether the patch is near enough to be subdivided, or would be drawn twice across a split. */
function needsEachMember({edges, count}: FrustumSplits): boolean {
  for (let edge = 1; edge < count; edge++) {
    if (extent[0] <= edges[edge] && extent[1] >= edges[edge]) return true;
  }
  return 2 * extent[2] >= LENGTH_TO_DISTANCE * extent[0];
}
