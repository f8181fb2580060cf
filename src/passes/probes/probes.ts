import type {CameraTexture} from '../../camera/camera-texture';
import {EnvironmentMap, Probe} from '../../commands/environment';
import type {Demanded} from '../../gpu/demands';
import type {Gpu} from '../../gpu/gpu';
import {blockSource} from '../../gpu/uniform-block';
import type {StageContext, World} from '../../pipeline/context';
import {Stage} from '../../pipeline/stage';
import {SideCamera} from './side-camera';
import {MapSubject, ProbeSubject, TextureSubject, type Subject} from './subjects';

const ENVIRONMENT_BLOCK = {
  block: 'fp_Environment',
  instance: 'fp_surroundings',
  fields: {vectors: ['vec4', 3]}
} as const;

let environmentSource: string | undefined;

/** By GPU copy, so that a subject starts afresh when that is disposed or lost. */
const subjects = /* @__PURE__ */ new WeakMap<object, Subject>();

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
        prepare: drawSubjects,
        run: offerEnvironment
      })
    },
    options
  );
}

/** Call it before each frame: whether that will draw the scene for another camera than its own. */
export function needsOtherCameras(gpu: Gpu, world: World): boolean {
  const {demands} = gpu;
  demands.foresee(world.options.environment);
  for (const each of demands.wanted) if (subjectOf(gpu, each).needsCamera(world)) return true;
  return false;
}

function subjectOf(gpu: Gpu, demanded: Demanded): Subject {
  const keep = (copy: object, create: () => Subject): Subject =>
    subjects.get(copy) ?? (subjects.set(copy, create()).get(copy) as Subject);
  if (demanded instanceof Probe || demanded instanceof EnvironmentMap) {
    const cube = gpu.cubeOf(demanded);
    return keep(cube, () =>
      demanded instanceof Probe ? new ProbeSubject(demanded, cube) : new MapSubject(demanded, cube)
    );
  }
  const copy = gpu.copyOf(demanded);
  return keep(copy, () => new TextureSubject(demanded as CameraTexture, copy));
}

function drawSubjects(context: StageContext): void {
  const {gpu, world} = context;
  const {demands} = gpu;
  const {environment} = world.options;
  demands.isServed = true;
  if (environment) demands.wanted.add(environment);
  if (demands.wanted.size === 0) return;
  const wanted = [...demands.wanted];
  const all = wanted.map((demanded) => subjectOf(gpu, demanded));
  const isExpected = world.frameState.passes.cubeMap;
  const camera = isExpected ? gpu.keep(SideCamera, () => new SideCamera(world)) : undefined;
  all.forEach((subject, i) => {
    subject.describe?.(context);
    if (subject.sitting?.isBlank && subject.needsCamera(world)) demands.blank.add(wanted[i]);
  });
  all.forEach((subject, i) => {
    demands.blank.delete((demands.reader = wanted[i]));
    subject.draw(context, camera);
  });
  demands.reader = undefined;
  // A primitive has moved one as it updated, after the others had heard that none would be drawn.
  if (!isExpected && all.some((subject) => subject.needsCamera(world))) demands.misses++;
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
