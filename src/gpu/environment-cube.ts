import type {WEBGLTexture} from '@luma.gl/webgl';
import type {Backend} from './backend';
import {createTexture} from './gpu-texture';
import type {GpuImage} from './render-target';
import type {Cached} from './resource-cache';

/** Texels along a side of the roughest level. Fewer would show as facets in the ambient light. */
const LEAST_SIZE = 8;
const TRILINEAR = {minFilter: 'linear', magFilter: 'linear', mipmapFilter: 'linear'} as const;

/** The GPU's copy of an environment: a cube as it was drawn, and one with a level a roughness. */
export class EnvironmentCube implements Cached {
  lastUsed = 0;
  readonly levels: number;
  /** Stops by which the exposure may move from the one that it was drawn at, before it shows. */
  readonly latitude: number;
  /**
   * Its three axes in world space, as shaders/material/ambient.glsl reads them. They end in the
   * luminance of a white texel; its roughest level, or 0 until it has been drawn; and 1 if it does
   * not follow the exposure.
   */
  readonly vectors = new Float32Array(12);
  private readonly cubes: {drawn: WEBGLTexture; filtered: WEBGLTexture};
  private readonly framebuffer: WebGLFramebuffer;

  constructor(
    private readonly backend: Backend,
    readonly size: number
  ) {
    const format = backend.drawsHalfFloats ? 'rgba16float' : 'rgba8unorm-srgb';
    this.latitude = backend.drawsHalfFloats ? 6 : 1;
    const create = (mipLevels: number): WEBGLTexture =>
      createTexture(
        backend,
        {dimension: 'cube', width: size, height: size, format, mipLevels},
        TRILINEAR
      );
    this.levels = Math.log2(size / LEAST_SIZE) + 1;
    this.cubes = {drawn: create(Math.log2(size) + 1), filtered: create(this.levels)};
    this.framebuffer = backend.gl.createFramebuffer();
  }

  image(cube: 'drawn' | 'filtered'): GpuImage {
    return this.cubes[cube].handle;
  }

  /** Draws go to one face from now on. Faces are in the order +x, -x, +y, -y, +z, -z. */
  bindFace(cube: 'drawn' | 'filtered', face: number, level = 0): void {
    const {gl, state} = this.backend;
    const target = gl.TEXTURE_CUBE_MAP_POSITIVE_X + face;
    state.bindFramebuffer(this.framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, target, this.image(cube), level);
    gl.viewport(0, 0, this.size >> level, this.size >> level);
    gl.disable(gl.SCISSOR_TEST);
  }

  /** Makes the smaller levels of the drawn cube, which the filter reads. */
  shrinkDrawn(): void {
    const {gl} = this.backend;
    gl.bindTexture(gl.TEXTURE_CUBE_MAP, this.image('drawn'));
    gl.generateMipmap(gl.TEXTURE_CUBE_MAP);
  }

  destroy(): void {
    this.backend.gl.deleteFramebuffer(this.framebuffer);
    this.cubes.drawn.destroy();
    this.cubes.filtered.destroy();
  }
}
