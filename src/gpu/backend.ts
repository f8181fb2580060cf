import type {WebGLDevice} from '@luma.gl/webgl';
import {Demands} from './demands';
import {Counters, createDevice} from './device';
import {GlState} from './gl-state';

/** What every part of this folder works with. */
export class Backend {
  readonly device: WebGLDevice;
  readonly state: GlState;
  readonly counters = new Counters();
  readonly demands = new Demands();
  readonly multiDraw: WEBGL_multi_draw | null;
  readonly parallelCompile: KHR_parallel_shader_compile | null;
  readonly anisotropy: EXT_texture_filter_anisotropic | null;
  readonly maxTextureSize: number;
  readonly maxSamples: number;
  /** Whether a texture of half floats can be a target. */
  readonly drawsHalfFloats: boolean;
  /** Counts frames, to tell what has long gone unused. */
  frame = 0;
  /** Counts changes to textures, to tell what was computed from an older one. */
  textureRevision = 0;

  constructor(readonly gl: WebGL2RenderingContext) {
    this.device = createDevice(gl);
    this.state = new GlState(gl);
    this.multiDraw = gl.getExtension('WEBGL_multi_draw');
    this.parallelCompile = gl.getExtension('KHR_parallel_shader_compile');
    this.anisotropy = gl.getExtension('EXT_texture_filter_anisotropic');
    this.maxTextureSize = this.device.limits.maxTextureDimension2D;
    this.maxSamples = gl.getParameter(gl.MAX_SAMPLES) as number;
    this.drawsHalfFloats = !!(
      gl.getExtension('EXT_color_buffer_float') ?? gl.getExtension('EXT_color_buffer_half_float')
    );
  }
}
