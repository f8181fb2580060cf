import colorSpace from '../../shaders/material/color-space.glsl';
import position from '../../shaders/screen/position.glsl';
import triangle from '../../shaders/screen/triangle.glsl';
import type {ShaderInputs} from '../commands/shader-inputs';
import type {Backend} from './backend';
import {FIRST_MATERIAL_UNIT} from './device';
import {FRAME_BLOCK} from './frame-block';
import {COLOR_WRITE} from './gl-state';
import {InputBinder, type TextureCache} from './input-binder';
import {Program} from './program';
import type {GpuImage} from './render-target';
import {ResourceCache, type Cached} from './resource-cache';
import {SHADER_PREAMBLE} from './shader-source';
import {blockSource} from './uniform-block';

/** A fragment shader for a whole target. It has `frame`, `fp_uv` and shaders/screen/position.glsl. */
export interface ScreenShader {
  readonly source: string;
  /** The names of its samplers, in the order of the images that a draw is given. */
  readonly images: readonly string[];
  /** Values that it declares, as a material's are declared. */
  readonly inputs?: readonly ShaderInputs[];
}

class ScreenProgram implements Cached {
  lastUsed = 0;
  program: Program | undefined;
  binders: InputBinder[] = [];

  destroy(): void {
    this.program?.destroy();
  }
}

const NO_INPUTS: readonly ShaderInputs[] = [];

/** Runs fragment shaders over the bound target. */
export class Screen {
  private readonly programs: ResourceCache<string, ScreenProgram>;

  constructor(
    private readonly backend: Backend,
    private readonly textures: TextureCache
  ) {
    this.programs = new ResourceCache(backend, () => new ScreenProgram());
  }

  /** The compiler's log if a shader does not compile. It waits for the answer. */
  failureOf(shader: ScreenShader): string | undefined {
    const program = this.compile(shader).program as Program;
    return program.status === 'failed' ? program.log : undefined;
  }

  /**
   * Draws with the bits of gl-state.ts, at the far plane. Where one of its inputs has a wrong value,
   * it draws with the last right one, and returns the error.
   */
  draw(
    shader: ScreenShader,
    images: readonly (GpuImage | undefined)[],
    bits = COLOR_WRITE
  ): unknown {
    const {gl, state, counters} = this.backend;
    const {program, binders} = this.compile(shader);
    if (program?.status === 'failed') throw new Error(`A stage does not compile.\n${program.log}`);
    if (program?.status !== 'ready') return undefined;
    const {inputs = NO_INPUTS} = shader;
    state.useProgram(program.handle);
    let fault: unknown;
    for (let i = 0; i < binders.length; i++) {
      try {
        binders[i].bind(inputs[i], this.textures);
      } catch (error) {
        fault = error;
      }
    }
    for (let i = 0; i < shader.images.length; i++) {
      state.bindTexture(FIRST_MATERIAL_UNIT + i, images[i] ?? null);
    }
    state.set(bits);
    state.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    counters.screenDraws++;
    return fault;
  }

  /** Frees the programs last used before a frame; by default, all. */
  sweep(before?: number): void {
    this.programs.sweep(before);
  }

  private compile({source, images, inputs = NO_INPUTS}: ScreenShader): ScreenProgram {
    const {backend} = this;
    const entry = this.programs.get(source);
    if (entry.program) return entry;
    const header = `${SHADER_PREAMBLE}${blockSource(FRAME_BLOCK)}in vec2 fp_uv;\n`;
    const fragment = header + colorSpace + position + source;
    const program = (entry.program = new Program(backend, SHADER_PREAMBLE + triangle, fragment));
    if (program.poll(true) !== 'ready') return entry;
    program.connectEngine();
    let unit = FIRST_MATERIAL_UNIT;
    for (const name of images) backend.gl.uniform1i(program.location(name), unit++);
    entry.binders = inputs.map((values) => {
      const binder = new InputBinder(backend, program, 'Effect', unit, values);
      unit += values.textureNames.length;
      binder.assignUnits();
      return binder;
    });
    return entry;
  }
}
