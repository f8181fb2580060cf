import {mat4} from '@math.gl/core';
import {withCapacity} from '../../commands/numbers';
import {DrawQueue} from '../../visibility/draw-queue';
import {BACKDROP, BUNDLE, OVERLAY} from '../../visibility/flags';
import {FRAME_SPACE} from '../../visibility/visible-items';
import type {VisibleSet} from '../../visibility/visible-set';
import {SpaceTrail, Trail, Trails} from './history';

const before = new Float64Array(16);
const latest = new Float64Array(16);
/** Three rows of four. */
export const SHIFT_FLOATS = 12;

/** Finds the opaque commands that have moved since the frame before, and how. */
export class Movers {
  readonly queue: DrawQueue;
  /**
   * For each entry of the queue, and then for each instance: the matrix that takes a position from
   * the eye to where that point was, less the identity.
   */
  shifts = new Float32Array(0);
  shiftCount = 0;
  /** For each entry that has instances, where their shifts begin. */
  readonly firstShifts: number[] = [];
  private order = new Uint32Array(0);
  private readonly commands = new Trails(() => new Trail());
  private readonly spaces = new Trails(() => new SpaceTrail());
  private readonly itemTrails: Trail[] = [];
  private readonly spaceTrails: (SpaceTrail | undefined)[] = [];

  constructor(readonly visible: VisibleSet) {
    this.queue = new DrawQueue(visible);
  }

  find(primitives: readonly object[], tick: number, frame: number): void {
    const {items, order, orderCount} = this.visible;
    this.order = withCapacity(this.order, orderCount);
    this.spaceTrails.length = 0;
    let count = 0;
    for (let i = 0; i < orderCount; i++) {
      const item = order[i];
      const owner = primitives[items.ownerOf(item)];
      if (!owner || items.flags[item] & (OVERLAY | BACKDROP) || items.materials[item].translucent)
        continue;
      if (this.hasMoved(item, owner, tick, frame)) this.order[count++] = item;
    }
    this.queue.build(this.order, count);
    this.writeShifts();
  }

  private hasMoved(item: number, owner: object, tick: number, frame: number): boolean {
    const {items} = this.visible;
    const index = items.spaceIndices[item];
    if (index === FRAME_SPACE) {
      items.records.getMatrix(item, latest);
      const trail = (this.itemTrails[item] = this.commands.of(owner, items.commandOf(item)));
      return trail.advance(latest, tick, frame);
    }
    const space = items.spaces[index];
    let trail = this.spaceTrails[index];
    if (!trail) {
      const mover = space.placement?.index.group ?? items.commandOf(item);
      trail = this.spaceTrails[index] = this.spaces.of(owner, mover);
      trail.advance(space, tick, frame);
    }
    const isMany = space.instances || items.flags[item] & BUNDLE;
    return isMany ? trail.hasMoved || trail.hasChanged : trail.hasRecordMoved(items.members[item]);
  }

  private writeShifts(): void {
    const {items} = this.visible;
    const {entryCount, entryItems, entryRecords} = this.queue;
    this.shiftCount = entryCount;
    this.shifts = withCapacity(this.shifts, entryCount * SHIFT_FLOATS);
    for (let entry = 0; entry < entryCount; entry++) {
      const item = entryItems[entry];
      const {instances} = items.spaceOf(item);
      const trail = this.spaceTrails[items.spaceIndices[item]];
      if (!trail) {
        before.set(this.itemTrails[item].before);
        latest.set(this.itemTrails[item].latest);
        this.writeShift(entry, this.itemTrails[item].isUnbroken);
      } else if (!instances) {
        this.writeRecordShift(entry, trail, entryRecords[entry]);
      } else {
        this.firstShifts[entry] = this.shiftCount;
        this.shifts = withCapacity(this.shifts, (this.shiftCount + instances.count) * SHIFT_FLOATS);
        for (let i = 0; i < instances.count; i++)
          this.writeRecordShift(this.shiftCount++, trail, i);
      }
    }
  }

  private writeRecordShift(index: number, trail: SpaceTrail, record: number): void {
    const hasMoved = trail.hasRecordMoved(record);
    if (hasMoved) trail.writeMatrices(record, before, latest);
    this.writeShift(index, hasMoved);
  }

  /** From the two matrices at the top of this file. A flattened model has no way back, and no shift. */
  private writeShift(index: number, hasMoved: boolean): void {
    const {shifts} = this;
    const {eye} = this.visible.view;
    const at = index * SHIFT_FLOATS;
    for (let i = 0; i < 3; i++) {
      before[12 + i] -= eye[i];
      latest[12 + i] -= eye[i];
    }
    if (!hasMoved || !mat4.invert(latest, latest))
      return void shifts.fill(0, at, at + SHIFT_FLOATS);
    mat4.multiply(before, before, latest);
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 4; column++) {
        shifts[at + row * 4 + column] = before[column * 4 + row] - +(row === column);
      }
    }
  }
}
