import type {
  BoundingSphere,
  Color,
  Command,
  Features,
  FrameState,
  Numbers,
  Primitive
} from 'farplane';
import {check, describe} from '../../streaming/checks';
import {booleanColumn, colorColumn, ValueColumn, type Column} from './columns';
import {Slots} from './slots';

/** What the items of all collections have. */
export interface CollectionItem {
  /** Any value. A pick hands it back. Default: the item's index. */
  id?: unknown;
  /** Default white. */
  color?: Color;
  /** Default true. */
  show?: boolean;
}

/**
 * Several items, field by field: an array with a value for each item. Places, colours, numbers and
 * booleans may also come as one flat or typed array, with 3, 4, 1 and 1 numbers an item.
 */
export type ItemArrays<Item> = {[Key in keyof Item]?: readonly Item[Key][] | Numbers};

export interface CollectionOptions<Item> {
  /** What it starts with, as for `addMany`. Default none. */
  items?: readonly Item[] | ItemArrays<Item>;
  /** What items have where they do not say. Default: as each field states. */
  defaults?: Partial<Item>;
  /** Default true. */
  show?: boolean;
  /** Default true. */
  pickable?: boolean;
}

/** The columns of `CollectionItem`. */
export function commonColumns() {
  return {
    id: new ValueColumn<unknown>(undefined),
    color: colorColumn('white'),
    show: booleanColumn(true)
  };
}

type Values = Record<string, unknown>;

/**
 * Items of one kind, held in typed arrays. An item is known by its index, which stays the same
 * until it is removed and may then go to a new item. A call that throws has changed nothing.
 */
export abstract class Collection<Item extends CollectionItem> implements Primitive {
  /** With false, picks pass through it. */
  pickable: boolean;
  /** @internal */
  protected readonly slots = new Slots();
  /** @internal */
  protected readonly name: string;
  /** @internal For its commands, whose hooks give an item's index as the feature. */
  protected readonly features: Features;
  private readonly fields: Map<string, Column>;
  private readonly keys: string[];
  private readonly setSubject: string;
  private capacity = 0;
  private isShown: boolean;
  private onEdit: (() => void) | undefined;
  private indexById: Map<unknown, number> | undefined;

  /** @internal A subclass adds `options.items` itself, once its own fields are there. */
  protected constructor(
    name: string,
    columns: Record<keyof Item, Column>,
    options: CollectionOptions<Item>
  ) {
    const isValid = isRecord(options) && !('position' in options || 'positions' in options);
    check(isValid, `${name}: the argument`, options, 'options, such as {items}');
    this.name = name;
    this.setSubject = `${name}.set: `;
    const {slots} = this;
    this.features = {
      get count() {
        return slots.end;
      },
      idOf: (index) => this.idOf(index),
      indexOf: (id) => this.indexOf(id)
    };
    this.fields = new Map(Object.entries(columns));
    this.keys = [...this.fields.keys()];
    this.isShown = options.show ?? true;
    this.pickable = options.pickable ?? true;
    const defaults: Values = options.defaults ?? {};
    for (const key of this.checkItem(defaults, `${name}: defaults.`)) {
      this.column(key).initial = defaults[key];
    }
  }

  /** Whether it is drawn at all. */
  get show(): boolean {
    return this.isShown;
  }
  set show(value: boolean) {
    this.isShown = value;
    this.requestRender();
  }

  /** How many items it has. */
  get length(): number {
    return this.slots.count;
  }

  /** A sphere around all items, for `camera.viewBounds`; `undefined` while there are none. */
  abstract get boundingSphere(): BoundingSphere | undefined;

  /** Adds an item, and returns its index. */
  add(item: Item): number {
    this.checkNew(item, `${this.name}.add: `);
    const index = this.take(1);
    this.write(item, index);
    this.added(index, 1);
    return index;
  }

  /** Adds several items, and returns the index of the first. The rest follow it. */
  addMany(items: readonly Item[] | ItemArrays<Item>): number {
    const subject = `${this.name}.addMany: `;
    if (isList(items)) {
      for (const [i, item] of items.entries()) this.checkNew(item, `${subject}items[${i}].`);
      const first = this.take(items.length);
      items.forEach((item, i) => this.write(item, first + i));
      this.added(first, items.length);
      return first;
    }
    const {keys, count} = this.checkArrays(items, subject);
    this.checkRequired(items, subject);
    const first = this.take(count);
    for (const [key, column] of this.fields) {
      if (keys.includes(key)) column.setMany((items as Values)[key] as Numbers, first);
      else column.fill(column.initial, first, count);
    }
    this.added(first, count);
    return first;
  }

  /** Changes the given fields of an item. One that is `undefined` stays as it is. */
  set(index: number, changes: Partial<Item>): void {
    if (!this.has(index)) this.checkIndices(index, 1, this.setSubject);
    const keys = this.checkItem(changes, this.setSubject);
    for (const key of keys) this.column(key).fill((changes as Values)[key], index, 1);
    this.afterSet(index, 1, keys);
  }

  /** Changes the given fields of the items from `first` on. */
  setMany(arrays: ItemArrays<Item>, first = 0): void {
    const subject = `${this.name}.setMany: `;
    const {keys, count} = this.checkArrays(arrays, subject);
    this.checkIndices(first, count, subject);
    for (const key of keys) this.column(key).setMany((arrays as Values)[key] as Numbers, first);
    this.afterSet(first, count, keys);
  }

  /** A copy of an item's fields, or `undefined` if there is none at that index. */
  get(index: number): Required<Item> | undefined {
    if (!this.has(index)) return undefined;
    const entries = [...this.fields].map(([key, column]) => [key, column.get(index)]);
    return {...Object.fromEntries(entries), id: this.idOf(index)};
  }

  /** Whether there is an item at an index. */
  has(index: number): boolean {
    return this.slots.has(index);
  }

  /** The index of an item with that id, or -1. */
  indexOf(id: unknown): number {
    const ids = this.column('id');
    if (!this.indexById) {
      this.indexById = new Map();
      this.noteIds(0, this.slots.end);
    }
    const index = this.indexById.get(id);
    if (index === undefined) {
      return this.has(id as number) && ids.get(id as number) === undefined ? (id as number) : -1;
    }
    if (this.has(index) && Object.is(ids.get(index), id)) return index;
    // That item has another id by now, and a second may still have this one.
    this.indexById = undefined;
    return this.indexOf(id);
  }

  /** The indices of its items, rising. */
  *indices(): IterableIterator<number> {
    for (let index = 0; index < this.slots.end; index++) if (this.has(index)) yield index;
  }

  /** Removes an item in constant time, and returns whether there was one. */
  remove(index: number): boolean {
    if (!this.has(index)) return false;
    this.slots.release(index);
    this.onRemove(index);
    if (this.indexById?.has(this.column('id').get(index))) this.indexById = undefined;
    for (const column of this.fields.values()) column.release(index);
    this.requestRender();
    return true;
  }

  /** Removes all items, and frees their memory. */
  clear(): void {
    this.slots.clear();
    this.reserve();
    this.indexById = undefined;
    this.onClear();
    this.requestRender();
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    this.onEdit = frameState.requestRender;
    return this.show && this.length > 0 ? this.draw(frameState) : undefined;
  }

  /** @internal What a pick gives for an item. */
  idOf(index: number): unknown {
    return this.column('id').get(index) ?? index;
  }

  /** @internal Asks the scene that last drew it for a frame. */
  protected requestRender(): void {
    this.onEdit?.();
  }

  /** @internal The columns hold the new items already. */
  protected abstract onAdd(first: number, count: number): void;
  /** @internal */
  protected abstract onChange(first: number, count: number, keys: readonly (keyof Item)[]): void;
  /** @internal The columns still hold the item. */
  protected abstract onRemove(index: number): void;
  /** @internal */
  protected abstract onClear(): void;
  /** @internal Called only while it is shown and has items. */
  protected abstract draw(frameState: FrameState): readonly Command[] | undefined;

  private column(key: string): Column {
    return this.fields.get(key) as Column;
  }

  private take(count: number): number {
    const first = this.slots.take(count);
    if (this.slots.taken.length > this.capacity) this.reserve();
    return first;
  }

  private reserve(): void {
    this.capacity = this.slots.taken.length;
    for (const column of this.fields.values()) column.reserve(this.capacity);
  }

  private write(item: object, index: number): void {
    for (const [key, column] of this.fields) {
      column.fill((item as Values)[key] ?? column.initial, index, 1);
    }
  }

  private added(first: number, count: number): void {
    this.noteIds(first, count);
    if (count > 0) this.onAdd(first, count);
    this.requestRender();
  }

  private afterSet(first: number, count: number, keys: string[]): void {
    if (this.indexById && keys.includes('id')) this.noteIds(first, count);
    if (count > 0 && keys.length > 0) this.onChange(first, count, keys as (keyof Item)[]);
    this.requestRender();
  }

  private noteIds(first: number, count: number): void {
    for (let index = first; this.indexById && index < first + count; index++) {
      const id = this.column('id').get(index);
      if (id !== undefined) this.indexById.set(id, index);
    }
  }

  /** The keys that have a value, each of which names a field. */
  private keysOf(values: object, subject: string): string[] {
    if (!isRecord(values)) {
      const fields = `an object with some of ${this.keys.join(', ')}`;
      check(false, `${subject.replace(/(: |\.)$/, '')}: what is given`, values, fields);
    }
    const keys = Object.keys(values);
    let hasGaps = false;
    for (const key of keys) {
      if ((values as Values)[key] === undefined) hasGaps = true;
      else if (!this.fields.has(key)) {
        throw new RangeError(`${subject}${key} is not a field. Use ${this.keys.join(', ')}.`);
      }
    }
    return hasGaps ? keys.filter((key) => (values as Values)[key] !== undefined) : keys;
  }

  private checkItem(item: object, subject: string): string[] {
    const keys = this.keysOf(item, subject);
    for (const key of keys) this.column(key).check((item as Values)[key], subject + key);
    return keys;
  }

  private checkNew(item: object, subject: string): void {
    this.checkItem(item, subject);
    this.checkRequired(item, subject);
  }

  private checkRequired(values: object, subject: string): void {
    for (const [key, {required, initial}] of this.fields) {
      if (!required || ((values as Values)[key] ?? initial) !== undefined) continue;
      throw new TypeError(`${subject}${key} is missing. Every item needs one.`);
    }
  }

  private checkArrays(arrays: object, subject: string): {keys: string[]; count: number} {
    const keys = this.keysOf(arrays, subject);
    const counts = keys.map((key) => {
      const values = (arrays as Values)[key];
      const isArray = Array.isArray(values) || ArrayBuffer.isView(values);
      check(isArray, subject + key, values, 'an array with a value for each item');
      return this.column(key).checkMany(values as Numbers, subject + key);
    });
    const odd = counts.findIndex((count) => count !== counts[0]);
    if (odd < 0) return {keys, count: counts[0] ?? 0};
    throw new RangeError(
      `${subject}${keys[0]} is for ${counts[0]} items and ${keys[odd]} for ${counts[odd]}. ` +
        'Give each array a value for every item.'
    );
  }

  private checkIndices(first: number, count: number, subject: string): void {
    const {taken, end} = this.slots;
    if (count === 0 || (this.length === end && this.has(first) && first + count <= end)) return;
    const gap = this.has(first) ? taken.subarray(first, first + count).indexOf(0) : 0;
    if (gap < 0 && first + count <= taken.length) return;
    const index = gap === 0 ? first : gap < 0 ? taken.length : first + gap;
    throw new RangeError(
      `${subject}there is no item at ${describe(index)}. Use the index that \`add\` gave, ` +
        'or `indexOf(id)`.'
    );
  }
}

function isRecord(value: unknown): boolean {
  return (
    typeof value === 'object' && !!value && !Array.isArray(value) && !ArrayBuffer.isView(value)
  );
}

function isList<Item>(items: readonly Item[] | ItemArrays<Item>): items is readonly Item[] {
  return Array.isArray(items);
}
