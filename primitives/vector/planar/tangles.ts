import type {Path} from './path';

/** Up to this many edges are tested against each other: all of a small ring, some of a large one. */
const SAMPLED_EDGES = 40;
/** Rounding leaves a few tiny loops in real coastlines, which ear clipping takes in its stride. */
const HARMLESS_LOOPS = 6;

const sample: number[] = [];

/** Twice the area of the sampled edge at `edge` with the sampled point at `point`. */
function side(edge: number, point: number): number {
  const [x, y] = [sample[edge], sample[edge + 1]];
  return (
    (sample[edge + 2] - x) * (sample[point + 1] - y) - (sample[edge + 3] - y) * (sample[point] - x)
  );
}

function sampledEdgesCross(rings: readonly Path[]): boolean {
  const count = rings.reduce((sum, ring) => sum + ring.length / 3 - 1, 0);
  const stride = Math.ceil(count / SAMPLED_EDGES);
  let length = 0;
  let skip = 0;
  for (const ring of rings) {
    let at = skip;
    for (; at + 3 < ring.length; at += 3 * stride) {
      sample[length++] = ring[at];
      sample[length++] = ring[at + 1];
      sample[length++] = ring[at + 3];
      sample[length++] = ring[at + 4];
    }
    skip = at + 3 - ring.length;
  }
  for (let a = 4; a < length; a += 4) {
    for (let b = 0; b < a; b += 4) {
      if (side(a, b) * side(a, b + 2) < 0 && side(b, a) * side(b, a + 2) < 0) return true;
    }
  }
  return false;
}

/** How often the direction of travel goes full circle: once, in a ring that does not cross itself. */
function countLoops(ring: Path): number {
  let loops = 0;
  let lastX = 0;
  let lastY = 0;
  for (let to = 3; to < ring.length; to += 3) {
    const x = ring[to] - ring[to - 3];
    const y = ring[to + 1] - ring[to - 2];
    if (y === 0) continue;
    if (y * lastY < 0) loops += Math.sign(lastX * y - lastY * x) / 2;
    lastX = x;
    lastY = y;
  }
  return Math.abs(loops);
}

/**
 * Whether closed rings are seen to cross, by tests that take linear time. Ear clipping fills such
 * rings wrongly, and can take cubic time over it.
 */
export function looksTangled(rings: readonly Path[]): boolean {
  return sampledEdgesCross(rings) || rings.some((ring) => countLoops(ring) > HARMLESS_LOOPS);
}
