/**
 * A square whose side is a power of two. Texels are numbered along a Z curve, so a square is a run
 * of numbers that starts at a multiple of its area, and squares that come by falling size always fit.
 */
export interface Tile {
  /** The number of its first texel, or -1 for a tile that has no place. */
  offset: number;
  readonly size: number;
  /** Cleared whenever it loses or changes its place. */
  signature: number | undefined;
}

/** Gives tiles their places in an atlas, and leaves them there for as long as it can. */
export class AtlasLayout {
  /** In texels: a power of two, or 0. */
  area = 0;
  /** By offset. */
  private readonly placed: Tile[] = [];

  get width(): number {
    return 2 ** Math.ceil(Math.log2(this.area) / 2);
  }

  get height(): number {
    return this.area / this.width;
  }

  /** Takes every place away, and starts again with an atlas of this area. */
  reset(area: number): void {
    this.area = area;
    for (const tile of this.placed.splice(0)) evict(tile);
  }

  /** Frees a tile's place. */
  remove(tile: Tile): void {
    if (tile.offset >= 0) evict(this.placed.splice(this.placed.indexOf(tile), 1)[0]);
  }

  /** Places those of the tiles that have no place. With those that have, they must fit the area. */
  place(tiles: readonly Tile[]): void {
    if (tiles.every((tile) => tile.offset >= 0 || this.insert(tile))) return;
    const all = new Set([...this.placed, ...tiles]);
    this.reset(this.area);
    for (const tile of [...all].sort((a, b) => b.size - a.size)) this.insert(tile);
  }

  private insert(tile: Tile): boolean {
    const {placed} = this;
    const area = tile.size ** 2;
    let offset = 0;
    let index = 0;
    for (; index < placed.length && placed[index].offset < offset + area; index++) {
      offset = Math.ceil((placed[index].offset + placed[index].size ** 2) / area) * area;
    }
    if (offset + area > this.area) return false;
    tile.offset = offset;
    placed.splice(index, 0, tile);
    return true;
  }
}

/** A tile's lowest x (axis 0) or y (axis 1): every other bit of its offset. */
export function cornerOf({offset}: Tile, axis: 0 | 1): number {
  let corner = 0;
  for (let bit = 0; bit < 15; bit++) corner |= ((offset >> (2 * bit + axis)) & 1) << bit;
  return corner;
}

function evict(tile: Tile): void {
  tile.offset = -1;
  tile.signature = undefined;
}
