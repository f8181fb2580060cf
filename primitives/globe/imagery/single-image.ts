import type {Credit} from 'farplane';
import {checkOptions, type OptionKinds} from '../../streaming/checks';
import {inSlices} from '../../streaming/pacing';
import {checkLayout, checkUrl, DEEPEST_ZOOM, type LoadContext} from '../tiles/tile-source';
import {clamp, WORLD, type GeoBounds} from '../tiles/tiling';
import {createCanvas} from './collage';
import type {ImageryLoader, ImagerySource, ImageryTile} from './imagery-source';
import {toBitmap} from './picture';

export type SingleImageOptions = ({url: string | URL} | {image: ImageryTile}) & {
  /** Where the picture's edges lie. Default: the whole Earth. */
  bounds?: GeoBounds;
  /** Default none. */
  credit?: Credit | string;
};

const OPTIONS: OptionKinds<SingleImageOptions & {url: string; image: ImageryTile}> = {
  url: 'other',
  image: 'other',
  bounds: 'other',
  credit: 'other'
};

const TILE_SIZE = 256;
const BORDER = 1;

function cutInTiles(bitmap: ImageBitmap, bounds: GeoBounds): ImageryLoader {
  const [west, south, east, north] = bounds;
  const width = east > west ? east - west : east - west + 360;
  const pixelsPerDegree = Math.max(bitmap.width / width, bitmap.height / (north - south));
  // The edges of a small picture deserve a few pixels of their own.
  const wanted = Math.max(pixelsPerDegree, TILE_SIZE / Math.min(width, north - south));
  const side = TILE_SIZE + 2 * BORDER;

  const draw = (tile: GeoBounds): OffscreenCanvas => {
    const canvas = createCanvas(side, side);
    const scale = TILE_SIZE / (tile[2] - tile[0]);
    const top = (tile[3] - north) * scale + BORDER;
    const size = [width * scale, (north - south) * scale] as const;
    canvas.imageSmoothingQuality = 'medium';
    for (const turn of [-360, 0, 360]) {
      const left = (west + turn - tile[0]) * scale + BORDER;
      canvas.globalCompositeOperation = 'source-over';
      canvas.drawImage(bitmap, left, top, ...size);
      // The globe clips at the bounds. A margin keeps filtering from fading the edge before that.
      canvas.save();
      canvas.beginPath();
      canvas.rect(left - 2, top - 2, size[0] + 4, size[1] + 4);
      canvas.rect(left + 0.5, top + 0.5, size[0] - 1, size[1] - 1);
      canvas.clip('evenodd');
      canvas.globalCompositeOperation = 'destination-over';
      canvas.drawImage(bitmap, left - 2, top - 2, size[0] + 4, size[1] + 4);
      canvas.restore();
    }
    return canvas.canvas;
  };
  return {
    ...{bounds, tiling: 'geographic', tileSize: TILE_SIZE, border: BORDER},
    maxZoom: clamp(Math.ceil(Math.log2((180 * wanted) / TILE_SIZE)), 0, DEEPEST_ZOOM),
    loadTile: (tile) => inSlices(() => draw(tile.bounds), tile.signal)
  };
}

/** One picture, of any size, spread evenly in longitude and latitude over a rectangle. */
export function singleImage(options: SingleImageOptions): ImagerySource {
  checkOptions('singleImage', options, OPTIONS);
  const {bounds = WORLD, credit} = checkLayout('singleImage', options ?? {});
  const source =
    options && 'image' in options ? options.image : checkUrl('singleImage', options?.url);
  return {
    async open({fetch}: LoadContext) {
      const image = typeof source === 'string' ? await fetch(source) : source;
      if (!image) throw new Error('there is no picture. Check `url` or `image`');
      return {...cutInTiles(await toBitmap(image), bounds), credit};
    }
  };
}
