import type {
  BoundingSphere,
  Color,
  Command,
  Features,
  FrameState,
  Numbers,
  Primitive
} from 'farplane';
import {describe} from '../../streaming/checks';
import {booleanColumn, colorColumn, ValueColumn, type Column} from './columns';
import {Fields} from './fields';
import {IdIndex} from './id-index';
import {checkOptions} from './options';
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
  private readonly fields: Fields;
  private readonly ids: Column;
  private readonly idIndex: IdIndex;
  private readonly setSubject: string;
  private capacity = 0;
  private isShown: boolean;
  private frameState: FrameState | undefined;

  /** @internal A subclass adds `options.items` itself, once its own fields are there. */
  protected constructor(
    name: string,
    columns: Record<keyof Item, Column>,
    options: CollectionOptions<Item>,
    ownOptions: readonly string[] = []
  ) {
    checkOptions(name, options, columns, ownOptions);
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
    this.fields = new Fields(columns);
    this.ids = columns.id;
    this.idIndex = new IdIndex(columns.id, slots);
    this.isShown = options.show ?? true;
    this.pickable = options.pickable ?? true;
    this.fields.setDefaults(options.defaults ?? {}, `${name}: defaults.`);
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
  get size(): number {
    return this.slots.count;
  }

  /** A sphere around all items, for `camera.viewBounds`; `undefined` while there are none. */
  abstract get boundingSphere(): BoundingSphere | undefined;

  /** Adds an item, and returns its index. */
  add(item: Item): number {
    return this.addItems([item], () => `${this.name}.add: `);
  }

  /** Adds several items, and returns the index of the first. The rest follow it. */
  addMany(items: readonly Item[] | ItemArrays<Item>): number {
    const subject = `${this.name}.addMany: `;
    if (isList(items)) return this.addItems(items, (i) => `${subject}items[${i}].`);
    const {keys, count} = this.fields.checkArrays(items, subject);
    this.fields.checkRequired(keys, subject);
    const first = this.take(count);
    this.fields.fillDefaults(first, count, keys);
    this.fields.writeArrays(items, keys, first);
    return this.afterAdd(first, count);
  }

  /** Changes the given fields of an item. One that is `undefined` stays as it is. */
  set(index: number, changes: Partial<Item>): void {
    if (!this.has(index)) this.checkIndices(index, 1, this.setSubject);
    const keys = this.fields.checkItem(changes, this.setSubject);
    this.fields.writeItem(changes, keys, index);
    this.afterSet(index, 1, keys);
  }

  /** Changes the given fields of the items from `first` on. */
  setMany(arrays: ItemArrays<Item>, first = 0): void {
    const subject = `${this.name}.setMany: `;
    const {keys, count} = this.fields.checkArrays(arrays, subject);
    this.checkIndices(first, count, subject);
    if (count === 0) return;
    this.fields.writeArrays(arrays, keys, first);
    this.afterSet(first, count, keys);
  }

  /** A copy of an item's fields, or `undefined` if there is none at that index. */
  get(index: number): Required<Item> | undefined {
    if (!this.has(index)) return undefined;
    return {...this.fields.read(index), id: this.idOf(index)} as Required<Item>;
  }

  /** Whether there is an item at an index. */
  has(index: number): boolean {
    return this.slots.has(index);
  }

  /** The index of an item with that id, or -1. */
  indexOf(id: unknown): number {
    return this.idIndex.find(id);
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
    for (const column of this.fields.all) column.release(index);
    this.idIndex.trim();
    this.requestRender();
    return true;
  }

  /** Removes all items, and frees their memory. */
  clear(): void {
    this.slots.clear();
    this.reserve();
    this.idIndex.trim();
    this.onClear();
    this.requestRender();
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    this.frameState = frameState;
    return this.show && this.size > 0 ? this.draw(frameState) : undefined;
  }

  /** @internal What a pick gives for an item. */
  idOf(index: number): unknown {
    return this.ids.get(index) ?? index;
  }

  /** @internal Asks the scene that last drew it for a frame. */
  protected requestRender(): void {
    this.frameState?.requestRender();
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

  private take(count: number): number {
    const first = this.slots.take(count);
    if (this.slots.taken.length > this.capacity) this.reserve();
    return first;
  }

  private reserve(): void {
    this.capacity = this.slots.taken.length;
    for (const column of this.fields.all) column.reserve(this.capacity);
  }

  private addItems(items: readonly Item[], subjectOf: (i: number) => string): number {
    const {fields} = this;
    const given = Array.from(items, (item, i) => {
      const keys = fields.checkItem(item, subjectOf(i));
      fields.checkRequired(keys, subjectOf(i));
      return keys;
    });
    const first = this.take(items.length);
    fields.fillDefaults(first, items.length);
    items.forEach((item, i) => fields.writeItem(item, given[i], first + i));
    return this.afterAdd(first, items.length);
  }

  private afterAdd(first: number, count: number): number {
    this.idIndex.note(first, count);
    if (count > 0) this.onAdd(first, count);
    this.requestRender();
    return first;
  }

  private afterSet(first: number, count: number, keys: string[]): void {
    if (keys.includes('id')) {
      this.idIndex.note(first, count);
      this.idIndex.trim();
    }
    if (keys.length > 0) this.onChange(first, count, keys as (keyof Item)[]);
    this.requestRender();
  }

  private checkIndices(first: number, count: number, subject: string): void {
    const {taken, end} = this.slots;
    if (count === 0 || (this.size === end && this.has(first) && first + count <= end)) return;
    const gap = this.has(first) ? taken.subarray(first, first + count).indexOf(0) : 0;
    if (gap < 0 && first + count <= taken.length) return;
    const index = gap === 0 ? first : gap < 0 ? taken.length : first + gap;
    throw new RangeError(
      `${subject}there is no item at ${describe(index)}. Use the index that \`add\` gave, ` +
        'or `indexOf(id)`.'
    );
  }
}

function isList<Item>(items: readonly Item[] | ItemArrays<Item>): items is readonly Item[] {
  return Array.isArray(items);
}
