import {isNumbers, type Numbers} from './numbers';
import {checkInteger, describe} from './options';

/** The arrays that a GPU reads as they are. Any other becomes a `Float32Array`. */
export type AttributeArray = VertexAttribute['data'];

/** Values for each vertex. */
export interface VertexAttribute {
  readonly data: Float32Array | Uint8Array | Int8Array | Uint16Array | Int16Array;
  /** Components a vertex, 1 to 4. */
  readonly size: number;
  /** Whether whole numbers are read as fractions of their type's range. */
  readonly normalized: boolean;
}

/** A custom attribute: bare values, whose size follows from the vertex count, or a description. */
export type VertexAttributeOptions = Numbers | {data: Numbers; size?: number; normalized?: boolean};

function toAttributeArray(data: Numbers): AttributeArray {
  if (data instanceof Uint8ClampedArray) {
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  }
  const isReadable = [Float32Array, Uint8Array, Int8Array, Uint16Array, Int16Array].some(
    (type) => data instanceof type
  );
  return isReadable ? (data as AttributeArray) : Float32Array.from(data);
}

/** Checks an attribute against the vertex count, and against the sizes that its role allows. */
export function createAttribute(
  subject: string,
  options: VertexAttributeOptions,
  vertexCount: number,
  sizes: readonly number[]
): VertexAttribute {
  const described: Exclude<VertexAttributeOptions, Numbers> = isNumbers(options)
    ? {data: options}
    : options;
  const {data, size, normalized = false} = described ?? {};
  if (!isNumbers(data)) {
    throw new TypeError(`${subject} is ${describe(data)}. Use a flat array of numbers.`);
  }
  const allowed = size === undefined ? sizes : [checkInteger(`${subject}: size`, size, 1, 4)];
  const fitting = allowed.find((candidate) => candidate * vertexCount === data.length);
  if (fitting === undefined) {
    throw new RangeError(
      `${subject} has ${data.length} values for ${vertexCount} vertices. ` +
        `Give ${allowed.join(' or ')} for each vertex.`
    );
  }
  const array = toAttributeArray(data);
  return {data: array, size: fitting, normalized: normalized && !(array instanceof Float32Array)};
}
