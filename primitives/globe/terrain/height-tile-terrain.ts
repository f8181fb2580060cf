import {check, checkOptions, type OptionKinds} from '../../streaming/checks';
import {inSlices} from '../../streaming/pacing';
import {checkLayout} from '../tiles/tile-source';
import {urlTemplate, type UrlTemplateOptions} from '../tiles/url-template';
import {decodeRawPixels, type RawPixels} from './raw-pixels';
import type {TerrainLoader} from './terrain-source';

export interface HeightTileTerrainOptions extends UrlTemplateOptions {
  /** How red, green and blue spell a height. */
  encoding: 'terrain-rgb' | 'terrarium';
  /** The last level. Default 15. */
  maxZoom?: number;
}

const OPTIONS: OptionKinds<HeightTileTerrainOptions> = {
  url: 'other',
  encoding: 'other',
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

/** Both encodings read red, green and blue as one 24-bit number. */
const ENCODINGS = {
  'terrain-rgb': {step: 0.1, base: -10_000},
  terrarium: {step: 1 / 256, base: -32_768}
};

/** Overwrites each pixel with its height, which saves a tile's worth of fresh memory. */
function toHeights({data, isReversed}: RawPixels, step: number, base: number): Float32Array {
  const words = new DataView(data.buffer);
  const heights = new Float32Array(data.buffer);
  for (let i = 0; i < heights.length; i++) {
    const value = isReversed
      ? words.getInt32(4 * i, true) & 0xffffff
      : words.getUint32(4 * i) >>> 8;
    // Tools write black where they have no data.
    heights[i] = value === 0 ? 0 : base + value * step;
  }
  return heights;
}

/**
 * Heights from square Terrain-RGB or Terrarium pictures of any size.
 * @example heightTileTerrain({url: '/dem/{z}/{x}/{y}.png', encoding: 'terrarium', maxZoom: 12})
 */
export function heightTileTerrain(options: HeightTileTerrainOptions): TerrainLoader {
  checkOptions('heightTileTerrain', options, OPTIONS);
  const urlOf = urlTemplate('heightTileTerrain', options);
  const {encoding, headers, maxZoom = Math.max(15, options.minZoom ?? 0)} = options;
  const cure = "'terrain-rgb' or 'terrarium'";
  check(Object.hasOwn(ENCODINGS, encoding), 'heightTileTerrain: `encoding`', encoding, cure);
  const {step, base} = ENCODINGS[encoding];
  return {
    ...checkLayout('heightTileTerrain', {...options, maxZoom}),
    async loadTile(tile) {
      const bytes = await tile.fetch(urlOf(tile), headers);
      if (!bytes) return undefined;
      const pixels = await decodeRawPixels(bytes);
      const {side} = pixels;
      // A side of 2^n + 1 shares its edges with the neighbours, and 2^n + 2 or + 4 overlaps them.
      const surplus = side > 16 ? side - 2 ** Math.floor(Math.log2(side)) : 0;
      return {
        heights: await inSlices(() => toHeights(pixels, step, base), tile.signal),
        samples: surplus === 1 ? 'corners' : 'centers',
        border: surplus === 2 || surplus === 4 ? surplus / 2 : 0
      };
    }
  };
}
