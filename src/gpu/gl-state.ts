import {COMPARISONS, type StencilOperation, type StencilOptions} from '../commands/stencil';
import {UPLOAD_UNIT} from './device';

// Fixed-function state as bits, so that one comparison says whether anything must change.
export const DEPTH_TEST = 1;
export const DEPTH_WRITE = 2;
export const COLOR_WRITE = 4;
export const BLEND = 8;
export const CULL_BACK = 16;
export const CULL_FRONT = 32;
export const CLOCKWISE = 64;
/** The depth test passes what is behind, rather than what is not. */
export const DEPTH_BEHIND = 128;
/** Depth is pushed back by its change over one pixel, and by a little more than its rounding. */
export const DEPTH_OFFSET = 1024;

const CULL = CULL_BACK | CULL_FRONT;

const OPERATIONS = {
  keep: 'KEEP',
  zero: 'ZERO',
  replace: 'REPLACE',
  invert: 'INVERT',
  increment: 'INCR_WRAP',
  decrement: 'DECR_WRAP'
} as const satisfies Record<StencilOperation, string>;

/** Remembers what is set on a context, and passes on only the differences. */
export class GlState {
  private bits = DEPTH_WRITE | COLOR_WRITE;
  private stencil: Required<StencilOptions> | undefined;
  private program: WebGLProgram | null = null;
  private vertexArray: WebGLVertexArrayObject | null = null;
  private readonly textures: (WebGLTexture | null)[] = [];

  constructor(private readonly gl: WebGL2RenderingContext) {
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.polygonOffset(1, 4);
    gl.disable(gl.DITHER);
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
    gl.activeTexture(gl.TEXTURE0 + UPLOAD_UNIT);
  }

  set(bits: number, stencil?: Required<StencilOptions>): void {
    if (stencil !== this.stencil) this.setStencil(stencil);
    const changed = bits ^ this.bits;
    if (changed === 0) return;
    const {gl} = this;
    this.bits = bits;
    if (changed & DEPTH_TEST) this.toggle(gl.DEPTH_TEST, bits & DEPTH_TEST);
    if (changed & DEPTH_WRITE) gl.depthMask((bits & DEPTH_WRITE) !== 0);
    if (changed & DEPTH_BEHIND) gl.depthFunc(bits & DEPTH_BEHIND ? gl.GREATER : gl.LEQUAL);
    if (changed & DEPTH_OFFSET) this.toggle(gl.POLYGON_OFFSET_FILL, bits & DEPTH_OFFSET);
    if (changed & BLEND) this.toggle(gl.BLEND, bits & BLEND);
    if (changed & CLOCKWISE) gl.frontFace(bits & CLOCKWISE ? gl.CW : gl.CCW);
    if (changed & COLOR_WRITE) {
      const on = (bits & COLOR_WRITE) !== 0;
      gl.colorMask(on, on, on, on);
    }
    if (changed & CULL) {
      this.toggle(gl.CULL_FACE, bits & CULL);
      gl.cullFace(bits & CULL_FRONT ? gl.FRONT : gl.BACK);
    }
  }

  useProgram(program: WebGLProgram | null): void {
    if (program !== this.program) this.gl.useProgram((this.program = program));
  }

  bindVertexArray(vertexArray: WebGLVertexArrayObject | null): void {
    if (vertexArray !== this.vertexArray) this.gl.bindVertexArray((this.vertexArray = vertexArray));
  }

  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer);
  }

  bindTexture(unit: number, texture: WebGLTexture | null, isCube = false): void {
    if (texture === this.textures[unit]) return;
    const {gl} = this;
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(isCube ? gl.TEXTURE_CUBE_MAP : gl.TEXTURE_2D, (this.textures[unit] = texture));
    gl.activeTexture(gl.TEXTURE0 + UPLOAD_UNIT);
  }

  private setStencil(stencil: Required<StencilOptions> | undefined): void {
    const {gl} = this;
    this.stencil = stencil;
    this.toggle(gl.STENCIL_TEST, stencil ? 1 : 0);
    if (!stencil) return;
    // GL numbers its comparisons in the order of the list.
    gl.stencilFunc(gl.NEVER + COMPARISONS.indexOf(stencil.compare), stencil.reference, 0xff);
    gl.stencilOp(
      gl[OPERATIONS[stencil.fail]],
      gl[OPERATIONS[stencil.depthFail]],
      gl[OPERATIONS[stencil.pass]]
    );
  }

  private toggle(capability: number, on: number): void {
    if (on) this.gl.enable(capability);
    else this.gl.disable(capability);
  }
}
