import type {Numbers} from 'farplane';
import {check} from '../../streaming/checks';
import type {Column} from './columns';

type Values = Record<string, unknown>;

export function isRecord(value: unknown): boolean {
  return (
    typeof value === 'object' && !!value && !Array.isArray(value) && !ArrayBuffer.isView(value)
  );
}

/** The columns of a collection by name. A `subject` starts an error, and a field's name follows it. */
export class Fields {
  private readonly columns: Map<string, Column>;

  constructor(columns: Record<string, Column>) {
    this.columns = new Map(Object.entries(columns));
  }

  get all(): Iterable<Column> {
    return this.columns.values();
  }

  /** Returns the names of the fields that an item gives. */
  checkItem(item: object, subject: string): string[] {
    const keys = this.keysOf(item, subject);
    for (const key of keys) this.column(key).check((item as Values)[key], subject + key);
    return keys;
  }

  /** Returns the names of the fields that are given, and for how many items. */
  checkArrays(arrays: object, subject: string): {keys: string[]; count: number} {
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

  checkRequired(keys: readonly string[], subject: string): void {
    for (const [key, {required, initial}] of this.columns) {
      if (!required || initial !== undefined || keys.includes(key)) continue;
      throw new TypeError(`${subject}${key} is missing. Every item needs one.`);
    }
  }

  setDefaults(defaults: object, subject: string): void {
    for (const key of this.checkItem(defaults, subject)) {
      this.column(key).initial = (defaults as Values)[key];
    }
  }

  fillDefaults(first: number, count: number, skipped: readonly string[] = []): void {
    for (const [key, column] of this.columns) {
      // What has no default is given by each item, or was released with the one before.
      if (column.initial === undefined || skipped.includes(key)) continue;
      column.fill(column.initial, first, count);
    }
  }

  writeItem(item: object, keys: readonly string[], index: number): void {
    for (const key of keys) this.column(key).fill((item as Values)[key], index, 1);
  }

  writeArrays(arrays: object, keys: readonly string[], first: number): void {
    for (const key of keys) this.column(key).setMany((arrays as Values)[key] as Numbers, first);
  }

  read(index: number): Values {
    return Object.fromEntries([...this.columns].map(([key, column]) => [key, column.get(index)]));
  }

  private column(key: string): Column {
    return this.columns.get(key) as Column;
  }

  private keysOf(values: object, subject: string): string[] {
    const names = (): string => [...this.columns.keys()].join(', ');
    if (!isRecord(values)) {
      const owner = subject.replace(/(: |\.)$/, '');
      check(false, `${owner}: what is given`, values, `an object with some of ${names()}`);
    }
    const keys = Object.keys(values);
    let hasGaps = false;
    for (const key of keys) {
      if ((values as Values)[key] === undefined) hasGaps = true;
      else if (!this.columns.has(key)) {
        throw new RangeError(`${subject}${key} is not a field. Use ${names()}.`);
      }
    }
    return hasGaps ? keys.filter((key) => (values as Values)[key] !== undefined) : keys;
  }
}
