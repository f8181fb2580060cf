import type {FrameState} from 'farplane';
import {check, describe, messageOf} from '../../streaming/checks';
import {MAX_SPRITE_SIDE, type Bitmap} from './atlas';
import {bleed, Easel} from './easel';

/** A URL, which may be a `data:` or `blob:` one and may give an SVG; or a picture. */
export type BillboardImage =
  string | URL | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas | ImageBitmap | ImageData;

type Drawable = HTMLImageElement | HTMLCanvasElement | OffscreenCanvas | ImageBitmap;

/** So many URLs stay loaded although no billboard shows them, as one may come back. */
const SPARE_URLS = 256;

/** An image on its way to being drawn. */
export interface Picture {
  /** Tells it from every other, and from what the same canvas showed before. */
  readonly serial: number;
  status: 'loading' | 'ready' | 'failed';
  source?: Drawable;
  width: number;
  height: number;
}

export function checkImage(image: BillboardImage, subject: string): void {
  const isPicture = typeof image === 'object' && image && 'width' in image && !('play' in image);
  const isValid = (typeof image === 'string' && image !== '') || image instanceof URL || isPicture;
  check(isValid, subject, image, 'a URL, an image, a canvas, an ImageBitmap or an ImageData');
}

/** Loads each image once, and paints it at any size. */
export class Pictures {
  private readonly byUrl = new Map<string, Picture>();
  private readonly byObject = new WeakMap<object, Picture>();
  private readonly easel = new Easel();
  private nextSerial = 0;
  private urlLimit = SPARE_URLS;

  /** Starts to load it if need be. A failure is reported once. */
  get(image: BillboardImage, frameState: FrameState): Picture {
    const isUrl = typeof image === 'string' || image instanceof URL;
    const known = isUrl ? this.byUrl.get(String(image)) : this.byObject.get(image);
    if (known) return known;
    const picture: Picture = {serial: this.nextSerial++, status: 'loading', width: 0, height: 0};
    if (isUrl) this.byUrl.set(String(image), picture);
    else this.byObject.set(image, picture);

    const source = isUrl
      ? Object.assign(new Image(), {crossOrigin: '', src: String(image)})
      : image;
    if (source instanceof HTMLImageElement) {
      const name = `the image ${describe(source.src)}`;
      const cure = 'Check the URL, and that its server allows this origin (CORS).';
      const onError = (cause: unknown): never => {
        picture.status = 'failed';
        throw new Error(`BillboardCollection: cannot load ${name}. ${cure}`, {cause});
      };
      frameState.waitFor(source.decode().then(() => accept(picture, source), onError));
    } else {
      accept(picture, source instanceof ImageData ? canvasOf(source) : source);
    }
    return picture;
  }

  /** Has a canvas or the like read anew. */
  forget(image: BillboardImage): void {
    if (typeof image === 'object' && !('src' in image)) this.byObject.delete(image);
  }

  /** Lets go of URLs that are not in use, once there are many. */
  prune(listInUse: () => BillboardImage[]): void {
    if (this.byUrl.size <= this.urlLimit) return;
    const inUse = new Set(listInUse().map(String));
    for (const url of this.byUrl.keys()) if (!inUse.has(url)) this.byUrl.delete(url);
    this.urlLimit = 2 * this.byUrl.size + SPARE_URLS;
  }

  /** The picture with a clear texel all around it. It gives nothing if it cannot be read. */
  paint(picture: Picture, width: number, height: number, frameState: FrameState) {
    try {
      const bitmap: Bitmap = this.easel.capture(width + 2, height + 2, (pen) => {
        pen.imageSmoothingQuality = 'high';
        pen.drawImage(picture.source as Drawable, 1, 1, width, height);
      });
      return bleed(bitmap);
    } catch (cause) {
      picture.status = 'failed';
      const cure =
        'Keep it open and not empty, and load one from another origin with `crossOrigin`.';
      const message = `BillboardCollection: cannot read an image: ${messageOf(cause)} ${cure}`;
      frameState.reportError(new Error(message, {cause}));
      return undefined;
    }
  }
}

/**
 * The texels to paint a picture with, for a height in device pixels: its own size, halved or doubled
 * until that is just enough. So a few sprites serve all sizes, and none is shown below half its own.
 */
export function rasterSize({width, height, source}: Picture, shown: number): [number, number] {
  // Only an image element can be an SVG, which gains by being painted larger.
  const most = source instanceof HTMLImageElement ? Infinity : 1;
  const wanted = Math.min(2 ** Math.ceil(Math.log2(Math.max(shown, 1) / height) - 1e-6), most);
  const scale = Math.min(wanted, (MAX_SPRITE_SIDE / 2 - 2) / Math.max(width, height));
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

/** What an SVG without a size of its own counts as, in CSS pixels. */
const FALLBACK_SIDE = 150;

function accept(picture: Picture, source: Drawable): void {
  const isElement = source instanceof HTMLImageElement;
  picture.width = (isElement ? source.naturalWidth : source.width) || FALLBACK_SIDE;
  picture.height = (isElement ? source.naturalHeight : source.height) || FALLBACK_SIDE;
  picture.source = source;
  picture.status = 'ready';
}

function canvasOf(image: ImageData): HTMLCanvasElement {
  const {width, height} = image;
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}
