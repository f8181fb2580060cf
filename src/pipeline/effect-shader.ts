import {nameOf} from '../commands/options';
import {ShaderFunction, type ShaderFunctionOptions} from '../commands/shader-inputs';
import type {EffectShader} from './behaviour';
import {EFFECT_SIGNATURE} from './effect-draw';

const MAX_TEXTURES = 6;

/** An effect's function, with its inputs checked and declared. */
export function effectShader(options: ShaderFunctionOptions): EffectShader {
  const name = nameOf('Effect', options?.label);
  return {shader: new ShaderFunction(name, EFFECT_SIGNATURE, MAX_TEXTURES, options)};
}
