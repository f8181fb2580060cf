import {check, checkOptions, type OptionKinds} from '../../streaming/checks';
import {checkLayout, checkUrl, type TileLayout, type TileRequest} from '../tiles/tile-source';
import {EQUATOR} from '../tiles/tiling';
import type {ImageryLoader} from './imagery-source';

type Parameters = Record<string, string | number | boolean>;

interface ServiceOptions extends TileLayout {
  /** The service's address. Its query is kept. */
  url: string | URL;
  /** Further parameters, such as `time`. They replace the standard ones of the same name. */
  parameters?: Record<string, string | number | boolean>;
  /** Sent with each request. Default none. */
  headers?: Record<string, string>;
}

export interface WmsImageryOptions extends ServiceOptions {
  /** The names of the service's layers, from the bottom up. */
  layers: string | readonly string[];
  /** Default: each layer's own style. */
  styles?: string | readonly string[];
  /** Default `'1.3.0'`. */
  version?: '1.1.1' | '1.3.0';
  /** Default `'image/png'`. */
  format?: string;
  /** Default true, and false for JPEG. */
  transparent?: boolean;
}

const WMS_OPTIONS: OptionKinds<WmsImageryOptions> = {
  url: 'other',
  layers: 'other',
  styles: 'other',
  version: 'other',
  transparent: 'boolean',
  format: 'other',
  parameters: 'other',
  headers: 'other',
  tiling: 'other',
  tileSize: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

export interface WmtsImageryOptions extends ServiceOptions {
  layer: string;
  /** The name of a set that follows `tiling`, such as `'WebMercatorQuad'`. */
  tileMatrixSet: string;
  /** The name of a level's matrix. Default: its number. */
  tileMatrix?: (zoom: number) => string;
  /** Default `'default'`. */
  style?: string;
  /** Default `'image/png'`. */
  format?: string;
}

const WMTS_OPTIONS: OptionKinds<WmtsImageryOptions> = {
  url: 'other',
  layer: 'other',
  style: 'other',
  tileMatrixSet: 'other',
  tileMatrix: 'other',
  format: 'other',
  parameters: 'other',
  headers: 'other',
  tiling: 'other',
  tileSize: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

/** OGC parameter names ignore case, and a later set replaces what an earlier one or the URL has. */
function withParameters(url: string, ...sets: Parameters[]): string {
  const [path, ...query] = url.split('#')[0].split('?');
  const pairs = new Map<string, string>();
  for (const pair of query.join('?').split('&')) {
    if (pair) pairs.set(pair.split('=')[0].toUpperCase(), pair);
  }
  for (const [key, value] of sets.flatMap((set) => Object.entries(set))) {
    const name = key.toUpperCase();
    // Commas separate the items of a list, so they are not escaped.
    const escaped = encodeURIComponent(value).replaceAll('%2C', ',');
    pairs.set(name, `${encodeURIComponent(name)}=${escaped}`);
  }
  return `${path}?${[...pairs.values()].join('&')}`;
}

function checkName(subject: string, name: string | readonly string[]): string {
  check(name?.length > 0, subject, name, 'a name from the capabilities of the service');
  return String(name);
}

/** Pictures from a Web Map Service, in EPSG:3857, or in EPSG:4326 with the geographic tiling. */
export function wmsImagery(options: WmsImageryOptions): ImageryLoader {
  checkOptions('wmsImagery', options, WMS_OPTIONS);
  const url = checkUrl('wmsImagery', options?.url);
  const {version = '1.3.0', format = 'image/png', styles = '', tileSize = 256} = options;
  const {transparent = !/jpe?g$/.test(format), parameters = {}, headers} = options;
  check(/^1\.(1\.1|3\.0)$/.test(version), 'wmsImagery: `version`', version, "'1.1.1' or '1.3.0'");
  const isGeographic = options.tiling === 'geographic';
  const standard = {
    ...{service: 'WMS', request: 'GetMap', version, format, width: tileSize, height: tileSize},
    layers: checkName('wmsImagery: `layers`', options.layers),
    styles: String(styles),
    transparent: transparent ? 'TRUE' : 'FALSE',
    [version === '1.3.0' ? 'crs' : 'srs']: isGeographic ? 'EPSG:4326' : 'EPSG:3857'
  };
  const boxOf = ({z, x, y, bounds: [west, south, east, north]}: TileRequest): number[] => {
    // Version 1.3.0 follows the axis order of EPSG:4326, which has latitude first.
    if (isGeographic && version === '1.3.0') return [south, west, north, east];
    if (isGeographic) return [west, south, east, north];
    const metres = (cell: number): number => (cell / 2 ** z - 0.5) * EQUATOR;
    return [metres(x), -metres(y + 1), metres(x + 1), -metres(y)];
  };
  return {
    ...checkLayout('wmsImagery', options),
    loadTile: (tile) =>
      tile.fetch(withParameters(url, standard, parameters, {bbox: boxOf(tile).join()}), headers)
  };
}

/** Pictures from a Web Map Tile Service: by its REST template, where `url` has `{TileMatrix}`. */
export function wmtsImagery(options: WmtsImageryOptions): ImageryLoader {
  checkOptions('wmtsImagery', options, WMTS_OPTIONS);
  const url = checkUrl('wmtsImagery', options?.url).replace(/%7B(\w+)%7D/gi, '{$1}');
  const {style = 'default', format = 'image/png', tileMatrix = String, parameters = {}} = options;
  const layer = checkName('wmtsImagery: `layer`', options.layer);
  const tileMatrixSet = checkName('wmtsImagery: `tileMatrixSet`', options.tileMatrixSet);
  check(typeof tileMatrix === 'function', 'wmtsImagery: `tileMatrix`', tileMatrix, 'a function');

  const urlOf = (z: number, tileCol: number, tileRow: number): string => {
    const tile = {layer, style, tileMatrixSet, tileMatrix: tileMatrix(z), tileRow, tileCol};
    if (!/\{TileMatrix\}/i.test(url)) {
      const standard = {service: 'WMTS', request: 'GetTile', version: '1.0.0', format};
      return withParameters(url, standard, tile, parameters);
    }
    const fields = Object.entries({...tile, ...parameters});
    return url.replace(/\{(\w+)\}/g, (field, name: string) => {
      const value = fields.findLast(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
      check(value !== undefined, 'wmtsImagery: a field of `url`', field, '`parameters` to fill it');
      return encodeURIComponent(String(value)).replaceAll('%3A', ':');
    });
  };
  // A template with an unknown field is refused now, rather than once for each tile.
  urlOf(options.minZoom ?? 0, 0, 0);
  return {
    ...checkLayout('wmtsImagery', options),
    loadTile: ({z, x, y, fetch}) => fetch(urlOf(z, x, y), options.headers)
  };
}
