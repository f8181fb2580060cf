import {Geometry, type Numbers} from 'farplane';

/** Two triangles over the corners of a quad, which are numbered row by row. */
const QUAD = [0, 2, 1, 1, 2, 3];

/**
 * Geometry that only counts: a point or a quad for each slot of a chunk. All else is in tables, so
 * chunks share it, and no change to a marker touches it.
 */
export class SlotGeometries {
  private readonly known = new Map<number, Geometry>();

  /** For at least that many slots, and at most a quarter more. */
  get(slots: number, isQuad: boolean): Geometry {
    const step = Math.max(16, 2 ** (Math.floor(Math.log2(slots)) - 2));
    const capacity = Math.ceil(slots / step) * step;
    const key = isQuad ? capacity : -capacity;
    const geometry = this.known.get(key) ?? create(capacity, isQuad);
    this.known.set(key, geometry);
    return geometry;
  }

  clear(): void {
    for (const geometry of this.known.values()) geometry.dispose();
    this.known.clear();
  }
}

function create(capacity: number, isQuad: boolean): Geometry {
  const slotAndCorner = new Float32Array(isQuad ? 4 * capacity : capacity);
  for (let i = 0; i < slotAndCorner.length; i++) slotAndCorner[i] = isQuad ? i : 4 * i;
  const indices = isQuad ? new Uint32Array(6 * capacity) : undefined;
  for (let i = 0; indices && i < indices.length; i++) {
    indices[i] = 4 * Math.floor(i / 6) + QUAD[i % 6];
  }
  return new Geometry({
    positions: new Float32Array(3 * slotAndCorner.length),
    attributes: {slotAndCorner},
    indices,
    topology: isQuad ? 'triangles' : 'points',
    label: 'markers'
  });
}

/** The same geometry with an origin on the map, which gives its shader `modelFromMap`. */
export function withMapOrigin(geometry: Geometry, origin: Numbers): Geometry {
  const {positions, attributes, indices, topology, label} = geometry;
  const {slotAndCorner} = attributes;
  const map = {origin, positions};
  return new Geometry({positions, attributes: {slotAndCorner}, indices, topology, map, label});
}
