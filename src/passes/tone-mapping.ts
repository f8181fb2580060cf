import glsl from '../../shaders/effects/tone-mapping.glsl';
import {DISPLAY_TARGET} from '../pipeline/behaviour';
import {effectShader} from '../pipeline/effect-shader';
import {Stage} from '../pipeline/stage';

/**
 * Turns light into colours by `scene.toneMapping`. Its `scene` input tells what is to come out
 * exactly. Where a scene has no half floats, materials have done this already, and it does not run.
 */
export function toneMappingStage(): Stage {
  return new Stage({
    type: 'toneMapping',
    options: {},
    build: () => ({
      inputs: {color: {format: 'color'}, scene: {format: 'scene', optional: true}},
      output: 'color',
      isActive: ({inputs, toneMapping}) => !!inputs.color?.isLight && toneMapping !== '',
      plan: ({inputs}) => ({target: DISPLAY_TARGET, isSmooth: inputs.color?.isSmooth}),
      effect: {
        ...effectShader({label: 'toneMapping', glsl}),
        prelude: ({toneMapping}) => toneMapping
      }
    })
  });
}
