import type {DrawCommand, LevelOfDetail} from '../commands/draw-command';
import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';
import {Records} from '../commands/records';
import {flagsOf} from './flags';
import {MemberStates} from './member-states';
import type {VisibleItems} from './visible-items';

const FIELDS = 6;

type Field = Geometry | Material | DrawCommand | readonly LevelOfDetail[] | number | undefined;

/** What drawing needs of each member of a large group, by id, as of its last invalidation. */
export class MemberTable {
  readonly records: Records;
  readonly states: MemberStates;
  /**
   * Geometry, material, flags, command, levels of detail and the last level, side by side: a
   * visible member costs one cache line, and its command is not touched.
   */
  private readonly fields: Field[];

  constructor(capacity: number) {
    this.records = new Records(capacity);
    this.states = new MemberStates(capacity);
    this.fields = new Array<undefined>(capacity * FIELDS);
  }

  set(id: number, command: DrawCommand): void {
    const {records, fields} = this;
    if (id >= records.count) {
      records.reserve(id + 1);
      records.count = id + 1;
    }
    records.setMatrix(id, command.modelMatrix);
    records.setTint(id, command.color);
    const {geometry, material, levelsOfDetail} = command;
    const flags = flagsOf(command);
    const at = id * FIELDS;
    const hasOnlyMoved =
      fields[at] === geometry &&
      fields[at + 1] === material &&
      fields[at + 2] === flags &&
      fields[at + 3] === command &&
      fields[at + 4] === levelsOfDetail;
    if (hasOnlyMoved) return;
    this.states.set(id, geometry, material, flags);
    fields[at] = geometry;
    fields[at + 1] = material;
    fields[at + 2] = flags;
    fields[at + 3] = command;
    fields[at + 4] = levelsOfDetail;
    fields[at + 5] ??= -1;
  }

  delete(id: number): void {
    this.fields.fill(undefined, id * FIELDS, (id + 1) * FIELDS);
  }

  /** Fills in the items `first..end` from their ids, with some flags flipped. Returns all their flags. */
  copyTo(items: VisibleItems, first: number, end: number, flipped: number): number {
    const {fields} = this;
    const {members, geometries, materials, flags} = items;
    let allFlags = 0;
    for (let item = first; item < end; item++) {
      allFlags |= flags[item] = (fields[members[item] * FIELDS + 2] as number) ^ flipped;
    }
    for (let item = first; item < end; item++) {
      geometries[item] = fields[members[item] * FIELDS] as Geometry;
      materials[item] = fields[members[item] * FIELDS + 1] as Material;
    }
    return allFlags;
  }

  levelsOfDetail(id: number): readonly LevelOfDetail[] | undefined {
    return this.fields[id * FIELDS + 4] as LevelOfDetail[] | undefined;
  }

  lastLevel(id: number): number {
    return this.fields[id * FIELDS + 5] as number;
  }

  setLastLevel(id: number, level: number): void {
    this.fields[id * FIELDS + 5] = level;
  }

  command(id: number): DrawCommand {
    return this.fields[id * FIELDS + 3] as DrawCommand;
  }
}
