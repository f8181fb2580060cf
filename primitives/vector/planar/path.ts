/**
 * Longitude, latitude and height for each vertex, in one flat array. Edges are straight in
 * longitude and latitude. As a ring it closes by itself, and may repeat its first vertex.
 */
export type Path = ArrayLike<number>;

/** An area in the plane of longitude and latitude: what lies inside an odd number of its rings. */
export interface Region {
  outers: Path[];
  holes: Path[];
}

/** Square degrees; positive for an anticlockwise ring. */
export function signedArea(ring: Path): number {
  let sum = 0;
  for (let at = 0, before = ring.length - 3; at < ring.length; before = at, at += 3) {
    sum += (ring[before] - ring[at]) * (ring[before + 1] + ring[at + 1] - 2 * ring[1]);
  }
  return sum / 2;
}

/** Whether a point lies inside an odd number of the rings. */
export function encloses(rings: readonly Path[], x: number, y: number): boolean {
  let isInside = false;
  for (const ring of rings) {
    for (let at = 0, before = ring.length - 3; at < ring.length; before = at, at += 3) {
      if (ring[at + 1] > y === ring[before + 1] > y) continue;
      const share = (y - ring[at + 1]) / (ring[before + 1] - ring[at + 1]);
      if (x < ring[at] + share * (ring[before] - ring[at])) isInside = !isInside;
    }
  }
  return isInside;
}

/** The least and the greatest longitude (axis 0), latitude (1) or height (2). */
export function rangeOf(path: Path, axis: number): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = axis; at < path.length; at += 3) {
    if (path[at] < least) least = path[at];
    if (path[at] > greatest) greatest = path[at];
  }
  return [least, greatest];
}

/** Whether some vertex has a height other than 0. */
export function isRaised(path: Path): boolean {
  for (let at = 2; at < path.length; at += 3) if (path[at] !== 0) return true;
  return false;
}
