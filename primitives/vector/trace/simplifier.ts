import type {Path} from '../planar/path';

/** Douglas-Peucker is quadratic at worst, so it never gets a longer stretch than this. */
const MAX_STRETCH = 512;

/** The share of the tolerance that goes to the quick first pass. */
const FIRST_PASS = 0.4;

/** Drops the vertices that a line can do without, to within a tolerance. */
export class Simplifier {
  /** Fill it with the vertices to choose from, after `reserve`. It then holds those that stay. */
  indices = new Uint32Array(1024);
  /** What takes degrees east, degrees north and metres up to multiples of the tolerance. */
  private readonly scale = new Float64Array(3);
  private readonly stretch = new Float64Array(3 * (MAX_STRETCH + 1));
  private readonly members = new Uint32Array(MAX_STRETCH + 1);
  private readonly ends = new Uint16Array(MAX_STRETCH + 1);

  /** Sets how far the result may stray, along each axis in that axis's unit. */
  setTolerance(east: number, north: number, up: number): void {
    this.scale.set([1 / east, 1 / north, 1 / up]);
  }

  reserve(count: number): Uint32Array {
    if (count > this.indices.length) this.indices = new Uint32Array(2 * count);
    return this.indices;
  }

  /**
   * Thins the first `count` of `indices`, and returns how many are left. Both ends stay, and so do
   * vertices on the antimeridian, where the other half of a shape has to meet them.
   */
  run(points: Path, count: number): number {
    const {indices, scale, stretch, members} = this;
    if (count <= 2) return count;
    let kept = 1;
    let size = 0;
    for (let i = 0; i < count; i++) {
      const at = 3 * indices[i];
      const x = points[at] * scale[0];
      const y = points[at + 1] * scale[1];
      const z = points[at + 2] * scale[2];
      const isPinned = i === 0 || i === count - 1 || Math.abs(points[at]) === 180;
      const to = 3 * size;
      if (!isPinned) {
        const dx = x - stretch[to - 3];
        const dy = y - stretch[to - 2];
        const dz = z - stretch[to - 1];
        if (dx * dx + dy * dy + dz * dz < FIRST_PASS * FIRST_PASS) continue;
      }
      stretch[to] = x;
      stretch[to + 1] = y;
      stretch[to + 2] = z;
      members[size++] = indices[i];
      if (size === 1 || (!isPinned && size <= MAX_STRETCH)) continue;
      kept = this.keepCorners(size - 1, kept);
      stretch.copyWithin(0, to, to + 3);
      size = 1;
    }
    return kept;
  }

  /** Appends the members that matter, in order, from after the first up to and with `last`. */
  private keepCorners(last: number, kept: number): number {
    const {indices, members, ends} = this;
    let start = 0;
    ends[0] = last;
    for (let top = 0; top >= 0;) {
      const corner = this.farthest(start, ends[top]);
      if (corner > 0) ends[++top] = corner;
      else indices[kept++] = members[(start = ends[top--])];
    }
    return kept;
  }

  /** The member between two that is farthest from their chord, or 0 if all are near enough. */
  private farthest(first: number, last: number): number {
    const {stretch} = this;
    const x0 = stretch[3 * first];
    const y0 = stretch[3 * first + 1];
    const z0 = stretch[3 * first + 2];
    const dx = stretch[3 * last] - x0;
    const dy = stretch[3 * last + 1] - y0;
    const dz = stretch[3 * last + 2] - z0;
    const inverse = 1 / (dx * dx + dy * dy + dz * dz + 1e-30);
    let most = (1 - FIRST_PASS) ** 2;
    let found = 0;
    for (let i = first + 1; i < last; i++) {
      let x = stretch[3 * i] - x0;
      let y = stretch[3 * i + 1] - y0;
      let z = stretch[3 * i + 2] - z0;
      const share = (x * dx + y * dy + z * dz) * inverse;
      const t = share < 0 ? 0 : share > 1 ? 1 : share;
      x -= t * dx;
      y -= t * dy;
      z -= t * dz;
      const squared = x * x + y * y + z * z;
      if (squared <= most) continue;
      most = squared;
      found = i;
    }
    return found;
  }
}
