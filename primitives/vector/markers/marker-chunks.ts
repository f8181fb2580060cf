import type {FrameState, Ground} from 'farplane';
import {findInvalidPlace} from '../collection/columns';
import {boxAround} from '../collection/extent';
import {PlaceTree, wrapLongitude} from '../collection/place-tree';
import {MarkerChunk} from './marker-chunk';

/** A chunk lies on one side of the antimeridian and of the prime meridian. */
const MAX_SIDE = 180;
/** A change to more than this share of all markers is cheaper chunk by chunk than one by one. */
const BULK_SHARE = 1 / 4;
/** A region is measured anew after each member has gone, or has moved 64 times. */
const SLACK_OF_A_MOVE = 1 / 64;
/** How many heights a frame asks of ground that has changed. */
const SAMPLES_A_FRAME = 20_000;
/** Metres by which the ground may turn out to differ from what was last known of it. */
const RELIEF = 12_000;

/** The columns that say where markers are. */
interface PlaceColumns {
  readonly position: {readonly data: Float64Array};
  readonly clampToGround: {readonly data: Uint8Array};
}

/** Files markers into chunks by place, and keeps the clamped ones on the ground. */
export class MarkerChunks {
  /** What the ground adds to each marker's height. Empty until one is clamped. */
  groundHeights = new Float32Array(0);
  private readonly tree = new PlaceTree((cell) => new MarkerChunk(cell), MAX_SIDE);
  private homes: (MarkerChunk | undefined)[] = [];
  private homeSlots = new Uint32Array(0);
  private readonly strays: number[] = [];
  /** The markers that have moved since the last `refresh`, as far as it is worth listing them. */
  private readonly moved: number[] = [];
  private haveAllMoved = false;
  private count = 0;
  private ground: Ground | undefined;

  constructor(
    private readonly columns: PlaceColumns,
    private readonly maxMembers: number,
    private readonly onDrop: (chunk: MarkerChunk) => void
  ) {}

  get places(): Float64Array {
    return this.columns.position.data;
  }

  get all(): Iterable<MarkerChunk> {
    return this.tree.chunks;
  }

  chunkOf(index: number): MarkerChunk | undefined {
    return this.homes[index];
  }

  add(first: number, count: number): void {
    const capacity = this.columns.clampToGround.data.length;
    if (this.homeSlots.length < capacity) {
      const homeSlots = new Uint32Array(capacity);
      homeSlots.set(this.homeSlots);
      this.homeSlots = homeSlots;
    }
    this.count += count;
    this.clamp(first, count);
    for (let index = first; index < first + count; index++) this.file(index);
  }

  /** A marker's place has changed. It is filed with the next `refresh`. */
  noteMove(index: number): void {
    if (this.moved.length <= BULK_SHARE * this.homes.length) this.moved.push(index);
    else this.haveAllMoved = true;
  }

  /** `mayBeClamped` says that some may have become clamped. */
  move(first: number, count: number, mayBeClamped: boolean): void {
    if (mayBeClamped || this.groundHeights.length > 0) this.clamp(first, count);
    if (count > BULK_SHARE * this.count) {
      for (const index of this.writeWithinRegions(this.places)) this.rewrite(index);
    } else {
      for (let index = first; index < first + count; index++) this.rewrite(index);
    }
    this.fileStrays();
  }

  /**
   * Gives every marker a new place, and returns true; or else changes nothing. What lies within its
   * chunk's region is a place, so only the rest need a check, and the array is walked just once.
   */
  tryToMoveAll(places: Float64Array): boolean {
    if (this.groundHeights.length > 0) return false;
    const outside = this.writeWithinRegions(places);
    if (!outside.every((index) => findInvalidPlace(places, 3 * index, 3 * index + 3) < 0)) {
      for (const chunk of this.all) chunk.isStale = true;
      return false;
    }
    this.places.set(places);
    for (const index of outside) this.rewrite(index);
    this.fileStrays();
    return true;
  }

  remove(index: number): void {
    this.homes[index]?.release(this.homeSlots[index]);
    this.homes[index] = undefined;
    this.count--;
  }

  clear(): void {
    for (const chunk of this.all) this.onDrop(chunk);
    this.tree.clear();
    this.homes = [];
    this.moved.length = 0;
    this.haveAllMoved = false;
    this.homeSlots = new Uint32Array(0);
    this.groundHeights = new Float32Array(0);
    this.count = 0;
  }

  /**
   * Brings every chunk up to date. A region is measured anew only after more changes than it has
   * members, which keeps the cost of each constant, unless it has to be `tight`.
   */
  refresh(tight = false): void {
    this.fileMoved();
    for (const chunk of this.all) {
      if (chunk.isStale || chunk.slack > (tight ? 0 : chunk.slots.count)) {
        chunk.refresh(this.places, this.groundHeights);
      }
      if (chunk.slots.count > 0) continue;
      this.tree.delete(chunk);
      this.onDrop(chunk);
    }
  }

  /** Puts the clamped markers that may be in view on the ground as it is now drawn. */
  followGround(frameState: FrameState): void {
    const ground = (this.ground = frameState.ground);
    if (this.groundHeights.length === 0) return;
    let budget = SAMPLES_A_FRAME;
    for (const chunk of this.all) {
      const {footing, slots} = chunk;
      if (footing.ground !== ground || footing.revision !== ground?.revision) {
        Object.assign(footing, {ground, revision: ground?.revision, left: slots.end});
      }
      if (footing.left === 0 || !mayBeInView(chunk, frameState)) continue;
      const share = Math.min(footing.left, budget);
      for (let i = 0; i < share; i++) {
        footing.next = (footing.next + 1) % Math.max(slots.end, 1);
        const index = chunk.indexAt(footing.next);
        if (index >= 0 && this.sample(index)) chunk.isStale = true;
      }
      budget -= share;
      footing.left -= share;
      if (footing.left > 0) frameState.waitFor(Promise.resolve());
    }
  }

  /** Returns the markers that have left their chunk's region, and are still to be written. */
  private writeWithinRegions(places: Float64Array): number[] {
    const outside: number[] = [];
    for (const chunk of this.all) {
      chunk.slack += SLACK_OF_A_MOVE * chunk.slots.count;
      chunk.writeWithinRegion(places, this.groundHeights, outside);
    }
    return outside;
  }

  /** Filing one may split a chunk, whose members must all have moved by then. */
  private fileStrays(): void {
    while (this.strays.length > 0) this.file(this.strays.pop() as number);
  }

  private fileMoved(): void {
    const {moved, homes} = this;
    if (this.haveAllMoved) this.move(0, homes.length, false);
    else for (const index of moved) if (homes[index]) this.move(index, 1, false);
    moved.length = 0;
    this.haveAllMoved = false;
  }

  private rewrite(index: number): void {
    const chunk = this.homes[index] as MarkerChunk;
    chunk.slack += SLACK_OF_A_MOVE;
    if (chunk.write(this.homeSlots[index], index, this.places, this.groundHeights)) return;
    chunk.release(this.homeSlots[index]);
    this.strays.push(index);
  }

  private clamp(first: number, count: number): void {
    const clamped = this.columns.clampToGround.data;
    if (this.groundHeights.length < clamped.length) {
      if (this.groundHeights.length === 0 && !clamped.subarray(first, first + count).includes(1))
        return;
      const groundHeights = new Float32Array(clamped.length);
      groundHeights.set(this.groundHeights);
      this.groundHeights = groundHeights;
    }
    for (let index = first; index < first + count; index++) this.sample(index);
  }

  /** Returns whether the marker's height has changed. */
  private sample(index: number): boolean {
    const {places, groundHeights} = this;
    const before = groundHeights[index];
    const ground = this.columns.clampToGround.data[index] ? this.ground : undefined;
    groundHeights[index] =
      ground?.heightAt(wrapLongitude(places[3 * index]), places[3 * index + 1]) || 0;
    return groundHeights[index] !== before;
  }

  private file(index: number): void {
    const {places} = this;
    const chunk = this.tree.chunkAt(places[3 * index], places[3 * index + 1]);
    const slot = chunk.take(index);
    chunk.write(slot, index, places, this.groundHeights);
    this.homes[index] = chunk;
    this.homeSlots[index] = slot;
    if (chunk.slots.count <= this.maxMembers || !this.tree.split(chunk)) return;
    this.onDrop(chunk);
    for (let each = 0; each < chunk.slots.end; each++) {
      if (chunk.slots.has(each)) this.file(chunk.indexAt(each));
    }
  }
}

function mayBeInView({region, slots}: MarkerChunk, frameState: FrameState): boolean {
  if (slots.count === 0) return false;
  const [west, south, east, north, lowest, highest] = region;
  // A marker that is just outside the picture may reach into it, so this is a sphere.
  const box = boxAround([west, south, east, north, lowest - RELIEF, highest + RELIEF]);
  const radius = Math.hypot(...box.halfAxes) + 0.2 * frameState.distanceTo(box);
  return frameState.isVisible({center: box.center, radius});
}
