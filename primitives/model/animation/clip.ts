/** The keys of one property of one node. */
export interface Channel {
  /** Where its `size` numbers lie in a pose's values. */
  readonly at: number;
  readonly size: number;
  readonly isRotation: boolean;
  readonly interpolation: 'STEP' | 'LINEAR' | 'CUBICSPLINE';
  readonly times: Float32Array;
  /** For a spline, each key is an in-tangent, a value and an out-tangent. */
  readonly values: Float32Array;
}

/** One of a file's animations. All copies of a model share it. */
export interface Clip {
  readonly name: string;
  readonly duration: number;
  readonly channels: readonly Channel[];
}

/** Closer rotations are mixed in a straight line, as their sine is too small to divide by. */
const NEARLY_PARALLEL = 0.999999;

/** The last key that is not after the time, or the first. */
function keyAt(times: Float32Array, time: number): number {
  let low = 0;
  for (let high = times.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Writes a channel's value at a time. Before its first key and after its last, it holds still. */
export function sample(channel: Channel, time: number, result: Float64Array): void {
  const {size, times, values, interpolation} = channel;
  const key = keyAt(times, time);
  const isSpline = interpolation === 'CUBICSPLINE';
  const from = isSpline ? (key * 3 + 1) * size : key * size;
  if (interpolation === 'STEP' || key === times.length - 1 || time <= times[key]) {
    for (let i = 0; i < size; i++) result[i] = values[from + i];
    return;
  }

  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  const to = from + (isSpline ? 3 : 1) * size;
  if (isSpline) {
    const arrival = t * t * (3 - 2 * t);
    const leaving = span * t * (1 - t) * (1 - t);
    const entering = span * t * t * (t - 1);
    for (let i = 0; i < size; i++) {
      const slopes = leaving * values[from + size + i] + entering * values[to - size + i];
      result[i] = (1 - arrival) * values[from + i] + arrival * values[to + i] + slopes;
    }
    return;
  }

  let before = 1 - t;
  let after = t;
  if (channel.isRotation) {
    let cosine = 0;
    for (let i = 0; i < 4; i++) cosine += values[from + i] * values[to + i];
    if (Math.abs(cosine) < NEARLY_PARALLEL) {
      const angle = Math.acos(Math.abs(cosine));
      const sine = Math.sin(angle);
      before = Math.sin(before * angle) / sine;
      after = Math.sin(after * angle) / sine;
    }
    // A quaternion and its negative are the same rotation, and the nearer one is the short way.
    if (cosine < 0) after = -after;
  }
  for (let i = 0; i < size; i++) result[i] = before * values[from + i] + after * values[to + i];
}
