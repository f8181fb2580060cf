import downSource from '../../shaders/effects/bloom-down.glsl';
import upSource from '../../shaders/effects/bloom-up.glsl';
import glsl from '../../shaders/effects/bloom.glsl';
import {BLEND, COLOR_WRITE} from '../gpu/gl-state';
import type {RenderTarget} from '../gpu/render-target';
import {DISPLAY_TARGET, LIGHT_TARGET, type Behaviour} from '../pipeline/behaviour';
import {effectShader} from '../pipeline/effect-shader';
import {numberOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {ownPass} from './own-pass';

export interface BloomOptions {
  /** How much of the light above the threshold comes back as glow. Default 0.4. */
  strength: number;
  /** The exposed brightness above which things glow, setting in from half of it. Default 1: white. */
  threshold: number;
  /** From 0 for a tight halo to 1 for a wide haze. Default 0.65. */
  spread: number;
}

/** The picture is halved down to this many texels, so the widest glow is the same at any size. */
const COARSEST = 6;

/** Lets bright things glow. */
export function bloom(options?: Partial<BloomOptions>): Stage<BloomOptions> {
  const specs = {
    strength: numberOption(0.4, 0, 10),
    threshold: numberOption(1, 0, 100),
    spread: numberOption(0.65, 0, 1)
  };
  return new Stage({type: 'bloom', options: specs, build}, options);
}

function build({strength, threshold, spread}: BloomOptions): Behaviour {
  const first = ownPass(`#define FIRST\n${downSource}`, ['picture'], {threshold});
  const down = ownPass(downSource, ['picture']);
  const up = ownPass(upSource, ['picture'], {spread});
  return {
    inputs: {color: {format: 'color'}},
    output: 'color',
    phase: 'light',
    isActive: () => strength > 0,
    effect: {
      ...effectShader({label: 'bloom', glsl, uniforms: {bloom_strength: strength}}),
      images: ['bloom_glow'],
      readsPicture: true
    },
    run({gpu}, io) {
      const description = gpu.drawsHalfFloats ? LIGHT_TARGET : DISPLAY_TARGET;
      const levels: RenderTarget[] = [];
      let finer = io.input('color') as RenderTarget;
      do {
        const image = finer.image();
        finer = io.scratch(description, Math.ceil(finer.width / 2), Math.ceil(finer.height / 2));
        finer.bind();
        gpu.screen.draw(levels.length > 0 ? down : first, [image]);
        levels.push(finer);
      } while (Math.min(finer.width, finer.height) >= 2 * COARSEST);
      for (let level = levels.length - 1; level > 0; level--) {
        levels[level - 1].bind();
        gpu.screen.draw(up, [levels[level].image()], COLOR_WRITE | BLEND);
      }
      io.images[0] = levels[0].image();
    }
  };
}
