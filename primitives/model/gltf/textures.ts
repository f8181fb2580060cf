import {Texture} from 'farplane';
import {messageOf} from '../../streaming/checks';
import {refuseErrorPage, startsWith} from '../../streaming/content';
import {childUrl, withoutQuery} from '../../streaming/urls';
import {decode} from '../decoders/decode';
import type {Reading} from './buffer-views';
import {lookUp, remembered} from './lookup';
import type {JsonSampler} from './schema';

const MAX_SIDE = 16_384;
/** A longer one holds the picture itself, which is too much to keep as a key. */
const MAX_SHARED_URI = 4096;
/** Four bytes, and a third more for mipmaps. */
const BYTES_PER_TEXEL = 16 / 3;

const NEAREST = 9728;
const LINEAR = 9729;
const CLAMP_TO_EDGE = 33071;
const MIRRORED_REPEAT = 33648;

/** Red, green, blue and alpha bytes, row by row from the top. */
interface Texels {
  data: Uint8Array;
  width: number;
  height: number;
}

/** A colour, a measure such as roughness, or numbers that must not be filtered. */
export type TextureUse = 'srgb' | 'linear' | 'data';

/** Gives the texture that goes by a key, calling `make` if it has none. */
export type ShareTexture = (key: string, make: () => Promise<Texture>) => Promise<Texture>;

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
    private readonly views: readonly Uint8Array[],
    private readonly sharing: {url: string; shareTexture?: ShareTexture}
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
    const make = async (): Promise<Texture> => {
      const image = await this.image(source);
      this.byteLength += Math.ceil(image.width * image.height * BYTES_PER_TEXEL);
      const texels = 'data' in image ? image : {source: image};
      return new Texture({...sampling, ...texels, label: this.nameOf(source)});
    };
    const {url, shareTexture} = this.sharing;
    return remembered(this.made, JSON.stringify([source, sampling]), () => {
      const {uri} = lookUp(json.images, source, 'image');
      if (!shareTexture || typeof uri !== 'string' || uri.length > MAX_SHARED_URI) return make();
      return shareTexture(JSON.stringify([childUrl(uri, url), sampling]), make);
    });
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
