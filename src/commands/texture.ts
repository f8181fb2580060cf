import type {Capture} from './capture';
import {ChangeLog} from './change-log';
import {
  checkChoice,
  checkInteger,
  checkOptions,
  describe,
  nameOf,
  type OptionKinds
} from './options';
import {Resource} from './resource';
import type {ShaderFunction} from './shader-inputs';

/** A picture that the browser has decoded. Keep it open: it is read again after a lost context. */
export type TextureImage =
  | ImageBitmap
  | ImageData
  | HTMLImageElement
  | HTMLCanvasElement
  | HTMLVideoElement
  | OffscreenCanvas;

/** Texels, row by row from the top, with one, two or four channels. */
export type TextureData = Uint8Array | Uint8ClampedArray | Float32Array;

/** What lies beyond a texture's edge. */
export type TextureWrap = 'clamp' | 'repeat' | 'mirror';

/** How a texture is read. */
export interface SamplingOptions {
  /**
   * Shaders read linear values: `'srgb'` texels are decoded, `'linear'` ones come as they are.
   * Default `'srgb'` for images and four-channel bytes; all other data is linear.
   */
  colorSpace?: 'srgb' | 'linear';
  /** Default `'linear'`. Floats are stored with 16 bits where filtered, and 32 with `'nearest'`. */
  filter?: 'linear' | 'nearest';
  /** One for both directions, or one for u and one for v. Default `'clamp'`. */
  wrap?: TextureWrap | readonly [TextureWrap, TextureWrap];
  /** Default true for filtered images, false for data. */
  mipmaps?: boolean;
  /** Names the texture in errors. */
  label?: string;
}

export type TextureOptions = SamplingOptions &
  ({source: TextureImage} | {data: TextureData; width: number; height: number});

const OPTIONS: OptionKinds<
  SamplingOptions & Record<'source' | 'data' | 'width' | 'height', object>
> = {
  source: 'other',
  data: 'other',
  width: 'other',
  height: 'other',
  colorSpace: 'other',
  filter: 'other',
  wrap: 'other',
  mipmaps: 'boolean',
  label: 'other'
};

/** A rectangle of texels from a texture's top left. */
export interface TextureRegion {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A region that changed, with the picture for it where the texture is not made of data. */
export interface TexturePatch extends TextureRegion {
  image?: TextureImage;
}

const MAX_SIZE = 65_536;

function sizeOf(image: TextureImage): {width: number; height: number} {
  if (typeof image !== 'object' || !image) return {width: 0, height: 0};
  if ('videoWidth' in image) return {width: image.videoWidth, height: image.videoHeight};
  if ('naturalWidth' in image) return {width: image.naturalWidth, height: image.naturalHeight};
  return {width: image.width, height: image.height};
}

/** A patch is read later, and again after a lost context, while its canvas goes on to the next. */
function snapshotOf(image: TextureImage, {width, height}: TextureRegion): TextureImage {
  if (image instanceof ImageData) return new ImageData(image.data.slice(), width, height);
  if (image instanceof ImageBitmap) return image;
  const copy = Object.assign(document.createElement('canvas'), {width, height});
  copy.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return copy;
}

function isData(value: unknown): value is TextureData {
  return [Uint8Array, Uint8ClampedArray, Float32Array].some((type) => value instanceof type);
}

function covers(outer: TextureRegion, inner: TextureRegion): boolean {
  return (
    outer.x <= inner.x &&
    outer.y <= inner.y &&
    outer.x + outer.width >= inner.x + inner.width &&
    outer.y + outer.height >= inner.y + inner.height
  );
}

/** A picture or a table of values for a shader. (0, 0) is its top left; alpha is straight. */
export class Texture extends Resource {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** The texels, where the texture was made from data. */
  readonly data: TextureData | undefined;
  readonly colorSpace: 'srgb' | 'linear';
  readonly filter: 'linear' | 'nearest';
  /** For u and for v. */
  readonly wrap: readonly TextureWrap[];
  readonly mipmaps: boolean;
  readonly label: string | undefined;
  /** @internal What makes up the whole texture, in order. */
  patches: TexturePatch[];
  /** @internal */
  readonly changes = new ChangeLog<TexturePatch>();
  /** @internal The function that the GPU fills it from, if any. */
  readonly shader: ShaderFunction | undefined;
  /** @internal Set where a camera fills it. */
  readonly capture: Capture | undefined;

  constructor(options: TextureOptions) {
    super();
    this.label = options?.label;
    const name = nameOf('Texture', this.label);
    checkOptions(name, options, OPTIONS);
    const {source, data} = (options ?? {}) as {source?: TextureImage; data?: TextureData};
    if (!source && !isData(data) && this.needsTexels) {
      throw new TypeError(
        `${name}: give \`source\` (an image, canvas or video), or \`data\` (a Uint8Array or ` +
          'Float32Array) with `width` and `height`.'
      );
    }
    const {width, height} = source ? sizeOf(source) : (options as {width: number; height: number});
    if (source && !(width > 0 && height > 0)) {
      throw new RangeError(
        `${name}: \`source\` is ${describe(source)}, with no size. Wait until it has loaded, or use Texture.load(url).`
      );
    }
    this.width = checkInteger(`${name}: \`width\``, width, 1, MAX_SIZE);
    this.height = checkInteger(`${name}: \`height\``, height, 1, MAX_SIZE);
    this.data = source ? undefined : data;
    this.channels = this.data ? this.data.length / (width * height) : 4;
    if (![1, 2, 4].includes(this.channels)) {
      throw new RangeError(
        `${name}: ${data?.length} values do not fill ${width} x ${height} texels. Give 1, 2 or 4 for each.`
      );
    }

    const isFloat = this.data instanceof Float32Array;
    const spaces = this.channels === 4 && !isFloat ? ['srgb', 'linear'] : ['linear'];
    const {colorSpace = spaces[0], filter = 'linear', wrap = 'clamp'} = options;
    this.colorSpace = checkChoice(`${name}: \`colorSpace\``, colorSpace, spaces) as 'srgb';
    this.filter = checkChoice(`${name}: \`filter\``, filter, ['linear', 'nearest']);
    const wraps = (Array.isArray(wrap) ? [wrap[0], wrap[1]] : [wrap, wrap]) as TextureWrap[];
    this.wrap = wraps.map((each) =>
      checkChoice(`${name}: \`wrap\``, each, ['clamp', 'repeat', 'mirror'])
    );
    this.mipmaps = options.mipmaps ?? (!this.data && filter === 'linear');
    if (this.mipmaps && isFloat) {
      throw new RangeError(`${name}: float data cannot have mipmaps. Leave \`mipmaps\` out.`);
    }
    this.patches = [{x: 0, y: 0, width, height, image: source}];
  }

  /** @internal */
  protected get needsTexels(): boolean {
    return true;
  }

  /** Fetches and decodes a picture. */
  static async load(
    url: string | URL,
    {signal, ...options}: SamplingOptions & {signal?: AbortSignal} = {}
  ): Promise<Texture> {
    try {
      const response = await fetch(url, {signal});
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const source = await createImageBitmap(await response.blob(), {
        premultiplyAlpha: 'none',
        colorSpaceConversion: options.colorSpace === 'linear' ? 'none' : 'default'
      });
      return new Texture({label: String(url).slice(0, 200), ...options, source});
    } catch (cause) {
      if (signal?.aborted) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`Texture: cannot load ${String(url).slice(0, 200)}: ${reason}`, {cause});
    }
  }

  /**
   * Overwrites a region, by default the whole texture. Only that region is uploaded. Give data of
   * the same kind to a texture made from data, and a picture to one made from a picture.
   */
  update(texels: TextureImage | TextureData, region: Partial<TextureRegion> = {}): void {
    const name = nameOf('Texture', this.label);
    const x = checkInteger(`${name}: \`x\``, region.x ?? 0, 0, this.width - 1);
    const y = checkInteger(`${name}: \`y\``, region.y ?? 0, 0, this.height - 1);
    const {width = this.width - x, height = this.height - y} = isData(texels)
      ? region
      : sizeOf(texels);
    checkInteger(`${name}: the width of the update`, width, 1, this.width - x);
    checkInteger(`${name}: the height of the update`, height, 1, this.height - y);
    const patch: TexturePatch = {x, y, width, height};

    if (!isData(texels) && !this.data) {
      patch.image = covers(patch, {x: 0, y: 0, width: this.width, height: this.height})
        ? texels
        : snapshotOf(texels, patch);
      this.patches = [...this.patches.filter((earlier) => !covers(patch, earlier)), patch];
    } else if (isData(texels) && texels.BYTES_PER_ELEMENT === this.data?.BYTES_PER_ELEMENT) {
      const rowLength = width * this.channels;
      if (texels.length !== rowLength * height) {
        throw new RangeError(
          `${name}: ${texels.length} values do not fill ${width} x ${height} texels. Give ${this.channels} for each.`
        );
      }
      // Whole rows of its own array, changed where they lie, need no copy.
      const start = this.data.byteOffset + y * rowLength * texels.BYTES_PER_ELEMENT;
      const isInPlace =
        width === this.width && texels.buffer === this.data.buffer && texels.byteOffset === start;
      for (let row = 0; row < height && !isInPlace; row++) {
        const values = texels.subarray(row * rowLength, (row + 1) * rowLength);
        this.data.set(values, ((y + row) * this.width + x) * this.channels);
      }
    } else {
      const kind = this.data ? `a ${this.data.constructor.name}` : 'a picture';
      throw new TypeError(`${name} was made from ${kind}. Update it with one too.`);
    }
    this.changes.add(patch, 8);
  }
}
