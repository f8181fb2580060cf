import type {Gpu} from '../../gpu/gpu';
import {blockSource} from '../../gpu/uniform-block';
import type {StageContext, World} from '../../pipeline/context';
import {LazyCode} from '../../pipeline/lazy-code';
import {Stage} from '../../pipeline/stage';

export const probeCode = /* @__PURE__ */ new LazyCode(
  'probes, environment maps and camera textures',
  () => import('./draw-subjects')
);

const ENVIRONMENT_BLOCK = {
  block: 'fp_Environment',
  instance: 'fp_surroundings',
  fields: {vectors: ['vec4', 3]}
} as const;

let environmentSource: string | undefined;

/**
 * Draws the probes, environment maps and camera textures that the last frame read, and lights each
 * camera by the scene's environment. Without any, it does nothing.
 */
export function probeStage(options?: object): Stage {
  return new Stage(
    {
      type: 'probes',
      options: {},
      build: () => ({
        inputs: {
          lights: {format: 'lights', optional: true},
          shadows: {format: 'shadows', optional: true}
        },
        output: 'probes',
        prepare: drawWanted,
        run: offerEnvironment
      })
    },
    options
  );
}

/** Call it before each frame: whether that will draw the scene for another camera than its own. */
export function needsOtherCameras(gpu: Gpu, world: World): boolean {
  gpu.demands.foresee(world.options.environment);
  return probeCode.module?.needsCamera(gpu, world) ?? false;
}

function drawWanted(context: StageContext): void {
  const {demands} = context.gpu;
  const {environment} = context.world.options;
  demands.isServed = true;
  if (environment) demands.wanted.add(environment);
  if (demands.wanted.size === 0) return;
  if (probeCode.module) probeCode.module.drawSubjects(context);
  else probeCode.miss(context);
}

function offerEnvironment(context: StageContext): void {
  const {gpu, world} = context;
  const {environment} = world.options;
  if (!environment) return;
  const cube = gpu.cubeOf(environment);
  const block = gpu.block(ENVIRONMENT_BLOCK);
  block.values.vectors.set(cube.vectors);
  block.upload();
  gpu.bindCube('fp_environment', cube.image('filtered'));
  environmentSource ??= `#define FP_ENVIRONMENT\n${blockSource(ENVIRONMENT_BLOCK)}`;
  context.shading = context.shading.with('environment', environmentSource);
}
