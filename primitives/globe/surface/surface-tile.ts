import {WGS84} from 'farplane';
import {
  clamp,
  DEGREE,
  GEOGRAPHIC,
  WEB_MERCATOR,
  type GeoBounds,
  type Tiling
} from '../tiles/tiling';
import {TileBounds} from './tile-bounds';
import type {TileDrawing} from './tile-drawing';

/** Roots span 90° of longitude: a box around anything wider says little. */
const ROOT_COLUMNS = 4;

/** What the last visit did with a tile. */
export type Outcome = 'culled' | 'refined' | 'drawn';

/**
 * A node of the quadtree that the globe is drawn from. It follows the terrain's tiling. Web Mercator
 * gets a row of caps above its first row and below its last, which split in longitude only.
 */
export class SurfaceTile {
  /** Its edges in the tiling's `u` and `v`, and in the other tiling's `v`. */
  readonly u0: number;
  readonly u1: number;
  readonly v0: number;
  readonly v1: number;
  readonly otherV0: number;
  readonly otherV1: number;
  readonly degrees: GeoBounds;
  /** The latitude nearest to the equator, where its pictures are coarsest. */
  readonly latitude: number;
  /** Its side in metres. */
  readonly size: number;
  /** The fewest cells along a side that follow the Earth's curve. */
  readonly segments: number;
  /** How many metres the middle of such a cell lies below the curve. */
  readonly sag: number;
  readonly touchesPole: boolean;
  readonly bounds: TileBounds;

  children: SurfaceTile[] | undefined = undefined;
  drawing: TileDrawing | undefined = undefined;
  /** The level of the terrain that `bounds` were fitted to: -1 for none. */
  fittedLevel = -Infinity;
  /** The last colour frame that came to it. */
  visited = -1;
  outcome: Outcome = 'culled';
  /** How much its content is needed in this frame; 0 to load nothing for it. */
  priority = 0;
  /** Whether something that is draped on it has asked for smaller patches. */
  isDetailWanted = false;

  constructor(
    readonly tiling: Tiling,
    readonly level: number,
    readonly x: number,
    readonly y: number,
    readonly parent?: SurfaceTile
  ) {
    const rows = 2 ** level;
    const columns = rows << tiling.columnShift;
    this.u0 = x / columns;
    this.u1 = (x + 1) / columns;
    this.v0 = y < 0 ? tiling.vOf(90) : y / rows;
    this.v1 = y >= rows ? tiling.vOf(-90) : (y + 1) / rows;
    const north = y < 0 ? 90 : tiling.latitudeOf(this.v0);
    const south = y >= rows ? -90 : tiling.latitudeOf(this.v1);
    this.degrees = [360 * this.u0 - 180, south, 360 * this.u1 - 180, north];
    this.otherV0 = this.otherTiling.vOf(north);
    this.otherV1 = this.otherTiling.vOf(south);
    this.latitude = clamp(0, south, north);
    this.size = tiling.rootSize(this.latitude) / rows;
    this.touchesPole = north === 90 || south === -90;

    const across = (360 / columns) * Math.cos(this.latitude * DEGREE) * DEGREE;
    const along = (north - south) * DEGREE;
    // A tile is seen from about its own size away, so the sag in pixels goes with angle / segments².
    const wanted = 16 * Math.sqrt(Math.max(across, along));
    this.segments = clamp(2 ** Math.ceil(Math.log2(wanted)), 4, 32);
    // Rows of Web Mercator are uneven: the one nearest to the equator is as tall as it is wide.
    const diagonal = Math.hypot(across, Math.max(across, along)) / this.segments;
    this.sag = (WGS84.equatorialRadius * diagonal ** 2) / 8;
    this.bounds = new TileBounds(this.degrees, parent?.bounds);
  }

  static roots(tiling: Tiling): SurfaceTile[] {
    const level = Math.log2(ROOT_COLUMNS) - tiling.columnShift;
    const caps = tiling === WEB_MERCATOR ? 1 : 0;
    return Array.from({length: ROOT_COLUMNS * (2 ** level + 2 * caps)}, (_, index) => {
      const row = Math.floor(index / ROOT_COLUMNS) - caps;
      return new SurfaceTile(tiling, level, index % ROOT_COLUMNS, row);
    });
  }

  get otherTiling(): Tiling {
    return this.tiling === GEOGRAPHIC ? WEB_MERCATOR : GEOGRAPHIC;
  }

  contains(u: number, v: number): boolean {
    return u >= this.u0 && u <= this.u1 && v >= this.v0 && v <= this.v1;
  }

  split(): SurfaceTile[] {
    const {tiling, level, x, y} = this;
    const rows = y < 0 ? [-1] : y >= 2 ** level ? [2 * y] : [2 * y, 2 * y + 1];
    return (this.children = rows.flatMap((row) => [
      new SurfaceTile(tiling, level + 1, 2 * x, row, this),
      new SurfaceTile(tiling, level + 1, 2 * x + 1, row, this)
    ]));
  }

  /** Drops branches that hold no mesh and were last visited before a frame. Returns whether it stays. */
  prune(before: number): boolean {
    let keepsChildren = false;
    for (const child of this.children ?? []) if (child.prune(before)) keepsChildren = true;
    if (!keepsChildren) this.children = undefined;
    return keepsChildren || this.drawing !== undefined || this.visited >= before;
  }
}

/** Of these tiles and their descendants, where a frame's visit ended at a place, or at a level. */
export function visitedTileAt(
  tiles: readonly SurfaceTile[] | undefined,
  u: number,
  v: number,
  lastLevel = Infinity
): SurfaceTile | undefined {
  for (let i = 0; tiles && i < tiles.length; i++) {
    const tile = tiles[i];
    if (!tile.contains(u, v)) continue;
    const goesOn = tile.outcome === 'refined' && tile.level < lastLevel;
    return goesOn ? visitedTileAt(tile.children, u, v, lastLevel) : tile;
  }
  return undefined;
}
