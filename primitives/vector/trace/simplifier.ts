/** Douglas-Peucker is quadratic at worst, so it never gets a longer stretch than this. */
const MAX_STRETCH = 512;

/** The shares of the tolerance for a quick first pass and for the second. Both are seldom used up. */
const FIRST_PASS = 0.7;
const SECOND_PASS = 0.7;

/** Drops the vertices that a line can do without, to within a tolerance. */
export class Simplifier {
  /** Fill it with the vertices to choose from, after `reserve`. It then holds those that stay. */
  indices = new Uint32Array(1024);
  /** What takes degrees east, degrees north and metres up to multiples of the tolerance. */
  private readonly scale = new Float64Array(3);
  /** The `size` vertices of the stretch at hand: their scaled positions, and their indices. */
  private readonly stretch = new Float64Array(3 * (MAX_STRETCH + 1));
  private readonly members = new Uint32Array(MAX_STRETCH + 1);
  private size = 0;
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
  run(points: Float64Array, count: number): number {
    let kept = Math.min(count, 1);
    for (let next = 1; next < count;) {
      next = this.fillStretch(points, this.indices[kept - 1], next, count);
      kept = this.keepCorners(this.size - 1, kept);
    }
    return kept;
  }

  /** Takes in the vertices that are not right beside the one before. Returns where it stopped. */
  private fillStretch(points: Float64Array, start: number, next: number, count: number): number {
    const {indices, stretch, members} = this;
    const scaleX = this.scale[0];
    const scaleY = this.scale[1];
    const scaleZ = this.scale[2];
    let x = (stretch[0] = points[3 * start] * scaleX);
    let y = (stretch[1] = points[3 * start + 1] * scaleY);
    let z = (stretch[2] = points[3 * start + 2] * scaleZ);
    let size = 1;
    for (let isPinned = false; !isPinned && size <= MAX_STRETCH;) {
      const index = indices[next++];
      const dx = points[3 * index] * scaleX - x;
      const dy = points[3 * index + 1] * scaleY - y;
      const dz = points[3 * index + 2] * scaleZ - z;
      isPinned = next === count || Math.abs(points[3 * index]) === 180;
      if (!isPinned && dx * dx + dy * dy + dz * dz < FIRST_PASS * FIRST_PASS) continue;
      stretch[3 * size] = x += dx;
      stretch[3 * size + 1] = y += dy;
      stretch[3 * size + 2] = z += dz;
      members[size++] = index;
    }
    this.size = size;
    return next;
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
    let most = SECOND_PASS * SECOND_PASS;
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
