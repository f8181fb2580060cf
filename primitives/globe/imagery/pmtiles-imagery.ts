import type {Source} from 'pmtiles';
import {check, checkOptions, type OptionKinds} from '../../streaming/checks';
import {refuseErrorPage, startsWith, textOfMarkup} from '../../streaming/content';
import {checkLayout, checkUrl, isBounds} from '../tiles/tile-source';
import type {LoadContext, TileLayout} from '../tiles/tile-source';
import type {ImageryLoader, ImagerySource} from './imagery-source';

/** The levels, bounds and credit default to those that the archive states. */
export interface PmtilesImageryOptions extends Omit<TileLayout, 'tiling'> {
  /** The archive, on a server that answers range requests, or as a file. */
  url: string | URL | Blob;
  /** Sent with each request. Default none. */
  headers?: Record<string, string>;
}

const OPTIONS: OptionKinds<PmtilesImageryOptions> = {
  url: 'other',
  headers: 'other',
  tileSize: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

const VECTOR_TILE_TYPES = [1, 6];

async function openArchive(
  archive: string | Blob,
  options: PmtilesImageryOptions,
  context: LoadContext
): Promise<ImageryLoader> {
  // The library hands a tile's signal back, which leads to that tile's place in the queue.
  const tiles = new WeakMap<AbortSignal, LoadContext>();
  const read = async (start: number, end: number, signal?: AbortSignal): Promise<ArrayBuffer> => {
    if (typeof archive !== 'string') return archive.slice(start, end).arrayBuffer();
    const {fetch} = (signal && tiles.get(signal)) ?? context;
    const bytes = await fetch(archive, {...options.headers, Range: `bytes=${start}-${end - 1}`});
    if (!bytes) throw new Error('the server has no such file. Check `url`');
    if (bytes.length <= end - start) return bytes.buffer;
    refuseErrorPage(bytes);
    throw new Error('the server ignores range requests. Use one that answers them');
  };
  const source: Source = {
    getKey: () => 'archive',
    async getBytes(offset, length, signal) {
      const data = await read(offset, offset + length, signal);
      if (offset === 0 && !startsWith(new Uint8Array(data), 'PMTiles')) {
        refuseErrorPage(new Uint8Array(data));
        throw new Error('it is not a PMTiles archive');
      }
      return {data};
    }
  };

  const {PMTiles} = await import('pmtiles');
  const reader = new PMTiles(source);
  const header = await reader.getHeader();
  if (VECTOR_TILE_TYPES.includes(header.tileType)) {
    throw new Error('it holds vector tiles. Use an archive of PNG, JPEG, WebP or AVIF tiles');
  }
  const hasMetadata = header.jsonMetadataLength > 0 && options.credit === undefined;
  const metadata = hasMetadata ? ((await reader.getMetadata()) as {attribution?: unknown}) : {};
  const {attribution} = metadata ?? {};
  const bounds = [header.minLon, header.minLat, header.maxLon, header.maxLat];
  // An archive of the whole map reaches the poles, as any other Web Mercator source does.
  if (bounds[1] < -85) bounds[1] = -90;
  if (bounds[3] > 85) bounds[3] = 90;
  return {
    tileSize: options.tileSize,
    minZoom: options.minZoom ?? header.minZoom,
    maxZoom: options.maxZoom ?? header.maxZoom,
    bounds: options.bounds ?? (isBounds(bounds) ? bounds : undefined),
    credit: typeof attribution === 'string' ? textOfMarkup(attribution) : options.credit,
    async loadTile(tile) {
      tiles.set(tile.signal, tile);
      const found = await reader.getZxy(tile.z, tile.x, tile.y, tile.signal);
      return found && new Uint8Array(found.data);
    }
  };
}

/** Pictures from one PMTiles archive. The reader is loaded on first use. */
export function pmtilesImagery(options: PmtilesImageryOptions): ImagerySource {
  checkOptions('pmtilesImagery', options, OPTIONS);
  check(options, 'pmtilesImagery: the argument', options, '{url}');
  const {url} = checkLayout('pmtilesImagery', options);
  const archive = url instanceof Blob ? url : checkUrl('pmtilesImagery', url);
  return {open: (context) => openArchive(archive, options, context)};
}
