import {checkOptions, describe, type OptionKinds} from '../../streaming/checks';
import {parseJson, textOfMarkup} from '../../streaming/content';
import {inSlices} from '../../streaming/pacing';
import {absoluteUrl, childUrl} from '../../streaming/urls';
import {checkLayout, checkUrl, isBounds} from '../tiles/tile-source';
import type {LoadContext, TileLayout} from '../tiles/tile-source';
import {Availability} from './availability';
import {withParent} from './parent-terrain';
import {loadQuantizedMeshDecoder} from './quantized-mesh';
import type {TerrainLoader, TerrainSource} from './terrain-source';

/** The tiling, levels, bounds and credit default to those that layer.json states. */
export interface QuantizedMeshTerrainOptions extends Omit<TileLayout, 'tileSize'> {
  /**
   * The folder with layer.json, or that file. Its query carries over to the tiles. For a service
   * without one, give a template with `{z}`, `{x}` and `{y}`, and `tiling` if it is not geographic.
   */
  url: string | URL;
  /** Sent with each request. Default none. */
  headers?: Record<string, string>;
}

const OPTIONS: OptionKinds<QuantizedMeshTerrainOptions> = {
  url: 'other',
  headers: 'other',
  tiling: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

interface LayerJson {
  format?: string;
  tiles?: unknown;
  version?: string;
  projection?: string;
  scheme?: string;
  minzoom?: number;
  maxzoom?: number;
  bounds?: unknown;
  extensions?: unknown;
  attribution?: unknown;
  available?: unknown;
  metadataAvailability?: number;
  parentUrl?: unknown;
}

const EXTENSIONS = ['octvertexnormals', 'watermask', 'metadata'];
/** A longer chain of `parentUrl`s is taken for a loop. */
const MAX_PARENTS = 8;

function layerUrlOf(url: string): string {
  const layerUrl = absoluteUrl(url);
  if (!/\.json$/i.test(layerUrl.pathname)) {
    layerUrl.pathname = `${layerUrl.pathname.replace(/\/$/, '')}/layer.json`;
  }
  return layerUrl.href;
}

function readLayer(bytes: Uint8Array | undefined): LayerJson {
  if (!bytes) throw new Error('it is missing or empty. Check `url`, or give a template');
  const layer = (parseJson(bytes) ?? {}) as LayerJson;
  const {format = 'quantized-mesh-1.0', projection = 'EPSG:4326', scheme = 'tms', tiles} = layer;
  const refuse = (name: string, value: unknown, known: string): never => {
    throw new Error(`its \`${name}\` is ${describe(value)}, and only ${known} can be read`);
  };
  if (!/^quantized-mesh-1\./.test(format)) refuse('format', format, 'quantized-mesh-1.0');
  if (!/^EPSG:(4326|3857)$/.test(projection)) refuse('projection', projection, 'EPSG:4326 or 3857');
  if (!/^(tms|slippyMap|xyz)$/.test(scheme)) refuse('scheme', scheme, 'tms or slippyMap');
  if (!Array.isArray(tiles) || tiles.length === 0) refuse('tiles', tiles, 'a list of templates');
  const interval = layer.metadataAvailability ?? 0;
  if (!/^\d+$/.test(String(interval))) refuse('metadataAvailability', interval, 'a whole number');
  return layer;
}

function acceptHeader({extensions}: LayerJson): string {
  const offered = EXTENSIONS.filter(
    (name) => Array.isArray(extensions) && extensions.includes(name)
  );
  const parameter = offered.length > 0 ? `;extensions=${offered.join('-')}` : '';
  return `application/vnd.quantized-mesh${parameter},application/octet-stream;q=0.9,*/*;q=0.01`;
}

async function openService(
  url: string,
  options: QuantizedMeshTerrainOptions,
  context: LoadContext,
  depth = 0
): Promise<TerrainLoader> {
  const isTemplate = url.includes('{x}');
  const base = isTemplate ? url : layerUrlOf(url);
  const [layer, decode] = await Promise.all([
    isTemplate
      ? Promise.resolve<LayerJson>({tiles: [url], extensions: EXTENSIONS})
      : context.fetch(base, options.headers).then(readLayer),
    loadQuantizedMeshDecoder()
  ]);
  const templates = layer.tiles as unknown[];
  const headers = {Accept: acceptHeader(layer), ...options.headers};
  const rowOf = (z: number, y: number): number =>
    (layer.scheme ?? 'tms') === 'tms' ? 2 ** z - 1 - y : y;

  const load = async ({fetch, signal}: LoadContext, z: number, x: number, y: number) => {
    const fields: Record<string, unknown> = {
      z,
      x,
      y: rowOf(z, y),
      version: layer.version ?? '1.0.0'
    };
    const path = String(templates[(x + y) % templates.length]).replace(
      /\{(z|x|y|version)\}/g,
      (_, name: string) => encodeURIComponent(String(fields[name]))
    );
    const bytes = await fetch(isTemplate ? path : childUrl(path, base), headers);
    return bytes && inSlices(() => decode(bytes), signal);
  };

  // With `metadataAvailability`, the tiles of every nth level list the n levels below them.
  const interval = Number(layer.metadataAvailability ?? 0);
  const listed = !interval && layer.available ? new Availability(layer.available, 0) : undefined;
  const subtrees = new Map<string, Availability>();
  const listLoads = new Map<string, Promise<void>>();
  const listerOf = (z: number, x: number, y: number): [number, number, number] => {
    const level = Math.floor((z - 1) / interval) * interval;
    return [level, x >> (z - level), y >> (z - level)];
  };
  const hasTile = (z: number, x: number, y: number): boolean => {
    if (!interval || z === 0) return listed?.has(z, x, rowOf(z, y)) ?? true;
    const lister = listerOf(z, x, y);
    return subtrees.get(lister.join())?.has(z, x, rowOf(z, y)) ?? hasTile(...lister);
  };
  const loadListed = async (request: LoadContext, z: number, x: number, y: number) => {
    if (interval && z > 0) await loadList(...listerOf(z, x, y));
    if (!hasTile(z, x, y)) return undefined;
    const mesh = await load(request, z, x, y);
    if (mesh?.available) subtrees.set([z, x, y].join(), new Availability(mesh.available, z + 1));
    return mesh;
  };
  /** Many tiles wait for one list, so its load outlives any of them. Without it, they just try. */
  const loadList = async (z: number, x: number, y: number): Promise<void> => {
    const key = [z, x, y].join();
    if (subtrees.has(key)) return;
    if (!listLoads.has(key)) {
      const forget = (): undefined => undefined;
      listLoads.set(key, loadListed(context, z, x, y).then(forget, forget));
    }
    await listLoads.get(key);
  };

  const {attribution, bounds} = layer;
  const maxZoom = options.maxZoom ?? Math.min(layer.maxzoom ?? 30, listed?.lastLevel ?? 30);
  const loader: TerrainLoader = {
    tiling: options.tiling ?? (layer.projection === 'EPSG:3857' ? 'web-mercator' : 'geographic'),
    tileSize: 64,
    minZoom: options.minZoom ?? layer.minzoom,
    maxZoom: maxZoom < 30 ? maxZoom : undefined,
    bounds: options.bounds ?? (isBounds(bounds) ? bounds : undefined),
    credit: options.credit ?? (typeof attribution === 'string' ? textOfMarkup(attribution) : ''),
    hasTile,
    loadTile: (tile) => loadListed(tile, tile.z, tile.x, tile.y)
  };
  if (typeof layer.parentUrl !== 'string' || layer.parentUrl === '') return loader;

  if (depth === MAX_PARENTS) throw new Error('its `parentUrl` leads round in a circle');
  const parentUrl = childUrl(layer.parentUrl, base);
  // Headers often hold a token, which is not for a server that the file names.
  const isSameOrigin = new URL(parentUrl).origin === new URL(base).origin;
  const inherited = isSameOrigin ? options : {...options, headers: undefined};
  return withParent(loader, await openService(parentUrl, inherited, context, depth + 1));
}

/** Heights from a quantized-mesh service, with its normals and water mask where it has them. */
export function quantizedMeshTerrain(options: QuantizedMeshTerrainOptions): TerrainSource {
  checkOptions('quantizedMeshTerrain', options, OPTIONS);
  const url = checkUrl('quantizedMeshTerrain', options?.url).replace(/%7B(\w)%7D/gi, '{$1}');
  checkLayout('quantizedMeshTerrain', options);
  return {open: (context) => openService(url, options, context)};
}
