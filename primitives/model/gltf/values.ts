import type {NumberArray} from '../decoders/jobs';

/** The elements of an accessor, packed. */
export interface Values {
  readonly data: NumberArray;
  /** Numbers an element. */
  readonly size: number;
  /** Whether whole numbers stand for fractions of their type's range. */
  readonly normalized: boolean;
}

export function countOf({data, size}: Values): number {
  return data.length / size;
}

/** A plain loop, as `every` takes several times as long. */
export function isAllFinite(numbers: Float32Array): boolean {
  for (let i = 0; i < numbers.length; i++) if (!Number.isFinite(numbers[i])) return false;
  return true;
}

/** What a stored number is multiplied by. */
export function unitOf({data, normalized}: Values): number {
  if (!normalized || data instanceof Float32Array) return 1;
  const isSigned = [Int8Array, Int16Array, Int32Array].some((Type) => data instanceof Type);
  return 1 / (2 ** (8 * data.BYTES_PER_ELEMENT - Number(isSigned)) - 1);
}

/** The numbers that the values stand for. Floats are not copied. */
export function toFloats(values: Values): Float32Array {
  const {data, normalized} = values;
  if (data instanceof Float32Array) return data;
  const floats = new Float32Array(data);
  if (!normalized) return floats;
  const unit = unitOf(values);
  for (let i = 0; i < floats.length; i++) floats[i] = Math.max(floats[i] * unit, -1);
  return floats;
}

/** The elements at the given indices, in their order. */
export function gather({data, size, normalized}: Values, indices: Uint32Array): Values {
  const Type = data.constructor as new (length: number) => NumberArray;
  const gathered = new Type(indices.length * size);
  for (let at = 0; at < indices.length; at++) {
    for (let i = 0; i < size; i++) gathered[at * size + i] = data[indices[at] * size + i];
  }
  return {data: gathered, size, normalized};
}
