import source from '../../../shaders/effects/color-grading.glsl';
import type {Behaviour} from '../../pipeline/behaviour';
import {effectShader} from '../../pipeline/effect-shader';
import {numberOption, type OptionSpec} from '../../pipeline/options';
import {Stage} from '../../pipeline/stage';
import {ColorLut} from './color-lut';
import type {CubeTable} from './cube';
import {NEUTRAL_KELVIN, whiteBalance} from './white-balance';

export interface ColorGradingOptions {
  /** The light that is to look white, in kelvin, as on a camera: more is warmer. Default 6,500. */
  temperature: number;
  /** From -1 for green to 1 for magenta. Default 0. */
  tint: number;
  /** A power about middle grey. Default 1. */
  contrast: number;
  /** 0 is grey. Default 1. */
  saturation: number;
  /** A table, or the text of a `.cube` file. It comes last. Default null. */
  lut: ColorLut | string | null;
  /** How much of the table's result is taken. Default 1. */
  lutStrength: number;
}

const LUT_OPTION: OptionSpec<ColorGradingOptions['lut']> = {
  default: null,
  schema: {type: ['string', 'null'], contentMediaType: 'text/x-cube'},
  check: (_, value) => (value === null || value instanceof ColorLut ? value : new ColorLut(value)),
  save: (value) => (value instanceof ColorLut ? value.text : value)
};

/** White balance, contrast, saturation and a look-up table, in that order. */
export function colorGrading(options?: Partial<ColorGradingOptions>): Stage<ColorGradingOptions> {
  const specs = {
    temperature: numberOption(NEUTRAL_KELVIN, 2000, 15_000),
    tint: numberOption(0, -1, 1),
    contrast: numberOption(1, 0.1, 4),
    saturation: numberOption(1, 0, 4),
    lut: LUT_OPTION,
    lutStrength: numberOption(1, 0, 1)
  };
  return new Stage({type: 'colorGrading', options: specs, build}, options);
}

function shapeOf({size, min, max}: CubeTable): number[] {
  return [size, size, size, ...min, ...max];
}

function build(settings: ColorGradingOptions): Behaviour {
  const lut = settings.lut as ColorLut | null;
  const {curves, lattice} = lut?.cube ?? {};
  const glsl =
    (curves ? '#define GRADING_CURVES\n' : '') +
    (lattice ? '#define GRADING_LATTICE\n' : '') +
    source;
  const uniforms = {
    grading_balance: whiteBalance(settings.temperature, settings.tint),
    grading_contrast: settings.contrast,
    grading_saturation: settings.saturation,
    grading_lutStrength: settings.lutStrength,
    ...(curves && {grading_curvesShape: shapeOf(curves)}),
    ...(lattice && {grading_latticeShape: shapeOf(lattice)})
  };
  return {
    inputs: {color: {format: 'color'}},
    output: 'color',
    effect: effectShader({label: 'colorGrading', glsl, uniforms, textures: lut?.textures})
  };
}
