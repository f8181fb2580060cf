import {Geometry} from '../../commands/geometry';
import type {Numbers} from '../../commands/numbers';
import type {VertexAttribute} from '../../commands/vertex-attribute';

/** An edge is halved while it is longer than this many times its distance from the eye. */
const EDGE_TO_DISTANCE = 2;
/** Slivers double with each halving. Past this many more triangles, it tries again more coarsely. */
const MAX_NEW_TRIANGLES = 4096;
/** sRGB is near enough a power for blending two vertex colours in linear light. */
const GAMMA = 2.2;

const FULL_SCALE: Record<string, number> = {
  Uint8Array: 0xff,
  Int8Array: 0x7f,
  Uint16Array: 0xffff,
  Int16Array: 0x7fff
};

/**
 * The same surface in triangles that get smaller towards the eye. `points` are its vertices from
 * the eye, in metres; no edge is halved below `shortest`. Whether an edge is halved depends on
 * that edge alone, so neighbours agree and leave no crack.
 */
export function subdivide(geometry: Geometry, points: Numbers, shortest: number): Geometry {
  const mesh = new SplitMesh(Array.from(points), shortest);
  const {indices, indexCount} = geometry;
  const limit = indexCount + 3 * MAX_NEW_TRIANGLES;
  for (let i = 0; i < indexCount; i += 3) {
    if (indices) mesh.add(indices[i], indices[i + 1], indices[i + 2], limit);
    else mesh.add(i, i + 1, i + 2, limit);
  }
  if (mesh.indices.length > limit) return subdivide(geometry, points, shortest * 4);

  const entries = Object.entries(geometry.attributes).map(([name, attribute]) => {
    return [name, interpolate(attribute, mesh.parents, name === 'colors')] as const;
  });
  const {positions, normals, uvs, uvs2, tangents, colors, ...attributes} =
    Object.fromEntries(entries);
  const {label} = geometry;
  return new Geometry({
    positions,
    normals,
    uvs,
    uvs2,
    tangents,
    colors,
    attributes,
    label,
    indices: mesh.indices
  });
}

class SplitMesh {
  readonly indices: number[] = [];
  /** For each new vertex, the two that it lies between. */
  readonly parents: number[] = [];
  private readonly midpoints = new Map<number, number>();

  constructor(
    private readonly points: number[],
    private readonly shortest: number
  ) {}

  /** Halves the longest edge that needs it, which keeps the pieces from getting thinner. */
  add(a: number, b: number, c: number, limit: number): void {
    if (this.indices.length > limit) return;
    const ab = this.lengthToSplit(a, b);
    const bc = this.lengthToSplit(b, c);
    const ca = this.lengthToSplit(c, a);
    if (ab + bc + ca === 0) this.indices.push(a, b, c);
    else if (ab >= bc && ab >= ca) this.split(a, b, c, limit);
    else if (bc >= ca) this.split(b, c, a, limit);
    else this.split(c, a, b, limit);
  }

  private split(a: number, b: number, c: number, limit: number): void {
    const {points} = this;
    const key = Math.min(a, b) * 2 ** 20 + Math.max(a, b);
    let middle = this.midpoints.get(key);
    if (middle === undefined) {
      this.midpoints.set(key, (middle = points.length / 3));
      this.parents.push(a, b);
      for (let i = 0; i < 3; i++) points.push((points[a * 3 + i] + points[b * 3 + i]) / 2);
    }
    this.add(a, middle, c, limit);
    this.add(middle, b, c, limit);
  }

  /** The squared length of an edge that must be halved, and otherwise 0. */
  private lengthToSplit(a: number, b: number): number {
    const {points} = this;
    let lengthSquared = 0;
    let middleSquared = 0;
    for (let i = 0; i < 3; i++) {
      lengthSquared += (points[a * 3 + i] - points[b * 3 + i]) ** 2;
      middleSquared += ((points[a * 3 + i] + points[b * 3 + i]) / 2) ** 2;
    }
    // No point of the edge is nearer than its middle less half its length.
    const length = Math.sqrt(lengthSquared);
    const distance = Math.sqrt(middleSquared) - length / 2;
    return length > this.shortest && length > EDGE_TO_DISTANCE * distance ? lengthSquared : 0;
  }
}

function interpolate(
  {data, size, normalized}: VertexAttribute,
  parents: readonly number[],
  isColor: boolean
): Float32Array {
  const values = new Float32Array(data.length + (parents.length / 2) * size);
  const scale = normalized ? FULL_SCALE[data.constructor.name] : 1;
  for (let i = 0; i < data.length; i++) values[i] = data[i] / scale;
  for (let parent = 0, at = data.length; parent < parents.length; parent += 2) {
    for (let i = 0; i < size; i++) {
      const a = values[parents[parent] * size + i];
      const b = values[parents[parent + 1] * size + i];
      values[at++] =
        isColor && i < 3 ? ((a ** GAMMA + b ** GAMMA) / 2) ** (1 / GAMMA) : (a + b) / 2;
    }
  }
  return values;
}
