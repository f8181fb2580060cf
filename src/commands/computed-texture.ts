import {checkOptions, nameOf, type OptionKinds} from './options';
import {ShaderFunction, type ShaderFunctionOptions} from './shader-inputs';
import {Texture, type SamplingOptions, type TextureOptions} from './texture';
import type {UniformValue} from './uniforms';

const SIGNATURE = 'vec4 texelMain(vec2 uv)';
const MAX_TEXTURES = 8;

export interface ComputedTextureOptions
  extends ShaderFunctionOptions, Pick<SamplingOptions, 'filter' | 'wrap'> {
  width: number;
  height: number;
  /** Defines `vec4 texelMain(vec2 uv)`, where `uv` is the centre of a texel. It may read 8 textures. */
  glsl: string;
}

const OPTIONS: OptionKinds<ComputedTextureOptions> = {
  glsl: 'other',
  width: 'other',
  height: 'other',
  uniforms: 'other',
  textures: 'other',
  filter: 'other',
  wrap: 'other',
  label: 'other'
};

/**
 * A texture of four half floats a texel, which the GPU fills from a GLSL function. It is drawn when
 * first needed, and again after `invalidate`, a change to a texture that it reads, or a lost context.
 */
export class ComputedTexture extends Texture {
  /** Change a value, keeping its type, and then call `invalidate`. */
  readonly uniforms: Record<string, UniformValue>;
  /** Swap a texture, and then call `invalidate`. */
  readonly textures: Record<string, Texture>;
  /** @internal */
  override readonly shader: ShaderFunction;

  constructor(options: ComputedTextureOptions) {
    const {width, height, filter, wrap, label} = options ?? {};
    const sampling: SamplingOptions = {filter, wrap, label, colorSpace: 'linear', mipmaps: false};
    super({...sampling, width, height} as TextureOptions);
    const name = nameOf('ComputedTexture', label);
    checkOptions(name, options, OPTIONS);
    this.shader = new ShaderFunction(name, SIGNATURE, MAX_TEXTURES, options);
    this.uniforms = this.shader.uniforms;
    this.textures = this.shader.textures;
  }

  /** Has it drawn again before it is next read. */
  invalidate(): void {
    this.changes.reset();
  }

  /** Throws: its texels come from its function. */
  override update(): never {
    throw new TypeError(
      `${this.shader.name} takes no texels. Change its \`uniforms\` and call invalidate().`
    );
  }

  /** @internal */
  protected override get needsTexels(): boolean {
    return false;
  }
}
