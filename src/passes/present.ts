import glsl from '../../shaders/effects/present.glsl';
import {effectShader} from '../pipeline/effect-shader';
import {Stage} from '../pipeline/stage';

/** Puts a picture on the canvas, in exact sRGB. */
export function presentStage(): Stage {
  return new Stage({
    type: 'present',
    options: {},
    build: () => ({
      inputs: {color: {format: 'color'}},
      output: 'canvas',
      effect: effectShader({label: 'present', glsl})
    })
  });
}
