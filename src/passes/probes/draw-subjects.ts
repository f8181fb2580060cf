// Loaded by `import()`, with all that takes and filters pictures.
import type {CameraTexture} from '../../camera/camera-texture';
import {EnvironmentMap, Probe} from '../../commands/environment';
import type {Demanded} from '../../gpu/demands';
import type {Gpu} from '../../gpu/gpu';
import type {StageContext, World} from '../../pipeline/context';
import {SideCamera} from './side-camera';
import {MapSubject, ProbeSubject, TextureSubject, type Subject} from './subjects';

/** By GPU copy, so that a subject starts afresh when that is disposed or lost. */
const subjects = /* @__PURE__ */ new WeakMap<object, Subject>();

/** Whether any picture that is wanted needs the scene drawn for it. */
export function needsCamera(gpu: Gpu, world: World): boolean {
  for (const each of gpu.demands.wanted) if (subjectOf(gpu, each).needsCamera(world)) return true;
  return false;
}

/** Brings the pictures that are wanted up to date. */
export function drawSubjects(context: StageContext): void {
  const {gpu, world} = context;
  const {demands} = gpu;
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
