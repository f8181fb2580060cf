import {parseColor, type Color, type Numbers} from 'farplane';
import {check, describe} from '../../streaming/checks';
import {isFlat, isPlace, MAX_HEIGHT, PLACE} from './places';

/** Longitude and latitude in degrees, and height in metres above the ellipsoid (default 0). */
export type Place = Numbers;

/** One field of every item, by index. Nothing is written before all of a change has been checked. */
export interface Column<Value = unknown> {
  /** What an item has unless it says otherwise. */
  initial: Value | undefined;
  /** Whether every item has to give it. */
  readonly required: boolean;
  reserve(capacity: number): void;
  check(value: Value, subject: string): void;
  /** Checks the values of several items, and returns how many items that is. */
  checkMany(values: ArrayLike<unknown>, subject: string): number;
  get(index: number): Value;
  /** Gives `count` items the same value. */
  fill(value: Value | undefined, first: number, count: number): void;
  setMany(values: ArrayLike<unknown>, first: number): void;
  /** Lets go of what a removed item holds. */
  release(index: number): void;
}

type Packed = Float64Array | Float32Array | Uint8Array;

/** How a value becomes `width` numbers, and back. */
interface Packing<Value, Data> {
  create(length: number): Data;
  width: number;
  /** Throws for a value that is not valid. */
  pack(value: Value, subject: string): ArrayLike<number>;
  unpack(numbers: Data): Value;
  /** For a flat array of numbers: the index of the first that is not valid, or -1. */
  findInvalid(numbers: Numbers): number;
  /** What to use, for an error about a flat array. */
  cure: string;
  /** What takes a flat array's numbers to the stored ones. Default 1. */
  scaleOf?(numbers: Numbers): number;
}

/** A column in a typed array. `data` is replaced as the collection grows. */
export class PackedColumn<Value, Data extends Packed> implements Column<Value> {
  data: Data;
  readonly required: boolean;

  constructor(
    public initial: Value | undefined,
    private readonly packing: Packing<Value, Data>
  ) {
    this.data = packing.create(0);
    this.required = initial === undefined;
  }

  reserve(capacity: number): void {
    const data = this.packing.create(capacity * this.packing.width);
    data.set(this.data.subarray(0, data.length));
    this.data = data;
  }

  check(value: Value, subject: string): void {
    this.packing.pack(value, subject);
  }

  checkMany(values: ArrayLike<unknown>, subject: string): number {
    const {packing} = this;
    if (!isFlat(values)) {
      for (let i = 0; i < values.length; i++) packing.pack(values[i] as Value, `${subject}[${i}]`);
      return values.length;
    }
    if (values.length % packing.width !== 0) {
      throw new RangeError(
        `${subject} has ${values.length} numbers. Give ${packing.width} for each item.`
      );
    }
    const at = packing.findInvalid(values);
    check(at < 0, `${subject}[${at}]`, values[at], packing.cure);
    return values.length / packing.width;
  }

  get(index: number): Value {
    const {width} = this.packing;
    return this.packing.unpack(this.data.subarray(index * width, (index + 1) * width) as Data);
  }

  fill(value: Value | undefined, first: number, count: number): void {
    const {data} = this;
    const {width} = this.packing;
    const numbers = this.packing.pack(value as Value, '');
    for (let at = first * width; at < (first + count) * width; at += width) {
      for (let i = 0; i < width; i++) data[at + i] = numbers[i];
    }
  }

  setMany(values: ArrayLike<unknown>, first: number): void {
    if (!isFlat(values)) {
      for (let i = 0; i < values.length; i++) this.fill(values[i] as Value, first + i, 1);
      return;
    }
    const start = first * this.packing.width;
    const scale = this.packing.scaleOf?.(values) ?? 1;
    if (scale === 1) return this.data.set(values, start);
    for (let i = 0; i < values.length; i++) this.data[start + i] = Math.round(values[i] * scale);
  }

  release(): void {}
}

/** A column of any values, such as ids, texts or lists of places. They are kept, not copied. */
export class ValueColumn<Value> implements Column<Value> {
  private values: (Value | undefined)[] = [];

  constructor(
    public initial: Value | undefined,
    readonly check: (value: Value, subject: string) => void = () => {},
    readonly required = false
  ) {}

  reserve(capacity: number): void {
    if (capacity === 0) this.values = [];
  }

  checkMany(values: ArrayLike<unknown>, subject: string): number {
    for (let i = 0; i < values.length; i++) this.check(values[i] as Value, `${subject}[${i}]`);
    return values.length;
  }

  get(index: number): Value {
    return this.values[index] as Value;
  }

  fill(value: Value | undefined, first: number, count: number): void {
    for (let i = first; i < first + count; i++) this.values[i] = value;
  }

  setMany(values: ArrayLike<unknown>, first: number): void {
    for (let i = 0; i < values.length; i++) this.values[first + i] = values[i] as Value;
  }

  release(index: number): void {
    // A million points without ids need no array of them.
    if (index < this.values.length) this.values[index] = undefined;
  }
}

function findOutside(numbers: Numbers, min: number, max: number): number {
  for (let i = 0; i < numbers.length; i++) {
    const value = numbers[i];
    if (!(typeof value === 'number' && value >= min && value <= max)) return i;
  }
  return -1;
}

/** Beyond this, float32 has no room. */
const HUGE = 1e30;

/** A number from `min` to `max`. */
export function numberColumn(initial: number, min = -HUGE, max = HUGE) {
  const lowest = min > -HUGE ? `a number of ${min} or more` : 'a finite number';
  const cure = max < HUGE ? `a number from ${min} to ${max}` : lowest;
  return new PackedColumn<number, Float64Array>(initial, {
    create: (length) => new Float64Array(length),
    width: 1,
    pack(value, subject) {
      check(typeof value === 'number' && value >= min && value <= max, subject, value, cure);
      return [value];
    },
    unpack: (numbers) => numbers[0],
    findInvalid: (numbers) => findOutside(numbers, min, max),
    cure
  });
}

/** As many finite numbers as `initial` has. */
export function vectorColumn(initial: number[]) {
  const width = initial.length;
  const findInvalid = (numbers: Numbers): number => findOutside(numbers, -HUGE, HUGE);
  return new PackedColumn<Numbers, Float32Array>(initial, {
    create: (length) => new Float32Array(length),
    width,
    pack(value, subject) {
      const isValid = value?.length === width && findInvalid(value) < 0;
      check(isValid, subject, value, `${width} finite numbers`);
      return value;
    },
    unpack: (numbers) => [...numbers],
    findInvalid,
    cure: 'a finite number'
  });
}

/** Stored as 0 or 1. */
export function booleanColumn(initial: boolean) {
  return new PackedColumn<boolean, Uint8Array>(initial, {
    create: (length) => new Uint8Array(length),
    width: 1,
    pack(value, subject) {
      check(typeof value === 'boolean', subject, value, 'true or false');
      return [Number(value)];
    },
    unpack: (numbers) => numbers[0] !== 0,
    findInvalid: (numbers) => findOutside(numbers, 0, 1),
    cure: '0 or 1'
  });
}

/** True, false, or left to the collection. */
export function optionalBooleanColumn() {
  return new ValueColumn<boolean | undefined>(undefined, (value, subject) =>
    check(value === undefined || typeof value === 'boolean', subject, value, 'true or false')
  );
}

/** One of some words, by default the first. It is stored as its index among them. */
export function choiceColumn<Choice extends string>(choices: readonly Choice[]) {
  const cure = `one of ${choices.map(describe).join(', ')}`;
  return new PackedColumn<Choice, Uint8Array>(choices[0], {
    create: (length) => new Uint8Array(length),
    width: 1,
    pack(value, subject) {
      check(choices.includes(value), subject, value, cure);
      return [choices.indexOf(value)];
    },
    unpack: (numbers) => choices[numbers[0]],
    findInvalid: (numbers) => (numbers.length > 0 ? 0 : -1),
    cure
  });
}

function isBytes(numbers: Numbers): boolean {
  return numbers instanceof Uint8Array || numbers instanceof Uint8ClampedArray;
}

/** Stored as four sRGB bytes. */
export function colorColumn(initial: Color) {
  return new PackedColumn<Color, Uint8Array>(initial, {
    create: (length) => new Uint8Array(length),
    width: 4,
    pack(value, subject) {
      try {
        return parseColor(value).map((channel) => Math.round(channel * 255));
      } catch (cause) {
        const cure = 'Use a CSS colour, or [r, g, b, a?] from 0 to 1.';
        throw new TypeError(`${subject} is ${describe(value)}. ${cure}`, {cause});
      }
    },
    unpack: (numbers) => Array.from(numbers, (byte) => byte / 255),
    findInvalid: (numbers) => (isBytes(numbers) ? -1 : findOutside(numbers, 0, 1)),
    scaleOf: (numbers) => (isBytes(numbers) ? 1 : 255),
    cure: 'a number from 0 to 1, or a Uint8Array for 0 to 255'
  });
}

/** More turns than any track makes. */
const MAX_LONGITUDE = 1e9;

/** The index of the first number in a flat array that is not part of a place, or -1. */
export function findInvalidPlace(numbers: Numbers, start = 0, end = numbers.length): number {
  const isTyped = ArrayBuffer.isView(numbers);
  const at = isTyped ? -1 : findOutside(numbers, -Infinity, Infinity);
  if (at >= 0) return at;
  for (let i = start; i < end; i += 3) {
    if (!(Math.abs(numbers[i]) <= MAX_LONGITUDE)) return i;
    if (!(Math.abs(numbers[i + 1]) <= 90)) return i + 1;
    if (!(Math.abs(numbers[i + 2]) <= MAX_HEIGHT)) return i + 2;
  }
  return -1;
}

/** Writes a place at `at`, unless it is not one. Returns whether it is. */
export function writePlace(place: Place | undefined, target: Float64Array, at: number): boolean {
  if (typeof place !== 'object' || !place) return false;
  const longitude = place[0];
  const latitude = place[1];
  const height = place.length > 2 ? (place[2] ?? 0) : 0;
  if (!isPlace(longitude, latitude, height, MAX_LONGITUDE)) return false;
  target[at] = longitude;
  target[at + 1] = latitude;
  target[at + 2] = height;
  return true;
}

/** Longitude, latitude and height. Every item has to give one. */
export function placeColumn() {
  const place = new Float64Array(3);
  return new PackedColumn<Place, Float64Array>(undefined, {
    create: (length) => new Float64Array(length),
    width: 3,
    pack(value, subject) {
      check(writePlace(value, place, 0), subject, value, PLACE);
      return place;
    },
    unpack: (numbers) => [...numbers],
    findInvalid: findInvalidPlace,
    cure: PLACE
  });
}
