import {Vector3} from '@math.gl/core';
import type {DrawCommand} from '../commands/draw-command';
import type {Features} from '../commands/features';
import type {Instances} from '../commands/instances';
import {withCapacity} from '../commands/numbers';
import type {Chart} from '../geo/chart';
import type {FeatureIds} from '../gpu/submitter';
import {planeOutsideSphere} from '../visibility/cull-spheres';
import {DrawQueue} from '../visibility/draw-queue';
import {BACKDROP, BUNDLE, OVERLAY, PICKABLE} from '../visibility/flags';
import type {Rectangle} from '../visibility/view';
import type {Frame} from './frame';
import type {Primitive} from './frame-state';

/** What a pick or a ray found. */
export interface Hit {
  primitive: Primitive;
  command: DrawCommand;
  /** The feature's id if it has one, or else the instance's, or else the command's. */
  id: unknown;
  /** The index among the command's own instances, if it has any. */
  instance?: number;
  /** The index among the command's `features`, if one was hit. */
  feature?: number;
  /** In world space: Earth-fixed, in every mode. An overlay has none. */
  position: Vector3 | undefined;
  /** Metres from the camera, or along the ray; 0 for an overlay. */
  distance: number;
}

/** A range of pick ids, and whose they are. */
export interface Candidate {
  readonly primitive: Primitive;
  readonly command: DrawCommand;
  readonly instances: Instances | undefined;
  readonly features: Features | undefined;
  /** Its ids for each instance: one, and one more for each feature. */
  readonly parts: number;
  firstId: number;
  readonly isOverlay: boolean;
}

/** Turns a pick's pixels into hits. It keeps all that it needs, as other frames may come between. */
export class Candidates {
  constructor(
    /** By entry. */
    readonly entries: readonly Candidate[],
    private readonly eye: readonly number[],
    private readonly chart: Chart | undefined
  ) {}

  /** The hit for the pixel whose four words start at `at`, if it has an id. */
  hitAt(words: Uint32Array, at: number): Hit | undefined {
    const id = words[at];
    if (id === 0) return undefined;
    const {primitive, command, instances, features, parts, firstId, isOverlay} =
      this.candidateOf(id);
    const offset = positionAt(words, at);
    const drawn = offset.clone().add(this.eye);
    const instance = Math.floor((id - firstId) / parts);
    const feature = ((id - firstId) % parts) - 1;
    const featureId = feature < 0 ? undefined : features?.idOf(feature);
    return {
      primitive,
      command,
      id: featureId ?? instances?.idOf(instance) ?? command.id,
      ...(instances && {instance}),
      ...(feature >= 0 && {feature}),
      position: isOverlay ? undefined : (this.chart?.toEarth(drawn) ?? drawn),
      distance: isOverlay ? 0 : offset.len()
    };
  }

  /** The same for an object in all of its frustums. */
  objectOf(id: number): number {
    const candidate = this.candidateOf(id);
    return hasRange(candidate) ? id : candidate.firstId;
  }

  private ranges: Candidate[] | undefined;

  private candidateOf(id: number): Candidate {
    if (id <= this.entries.length) return this.entries[id - 1];
    const ranges = (this.ranges ??= [...new Set(this.entries)]
      .filter(hasRange)
      .sort((a, b) => a.firstId - b.firstId));
    let low = 0;
    for (let high = ranges.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (ranges[middle].firstId <= id) low = middle;
      else high = middle - 1;
    }
    return ranges[low];
  }
}

function hasRange({instances, features}: Candidate): boolean {
  return !!(instances ?? features);
}

function rangeOf({instances, parts}: Candidate): number {
  return (instances?.count ?? 1) * parts;
}

const ID_LIMIT = 2 ** 32;

/**
 * Gives each command with instances or features a range of ids from `firstId` on. Where 32 bits do
 * not hold those, commands that share features share a range, and a hit names one of them.
 */
function assignRanges(candidates: Candidate[], firstId: number): void {
  const isShort = candidates.reduce((end, each) => end + rangeOf(each), firstId) > ID_LIMIT;
  const shared = new Map<Features, number>();
  let nextId = firstId;
  for (const candidate of candidates) {
    const features = isShort && !candidate.instances ? candidate.features : undefined;
    candidate.firstId = (features && shared.get(features)) ?? nextId;
    if (features) shared.set(features, candidate.firstId);
    if (candidate.firstId === nextId) nextId += rangeOf(candidate);
  }
  if (nextId <= ID_LIMIT) return;
  throw new RangeError(
    `A pick meets ${nextId} instances and features, and has ids for ${ID_LIMIT}. ` +
      'Check each `features.count`, or pick a smaller area.'
  );
}

/** The position from the eye that a pixel holds. */
export function positionAt(words: Uint32Array, at: number): Vector3 {
  const [x, y, z] = new Float32Array(words.buffer, words.byteOffset + (at + 1) * 4, 3);
  return new Vector3(x, y, z);
}

/** Points, lines and offset vertices cover CSS pixels that their bounds know nothing of, up to this far out. */
const POINT_REACH = 64;

function widen({x, y, width, height}: Rectangle, by: number): Rectangle {
  return {x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by};
}

/** Narrows a frame's visible list to what lies behind a rectangle of the screen. */
export class PickList {
  readonly queue: DrawQueue;
  /** By entry, for those that have features. */
  readonly features = new Map<number, FeatureIds>();
  /** The off-centre frustum. */
  private readonly planes = new Float64Array(24);
  private readonly pointPlanes = new Float64Array(24);
  private order = new Uint32Array(0);

  constructor(readonly frame: Frame) {
    this.queue = new DrawQueue(frame.visible);
  }

  build(region: Rectangle): Candidates {
    const {items, view} = this.frame.visible;
    view.writePlanes(region, this.planes);
    view.writePlanes(widen(region, POINT_REACH), this.pointPlanes);
    const end = this.frame.visible.unbundle(this.pointPlanes);
    this.order = withCapacity(this.order, end);
    let count = 0;
    // What is occluded is among them, as a drill reaches it.
    for (let item = 0; item < end; item++) if (this.isCandidate(item)) this.order[count++] = item;
    this.frame.visible.sortByKeys(this.order, count);
    this.queue.build(this.order, count);
    return new Candidates(this.assignIds(), [...view.eye], items.list.chart);
  }

  /** The frustum that an item must reach into to show in the region. */
  planesFor(item: number): Float64Array {
    const {geometries, materials} = this.frame.visible.items;
    const isOffset = materials[item].glsl.vertex?.includes('.offset');
    const isFilled = geometries[item].topology.startsWith('triangle');
    return isFilled && !isOffset ? this.planes : this.pointPlanes;
  }

  private isCandidate(item: number): boolean {
    const {items} = this.frame.visible;
    const flags = items.flags[item];
    if (planeOutsideSphere(items.spheres, item, this.pointPlanes) >= 0) return false;
    const isOutside = planeOutsideSphere(items.spheres, item, this.planesFor(item)) >= 0;
    if (isOutside || flags & (BACKDROP | BUNDLE) || !this.frame.gathered[items.ownerOf(item)])
      return false;
    const {translucent, stencil} = items.materials[item];
    return (flags & PICKABLE) !== 0 || !translucent || !!stencil;
  }

  /** An entry's id is its index plus one. Instances and features get ranges after those. */
  private assignIds(): Candidate[] {
    const {items} = this.frame.visible;
    const {entryItems, entryCount} = this.queue;
    const byItem = new Map<number, Candidate>();
    const entries = Array.from(entryItems.subarray(0, entryCount), (item, entry) => {
      const known = byItem.get(item);
      if (known) return known;
      const command = items.commandOf(item);
      const features = items.flags[item] & PICKABLE ? command.features : undefined;
      const candidate = {
        primitive: this.frame.gathered[items.ownerOf(item)],
        command,
        instances: items.spaceOf(item).instances,
        features,
        parts: 1 + Math.max(0, (features?.count ?? 0) | 0),
        firstId: entry + 1,
        isOverlay: (items.flags[item] & OVERLAY) !== 0
      };
      byItem.set(item, candidate);
      return candidate;
    });
    assignRanges([...byItem.values()].filter(hasRange), entryCount + 1);
    this.features.clear();
    entries.forEach(({instances, features, parts, firstId}, entry) => {
      if (instances) items.spaceOf(entryItems[entry]).firstPickId = firstId;
      if (features) this.features.set(entry, [firstId, parts, 0, parts]);
    });
    return entries;
  }
}
