import type {Credit} from 'farplane';
import {check} from '../../streaming/checks';
import {TILINGS, WORLD, type GeoBounds, type TilingName} from './tiling';

/** The deepest level of any pyramid. Its tiles are about 2 m wide. */
export const DEEPEST_ZOOM = 24;

/** Which tiles there are. */
export interface TileLayout {
  /** Web Mercator has one tile at level 0, geographic two. Default `'web-mercator'`. */
  tiling?: TilingName;
  /** Pixels or samples along a tile's side. Default 256. */
  tileSize?: number;
  /** The first level. Default 0. */
  minZoom?: number;
  /** The last level. Default 19. */
  maxZoom?: number;
  /** Nothing outside these is requested or shown. Default: the whole Earth. */
  bounds?: GeoBounds;
  /** Shown while the source is on screen. Default none. */
  credit?: Credit | string;
}

/** How a source reaches the network. */
export interface LoadContext {
  /** Aborts when the result is no longer needed. */
  readonly signal: AbortSignal;
  /** Fetches through the globe's queue. The result is undefined where the server has nothing. */
  readonly fetch: (
    url: string | URL,
    headers?: Record<string, string>
  ) => Promise<Uint8Array<ArrayBuffer> | undefined>;
}

/** One tile to load. Columns count from 180° W, rows from the north. */
export interface TileRequest extends LoadContext {
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly bounds: GeoBounds;
}

/** A pyramid of tiles, and the way to get one. */
export interface TileLoader<Content> extends TileLayout {
  /** Gives a tile, or undefined where there is none: its parent then stands in. */
  loadTile(request: TileRequest): Content | undefined | Promise<Content | undefined>;
  /** Returns false for a tile that is known not to exist, which saves asking for it. */
  hasTile?(z: number, x: number, y: number): boolean;
}

/** A loader, or something that must first read a header to become one. */
export type TileSource<Loader> =
  | Loader
  | {
      /** Called once by each globe, when it first needs the source. */
      open(context: LoadContext): Promise<Loader>;
    };

export function checkSource(subject: string, source: object, example: string): void {
  const {open, loadTile} = (source ?? {}) as {open?: unknown; loadTile?: unknown};
  const cure = `a source such as ${example}, or an object with \`loadTile\``;
  check(typeof (open ?? loadTile) === 'function', subject, source, cure);
  if (!open) checkLayout(subject, source);
}

/** Returns the layout if every field that it has makes sense. */
export function checkLayout<Layout extends TileLayout>(owner: string, layout: Layout): Layout {
  const {tiling = 'web-mercator', tileSize = 256, minZoom = 0, bounds = WORLD, credit} = layout;
  const {maxZoom = DEEPEST_ZOOM} = layout;
  const checkWhole = (name: string, value: number, min: number, max: number): void => {
    const isValid = Number.isInteger(value) && value >= min && value <= max;
    check(isValid, `${owner}: \`${name}\``, value, `a whole number from ${min} to ${max}`);
  };
  const tilings = "'web-mercator' or 'geographic'";
  check(Object.hasOwn(TILINGS, tiling), `${owner}: \`tiling\``, tiling, tilings);
  checkWhole('tileSize', tileSize, 1, 8192);
  checkWhole('minZoom', minZoom, 0, DEEPEST_ZOOM);
  checkWhole('maxZoom', maxZoom, minZoom, 30);
  check(isBounds(bounds), `${owner}: \`bounds\``, bounds, '[west, south, east, north] in degrees');
  const text = typeof credit === 'object' ? credit?.text : (credit ?? '');
  check(typeof text === 'string', `${owner}: \`credit\``, credit, 'a string or {text, url}');
  return layout;
}

export function isBounds(bounds: unknown): bounds is GeoBounds {
  if (!Array.isArray(bounds) || bounds.length !== 4 || !bounds.every(Number.isFinite)) return false;
  const [west, south, east, north] = bounds as number[];
  const inRange = Math.max(Math.abs(west), Math.abs(east)) <= 180 && south >= -90 && north <= 90;
  return inRange && west !== east && south < north;
}

/** Returns a URL option as text. */
export function checkUrl(owner: string, url: string | URL): string {
  const isValid = url instanceof URL || (typeof url === 'string' && url.trim() !== '');
  check(isValid, `${owner}: \`url\``, url, 'a string or a URL');
  return String(url).trim();
}
