import type {SamplerProps, TextureFormat} from '@luma.gl/core';
import type {WEBGLSampler, WEBGLTexture} from '@luma.gl/webgl';
import {nameOf} from '../commands/options';
import type {Texture, TexturePatch} from '../commands/texture';
import type {Backend} from './backend';
import type {Cached} from './resource-cache';
import {TexelPainter, type PainterCaches} from './texel-painter';

const ADDRESS_MODES = {clamp: 'clamp-to-edge', repeat: 'repeat', mirror: 'mirror-repeat'} as const;
const ANISOTROPY = 8;

const samplers = new WeakMap<Backend, Map<string, WEBGLSampler>>();

/** Makes a luma.gl texture. It shares a sampler, since luma.gl never frees one that it makes. */
export function createTexture(
  backend: Backend,
  props: {
    width: number;
    height: number;
    format: TextureFormat;
    mipLevels?: number;
    dimension?: 'cube';
  },
  sampling: SamplerProps = {minFilter: 'nearest', magFilter: 'nearest'}
): WEBGLTexture {
  const known = samplers.get(backend) ?? new Map<string, WEBGLSampler>();
  const key = JSON.stringify(sampling);
  const sampler = known.get(key) ?? backend.device.createSampler(sampling);
  samplers.set(backend, known.set(key, sampler));
  return backend.device.createTexture({...props, sampler});
}

function formatOf({channels, data, filter, colorSpace, shader}: Texture): TextureFormat {
  if (shader) return 'rgba16float';
  const prefix = channels === 4 ? 'rgba' : channels === 2 ? 'rg' : 'r';
  // Filtering 32-bit floats is an extension that many phones lack.
  if (data instanceof Float32Array) return `${prefix}${filter === 'linear' ? 16 : 32}float`;
  return colorSpace === 'srgb' ? 'rgba8unorm-srgb' : `${prefix}8unorm`;
}

/** The GPU's copy of a texture. */
export class GpuTexture implements Cached {
  lastUsed = 0;
  /** New with each change of its texels, and shared with no other texture. */
  revision = 0;
  private readonly copy: WEBGLTexture;
  private readonly painter: TexelPainter | undefined;
  private framebuffer: WebGLFramebuffer | undefined;
  private version = -1;

  constructor(
    private readonly backend: Backend,
    private readonly texture: Texture,
    private readonly caches: PainterCaches
  ) {
    const {width, height, filter, mipmaps} = texture;
    if (Math.max(width, height) > backend.maxTextureSize) {
      throw new RangeError(
        `${nameOf('Texture', texture.label)} is ${width} x ${height}, and this device takes ` +
          `${backend.maxTextureSize} a side. Scale it down or cut it into tiles.`
      );
    }
    const mipLevels = mipmaps ? backend.device.getMipLevelCount(width, height) : 1;
    this.copy = createTexture(
      backend,
      {width, height, format: formatOf(texture), mipLevels},
      {
        minFilter: filter,
        magFilter: filter,
        mipmapFilter: mipmaps ? filter : 'none',
        addressModeU: ADDRESS_MODES[texture.wrap[0]],
        addressModeV: ADDRESS_MODES[texture.wrap[1]],
        // Without the extension, even a value of 1 is a GL error.
        ...(mipmaps && filter === 'linear' && backend.anisotropy && {maxAnisotropy: ANISOTROPY})
      }
    );
    if (!texture.shader) return;
    this.painter = new TexelPainter(backend, caches, texture, texture.shader, this.copy.handle);
    caches.computed.add(this);
  }

  /** Uploads what is missing, and returns the handle. */
  synchronize(): WebGLTexture {
    const {changes, patches, mipmaps, capture} = this.texture;
    const {handle} = this.copy;
    if (capture) this.backend.demands.note(this.texture);
    if (this.painter?.refresh()) this.revision = ++this.backend.textureRevision;
    if (this.painter || capture || this.version === changes.version) return handle;
    this.revision = ++this.backend.textureRevision;
    const {gl} = this.backend;
    gl.bindTexture(gl.TEXTURE_2D, handle);
    if (changes.reaches(this.version)) {
      for (let at = this.version; at < changes.version; at++) this.upload(changes.at(at));
    } else {
      for (const patch of patches) this.upload(patch);
    }
    if (mipmaps) gl.generateMipmap(gl.TEXTURE_2D);
    this.version = changes.version;
    return handle;
  }

  /** Has `draw` fill it, for a texture whose texels come from a camera. */
  drawInto(draw: () => void): void {
    const {gl, state} = this.backend;
    const {handle, width, height} = this.copy;
    state.bindFramebuffer((this.framebuffer ??= gl.createFramebuffer()));
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, handle, 0);
    gl.viewport(0, 0, width, height);
    gl.disable(gl.SCISSOR_TEST);
    draw();
    this.revision = ++this.backend.textureRevision;
    gl.bindTexture(gl.TEXTURE_2D, handle);
    if (this.texture.mipmaps) gl.generateMipmap(gl.TEXTURE_2D);
  }

  destroy(): void {
    if (this.framebuffer) this.backend.gl.deleteFramebuffer(this.framebuffer);
    this.caches.computed.delete(this);
    this.painter?.destroy();
    this.copy.destroy();
  }

  private upload({x, y, width, height, image}: TexturePatch): void {
    const {gl, counters} = this.backend;
    const {data, channels} = this.texture;
    const {glFormat} = this.copy;
    counters.uploadedBytes += width * height * channels * (data?.BYTES_PER_ELEMENT ?? 1);
    if (image) {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, glFormat, gl.UNSIGNED_BYTE, image);
    } else if (data) {
      const type = data instanceof Float32Array ? gl.FLOAT : gl.UNSIGNED_BYTE;
      const offset = (y * this.texture.width + x) * channels;
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, this.texture.width);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, glFormat, type, data, offset);
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
    }
  }
}
