import packing from '../../shaders/deferred/packing.glsl';
import blurSource from '../../shaders/effects/occlusion-blur.glsl';
import sampleSource from '../../shaders/effects/occlusion-sample.glsl';
import glsl from '../../shaders/effects/occlusion.glsl';
import type {RenderTarget, TargetDescription} from '../gpu/render-target';
import {DEPTH_PORT} from '../passes/eye-depth';
import {NORMAL_PORT} from '../passes/normals';
import type {Behaviour} from '../pipeline/behaviour';
import {effectShader} from '../pipeline/effect-shader';
import {numberOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {ownPass} from './own-pass';

export interface AmbientOcclusionOptions {
  /** How dark corners get. Default 1. */
  strength: number;
  /** How far it looks, as a share of the picture's height, which suits any scale. Default 0.08. */
  reach: number;
  /** The most that this may be in metres. Default 100,000. */
  maxDistance: number;
}

const OPENNESS: TargetDescription = {colors: ['rgba8unorm']};

/** Darkens corners and creases, from the depth of the picture. */
export function ambientOcclusion(
  options?: Partial<AmbientOcclusionOptions>
): Stage<AmbientOcclusionOptions> {
  const specs = {
    strength: numberOption(1, 0, 10),
    reach: numberOption(0.08, 0.005, 0.5),
    maxDistance: numberOption(100_000, 0.001, 1e9)
  };
  return new Stage({type: 'ambientOcclusion', options: specs, build}, options);
}

function build(settings: AmbientOcclusionOptions): Behaviour {
  const sample = ownPass(packing + sampleSource, ['depths', 'normals'], {...settings});
  const blur = ownPass(blurSource, ['openness', 'depths'], {reach: settings.reach});
  return {
    inputs: {color: {format: 'color'}, depth: DEPTH_PORT, normal: NORMAL_PORT},
    output: 'color',
    phase: 'light',
    isActive: () => settings.strength > 0,
    effect: {...effectShader({label: 'ambientOcclusion', glsl}), images: ['occlusion_openness']},
    run({gpu}, io) {
      const depth = io.input('depth') as RenderTarget;
      // It changes slowly across a surface, so half the resolution does.
      const width = Math.ceil(depth.width / 2);
      const height = Math.ceil(depth.height / 2);
      const noisy = io.scratch(OPENNESS, width, height);
      const smooth = io.scratch(OPENNESS, width, height);
      noisy.bind();
      gpu.screen.draw(sample, [depth.image(), io.input('normal')?.image()]);
      smooth.bind();
      gpu.screen.draw(blur, [noisy.image(), depth.image()]);
      io.images[0] = smooth.image();
    }
  };
}
