import {Texture} from 'farplane';
import {messageOf} from '../../streaming/checks';
import {refuseErrorPage, startsWith} from '../../streaming/content';
import {withoutQuery} from '../../streaming/urls';
import {decode} from '../decoders/decode';
import type {Reading} from './buffer-views';
import {lookUp, remembered} from './lookup';
import type {JsonSampler} from './schema';

const MAX_SIDE = 16_384;
/** Four bytes, and a third more for mipmaps. */
const BYTES_PER_TEXEL = 16 / 3;

const NEAREST = 9728;
const LINEAR = 9729;
const CLAMP_TO_EDGE = 33071;
const MIRRORED_REPEAT = 33648;

/** Red, green, blue and alpha bytes, row by row from the top. */
export interface Texels {
  data: Uint8Array;
  width: number;
  height: number;
}

/** A colour, a measure such as roughness, or numbers that must not be filtered. */
export type TextureUse = 'srgb' | 'linear' | 'data';

const isKtx2 = (bytes: Uint8Array): boolean => startsWith(bytes, '\xabKTX 20');

/** Width and height as a header gives them, so that a huge picture is refused undecoded. */
function declaredSize(bytes: Uint8Array): number[] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 32) return undefined;
  if (isKtx2(bytes)) return [view.getUint32(20, true), view.getUint32(24, true)];
  if (startsWith(bytes, '\x89PNG')) return [view.getUint32(16), view.getUint32(20)];
  if (!startsWith(bytes, '\xff\xd8')) return undefined;
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff; at += 2 + view.getUint16(at + 2)) {
    const isFrame = bytes[at + 1] >= 0xc0 && bytes[at + 1] <= 0xc2;
    if (isFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
  }
  return undefined;
}

function wrapOf(mode: number | undefined): 'clamp' | 'mirror' | 'repeat' {
  return mode === CLAMP_TO_EDGE ? 'clamp' : mode === MIRRORED_REPEAT ? 'mirror' : 'repeat';
}

/** Decodes each picture that is asked for once, and makes a texture for each way it is read. */
export class Textures {
  /** What the textures take on the GPU. */
  byteLength = 0;
  private readonly images = new Map<number, Promise<ImageBitmap | Texels>>();
  private readonly made = new Map<string, Promise<Texture>>();

  constructor(
    private readonly reading: Reading,
    private readonly views: readonly Uint8Array[]
  ) {}

  /** The picture of a texture. It has none if that is in an extension that is not known. */
  sourceOf(index: number): number | undefined {
    const {source, extensions = {}} = lookUp(this.reading.json.textures, index, 'texture');
    // A fallback that the browser decodes saves loading the transcoder.
    return (
      extensions?.EXT_texture_webp?.source ??
      source ??
      (extensions?.KHR_texture_basisu ?? extensions?.EXT_texture_avif)?.source
    );
  }

  texture(index: number, use: TextureUse): Promise<Texture> {
    const {json} = this.reading;
    const {sampler} = lookUp(json.textures, index, 'texture');
    const {magFilter, minFilter, wrapS, wrapT}: JsonSampler =
      sampler === undefined ? {} : lookUp(json.samplers, sampler, 'sampler');
    const source = this.sourceOf(index);
    const sampling = {
      colorSpace: use === 'srgb' ? 'srgb' : 'linear',
      filter: use === 'data' || magFilter === NEAREST ? 'nearest' : 'linear',
      mipmaps: use !== 'data' && minFilter !== NEAREST && minFilter !== LINEAR,
      wrap: [wrapOf(wrapS), wrapOf(wrapT)]
    } as const;
    return remembered(this.made, JSON.stringify([source, sampling]), async () => {
      const image = await this.image(source);
      this.byteLength += Math.ceil(image.width * image.height * BYTES_PER_TEXEL);
      const texels = 'data' in image ? image : {source: image};
      return new Texture({...sampling, ...texels, label: this.nameOf(source)});
    });
  }

  /** A canvas rounds the colour of a texel that is not opaque. */
  async texels(index: number): Promise<Texels> {
    const image = await this.image(this.sourceOf(index));
    if ('data' in image) return image;
    const {width, height} = image;
    const context = new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true});
    if (!context) throw new Error('the browser gives no canvas to read a texture with');
    context.drawImage(image, 0, 0);
    return {
      data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer),
      width,
      height
    };
  }

  private nameOf(index: number | undefined): string {
    const {uri} = lookUp(this.reading.json.images, index, 'image');
    const isFile = typeof uri === 'string' && !/^data:/i.test(uri);
    return isFile ? `image ${index} ("${withoutQuery(uri)}")` : `image ${index}`;
  }

  private image(index: number | undefined): Promise<ImageBitmap | Texels> {
    const {uri, bufferView} = lookUp(this.reading.json.images, index, 'image');
    return remembered(this.images, index as number, async () => {
      const bytes =
        uri === undefined
          ? lookUp(this.views, bufferView, 'buffer view')
          : await this.reading.readUri(uri, `image ${index}`);
      try {
        return await this.decode(bytes);
      } catch (cause) {
        this.reading.signal?.throwIfAborted();
        throw new Error(`${this.nameOf(index)}: ${messageOf(cause)}`, {cause});
      }
    });
  }

  private async decode(bytes: Uint8Array): Promise<ImageBitmap | Texels> {
    refuseErrorPage(bytes);
    const size = declaredSize(bytes);
    if (size) this.admit(size);
    if (isKtx2(bytes)) return decode('basis', {bytes}, this.reading.signal);
    if (typeof createImageBitmap !== 'function') throw new Error('only a browser can decode it');
    const bitmap = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>]), {
      premultiplyAlpha: 'none',
      colorSpaceConversion: 'none'
    }).catch((cause: unknown) => {
      throw new Error('it is damaged, or not PNG, JPEG, WebP or KTX2', {cause});
    });
    if (!size) this.admit([bitmap.width, bitmap.height]);
    return bitmap;
  }

  private admit([width, height]: number[]): void {
    if (Math.max(width, height) > MAX_SIDE) {
      throw new RangeError(`it is ${width} x ${height}. Scale it down to ${MAX_SIDE} a side`);
    }
    this.reading.budget.spend(width * height * BYTES_PER_TEXEL, `${width} x ${height} texels`);
  }
}
