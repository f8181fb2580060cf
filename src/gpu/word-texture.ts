import type {WEBGLTexture} from '@luma.gl/webgl';
import type {Backend} from './backend';
import {createTexture} from './gpu-texture';
import type {Cached} from './resource-cache';

/** 2,048 texels: the widest row that WebGL2 promises. */
export const ROW_BITS = 11;
const ROW = 1 << ROW_BITS;
const FORMATS = {1: 'r32uint', 2: 'rg32uint', 4: 'rgba32uint'} as const;
/** An upload of its own costs about as much as this many texels that did not change. */
const GAP = 64;

/** The entries of a table that have changed. */
export interface Changes {
  /** The first `count` are put in order. */
  readonly indices: Uint32Array;
  readonly count: number;
  readonly texelsEach: number;
}

/** An array of 32-bit words that a shader indexes, wrapped into rows. */
export class WordTexture implements Cached {
  lastUsed = 0;
  /** The version of its source that it holds. */
  version = -1;
  texture: WEBGLTexture | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly wordsPerTexel: keyof typeof FORMATS
  ) {}

  get capacity(): number {
    return this.texture ? this.texture.width * this.texture.height : 0;
  }

  /** Replaces the first `texels`, growing as needed. */
  upload(words: Uint32Array, texels: number): void {
    const {gl, counters} = this.backend;
    const {handle, glFormat} =
      this.texture && texels <= this.capacity ? this.texture : this.grow(texels);
    const rows = texels >> ROW_BITS;
    const rest = texels - rows * ROW;
    const restOffset = rows * ROW * this.wordsPerTexel;
    const type = gl.UNSIGNED_INT;
    gl.bindTexture(gl.TEXTURE_2D, handle);
    if (rows > 0) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW, rows, glFormat, type, words, 0);
    if (rest > 0) {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, rows, rest, 1, glFormat, type, words, restOffset);
    }
    counters.uploadedBytes += texels * this.wordsPerTexel * 4;
  }

  /** Does the same for words of which only some have changed since the last upload. */
  patch(words: Uint32Array, texels: number, {indices, count, texelsEach}: Changes): void {
    if (texels > this.capacity) return this.upload(words, texels);
    if (count > 1) indices.subarray(0, count).sort();
    for (let i = 0; i < count;) {
      const start = indices[i] * texelsEach;
      let end = start;
      while (i < count && indices[i] * texelsEach <= end + GAP)
        end = (indices[i++] + 1) * texelsEach;
      this.uploadRange(words, start, end);
    }
  }

  destroy(): void {
    this.texture?.destroy();
    this.texture = undefined;
  }

  private uploadRange(words: Uint32Array, start: number, end: number): void {
    const {gl, counters} = this.backend;
    const {handle, glFormat} = this.texture as WEBGLTexture;
    gl.bindTexture(gl.TEXTURE_2D, handle);
    for (let at = start; at < end;) {
      const x = at & (ROW - 1);
      const width = Math.min(end - at, ROW - x);
      const offset = at * this.wordsPerTexel;
      const y = at >> ROW_BITS;
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, 1, glFormat, gl.UNSIGNED_INT, words, offset);
      at += width;
    }
    counters.uploadedBytes += (end - start) * this.wordsPerTexel * 4;
  }

  private grow(texels: number): WEBGLTexture {
    const {maxTextureSize} = this.backend;
    if (texels > ROW * maxTextureSize) {
      throw new RangeError(
        `This device holds ${(ROW * maxTextureSize) / this.wordsPerTexel} commands or instances ` +
          `in one group, and one has ${texels / this.wordsPerTexel}. Divide it into several.`
      );
    }
    const capacity = Math.max(64, texels, Math.ceil(this.capacity * 1.5));
    this.destroy();
    return (this.texture = createTexture(this.backend, {
      width: Math.min(ROW, capacity),
      height: Math.min(maxTextureSize, Math.ceil(capacity / ROW)),
      format: FORMATS[this.wordsPerTexel]
    }));
  }
}
