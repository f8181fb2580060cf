import type {TexelList} from '../trace/texel-list';
import {MOVE, type DrapeItem, type DrapeKind} from './drape-item';
import type {TileSpace} from './tile-space';

/** As in shaders/vector/drape.glsl. */
const MAX_DEPTH = 8;
/** A cell is divided while its texels times its side in pixels are more than this. */
const WORTH_DIVIDING = 200;
const FEW_TEXELS = 6;
const LEAST_PIXELS = 3;
/** A fragment reads its whole cell, so what lies below this many texels is left out. */
const MAX_TEXELS = 4096;
/** Covers what float32 makes of a cell's edge. */
const SLACK = 1e-5;

/**
 * Sorts a tile's content into a quadtree, so that a fragment reads only what is near it. A node is
 * a texel of four children: 0 for nothing, a node's index, or minus the index of a list.
 */
export class CellTree {
  /** West, north, east and south of the cell at hand, in `uv`, with an item's margin. */
  private readonly box = new Float64Array(4);
  private leastMargin = 0;

  /** `work` holds the content, from the top item down. It is used as a stack. */
  constructor(
    private readonly kind: DrapeKind,
    private readonly space: TileSpace,
    private readonly items: readonly (DrapeItem | undefined)[],
    private readonly work: TexelList,
    private readonly tree: TexelList
  ) {}

  /** Returns whether any cell has anything. */
  build(): boolean {
    this.tree.count = 0;
    this.divide(0, 0, 0, 0);
    return this.tree.count > 1;
  }

  /** Makes a node of the content from `start` to the top of the stack, and returns its index. */
  private divide(start: number, u: number, v: number, depth: number): number {
    const {work, tree, space} = this;
    const node = tree.count;
    const end = work.count;
    const size = 0.5 ** (depth + 1);
    const pixels = (size * Math.max(space.drawnWidth, space.drawnHeight)) / space.nearPixel;
    tree.push(0, 0, 0, 0);
    for (let corner = 0; corner < 4; corner++) {
      const u0 = u + size * (corner & 1);
      const v0 = v + size * (corner >> 1);
      this.narrow(start, end, u0, v0, size);
      if (work.count === end) continue;
      const count = work.count - end;
      const isLeaf =
        depth + 1 === MAX_DEPTH ||
        count <= FEW_TEXELS ||
        count * pixels <= WORTH_DIVIDING ||
        pixels <= Math.max(LEAST_PIXELS, (2 * this.leastMargin) / space.nearPixel);
      const child = isLeaf ? -this.addList(end) : this.divide(end, u0, v0, depth + 1);
      tree.data[4 * node + corner] = child;
      work.count = end;
    }
    return node;
  }

  private addList(start: number): number {
    const {work, tree} = this;
    const first = tree.count;
    const {data} = work;
    let last = start;
    let end = start;
    while (end < work.count && end - start < MAX_TEXELS) {
      last = end;
      const {pixels, metres} = this.items[data[4 * last]] as DrapeItem;
      data[4 * last + 3] = metres > 0 ? -data[4 * last + 3] : pixels;
      end += 1 + data[4 * last + 1];
    }
    data[4 * last] = -1 - data[4 * last];
    const target = tree.reserve(end - start);
    for (let i = 4 * start; i < 4 * end; i++) target[i + 4 * (first - start)] = data[i];
    tree.count += end - start;
    return first;
  }

  /** Pushes what a cell needs of its parent's content. */
  private narrow(start: number, end: number, u: number, v: number, size: number): void {
    const {work, box, space} = this;
    // At worst every edge becomes a chain of its own.
    const data = work.reserve(2 * (end - start));
    const uPerMetre = space.uPerMetre(v, v + size);
    this.leastMargin = Infinity;
    for (let at = start; at < end; at += 1 + data[4 * at + 1]) {
      const count = data[4 * at + 1];
      const margin = data[4 * at + 3];
      box[0] = u - margin * uPerMetre - SLACK;
      box[1] = v - margin / space.drawnHeight - SLACK;
      box[2] = 2 * u + size - box[0];
      box[3] = 2 * v + size - box[1];
      const header = work.count++;
      if (count > 0 && !this.narrowEdges(at + 1, at + 1 + count)) {
        work.count = header;
        continue;
      }
      for (let i = 0; i < 4; i++) data[4 * header + i] = data[4 * at + i];
      data[4 * header + 1] = work.count - header - 1;
      this.leastMargin = Math.min(this.leastMargin, margin);
    }
  }

  /**
   * Pushes the edges that touch the box, and returns whether the item shows in it. A fragment is in
   * an area if an odd number of edges pass west of it, so an area keeps those that pass the box too.
   */
  private narrowEdges(start: number, end: number): boolean {
    const {work, box} = this;
    const {data} = work;
    const first = work.count;
    const isArea = this.kind === 'areas';
    const [west, north, east, south] = [box[0], box[1], box[2], box[3]];
    const middle = (north + south) / 2;
    let top = 4 * first;
    let lastKept = -1;
    let isTouched = false;
    let isInside = false;
    for (let to = 4 * start + 4; to < 4 * end; to += 4) {
      const v0 = data[to - 3];
      const v1 = data[to + 1];
      if (data[to + 3] < 0 || (v0 < north && v1 < north) || (v0 > south && v1 > south)) continue;
      const u0 = data[to - 4];
      const u1 = data[to];
      if (u0 > east && u1 > east) continue;
      const isWhollyWest = u0 < west && u1 < west;
      let passesWest = isWhollyWest;
      if (!isWhollyWest) {
        // How far the box's middle is from the edge's line, against how far its corners reach.
        const offset = (v1 - v0) * ((west + east) / 2 - u0) - (u1 - u0) * (middle - v0);
        const span = Math.abs(v1 - v0) * (east - west) + Math.abs(u1 - u0) * (south - north);
        if (2 * Math.abs(offset) <= span) isTouched = true;
        else if (offset * (v1 - v0) > 0) passesWest = true;
        else continue;
      }
      if (passesWest && !isArea) continue;
      if (passesWest && v0 > middle !== v1 > middle) isInside = !isInside;

      if (lastKept !== to - 4) {
        for (let i = 0; i < 3; i++) data[top + i] = data[to - 4 + i];
        data[top + 3] = Math.min(data[to - 1], MOVE);
        top += 4;
      } else if (isWhollyWest && data[top - 8] < west) {
        // West of the box, only the ends of a chain count.
        top -= 4;
      }
      for (let i = 0; i < 4; i++) data[top + i] = data[to + i];
      top += 4;
      lastKept = to;
    }
    if (isTouched) work.count = top / 4;
    return isTouched || isInside;
  }
}
