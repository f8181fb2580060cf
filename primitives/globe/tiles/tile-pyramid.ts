import type {Credit} from 'farplane';
import type {Streamer} from './streamer';
import {TileNode, type TileContent} from './tile-node';
import {TileRequests, type Prepare} from './tile-requests';
import {DEEPEST_ZOOM, type TileLoader} from './tile-source';
import {cellOf, overlaps, tileBounds, TILINGS, WORLD, type GeoBounds, type Tiling} from './tiling';

/**
 * How many levels a request may lie below the tile that stands in for it. Skipping the levels
 * between saves most ancestors, while a jump to the street still sharpens in a few steps.
 */
const LEVEL_STEP = 4;
/** Frames between sweeps for nodes that hold nothing. */
export const PRUNE_INTERVAL = 256;

/** The tiles of one source: which are loaded, which stands in for which, and which to load next. */
export class TilePyramid<Raw, Content extends TileContent> {
  readonly tiling: Tiling;
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly bounds: GeoBounds;
  readonly credit: Credit | string | undefined;
  tileSize: number;
  /** After `find`: whether no level below the one asked for can exist. */
  isExhausted = false;
  /** After `use`: whether a better tile than the result is still to come. */
  isPending = false;

  private readonly roots: TileNode<Content>[];
  private readonly requests: TileRequests<Raw, Content>;
  /** After `find`: the nodes from the root down, by level. */
  private readonly path: TileNode<Content>[] = [];
  /** After `find`: the level of the result, or one above `minZoom` where there was none. */
  private found = 0;
  /** After `find`: the deepest level that is worth asking for. */
  private limit = 0;

  constructor(
    private readonly loader: TileLoader<Raw>,
    private readonly streamer: Streamer,
    prepare: Prepare<Raw, Content>
  ) {
    this.tiling = TILINGS[loader.tiling ?? 'web-mercator'];
    this.tileSize = loader.tileSize ?? 256;
    this.minZoom = loader.minZoom ?? 0;
    this.maxZoom = Math.min(loader.maxZoom ?? Math.max(19, this.minZoom), DEEPEST_ZOOM);
    this.bounds = loader.bounds ?? WORLD;
    this.credit = loader.credit;
    this.requests = new TileRequests(loader, this.tiling, streamer, prepare);
    this.roots = Array.from({length: 1 << this.tiling.columnShift}, (_, x) => this.create(0, x, 0));
  }

  /** After `find`: how many levels may lie between the result and the tile asked for. */
  get levelsToCome(): number {
    return this.limit - this.found;
  }

  /** The tile, or else its nearest ancestor, that is ready to be drawn. It changes nothing. */
  find(z: number, x: number, y: number): TileNode<Content> | undefined {
    const last = Math.min(z, this.maxZoom);
    let best: TileNode<Content> | undefined;
    let node = this.roots[x >> z];
    this.limit = last;
    for (let level = 0; ; level++) {
      this.path[level] = node;
      if (node.state === 'ready') {
        best = node;
      } else if (node.state === 'missing' && best) {
        // Below a tile that exists, a gap is the pyramid's end. Above all tiles, it may be its top.
        this.limit = level - 1;
        break;
      }
      if (level === last) break;
      const column = x >> (z - level - 1);
      const row = y >> (z - level - 1);
      node = node.children[(column & 1) + 2 * (row & 1)] ??= this.create(level + 1, column, row);
    }
    this.found = best ? best.z : this.minZoom - 1;
    this.isExhausted = this.limit < z || z >= this.maxZoom;
    return best;
  }

  /** Like `find`, but a colour frame first lets in a tile that has loaded, if it has room for it. */
  admit(z: number, x: number, y: number): TileNode<Content> | undefined {
    const {path, streamer} = this;
    const best = this.find(z, x, y);
    for (let level = this.limit; level > this.found && streamer.isDriving; level--) {
      const node = path[level];
      if (node.state !== 'loaded' || !streamer.uploads.take(node.bytes)) continue;
      node.state = 'ready';
      return this.find(z, x, y);
    }
    return best;
  }

  /** Like `admit`, but keeps the result in memory and, with a priority above 0, loads a better one. */
  use(z: number, x: number, y: number, priority: number): TileNode<Content> | undefined {
    const {path, streamer} = this;
    const best = this.admit(z, x, y);
    this.isPending = false;
    if (!streamer.isDriving) return best;

    const {frame} = streamer.cache;
    for (let level = Math.max(this.found, 0); level <= this.limit; level++) {
      if (path[level].lastUsed !== frame) path[level].priority = 0;
      path[level].lastUsed = frame;
    }
    if (this.minZoom > this.limit) return best;
    // The top tile stays, so that a view which turns always has something to show.
    path[this.minZoom].lastUsed = frame;
    if (priority === 0) return best;
    if (!best) this.want(path[this.minZoom], Infinity);
    const next = this.nextLevel();
    this.isPending = next > this.found;
    // Of two tiles, the one whose stand-in is the blurrier comes first.
    if (this.isPending) this.want(path[next], priority * 2 ** (this.limit - this.found));
    return best;
  }

  /** The deepest tile that is ready at a place. */
  findAt(u: number, v: number): TileNode<Content> | undefined {
    let best: TileNode<Content> | undefined;
    let node: TileNode<Content> | undefined = this.roots[cellOf(u, this.roots.length)];
    for (let rows = 2; node; rows *= 2) {
      if (node.state === 'ready') best = node;
      node = node.children[(cellOf(u, rows * this.roots.length) & 1) + 2 * (cellOf(v, rows) & 1)];
    }
    return best;
  }

  /** Loads the deepest tile that exists at a place, whatever the view. */
  async loadDeepest(u: number, v: number): Promise<[TileNode<Content>, Content] | undefined> {
    for (let z = this.maxZoom; z >= this.minZoom; z--) {
      this.find(z, cellOf(u, this.roots.length << z), cellOf(v, 1 << z));
      z = this.limit;
      const node = this.path[z];
      if (node.state === 'missing') continue;
      const content = node.content ?? (await this.requests.insist(node));
      if (content) return [node, content];
    }
    return undefined;
  }

  /** Cancels the loads that this frame had no use for. */
  endFrame(): void {
    const {frame} = this.streamer.cache;
    this.requests.endFrame();
    if (frame % PRUNE_INTERVAL !== 0) return;
    for (const root of this.roots) root.prune(frame - PRUNE_INTERVAL);
  }

  /** Cancels the view's loads and frees every tile. */
  clear(): void {
    for (const root of this.roots) {
      root.forEach((node) => {
        node.cancel?.();
        if (node.content) this.streamer.cache.remove(node);
      });
    }
  }

  private create(z: number, x: number, y: number): TileNode<Content> {
    const node = new TileNode<Content>(z, x, y);
    const {bounds, loader} = this;
    const isOutside = bounds !== WORLD && !overlaps(bounds, tileBounds(this.tiling, z, x, y));
    if (isOutside || (z >= this.minZoom && loader.hasTile?.(z, x, y) === false)) {
      node.state = 'missing';
    }
    return node;
  }

  /** The level to load on the present path: a step down, or the nearest to it that may exist. */
  private nextLevel(): number {
    const {path, found, limit} = this;
    const isTopless = found < this.minZoom && path[this.minZoom].isAbsent;
    const step = isTopless ? limit : Math.min(Math.max(found, this.minZoom) + LEVEL_STEP, limit);
    for (let level = step; level > found; level--) if (!path[level].isAbsent) return level;
    for (let level = step + 1; level <= limit; level++) if (!path[level].isAbsent) return level;
    return found;
  }

  private want(node: TileNode<Content>, priority: number): void {
    node.priority = Math.max(node.priority, priority);
    if (node.state === 'idle') this.requests.start(node);
  }
}
