import {ShaderFunction} from '../commands/shader-inputs';
import type {UniformValue} from '../commands/uniforms';
import type {ScreenShader} from '../gpu/screen';

/** A pass that an effect draws for itself: a whole fragment shader, its samplers and its uniforms. */
export function ownPass(
  glsl: string,
  images: readonly string[],
  uniforms: Record<string, UniformValue> = {}
): ScreenShader {
  const shader = new ShaderFunction('A pass', 'void main()', 0, {glsl, uniforms});
  return {source: shader.source, images, inputs: [shader]};
}
