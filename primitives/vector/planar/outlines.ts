import {needsNoCut, unwrapPolygon} from './antimeridian';
import type {Path} from './path';

/** A stretch of the antimeridian, from south to north, that some ring runs along. */
type Stretch = [south: number, north: number];

function stretchAt(ring: Path, to: number): Stretch | undefined {
  if (ring[to] !== ring[to - 3] || Math.abs(ring[to] % 360) !== 180) return undefined;
  return [Math.min(ring[to - 2], ring[to + 1]), Math.max(ring[to - 2], ring[to + 1])];
}

/** Where the rings run along the antimeridian twice: there the area was cut, and goes on. */
function findCuts(rings: readonly Path[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const ring of rings) {
    for (let to = 3; to < ring.length; to += 3) {
      const stretch = stretchAt(ring, to);
      if (stretch) stretches.push(stretch);
    }
  }
  const cuts: Stretch[] = [];
  let reached = -Infinity;
  for (const [south, north] of stretches.sort((a, b) => a[0] - b[0])) {
    const last = cuts.at(-1);
    const end = Math.min(reached, north);
    if (last && south <= last[1]) last[1] = Math.max(last[1], end);
    else if (south < end) cuts.push([south, end]);
    reached = Math.max(reached, north);
  }
  return cuts;
}

/**
 * The lines around some polygons, less the edges that only exist on a flat map: those along a pole,
 * and those where the area was cut at the antimeridian. No edge spans more than 180 degrees.
 */
export function outlinesOf(polygons: readonly (readonly Path[])[]): Path[] {
  const lines: Path[] = [];
  const awkward: Path[] = [];
  for (const rings of polygons) {
    const isPlain = rings.every(needsNoCut);
    for (const ring of isPlain ? rings : unwrapPolygon(rings).rings) {
      (isPlain ? lines : awkward).push(ring);
    }
  }
  const cuts = findCuts(awkward);
  for (const ring of awkward) {
    let line: number[] | undefined;
    for (let from = 0, to = 3; to < ring.length; from = to, to += 3) {
      const stretch = stretchAt(ring, to);
      const isCut =
        stretch && cuts.some(([south, north]) => stretch[0] < north && stretch[1] > south);
      if (isCut || Math.abs(ring[from + 1] + ring[to + 1]) === 180) {
        line = undefined;
        continue;
      }
      if (!line) lines.push((line = [ring[from], ring[from + 1], ring[from + 2]]));
      const steps = Math.ceil(Math.abs(ring[to] - ring[from]) / 120) || 1;
      for (let left = steps - 1; left >= 0; left--) {
        for (let i = 0; i < 3; i++) {
          line.push(ring[to + i] + (left / steps) * (ring[from + i] - ring[to + i]));
        }
      }
    }
  }
  return lines;
}
