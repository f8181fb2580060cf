import type {Column} from './columns';
import type {Slots} from './slots';

/** Finds items by id. It costs nothing until it is first asked. */
export class IdIndex {
  /** It may be out of date where an item has gone or has another id, so each answer is checked. */
  private indices: Map<unknown, number> | undefined;
  /** Whether two items may have the same id, of which the map knows only one. */
  private hasTwins = false;

  constructor(
    private readonly ids: Column,
    private readonly slots: Slots
  ) {}

  /** An item without an id goes by its index. */
  find(id: unknown): number {
    let index = (this.indices ?? this.rebuild()).get(id);
    if (index !== undefined && !this.holds(index, id)) {
      index = this.hasTwins ? this.rebuild().get(id) : undefined;
    }
    if (index !== undefined) return index;
    const isUnnamed = this.slots.has(id as number) && (this.ids.get(id as number) ?? id) === id;
    return isUnnamed ? (id as number) : -1;
  }

  /** Call it for items that are new, or have new ids. */
  note(first: number, count: number): void {
    const {indices} = this;
    for (let index = first; indices && index < first + count; index++) {
      const id = this.ids.get(index);
      if (id === undefined) continue;
      const other = indices.get(id) ?? index;
      this.hasTwins ||= other !== index && this.holds(other, id);
      indices.set(id, index);
    }
  }

  /** Lets go of old ids once they outnumber the items. */
  trim(): void {
    if (this.indices && this.indices.size > 2 * this.slots.count) this.indices = undefined;
  }

  private holds(index: number, id: unknown): boolean {
    return this.slots.has(index) && Object.is(this.ids.get(index), id);
  }

  private rebuild(): Map<unknown, number> {
    const indices = (this.indices = new Map<unknown, number>());
    this.hasTwins = false;
    this.note(0, this.slots.end);
    return indices;
  }
}
