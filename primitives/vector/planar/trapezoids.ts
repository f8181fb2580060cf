import type {Path} from './path';

/** Edges looked at before a polygon is given up: about a second. */
const MAX_STEPS = 2e7;
/** Degrees. Edges are ordered this far above a level, where those that cross on it have parted. */
const HAIR = 1e-11;

/** An edge from its southern end. While it is a trapezoid's west side, it knows the east side. */
interface Edge {
  x: number;
  y: number;
  height: number;
  top: number;
  slope: number;
  climb: number;
  east: Edge | undefined;
  since: number;
}

const xAt = (edge: Edge, y: number): number => edge.x + edge.slope * (y - edge.y);

function edgesOf(rings: readonly Path[]): Edge[] {
  const edges: Edge[] = [];
  for (const ring of rings) {
    for (let to = 3; to < ring.length; to += 3) {
      const [low, high] = ring[to - 2] < ring[to + 1] ? [to - 3, to] : [to, to - 3];
      const [x, y, height, top] = [ring[low], ring[low + 1], ring[low + 2], ring[high + 1]];
      if (top === y) continue;
      const [slope, climb] = [(ring[high] - x) / (top - y), (ring[high + 2] - height) / (top - y)];
      edges.push({x, y, height, top, slope, climb, east: undefined, since: 0});
    }
  }
  return edges.sort((a, b) => a.y - b.y);
}

/**
 * Fills what lies inside an odd number of closed rings, however they cross, by a sweep from south
 * to north. It appends to `places` and `indices`, and throws for rings too tangled to end soon.
 */
export function fillWithTrapezoids(
  rings: readonly Path[],
  places: number[],
  indices: number[]
): void {
  const corner = (edge: Edge, y: number): void => {
    places.push(xAt(edge, y), y, edge.height + edge.climb * (y - edge.y));
  };
  const pair = (west: Edge, east: Edge | undefined, y: number): void => {
    if (west.east === east) return;
    if (west.east) {
      const first = places.length / 3;
      corner(west, west.since);
      corner(west.east, west.since);
      corner(west.east, y);
      corner(west, y);
      indices.push(first, first + 1, first + 2, first, first + 2, first + 3);
    }
    west.east = east;
    west.since = y;
  };

  const edges = edgesOf(rings);
  let active: Edge[] = [];
  for (let y = edges[0]?.y, next = 0, steps = 0; y < Infinity; steps += active.length) {
    if (steps > MAX_STEPS) {
      throw new RangeError('its rings cross too often to be filled. Check the order of its points');
    }
    const level = y;
    while (edges[next]?.y <= level) active.push(edges[next++]);
    for (const edge of active) if (edge.top <= level) pair(edge, undefined, level);
    active = active.filter((edge) => edge.top > level);
    active.sort((a, b) => xAt(a, level + HAIR) - xAt(b, level + HAIR));

    y = edges[next]?.y ?? Infinity;
    for (let i = 0; i < active.length; i++) {
      const [west, east] = [active[i], active[i + 1]];
      pair(west, i % 2 ? undefined : east, level);
      y = Math.min(y, west.top);
      if (!(west.slope > east?.slope)) continue;
      const meeting = level + (xAt(east, level) - xAt(west, level)) / (west.slope - east.slope);
      if (meeting > level + HAIR) y = Math.min(y, meeting);
    }
  }
}
