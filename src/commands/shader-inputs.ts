import {checkInteger, describe} from './options';
import type {Texture} from './texture';
import {
  copyNamed,
  declareTextures,
  declareUniforms,
  type UniformDeclaration,
  type UniformValue
} from './uniforms';

/** The values that an author's GLSL reads, with their declarations. */
export interface ShaderInputs {
  readonly label: string | undefined;
  readonly uniforms: Record<string, UniformValue>;
  readonly textures: Record<string, Texture>;
  readonly uniformDeclarations: readonly UniformDeclaration[];
  readonly textureNames: readonly string[];
}

/** One GLSL function, and what it reads. */
export interface ShaderFunctionOptions {
  glsl: string;
  /** Declared for it by name, as a material's are. Default none. */
  uniforms?: Record<string, UniformValue>;
  /** Declared for it by name, as `sampler2D`. Default none. */
  textures?: Record<string, Texture>;
  /** Names it in errors. */
  label?: string;
}

/** The source-string number under which the compiler reports the lines of such a function. */
export const FUNCTION_SOURCE = 3;

/** Checks a function's options, and puts the declarations of its inputs before its text. */
export class ShaderFunction implements ShaderInputs {
  readonly label: string | undefined;
  readonly uniforms: Record<string, UniformValue>;
  readonly textures: Record<string, Texture>;
  readonly uniformDeclarations: readonly UniformDeclaration[];
  readonly textureNames: readonly string[];
  readonly glsl: string;
  readonly source: string;

  constructor(
    readonly name: string,
    readonly signature: string,
    maxTextures: number,
    options: ShaderFunctionOptions
  ) {
    if (typeof options?.glsl !== 'string') {
      throw new TypeError(
        `${name}: \`glsl\` is ${describe(options?.glsl)}. Use a string that defines ${signature}.`
      );
    }
    this.label = options.label;
    this.glsl = options.glsl;
    this.uniforms = copyNamed(`${name}: \`uniforms\``, options.uniforms);
    this.textures = copyNamed(`${name}: \`textures\``, options.textures);
    this.uniformDeclarations = declareUniforms(name, this.uniforms);
    this.textureNames = declareTextures(name, this.textures);
    checkInteger(`${name}: the number of textures`, this.textureNames.length, 0, maxTextures);
    this.source = `${declarationsOf(this)}#line 1 ${FUNCTION_SOURCE}\n${this.glsl}\n#line 1 0\n`;
  }
}

/** The GLSL that declares the uniforms and textures. */
export function declarationsOf({uniformDeclarations, textureNames}: ShaderInputs): string {
  return (
    uniformDeclarations.map((uniform) => `${uniform.glsl}\n`).join('') +
    textureNames.map((name) => `uniform sampler2D ${name};\n`).join('')
  );
}
