import computedTexel from '../../shaders/gpu/computed-texel.glsl';
import colorSpace from '../../shaders/material/color-space.glsl';
import triangle from '../../shaders/screen/triangle.glsl';
import type {ShaderFunction} from '../commands/shader-inputs';
import type {Texture} from '../commands/texture';
import type {Backend} from './backend';
import {FIRST_COMPUTING_UNIT} from './device';
import {COLOR_WRITE} from './gl-state';
import type {GpuTexture} from './gpu-texture';
import {InputBinder, type TextureCache} from './input-binder';
import {Program} from './program';
import type {Cached} from './resource-cache';
import {describeFunctionFailure} from './shader-error';
import {SHADER_PREAMBLE} from './shader-source';

const BYTES_A_TEXEL = 16;

/** The program of all computed textures that have the same text. */
export class TexelProgram implements Cached {
  lastUsed = 0;
  private made: {program: Program; binder: InputBinder} | undefined;

  constructor(private readonly backend: Backend) {}

  /** The first call starts the compiler. */
  get(shader: ShaderFunction): {program: Program; binder: InputBinder} {
    if (this.made) return this.made;
    const {backend} = this;
    const words = backend.drawsHalfFloats ? '' : '#define FP_AS_WORDS\n';
    const fragment = SHADER_PREAMBLE + words + colorSpace + shader.source + computedTexel;
    const program = new Program(backend, SHADER_PREAMBLE + triangle, fragment);
    const binder = new InputBinder(
      backend,
      program,
      'ComputedTexture',
      FIRST_COMPUTING_UNIT,
      shader
    );
    return (this.made = {program, binder});
  }

  destroy(): void {
    this.made?.program.destroy();
  }
}

/** What a painter needs of a device's caches. */
export interface PainterCaches {
  readonly textures: TextureCache;
  readonly computed: Set<GpuTexture>;
  readonly texelPrograms: {get(source: string): TexelProgram};
}

/** Keeps the GPU's copy of a computed texture up to date. */
export class TexelPainter {
  private version = -1;
  private readonly inputRevisions: number[] = [];
  private framebuffer: WebGLFramebuffer | null = null;
  /** Where no floats can be drawn, their bits are drawn as integers and copied through a buffer. */
  private detour: {words: WebGLRenderbuffer; buffer: WebGLBuffer} | undefined;
  private isVisiting = false;

  constructor(
    private readonly backend: Backend,
    private readonly caches: PainterCaches,
    private readonly texture: Texture,
    private readonly shader: ShaderFunction,
    private readonly handle: WebGLTexture
  ) {}

  /** Draws if anything has changed, and says whether it did. The pass under way is not disturbed. */
  refresh(): boolean {
    const {shader, texture} = this;
    const {program, binder} = this.caches.texelPrograms.get(shader.source).get(shader);
    const inputsChanged = this.refreshInputs(binder);
    if (!inputsChanged && this.version === texture.changes.version) return false;
    this.version = -1;
    if (program.poll(true) === 'failed') {
      throw new Error(describeFunctionFailure(shader, program.log));
    }

    const {gl, state} = this.backend;
    const outer = {
      program: gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null,
      framebuffer: gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null,
      viewport: gl.getParameter(gl.VIEWPORT) as Int32Array,
      isScissored: gl.isEnabled(gl.SCISSOR_TEST)
    };
    try {
      state.useProgram(program.handle);
      binder.assignUnits();
      binder.bind(shader, this.caches.textures);
      gl.uniform2f(program.location('fp_size'), texture.width, texture.height);
      this.draw();
    } finally {
      state.useProgram(outer.program);
      state.bindFramebuffer(outer.framebuffer);
      gl.viewport(outer.viewport[0], outer.viewport[1], outer.viewport[2], outer.viewport[3]);
      if (outer.isScissored) gl.enable(gl.SCISSOR_TEST);
    }
    this.version = texture.changes.version;
    return true;
  }

  destroy(): void {
    const {gl} = this.backend;
    gl.deleteFramebuffer(this.framebuffer);
    gl.deleteRenderbuffer(this.detour?.words ?? null);
    gl.deleteBuffer(this.detour?.buffer ?? null);
  }

  private refreshInputs(binder: InputBinder): boolean {
    const {shader, inputRevisions} = this;
    if (this.isVisiting) {
      throw new Error(
        `${shader.name} reads itself. Take it out of the \`textures\` that it needs.`
      );
    }
    let changed = false;
    this.isVisiting = true;
    try {
      for (let i = 0; i < shader.textureNames.length; i++) {
        const input = this.caches.textures.get(binder.textureAt(shader, i));
        input.synchronize();
        changed ||= inputRevisions[i] !== input.revision;
        inputRevisions[i] = input.revision;
      }
    } finally {
      this.isVisiting = false;
    }
    return changed;
  }

  private draw(): void {
    const {gl, state, counters} = this.backend;
    const {width, height} = this.texture;
    state.bindFramebuffer((this.framebuffer ??= this.createFramebuffer()));
    gl.viewport(0, 0, width, height);
    gl.disable(gl.SCISSOR_TEST);
    state.set(COLOR_WRITE);
    state.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    counters.drawCalls++;
    if (!this.detour) return;

    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, this.detour.buffer);
    gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, this.detour.buffer);
    gl.bindTexture(gl.TEXTURE_2D, this.handle);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, 0);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
  }

  private createFramebuffer(): WebGLFramebuffer {
    const {gl, state, drawsHalfFloats} = this.backend;
    const {width, height} = this.texture;
    const framebuffer = gl.createFramebuffer();
    state.bindFramebuffer(framebuffer);
    if (drawsHalfFloats) {
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.handle, 0);
      return framebuffer;
    }
    const {words, buffer} = (this.detour = {
      words: gl.createRenderbuffer(),
      buffer: gl.createBuffer()
    });
    gl.bindRenderbuffer(gl.RENDERBUFFER, words);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32UI, width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, words);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, width * height * BYTES_A_TEXEL, gl.STREAM_COPY);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    return framebuffer;
  }
}
