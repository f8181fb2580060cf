import glsl from '../../shaders/effects/fxaa.glsl';
import {effectShader} from '../pipeline/effect-shader';
import {booleanOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';

export interface FxaaOptions {
  /**
   * Whether it runs whatever `scene.antialias` is. Otherwise it runs for `'fxaa'`, and for `'msaa'`
   * where a scene cannot have that. Default true.
   */
  always: boolean;
}

/** Smooths edges by their brightness. */
export function fxaa(options?: Partial<FxaaOptions>): Stage<FxaaOptions> {
  return new Stage<FxaaOptions>(
    {
      type: 'fxaa',
      options: {always: booleanOption(true)},
      build: ({always}) => ({
        inputs: {color: {format: 'color'}},
        output: 'color',
        isActive: ({antialias, inputs}) =>
          always || (antialias !== 'none' && !inputs.color?.isSmooth),
        effect: effectShader({label: 'fxaa', glsl})
      })
    },
    options
  );
}
