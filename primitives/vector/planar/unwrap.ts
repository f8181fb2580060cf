import {rangeOf, type Path} from './path';

/** About a centimetre: what rounding leaves between a vertex and the antimeridian or a pole. */
const SNAP = 1e-7;
/** A gap at the antimeridian this many times taller than wide is a map's margin, not a shape. */
const MARGIN_ASPECT = 500;

/** A copy with no repeated vertex, in which what is nearly on the antimeridian or a pole is on it. */
function tidy(path: Path): number[] {
  const tidied: number[] = [];
  for (let at = 0; at < path.length; at += 3) {
    const seam = 360 * Math.floor(path[at] / 360) + 180;
    const x = Math.abs(path[at] - seam) < SNAP ? seam : path[at];
    const y = Math.abs(path[at + 1]) > 90 - SNAP ? 90 * Math.sign(path[at + 1]) : path[at + 1];
    const last = tidied.length - 3;
    const repeats =
      last >= 0 &&
      x === tidied[last] &&
      y === tidied[last + 1] &&
      path[at + 2] === tidied[last + 2];
    if (!repeats) tidied.push(x, y, path[at + 2]);
  }
  return tidied;
}

/** A tidy copy that ends on its first vertex. */
export function closeRing(ring: Path): number[] {
  const closed = tidy(ring);
  const last = closed.length - 3;
  if (last > 0 && closed[last] === closed[0] && closed[last + 1] === closed[1])
    closed.length = last;
  if (last >= 0) closed.push(closed[0], closed[1], closed[2]);
  return closed;
}

/**
 * Whether the edge that ends at `to` runs the whole width of the map, as the side of a band or a
 * mask does. Read the short way, it would make the path double back along the antimeridian.
 */
function spansTheMap(path: Path, to: number, isRing: boolean): boolean {
  const from = to - 3;
  const gap = Math.abs(360 - Math.abs(path[to] - path[from]));
  if (path.length === 6) return gap === 0;
  const before = from > 0 ? from - 3 : isRing ? path.length - 6 : to;
  const after = to + 3 < path.length ? to + 3 : isRing ? 3 : from;
  const legOf = (corner: number, other: number): number =>
    Math.abs(path[other] - path[corner]) <= gap ? path[other + 1] - path[corner + 1] : 0;
  const [first, second] = [legOf(from, before), legOf(to, after)];
  if (before === to || after === from) return gap === 0 && (first !== 0 || second !== 0);
  return first * second > 0 && gap * MARGIN_ASPECT <= Math.min(Math.abs(first), Math.abs(second));
}

/** Shifts longitudes by whole turns, in place, so that each edge takes the short way. */
function takeShortWays(path: number[], isRing: boolean): void {
  const turnsAt = new Map<number, number>();
  let poleEdge = 0;
  let total = 0;
  for (let to = 3; to < path.length; to += 3) {
    if (Math.abs(path[to + 1]) === 90 && path[to - 2] === path[to + 1]) poleEdge = to;
    const change = path[to] - path[to - 3];
    if (Math.abs(change) <= 180) continue;
    if (Math.abs(change) >= 359 && spansTheMap(path, to, isRing)) continue;
    const turns = -Math.round(change / 360);
    turnsAt.set(to, turns);
    total += turns;
  }
  if (turnsAt.size === 0) return;
  // An edge along a pole has no length, so it goes whichever way closes the ring.
  if (isRing && poleEdge) turnsAt.set(poleEdge, (turnsAt.get(poleEdge) ?? 0) - total);
  for (let to = 3, turns = 0; to < path.length; to += 3) {
    turns += turnsAt.get(to) ?? 0;
    path[to] += 360 * turns;
  }
}

/** Whether its author has already let longitudes run on, for more than a turn. */
function runsOn(path: Path): boolean {
  const [west, east] = rangeOf(path, 0);
  return east - west > 361;
}

export function hasLongEdge(path: Path): boolean {
  for (let to = 3; to < path.length; to += 3) {
    if (Math.abs(path[to] - path[to - 3]) > 180) return true;
  }
  return false;
}

/** A copy of a line whose longitudes run on past 180 degrees rather than jump. */
export function unwrapPath(path: Path): number[] {
  const unwrapped = tidy(path);
  takeShortWays(unwrapped, false);
  return unwrapped;
}

/** The same for a ring. One around a pole ends a whole turn from where it began. */
export function unwrapRing(ring: Path): number[] {
  const unwrapped = closeRing(ring);
  if (!hasLongEdge(unwrapped)) return unwrapped;
  if (!runsOn(unwrapped)) {
    takeShortWays(unwrapped, true);
    return unwrapped;
  }
  // A mask drawn wider than the world would cover parts of it twice.
  const [west, east] = rangeOf(unwrapped, 0);
  const start = west <= -180 && east >= 180 ? -180 : west;
  return unwrapped.map((value, at) =>
    at % 3 ? value : Math.min(Math.max(value, start), start + 360)
  );
}
