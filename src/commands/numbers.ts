/** A vector or matrix: one of math.gl's, a plain array or a typed array. Matrices are column-major. */
export type Numbers = ArrayLike<number>;

/** Whether the value is a plain or typed array. */
export function isNumbers(value: unknown): value is Numbers {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** The array itself where it is long enough, and otherwise a longer copy with room to spare. */
export function withCapacity<
  T extends Uint8Array | Int16Array | Int32Array | Uint32Array | Float32Array | Float64Array
>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(
    Math.max(length, array.length * 2)
  );
  grown.set(array);
  return grown;
}

/** Whether none of a matrix's entries is NaN or infinite. */
export function isFiniteMatrix(m: Numbers): boolean {
  let sum = 0;
  for (let i = 0; i < 16; i++) sum += m[i];
  return sum * 0 === 0;
}

/** Whether a matrix turns shapes inside out: its determinant is negative. */
export function isMirrored(m: Numbers): boolean {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) +
      m[1] * (m[6] * m[8] - m[4] * m[10]) +
      m[2] * (m[4] * m[9] - m[5] * m[8]) <
    0
  );
}

/** Between the first three numbers of each. */
export function squaredDistance(a: Numbers, b: Numbers): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}
