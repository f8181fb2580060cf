import {mat4} from '@math.gl/core';
import {RECORD_WORDS, Records} from '../../commands/records';
import type {Space} from '../../visibility/visible-items';

/** Where something was: in the latest frame, and in the one before. */
export class Trail {
  before = new Float64Array(16);
  latest = new Float64Array(16);
  /** The tick of `latest`. Ticks count frames, but for those that only repeat the one on screen. */
  tick = -2;
  /** The frame that last wrote it. */
  private frame = -1;
  /** Whether `before` is of the tick before, and of the same thing. */
  isUnbroken = false;

  /** Notes its matrix in this frame, and returns whether it has moved. */
  advance(matrix: ArrayLike<number>, tick: number, frame: number): boolean {
    if (frame === this.frame) {
      // It is in two places at once, so nothing says which of them came from where.
      this.tick = -2;
      return (this.isUnbroken = false);
    }
    if (tick !== this.tick) {
      [this.before, this.latest] = [this.latest, this.before];
      this.isUnbroken = tick === this.tick + 1;
    }
    this.tick = tick;
    this.frame = frame;
    let hasMoved = false;
    for (let i = 0; i < 16; i++) {
      this.latest[i] = matrix[i];
      hasMoved ||= matrix[i] !== this.before[i];
    }
    return hasMoved && this.isUnbroken;
  }
}

class Snapshot extends Records {
  version = -1;

  copy({words, count, changes}: Records): void {
    if (this.version === changes.version && this.count === count) return;
    this.reserve(count);
    this.words.set(words.subarray(0, count * RECORD_WORDS));
    this.count = count;
    this.version = changes.version;
  }
}

/** The same for a large group or a command's instances: a matrix, and records within it. */
export class SpaceTrail {
  /** Whether the space as a whole has moved, and whether any record in it may have. */
  hasMoved = false;
  hasChanged = false;
  private readonly trail = new Trail();
  private before = new Snapshot();
  private latest = new Snapshot();

  advance({matrix, records}: Space, tick: number, frame: number): void {
    if (tick !== this.trail.tick) [this.before, this.latest] = [this.latest, this.before];
    this.hasMoved = this.trail.advance(matrix, tick, frame);
    this.latest.copy(records);
    this.hasChanged = this.trail.isUnbroken && this.before.version !== this.latest.version;
  }

  hasRecordMoved(record: number): boolean {
    if (record >= this.before.count || !(this.hasMoved || this.hasChanged)) return false;
    let differs = this.hasMoved;
    // The last word is the tint.
    for (let at = record * RECORD_WORDS, end = at + RECORD_WORDS - 1; !differs && at < end; at++) {
      differs = this.before.words[at] !== this.latest.words[at];
    }
    return differs;
  }

  /** Writes a record's matrices to the world, as it was and as it is. */
  writeMatrices(record: number, before: Float64Array, latest: Float64Array): void {
    this.before.getMatrix(record, before);
    this.latest.getMatrix(record, latest);
    mat4.multiply(before, this.trail.before, before);
    mat4.multiply(latest, this.trail.latest, latest);
  }
}

/** Trails by primitive and by what moves, as primitives may share commands. */
export class Trails<Kind> {
  private readonly byOwner = new WeakMap<object, WeakMap<object, Kind>>();

  constructor(private readonly create: () => Kind) {}

  of(owner: object, mover: object): Kind {
    let trails = this.byOwner.get(owner);
    if (!trails) this.byOwner.set(owner, (trails = new WeakMap()));
    let trail = trails.get(mover);
    if (!trail) trails.set(mover, (trail = this.create()));
    return trail;
  }
}
