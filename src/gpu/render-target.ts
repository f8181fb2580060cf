import type {WEBGLTexture} from '@luma.gl/webgl';
import type {Backend} from './backend';
import {createTexture} from './gpu-texture';
import type {Cached} from './resource-cache';

/** The formats of floats need `gpu.drawsHalfFloats`. Any device draws the others. */
export type TargetFormat =
  | 'rgba8unorm-srgb'
  | 'rgba8unorm'
  | 'r16float'
  | 'rg16float'
  | 'rgba16float'
  | 'r32uint'
  | 'rg32uint'
  | 'rgba16uint'
  | 'rgba32uint';

/** A target is known by its description, so keep one object for each kind. */
export interface TargetDescription {
  readonly colors: readonly TargetFormat[];
  /** Default 1. */
  readonly samples?: number;
  /** Whether it has depth and stencil. Default false. */
  readonly depth?: boolean;
  /** Or depth alone, drawn straight into a texture for a shadow sampler or a plain one. */
  readonly depthTexture?: 'compared' | 'plain';
}

const COMPARING = {
  type: 'comparison-sampler',
  compare: 'less-equal',
  minFilter: 'linear',
  magFilter: 'linear'
} as const;

/** Something on the GPU that a shader can read. */
export type GpuImage = WebGLTexture;

/** Something to draw into. luma.gl has no multisampled targets on WebGL. */
export class RenderTarget implements Cached {
  lastUsed = 0;
  width = 0;
  height = 0;
  private framebuffer: WebGLFramebuffer | null = null;
  private textures: WEBGLTexture[] = [];
  private renderbuffers: WebGLRenderbuffer[] = [];
  private depthBuffer: WebGLRenderbuffer | null = null;
  /** By attachment, with depth last: where samples are resolved and depth is copied to. */
  private copies: WebGLFramebuffer[] = [];
  /** A bit for each copy that is up to date. */
  private copied = 0;

  constructor(
    private readonly backend: Backend,
    readonly description: TargetDescription
  ) {}

  private get samples(): number {
    const {samples = 1} = this.description;
    return samples > 1 ? Math.min(samples, this.backend.maxSamples) : 0;
  }

  /** Gives it a size. A new one empties it, and changes the bound framebuffer. */
  resize(width: number, height: number): this {
    if (width === this.width && height === this.height) return this;
    const {gl, state} = this.backend;
    const {colors, depth} = this.description;
    this.destroy();
    this.width = width;
    this.height = height;
    state.bindFramebuffer((this.framebuffer = gl.createFramebuffer()));
    colors.forEach((format, i) => {
      const filter = format.endsWith('uint') ? 'nearest' : 'linear';
      const sampling = {minFilter: filter, magFilter: filter} as const;
      const texture = createTexture(this.backend, {width, height, format}, sampling);
      this.textures.push(texture);
      if (this.samples > 0) this.attachBuffer(gl.COLOR_ATTACHMENT0 + i, texture.glInternalFormat);
      else this.attachTexture(gl.COLOR_ATTACHMENT0 + i, texture);
    });
    if (this.description.depthTexture) this.attachDepthTexture();
    gl.drawBuffers(colors.map((_, i) => gl.COLOR_ATTACHMENT0 + i));
    if (depth)
      this.depthBuffer = this.attachBuffer(gl.DEPTH_STENCIL_ATTACHMENT, gl.DEPTH24_STENCIL8);
    return this;
  }

  /** Draws go to all of it from now on. It may test against the depth of another of its size. */
  bind(depthOf?: RenderTarget): void {
    const {gl, state} = this.backend;
    state.bindFramebuffer(this.framebuffer);
    gl.viewport(0, 0, this.width, this.height);
    gl.disable(gl.SCISSOR_TEST);
    this.copied = 0;
    if (depthOf) depthOf.copied = 0;
    const borrowed = depthOf?.depthBuffer ?? null;
    if (this.description.depth || borrowed === this.depthBuffer) return;
    this.depthBuffer = borrowed;
    gl.framebufferRenderbuffer(
      gl.FRAMEBUFFER,
      gl.DEPTH_STENCIL_ATTACHMENT,
      gl.RENDERBUFFER,
      borrowed
    );
  }

  /** What was drawn into one of its colours. Ask before binding the next target. */
  image(index = 0): GpuImage {
    const {gl} = this.backend;
    if (this.samples > 0) this.copy(index, gl.COLOR_ATTACHMENT0, gl.COLOR_BUFFER_BIT);
    return this.textures[index].handle;
  }

  /** Its depth buffer, from 0 to 1. Ask before binding the next target. */
  depthImage(): GpuImage {
    const {backend, width, height} = this;
    const index = this.description.colors.length;
    if (this.description.depthTexture) return this.textures[index].handle;
    this.textures[index] ??= createTexture(backend, {
      width,
      height,
      format: 'depth24plus-stencil8'
    });
    this.copy(index, backend.gl.DEPTH_STENCIL_ATTACHMENT, backend.gl.DEPTH_BUFFER_BIT);
    return this.textures[index].handle;
  }

  destroy(): void {
    const {gl} = this.backend;
    gl.deleteFramebuffer(this.framebuffer);
    this.copies.forEach((framebuffer) => gl.deleteFramebuffer(framebuffer));
    for (const renderbuffer of this.renderbuffers) gl.deleteRenderbuffer(renderbuffer);
    for (const texture of this.textures) texture.destroy();
    this.copies = [];
    this.renderbuffers = [];
    this.textures = [];
    this.framebuffer = this.depthBuffer = null;
    this.width = this.height = this.copied = 0;
  }

  private copy(index: number, attachment: number, mask: number): void {
    if (this.copied & (1 << index)) return;
    const {gl, state} = this.backend;
    const {width, height} = this;
    const isNew = !this.copies[index];
    state.bindFramebuffer((this.copies[index] ??= gl.createFramebuffer()));
    if (isNew) this.attachTexture(attachment, this.textures[index]);
    gl.disable(gl.SCISSOR_TEST);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.framebuffer);
    const isLaterColor = index > 0 && mask === gl.COLOR_BUFFER_BIT;
    if (isLaterColor) gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, gl.NEAREST);
    if (isLaterColor) gl.readBuffer(gl.COLOR_ATTACHMENT0);
    this.copied |= 1 << index;
  }

  private attachTexture(attachment: number, {handle}: WEBGLTexture): void {
    const {gl} = this.backend;
    gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, handle, 0);
  }

  private attachDepthTexture(): void {
    const {backend, width, height, description} = this;
    const sampling = description.depthTexture === 'compared' ? COMPARING : undefined;
    const texture = createTexture(backend, {width, height, format: 'depth24plus'}, sampling);
    this.textures.push(texture);
    this.attachTexture(backend.gl.DEPTH_ATTACHMENT, texture);
  }

  private attachBuffer(attachment: number, format: number): WebGLRenderbuffer {
    const {gl} = this.backend;
    const renderbuffer = gl.createRenderbuffer();
    this.renderbuffers.push(renderbuffer);
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(
      gl.RENDERBUFFER,
      this.samples,
      format,
      this.width,
      this.height
    );
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
    return renderbuffer;
  }
}
