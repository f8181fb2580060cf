import {checkOptions, nameOf, type OptionKinds} from '../commands/options';
import {ShaderFunction, type ShaderFunctionOptions} from '../commands/shader-inputs';
import type {Texture} from '../commands/texture';
import type {UniformValue} from '../commands/uniforms';

const SIGNATURE =
  'void atmosphereMain(in Fragment fragment, in Surface surface, inout AtmosphereEffect effect)';
const MAX_TEXTURES = 3;

export interface AtmosphereOptions extends ShaderFunctionOptions {
  /**
   * Defines `void atmosphereMain(in Fragment fragment, in Surface surface, inout AtmosphereEffect
   * effect)`, and may read 3 textures. It shares a shader with each material, so give its
   * functions, uniforms and textures a prefix. See docs/atmosphere.md.
   */
  glsl: string;
}

const OPTIONS: OptionKinds<AtmosphereOptions> = {
  glsl: 'other',
  uniforms: 'other',
  textures: 'other',
  label: 'other'
};

/**
 * What the air does to the light that reaches a surface, and to the light that leaves it for the
 * eye. Offered through `frameState.offerAtmosphere`, it becomes part of every lit material.
 */
export class Atmosphere {
  /** Change a value freely, keeping its type. */
  readonly uniforms: Record<string, UniformValue>;
  /** Swap a texture freely. */
  readonly textures: Record<string, Texture>;
  /** @internal */
  readonly shader: ShaderFunction;

  constructor(options: AtmosphereOptions) {
    const name = nameOf('Atmosphere', options?.label);
    checkOptions(name, options, OPTIONS);
    this.shader = new ShaderFunction(name, SIGNATURE, MAX_TEXTURES, options);
    this.uniforms = this.shader.uniforms;
    this.textures = this.shader.textures;
  }
}
