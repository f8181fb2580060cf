import {check, checkOptions, type OptionKinds} from '../../streaming/checks';
import {inSlices} from '../../streaming/pacing';
import {checkLayout, type TileLayout} from '../tiles/tile-source';
import {clamp, EQUATOR} from '../tiles/tiling';
import type {TerrainLoader} from './terrain-source';

export interface FunctionTerrainOptions extends Omit<TileLayout, 'tiling'> {
  /**
   * Metres above the ellipsoid. `spacing` is the distance between samples in metres: leave out
   * detail that is finer than that.
   */
  height: (longitude: number, latitude: number, spacing: number) => number;
  /** Cells along a tile's side. Default 128. */
  tileSize?: number;
  /** The last level. Default 15, which has a sample every 5 m. */
  maxZoom?: number;
}

const OPTIONS: OptionKinds<FunctionTerrainOptions> = {
  height: 'other',
  tileSize: 'other',
  minZoom: 'other',
  maxZoom: 'other',
  bounds: 'other',
  credit: 'other'
};

const ROWS_PER_SLICE = 8;

/** Heights from a function, for generated worlds. It is called in short slices between frames. */
export function functionTerrain(options: FunctionTerrainOptions): TerrainLoader {
  checkOptions('functionTerrain', options, OPTIONS);
  const {height, tileSize = 128, maxZoom = 15} = options ?? {};
  check(typeof height === 'function', 'functionTerrain: `height`', height, 'a function');
  // One more sample on each side lets the shading of neighbours agree along their edge.
  const side = tileSize + 3;
  return {
    ...checkLayout('functionTerrain', {...options, tileSize, maxZoom}),
    tiling: 'geographic',
    async loadTile({bounds: [west, , east, north], signal}) {
      const step = (east - west) / tileSize;
      const spacing = (EQUATOR * step) / 360;
      const longitudes = Float64Array.from({length: side}, (_, column) => {
        const longitude = west + (column - 1) * step;
        return longitude - 360 * Math.floor((longitude + 180) / 360);
      });
      const heights = new Float32Array(side * side);
      const fillFrom = (first: number): void => {
        for (let row = first; row < Math.min(first + ROWS_PER_SLICE, side); row++) {
          const latitude = clamp(north - (row - 1) * step, -90, 90);
          for (let column = 0; column < side; column++) {
            heights[row * side + column] = height(longitudes[column], latitude, spacing);
          }
        }
      };
      const slices = Array.from({length: Math.ceil(side / ROWS_PER_SLICE)}, (_, slice) =>
        inSlices(() => fillFrom(slice * ROWS_PER_SLICE), signal)
      );
      await Promise.all(slices);
      return {heights, samples: 'corners', border: 1};
    }
  };
}
