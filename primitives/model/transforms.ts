// Affine matrices in flat arrays. Thousands are made in a frame, so nothing here allocates.

/** Where each of a node's values lies in a pose, from the node's first. */
export const TRANSLATION = 0;
export const ROTATION = 3;
export const SCALE = 7;
export const WEIGHTS = 10;

export const IDENTITY = /* @__PURE__ */ Float64Array.of(
  1,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  1
);

type Matrix = Float64Array | number[];

/** Writes the matrix that scales, then rotates, then translates by the values from `at` on. */
export function composeMatrix(values: Float64Array, at: number, result: Float64Array): void {
  const x = values[at + ROTATION];
  const y = values[at + ROTATION + 1];
  const z = values[at + ROTATION + 2];
  const w = values[at + ROTATION + 3];
  // Dividing here makes up for a quaternion that is not quite of unit length.
  const two = 2 / (x * x + y * y + z * z + w * w || 1);
  const scaleX = values[at + SCALE];
  const scaleY = values[at + SCALE + 1];
  const scaleZ = values[at + SCALE + 2];
  result[0] = scaleX * (1 - two * (y * y + z * z));
  result[1] = scaleX * two * (x * y + z * w);
  result[2] = scaleX * two * (x * z - y * w);
  result[4] = scaleY * two * (x * y - z * w);
  result[5] = scaleY * (1 - two * (x * x + z * z));
  result[6] = scaleY * two * (y * z + x * w);
  result[8] = scaleZ * two * (x * z + y * w);
  result[9] = scaleZ * two * (y * z - x * w);
  result[10] = scaleZ * (1 - two * (x * x + y * y));
  for (let i = 0; i < 3; i++) result[12 + i] = values[at + TRANSLATION + i];
  result[3] = result[7] = result[11] = 0;
  result[15] = 1;
}

/** `left` times `right`. The result may be `right`, but not `left`. */
export function multiply<Result extends Matrix>(
  result: Result,
  left: ArrayLike<number>,
  right: ArrayLike<number>
): Result {
  for (let at = 0; at < 16; at += 4) {
    const x = right[at];
    const y = right[at + 1];
    const z = right[at + 2];
    result[at] = left[0] * x + left[4] * y + left[8] * z;
    result[at + 1] = left[1] * x + left[5] * y + left[9] * z;
    result[at + 2] = left[2] * x + left[6] * y + left[10] * z;
    result[at + 3] = 0;
  }
  result[12] += left[12];
  result[13] += left[13];
  result[14] += left[14];
  result[15] = 1;
  return result;
}

export function isMirrored(m: ArrayLike<number>): boolean {
  const x = m[1] * m[6] - m[2] * m[5];
  const y = m[2] * m[4] - m[0] * m[6];
  const z = m[0] * m[5] - m[1] * m[4];
  return x * m[8] + y * m[9] + z * m[10] < 0;
}

/** The length of the longest axis. */
export function stretchOf(m: ArrayLike<number>): number {
  let most = 0;
  for (let at = 0; at < 12; at += 4) {
    most = Math.max(most, m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2]);
  }
  return Math.sqrt(most);
}
