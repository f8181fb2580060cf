import copy from '../../shaders/screen/copy.glsl';
import type {Color} from '../commands/color';
import type {RenderTarget, TargetDescription} from '../gpu/render-target';
import {COLOR_PASS} from '../gpu/shader-pass';
import type {Planning, Signal, StageIo} from '../pipeline/behaviour';
import type {StageContext} from '../pipeline/context';
import {booleanOption, colorOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import type {Slice} from '../visibility/draw-queue';

export interface BackgroundOptions {
  /** Whether the scene holds light in half floats, to be tone-mapped later. Default false. */
  hdr: boolean;
  /** Default null: `scene.background`. */
  color: Color | null;
  /** Whether backdrop commands, such as the sky, are drawn. Default true. */
  backdrop: boolean;
}

/** By `hdr`, and then by MSAA. The second colour holds how much is exact: see write-color.glsl. */
const TARGETS: readonly (readonly TargetDescription[])[] = [
  [
    {colors: ['rgba8unorm-srgb'], depth: true},
    {colors: ['rgba8unorm-srgb'], depth: true, samples: 4}
  ],
  [
    {colors: ['rgba16float', 'r16float'], depth: true},
    {colors: ['rgba16float', 'r16float'], depth: true, samples: 4}
  ]
];

/** From the nearest frustum: red, green, blue, yellow, magenta, cyan. Alpha is the share mixed in. */
const TINTS = [
  [1, 0, 0, 0.15],
  [0, 1, 0, 0.15],
  [0, 0, 1, 0.15],
  [1, 1, 0, 0.15],
  [1, 0, 1, 0.15],
  [0, 1, 1, 0.15]
];

const COPY = {source: copy, images: ['fp_picture']};

/** Starts a scene: a colour or a picture, then the backdrop; and a fresh depth for each frustum. */
export function backgroundStage(options?: Partial<BackgroundOptions>): Stage<BackgroundOptions> {
  return new Stage<BackgroundOptions>(
    {
      type: 'background',
      options: {hdr: booleanOption(false), color: colorOption(null), backdrop: booleanOption(true)},
      build: (settings) => ({
        inputs: {
          color: {format: 'color', optional: true},
          lights: {format: 'lights', optional: true},
          shadows: {format: 'shadows', optional: true},
          probes: {format: 'probes', optional: true}
        },
        output: 'scene',
        plan: (planning) => planScene(settings.hdr, planning),
        run: (context, io) => start(settings, context, io),
        runFrustum: startFrustum
      })
    },
    options
  );
}

/** Draws go into a scene from now on, with the programs that suit it. */
export function enterScene(context: StageContext, scene: RenderTarget): StageContext {
  scene.bind();
  const isHdr = scene.description.colors.length > 1;
  return isHdr ? {...context, shading: context.shading.asHdr} : context;
}

function planScene(hdr: boolean, planning: Planning): Signal {
  const isLight = (planning.hdr ?? hdr) && planning.drawsHalfFloats;
  const isSmooth = planning.antialias === 'msaa' && !planning.needsOneSample;
  return {target: TARGETS[+isLight][+isSmooth], isLight, isSmooth};
}

function start(settings: BackgroundOptions, context: StageContext, io: StageIo): void {
  const {gpu, view, framing, world} = context;
  const {backdrop} = context.queue;
  const picture = io.input('color')?.image();
  const options = enterScene(context, io.output);
  gpu.uniforms.apply(view, backdrop, framing);
  if (picture) gpu.screen.draw(COPY, [picture]);
  else gpu.clearColor(settings.color ?? world.options.background, io.output);
  if (!settings.backdrop) return;
  gpu.submitter.drawBatches(options, backdrop, COLOR_PASS, backdrop.firstBatch, backdrop.endBatch);
}

function startFrustum({gpu, view, framing, world}: StageContext, io: StageIo, slice: Slice): void {
  const {debugTint} = gpu.uniforms.values;
  io.output.bind();
  if (slice.clearColor !== undefined) gpu.clearColor(slice.clearColor, io.output);
  gpu.clearDepthAndStencil();
  if (world.debug.frustums) debugTint.set(TINTS[slice.frustum % TINTS.length]);
  gpu.uniforms.apply(view, slice, framing);
  debugTint.fill(0);
}
