import maskSource from '../../shaders/effects/outline-mask.glsl';
import glsl from '../../shaders/effects/outline.glsl';
import {writeLinearColor, type Color} from '../commands/color';
import {describe} from '../commands/options';
import type {TargetDescription} from '../gpu/render-target';
import {DEPTH_PORT} from '../passes/eye-depth';
import type {Behaviour} from '../pipeline/behaviour';
import {effectShader} from '../pipeline/effect-shader';
import {colorOption, numberOption, type OptionSpec} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {Chosen} from './chosen';
import {ownPass} from './own-pass';

export interface OutlineOptions {
  /**
   * The ids of commands, instances or features, as a pick gives them; or commands, or whole
   * primitives. A file keeps those that are strings or numbers. Default none.
   */
  ids: readonly unknown[];
  /** Default orange. */
  color: Color;
  /** CSS pixels. Default 2. */
  width: number;
  /** The outline's opacity around the parts that something hides. Default 0. */
  hiddenOpacity: number;
}

const PICKED: TargetDescription = {colors: ['rgba32uint'], depth: true};
const MASK: TargetDescription = {colors: ['rgba8unorm']};

const IDS_OPTION: OptionSpec<readonly unknown[]> = {
  default: [],
  schema: {type: 'array', items: {anyOf: [{type: 'string'}, {type: 'number'}]}},
  check(subject, value) {
    if (Array.isArray(value)) return Object.freeze([...(value as unknown[])]);
    throw new TypeError(`${subject} is ${describe(value)}. Use an array.`);
  },
  save: (ids) => ids.filter((id) => typeof id === 'string' || typeof id === 'number')
};

const createChosen = (): Chosen => new Chosen();

/** Draws a line around chosen things. With none chosen, it costs nothing. */
export function outline(options?: Partial<OutlineOptions>): Stage<OutlineOptions> {
  const specs = {
    ids: IDS_OPTION,
    color: colorOption<Color>('orange'),
    width: numberOption(2, 0.5, 8),
    hiddenOpacity: numberOption(0, 0, 1)
  };
  return new Stage({type: 'outline', options: specs, build}, options);
}

function build({ids, color, width, hiddenOpacity}: OutlineOptions): Behaviour {
  const wanted = new Set(ids.filter((id) => id !== undefined));
  const mask = ownPass(maskSource, ['picked', 'depths']);
  const linear = new Float32Array(4);
  writeLinearColor(color, linear);
  const uniforms = {
    outline_color: linear,
    outline_width: width,
    outline_hiddenOpacity: hiddenOpacity
  };
  return {
    inputs: {color: {format: 'color'}, depth: DEPTH_PORT},
    output: 'color',
    isActive: () => wanted.size > 0,
    effect: {...effectShader({label: 'outline', glsl, uniforms}), images: ['outline_mask']},
    run(context, io) {
      const {gpu, framing} = context;
      const picked = io.scratch(PICKED, framing.width, framing.height);
      const shown = io.scratch(MASK, framing.width, framing.height);
      io.state(createChosen).draw(wanted, context, picked);
      shown.bind();
      gpu.screen.draw(mask, [picked.image(), io.input('depth')?.image()]);
      io.images[0] = shown.image();
    }
  };
}
