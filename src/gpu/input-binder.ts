import {writeLinearColor} from '../commands/color';
import {isNumbers} from '../commands/numbers';
import {describe, nameOf} from '../commands/options';
import type {ShaderInputs} from '../commands/shader-inputs';
import {Texture} from '../commands/texture';
import {unwrapUniform, type UniformDeclaration} from '../commands/uniforms';
import type {Backend} from './backend';
import type {GpuTexture} from './gpu-texture';
import type {Program} from './program';
import type {ResourceCache} from './resource-cache';

export type TextureCache = ResourceCache<Texture, GpuTexture>;

/** Passes an author's uniforms and textures to one program, which must be in use. */
export class InputBinder {
  private readonly textureNames: readonly string[];
  /** For each uniform, the values that the program holds. */
  private readonly held: Float32Array[];

  constructor(
    private readonly backend: Backend,
    private readonly program: Program,
    private readonly kind: 'Material' | 'Atmosphere' | 'ComputedTexture' | 'Effect',
    private readonly firstUnit: number,
    {textureNames, uniformDeclarations}: ShaderInputs
  ) {
    this.textureNames = textureNames;
    this.held = uniformDeclarations.map(({length}) => new Float32Array(length));
  }

  /** Points each sampler at its unit. Once is enough. */
  assignUnits(): void {
    const {backend, program, firstUnit} = this;
    this.textureNames.forEach((name, i) =>
      backend.gl.uniform1i(program.location(name), firstUnit + i)
    );
  }

  /** Sets the present values. Throws on a wrong one. */
  bind(inputs: ShaderInputs, textures: TextureCache): void {
    for (let i = 0; i < this.held.length; i++) {
      this.setUniform(inputs, inputs.uniformDeclarations[i], this.held[i]);
    }
    for (let i = 0; i < this.textureNames.length; i++) {
      const handle = textures.get(this.textureAt(inputs, i)).synchronize();
      this.backend.state.bindTexture(this.firstUnit + i, handle);
    }
  }

  textureAt(inputs: ShaderInputs, index: number): Texture {
    const name = this.textureNames[index];
    const texture = inputs.textures[name];
    if (texture instanceof Texture) return texture;
    throw this.wrongValue(inputs, `texture "${name}"`, texture, 'Texture');
  }

  private setUniform(inputs: ShaderInputs, uniform: UniformDeclaration, held: Float32Array): void {
    const {name, type, length} = uniform;
    const value = unwrapUniform(inputs.uniforms[name]);
    if (typeof value === 'string' && length === 4) {
      writeLinearColor(value, held);
    } else if (isNumbers(value) && value.length === length) {
      let isHeld = true;
      for (let i = 0; i < length; i++) isHeld &&= held[i] === Math.fround(value[i]);
      if (isHeld && type !== 'int') return;
      held.set(value);
    } else if ((typeof value === 'number' || typeof value === 'boolean') && length === 1) {
      if (held[0] === Math.fround(+value) && type !== 'int') return;
      held[0] = +value;
    } else {
      throw this.wrongValue(inputs, `uniform "${name}"`, value, type);
    }

    const {gl} = this.backend;
    const location = this.program.location(name);
    if (type === 'int' && isNumbers(value)) gl.uniform1iv(location, value as number[]);
    else if (type === 'int') gl.uniform1i(location, +value);
    else if (type === 'vec2') gl.uniform2fv(location, held);
    else if (type === 'vec3') gl.uniform3fv(location, held);
    else if (type === 'vec4') gl.uniform4fv(location, held);
    else if (type === 'mat3') gl.uniformMatrix3fv(location, false, held);
    else if (type === 'mat4') gl.uniformMatrix4fv(location, false, held);
    else gl.uniform1fv(location, held);
  }

  private wrongValue({label}: ShaderInputs, subject: string, value: unknown, type: string): Error {
    return new TypeError(
      `${nameOf(this.kind, label)}: ${subject} is now ${describe(value)}, and was declared ` +
        `as a ${type}. Keep its type and length.`
    );
  }
}
