import type {NumberList} from '../metadata/numbers';
import type {Table} from './table';

const QUANTIZED_RANGE = 65_535;

/** Unit vectors from pairs of whole numbers up to `range`, which lie on an unfolded octahedron. */
export function decodeOctahedral(pairs: ArrayLike<number>, range: number): Float32Array {
  const vectors = new Float32Array((pairs.length / 2) * 3);
  for (let from = 0, to = 0; from < pairs.length; from += 2, to += 3) {
    let x = (2 * pairs[from]) / range - 1;
    let y = (2 * pairs[from + 1]) / range - 1;
    const z = 1 - Math.abs(x) - Math.abs(y);
    const fold = Math.max(-z, 0);
    x += x < 0 ? fold : -fold;
    y += y < 0 ? fold : -fold;
    const length = Math.sqrt(x * x + y * y + z * z);
    vectors[to] = x / length;
    vectors[to + 1] = y / length;
    vectors[to + 2] = z / length;
  }
  return vectors;
}

/**
 * The positions of points or instances, from an origin in the tile's space. A quantized volume may
 * be an Earth's radius away, so its offset goes into the origin and not into any float32.
 */
export function readPositions(
  table: Table,
  count: number,
  decoded?: NumberList
): {positions: NumberList; origin: number[]} {
  const origin = table.vector('RTC_CENTER') ?? [0, 0, 0];
  const plain = decoded ?? table.numbers('POSITION', 'FLOAT32', 3 * count);
  if (plain) return {positions: plain, origin};

  const steps = table.numbers('POSITION_QUANTIZED', 'UINT16', 3 * count);
  if (!steps) throw new Error('it has neither POSITION nor POSITION_QUANTIZED');
  const offset = table.vector('QUANTIZED_VOLUME_OFFSET');
  const scale = table.vector('QUANTIZED_VOLUME_SCALE');
  if (!offset || !scale) {
    throw new Error('POSITION_QUANTIZED needs QUANTIZED_VOLUME_OFFSET and QUANTIZED_VOLUME_SCALE');
  }
  const positions = new Float32Array(steps.length);
  for (let i = 0; i < steps.length; i++) {
    positions[i] = (steps[i] / QUANTIZED_RANGE - 0.5) * scale[i % 3];
  }
  return {positions, origin: origin.map((at, i) => at + offset[i] + scale[i] / 2)};
}
