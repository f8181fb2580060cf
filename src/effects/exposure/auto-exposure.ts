import histogramSource from '../../../shaders/effects/histogram.glsl';
import meterSource from '../../../shaders/effects/meter.glsl';
import type {TargetDescription} from '../../gpu/render-target';
import type {ScreenShader} from '../../gpu/screen';
import {MAX_EV100, MIN_EV100} from '../../lighting/exposure';
import {DEPTH_PORT} from '../../passes/eye-depth';
import type {Behaviour, StageIo} from '../../pipeline/behaviour';
import type {StageContext} from '../../pipeline/context';
import {effectShader} from '../../pipeline/effect-shader';
import {booleanOption, choiceOption, numberOption} from '../../pipeline/options';
import {Stage} from '../../pipeline/stage';
import {ownPass} from '../own-pass';
import {Adaptation, type AdaptationSpeeds} from './adaptation';
import {BINS, GRID, LightMeter, type Metering} from './light-meter';

export interface AutoExposureOptions extends Metering, AdaptationSpeeds {
  /** Stops by which the picture is brighter than middle grey. Default 0. */
  compensation: number;
  /** Default -6, which leaves a night without lamps dark. */
  minEv100: number;
  /** Default 20. */
  maxEv100: number;
  /** Whether the histogram is drawn in a corner. Default false. */
  debug: boolean;
}

const SAMPLES: TargetDescription = {colors: ['rgba32uint']};

class State {
  readonly meter = new LightMeter();
  readonly adaptation = new Adaptation();
  /** The measurement under way. */
  reading: Promise<boolean> | undefined;
}

const createState = (): State => new State();

/** Sets `scene.exposure.ev100` so that what is lit comes out at 18% grey on the whole. */
export function autoExposure(options?: Partial<AutoExposureOptions>): Stage<AutoExposureOptions> {
  const specs = {
    method: choiceOption('histogram', 'average'),
    compensation: numberOption(0, -10, 10),
    minEv100: numberOption(-6, MIN_EV100, MAX_EV100),
    maxEv100: numberOption(20, MIN_EV100, MAX_EV100),
    lowPercentile: numberOption(50, 0, 100),
    highPercentile: numberOption(90, 0, 100),
    centerWeight: numberOption(0.5, 0, 1),
    speedUp: numberOption(3, 0.01, 100),
    speedDown: numberOption(1, 0.01, 100),
    debug: booleanOption(false)
  };
  return new Stage<AutoExposureOptions>({type: 'autoExposure', options: specs, build}, options);
}

function build(settings: AutoExposureOptions): Behaviour {
  if (settings.lowPercentile >= settings.highPercentile || settings.minEv100 > settings.maxEv100) {
    throw new RangeError(
      'autoExposure: its limits are crossed. Keep `lowPercentile` below `highPercentile`, and ' +
        '`minEv100` at or below `maxEv100`.'
    );
  }
  const sampler = ownPass(meterSource, ['picture', 'depths', 'scene', 'exact'], {grid: GRID});
  const bins = {type: 'vec4', value: new Float32Array(BINS)} as const;
  const overlay = effectShader({
    label: 'histogram',
    glsl: histogramSource,
    uniforms: {histogram_bins: bins}
  });
  return {
    inputs: {color: {format: 'color'}, scene: {format: 'scene', optional: true}, depth: DEPTH_PORT},
    output: 'color',
    phase: 'light',
    metersLight: true,
    ...(settings.debug ? {effect: {...overlay, readsPicture: true}} : {watches: 'color'}),
    prepare({gpu, world}, io) {
      const {adaptation} = io.state(createState);
      const {exposure} = world.daylight;
      if (world.purpose === 'settle') adaptation.arrive();
      exposure.value = adaptation.at(world.frameState.time, settings) ?? exposure.value;
      world.daylight.write(gpu.uniforms.values);
    },
    run(context, io) {
      const state = io.state(createState);
      bins.value.set(state.meter.histogram);
      // One reading is under way at a time, and a frame that it misses is followed by another.
      const isMissed = state.reading?.then(() => true);
      const isOff = isMissed ?? (state.reading = measure(sampler, settings, context, io));
      const isStale = (): boolean =>
        state.meter.histogram.some((share, i) => Math.abs(share - bins.value[i]) > 0.01);
      context.world.mayChange(settings.debug ? isOff.then((is) => is || isStale()) : isOff);
    }
  };
}

/** Resolves to whether this frame's exposure was off. It never waits for the GPU. */
async function measure(
  sampler: ScreenShader,
  settings: AutoExposureOptions,
  {gpu, world}: StageContext,
  io: StageIo
): Promise<boolean> {
  const state = io.state(createState);
  const {ev100} = world.daylight.exposure;
  const {time} = world.frameState;
  const scene = io.input('scene');
  const hasExact = scene && scene.description.colors.length > 1;
  const images = [io.input('color')?.image(), io.input('depth')?.image()];
  images.push(hasExact ? scene.image(0) : undefined, hasExact ? scene.image(1) : undefined);
  io.scratch(SAMPLES, GRID / 2, GRID / 2).bind();
  gpu.screen.draw(sampler, images);
  const words = await gpu.readback.readWords(GRID / 2, GRID / 2);
  state.reading = undefined;
  const excess = words && state.meter.read(words, settings);
  if (excess === undefined) return false;
  const wanted = ev100 + excess - settings.compensation;
  const target = Math.min(Math.max(wanted, settings.minEv100), settings.maxEv100);
  return state.adaptation.aim(target, ev100, time);
}
