import {describe} from '../../streaming/checks';

const SMALL_TYPES = {
  INT8: Int8Array,
  UINT8: Uint8Array,
  INT16: Int16Array,
  UINT16: Uint16Array,
  INT32: Int32Array,
  UINT32: Uint32Array,
  FLOAT32: Float32Array,
  FLOAT64: Float64Array
};

/** What 3D Tiles 1.0 calls them. */
const OLD_NAMES: Record<string, keyof typeof SMALL_TYPES> = {
  BYTE: 'INT8',
  UNSIGNED_BYTE: 'UINT8',
  SHORT: 'INT16',
  UNSIGNED_SHORT: 'UINT16',
  INT: 'INT32',
  UNSIGNED_INT: 'UINT32',
  FLOAT: 'FLOAT32',
  DOUBLE: 'FLOAT64'
};

const SIZES = {SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16};

export type NumberList = InstanceType<(typeof SMALL_TYPES)[keyof typeof SMALL_TYPES]>;

interface ListType<List> {
  new (buffer: ArrayBuffer): List;
  readonly BYTES_PER_ELEMENT: number;
}

/** How many numbers an element of a type has. */
export function sizeOf(type: string | undefined, subject: string): number {
  if (Object.hasOwn(SIZES, type ?? '')) return SIZES[type as keyof typeof SIZES];
  throw new Error(`${subject} has the unknown type ${describe(type)}`);
}

/** The copy is aligned wherever the bytes lie, and does not keep the rest of the file alive. */
function copyOf<List>(
  Type: ListType<List>,
  bytes: Uint8Array,
  length: number,
  subject: string
): List {
  const byteLength = length * Type.BYTES_PER_ELEMENT;
  if (!(byteLength <= bytes.length)) {
    throw new Error(`${subject} needs ${byteLength} bytes, and only ${bytes.length} are there`);
  }
  return new Type(new Uint8Array(bytes.subarray(0, byteLength)).buffer);
}

/** The first `length` numbers in some bytes. */
export function readNumbers(
  bytes: Uint8Array,
  componentType: string | undefined,
  length: number,
  subject: string
): NumberList {
  const name = OLD_NAMES[componentType ?? ''] ?? componentType;
  if (!Object.hasOwn(SMALL_TYPES, name)) {
    throw new Error(`${subject} has the unknown component type ${describe(componentType)}`);
  }
  return copyOf<NumberList>(SMALL_TYPES[name], bytes, length, subject);
}

/** As `readNumbers`, with the 64-bit integers of 3D Tiles 1.1. */
export function readWideNumbers(
  ...[bytes, componentType, length, subject]: Parameters<typeof readNumbers>
): NumberList | BigInt64Array | BigUint64Array {
  if (componentType === 'INT64')
    return copyOf<BigInt64Array>(BigInt64Array, bytes, length, subject);
  if (componentType === 'UINT64') {
    return copyOf<BigUint64Array>(BigUint64Array, bytes, length, subject);
  }
  return readNumbers(bytes, componentType, length, subject);
}

/** Reads elements of `size` numbers each: a number, or else an array. */
export function elementsOf(
  numbers: ArrayLike<number | bigint>,
  size: number
): (index: number) => unknown {
  if (size === 1) return (index) => numbers[index];
  return (index) => Array.from({length: size}, (_, i) => numbers[index * size + i]);
}

export function bitAt(bytes: Uint8Array, index: number): boolean {
  return ((bytes[Math.floor(index / 8)] >> (index % 8)) & 1) === 1;
}
