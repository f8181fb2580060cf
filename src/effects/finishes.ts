import grainSource from '../../shaders/effects/grain.glsl';
import sharpenSource from '../../shaders/effects/sharpen.glsl';
import vignetteSource from '../../shaders/effects/vignette.glsl';
import {effectShader} from '../pipeline/effect-shader';
import {numberOption, type OptionSpecs} from '../pipeline/options';
import {Stage, type StageType} from '../pipeline/stage';

/** An effect that is one function, whose options are its uniforms, each with its type before it. */
function finish<Options extends {strength: number}>(
  type: string,
  glsl: string,
  options: OptionSpecs<Options>
): StageType<Options> {
  return {
    type,
    options,
    build(settings) {
      const named = Object.entries<unknown>(settings).map(([key, value]) => [
        `${type}_${key}`,
        value
      ]);
      const uniforms = Object.fromEntries(named) as Record<string, number>;
      return {
        inputs: {color: {format: 'color'}},
        output: 'color',
        isActive: () => settings.strength > 0,
        effect: effectShader({label: type, glsl, uniforms})
      };
    }
  };
}

export interface SharpenOptions {
  /** Default 0.5. */
  strength: number;
}

/** Makes edges crisper. */
export function sharpen(options?: Partial<SharpenOptions>): Stage<SharpenOptions> {
  const specs = {strength: numberOption(0.5, 0, 4)};
  return new Stage(finish<SharpenOptions>('sharpen', sharpenSource, specs), options);
}

export interface VignetteOptions {
  /** The share of light that the corners lose. Default 0.5. */
  strength: number;
  /** Where it begins, from 0 at the centre towards 1 at the corners. Default 0.4. */
  radius: number;
}

/** Darkens the picture towards its corners. */
export function vignette(options?: Partial<VignetteOptions>): Stage<VignetteOptions> {
  const specs = {strength: numberOption(0.5, 0, 1), radius: numberOption(0.4, 0, 0.99)};
  return new Stage(finish<VignetteOptions>('vignette', vignetteSource, specs), options);
}

export interface GrainOptions {
  /** Default 0.04. */
  strength: number;
  /** CSS pixels. Default 1. */
  size: number;
}

/** Adds the grain of film. It changes with the frame's time, and asks for no frames itself. */
export function grain(options?: Partial<GrainOptions>): Stage<GrainOptions> {
  const specs = {strength: numberOption(0.04, 0, 0.25), size: numberOption(1, 0.25, 8)};
  return new Stage(finish<GrainOptions>('grain', grainSource, specs), options);
}
