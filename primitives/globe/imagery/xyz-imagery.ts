import {checkOptions, type OptionKinds} from '../../streaming/checks';
import {checkLayout} from '../tiles/tile-source';
import {urlTemplate, type UrlTemplateOptions} from '../tiles/url-template';
import type {ImageryLoader} from './imagery-source';

/** What `xyzImagery` takes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- An alias would name a type that is not exported.
export interface XyzImageryOptions extends UrlTemplateOptions {}

const OPTIONS: OptionKinds<XyzImageryOptions> = {
  url: 'other',
  subdomains: 'other',
  tms: 'boolean',
  headers: 'other',
  tiling: 'other',
  tileSize: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

/**
 * Pictures from a URL template, XYZ or TMS.
 * @example xyzImagery({url: 'https://tiles.example.com/{z}/{x}/{y}.png', maxZoom: 14})
 */
export function xyzImagery(options: XyzImageryOptions): ImageryLoader {
  checkOptions('xyzImagery', options, OPTIONS);
  const urlOf = urlTemplate('xyzImagery', options);
  const {headers} = options;
  return {
    ...checkLayout('xyzImagery', options),
    loadTile: (tile) => tile.fetch(urlOf(tile), headers)
  };
}
