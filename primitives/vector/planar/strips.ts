import type {Path, Region} from './path';

/** Parallel lines at `origin + k * step`: meridians (axis 0) or parallels (axis 1). */
export interface Lines {
  axis: 0 | 1;
  origin: number;
  step: number;
}

/** Strip k lies between lines k and k + 1. */
type Emit = (strip: number, chain: number[]) => void;

/** What a strip holds: whole rings, and chains that begin and end on its two borders. */
export interface Strip extends Region {
  chains: number[][];
}

/** The strip of a coordinate. One on a line belongs to the strip above. */
export function stripOf({origin, step}: Lines, value: number): number {
  const strip = Math.floor((value - origin) / step);
  if (value < origin + strip * step) return strip - 1;
  return value >= origin + (strip + 1) * step ? strip + 1 : strip;
}

export function isOnLine(lines: Lines, value: number): boolean {
  return value === lines.origin + stripOf(lines, value) * lines.step;
}

/**
 * Cuts a path wherever it crosses a line. With `breakOnTouch` a chain also ends where it only
 * touches a line, and edges along a line are left out.
 */
export function slicePath(path: Path, lines: Lines, breakOnTouch: boolean, emit: Emit): void {
  const {axis, origin, step} = lines;
  let chain: number[] | undefined;
  let strip = 0;
  for (let from = 0, to = 3; to < path.length; from = to, to += 3) {
    const start = path[from + axis];
    const end = path[to + axis];
    if (!chain) {
      let ahead = to + axis;
      strip = stripOf(lines, start);
      if (start === origin + strip * step) {
        if (breakOnTouch && end === start) continue;
        while (path[ahead] === start) ahead += 3;
        if (path[ahead] < start) strip--;
      }
      chain = [path[from], path[from + 1], path[from + 2]];
    }
    for (;;) {
      const way = end > origin + (strip + 1) * step ? 1 : end < origin + strip * step ? -1 : 0;
      if (way === 0) break;
      const line = origin + (way > 0 ? strip + 1 : strip) * step;
      const share = (line - start) / (end - start);
      const across = path[from + 1 - axis] + share * (path[to + 1 - axis] - path[from + 1 - axis]);
      const height = path[from + 2] + share * (path[to + 2] - path[from + 2]);
      const crossing = axis === 0 ? [line, across, height] : [across, line, height];
      if (line !== start) chain.push(crossing[0], crossing[1], height);
      emit(strip, chain);
      chain = crossing;
      strip += way;
    }
    chain.push(path[to], path[to + 1], path[to + 2]);
    if (breakOnTouch && (end === origin + strip * step || end === origin + (strip + 1) * step)) {
      emit(strip, chain);
      chain = undefined;
    }
  }
  if (chain) emit(strip, chain);
}

/**
 * Cuts a ring that repeats its first vertex into chains that end on lines. Where it meets no line
 * there is one chain, the ring itself. `period` is how far a ring around a pole ends from its start.
 */
export function sliceRing(ring: Path, lines: Lines, emit: Emit, period = 0): void {
  const chains: [number, number[]][] = [];
  slicePath(ring, lines, true, (strip, chain) => chains.push([strip, chain]));
  if (chains.length > 1 && !isOnLine(lines, ring[lines.axis])) {
    const [, head] = chains.shift()!;
    const [, tail] = chains[chains.length - 1];
    for (let at = 3; at < head.length; at += 3) {
      tail.push(head[at] + period, head[at + 1], head[at + 2]);
    }
  }
  for (const [strip, chain] of chains) emit(strip, chain);
}

/**
 * Joins a strip's chains into rings along its borders. Just inside a border the chains cut it into
 * stretches that are in turn outside and inside, so the sorted ends pair up, whatever the winding.
 */
export function stitch({chains, outers, holes}: Strip, axis: 0 | 1): Region {
  const ends = chains.flatMap((chain, index) =>
    [0, chain.length - 3].map((at, side) => {
      const inner = side ? at - 3 : 3;
      const along = chain[at + 1 - axis];
      const slope =
        (chain[inner + 1 - axis] - along) / Math.abs(chain[inner + axis] - chain[at + axis]);
      return {id: 2 * index + side, border: chain[at + axis], along, slope};
    })
  );
  ends.sort((a, b) => a.border - b.border || a.along - b.along || a.slope - b.slope);
  const partners = new Array<number>(ends.length);
  ends.forEach(({id}, rank) => (partners[id] = ends[rank ^ 1].id));

  const used = new Array<boolean>(chains.length).fill(false);
  for (let first = 0; first < chains.length; first++) {
    if (used[first]) continue;
    const ring: number[] = [];
    for (let end = 2 * first; !used[end >> 1]; end = partners[end ^ 1]) {
      const chain = chains[end >> 1];
      used[end >> 1] = true;
      for (let i = 0; i < chain.length; i += 3) {
        const at = end & 1 ? chain.length - 3 - i : i;
        ring.push(chain[at], chain[at + 1], chain[at + 2]);
      }
    }
    ring.push(ring[0], ring[1], ring[2]);
    outers.push(ring);
  }
  return {outers, holes};
}

/** Cuts a region, whose rings repeat their first vertex, into one region for each strip. */
export function sliceRegion(region: Region, lines: Lines): Region[] {
  const strips = new Map<number, Strip>();
  for (const role of ['outers', 'holes'] as const) {
    for (const ring of region[role]) {
      sliceRing(ring, lines, (index, chain) => {
        let strip = strips.get(index);
        if (!strip) strips.set(index, (strip = {chains: [], outers: [], holes: []}));
        strip[isOnLine(lines, chain[lines.axis]) ? 'chains' : role].push(chain);
      });
    }
  }
  return Array.from(strips.values(), (strip) => stitch(strip, lines.axis));
}
