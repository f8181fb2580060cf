import type {RenderTarget} from '../gpu/render-target';
import {
  DISPLAY_TARGET,
  LIGHT_TARGET,
  type Behaviour,
  type Conditions,
  type Planning,
  type Signal
} from './behaviour';
import {neededBy, sceneOf, type Vertex} from './graph';
import type {Pipeline} from './pipeline';
import type {Stage} from './stage';

/** The memory behind an output, which the stages that draw on it or hand it on share. */
export class Storage {
  /** Set while it is taken from the pool. */
  target: RenderTarget | undefined;

  constructor(readonly signal: Signal) {}
}

/** A stage that will run. */
export interface Task {
  readonly name: string;
  readonly stage: Stage;
  readonly behaviour: Behaviour;
  /** By port, with the stages that are not active left out. */
  readonly sources: ReadonlyMap<string, Task>;
  readonly storage: Storage;
}

/** Tasks that run as one: alone, in turns for each frustum, or as effects that share a draw. */
export interface Step {
  readonly kind: 'single' | 'frustums' | 'effects';
  readonly tasks: Task[];
  /** What is taken from the pool before it, and given back after it. */
  readonly takes: Storage[];
  readonly givesBack: Storage[];
}

/** What a pipeline does under some conditions. */
export interface Plan {
  readonly steps: readonly Step[];
  /** The canvas or, for another camera, the scene. */
  readonly result: Storage | undefined;
}

/** Effects that a device has shown to fail: at all, or in one shader with their neighbours. */
export interface Setbacks {
  readonly broken: WeakSet<Behaviour>;
  readonly solitary: WeakSet<Behaviour>;
}

/** WebGL2 promises 16 textures. One is the picture. */
const MAX_SHARED_TEXTURES = 14;

/** Drops what is not active or not needed, merges effects, and works out each target's life. */
export function plan(pipeline: Pipeline, conditions: Conditions, setbacks: Setbacks): Plan {
  const outputs = resolve(pipeline, conditions, setbacks);
  const goal = conditions.hdr === undefined ? pipeline.end : sceneOf(pipeline.end);
  const last = goal && outputs.get(goal);
  const needed = last ? neededBy(last, (task) => task.sources.values()) : new Set<Task>();
  const steps: Step[] = [];
  for (const group of pipeline.groups) {
    const tasks = group.flatMap((vertex) => {
      const task = outputs.get(vertex);
      return task?.name === vertex.name && needed.has(task) ? [task] : [];
    });
    if (tasks.length === 0) continue;
    const {effect, runFrustum} = tasks[0].behaviour;
    const earlier = effect && conditions.merge && stepToJoin(tasks[0], steps, needed, setbacks);
    if (earlier) tasks.unshift(...steps.splice(steps.indexOf(earlier), 1)[0].tasks);
    const kind = effect ? 'effects' : runFrustum ? 'frustums' : 'single';
    steps.push({kind, tasks, takes: [], givesBack: []});
  }
  assignLifetimes(steps, last?.storage);
  return {steps, result: last?.storage};
}

/** For each vertex, the task whose output stands for its own. */
function resolve({groups}: Pipeline, conditions: Conditions, {broken}: Setbacks) {
  const outputs = new Map<Vertex, Task | undefined>();
  for (const group of groups) {
    const needsOneSample = group.some(({stage}) =>
      Object.values(stage.behaviour.inputs).some((port) => port.needsOneSample && stage.enabled)
    );
    for (const vertex of group) {
      const {name, stage} = vertex;
      const {behaviour} = stage;
      const sources = new Map<string, Task>();
      for (const [port, source] of vertex.sources) {
        const task = outputs.get(source);
        if (task) sources.set(port, task);
      }
      const inputs = Object.fromEntries(
        [...sources].map(([port, each]) => [port, each.storage.signal])
      );
      const planning = {...conditions, inputs, needsOneSample};
      const isFed = Object.entries(behaviour.inputs).every(
        ([port, {optional}]) => optional || sources.has(port)
      );
      const isActive =
        stage.enabled &&
        isFed &&
        !broken.has(behaviour) &&
        (behaviour.isActive?.(planning) ?? true);
      const handedOn = sources.get(behaviour.drawsOn ?? behaviour.watches ?? '');
      if (isActive) {
        const storage = handedOn?.storage ?? new Storage(signalOf(behaviour, planning));
        outputs.set(vertex, {name, stage, behaviour, sources, storage});
      } else {
        outputs.set(
          vertex,
          handedOn ?? (behaviour.output === 'color' ? sources.get('color') : undefined)
        );
      }
    }
  }
  return outputs;
}

function signalOf(behaviour: Behaviour, planning: Planning): Signal {
  if (behaviour.plan) return behaviour.plan(planning);
  if (behaviour.output !== 'color') return {target: undefined};
  const {isLight, isSmooth} = planning.inputs.color ?? {};
  return {target: isLight ? LIGHT_TARGET : DISPLAY_TARGET, isLight, isSmooth};
}

/** An effect can follow another within a shader if it alone reads it, and only pixel by pixel. */
function stepToJoin(task: Task, steps: Step[], needed: Set<Task>, {solitary}: Setbacks) {
  const source = task.sources.get('color');
  const step = steps.find(({kind, tasks}) => kind === 'effects' && tasks.at(-1) === source);
  if (!source || !step || readsNeighbours(task.behaviour)) return undefined;
  const readers = [...needed].flatMap(({sources}) => [...sources.values()]);
  const tasks = [...step.tasks, task];
  const names = tasks.flatMap(namesIn);
  const canJoin =
    readers.filter((each) => each === source).length === 1 &&
    (source.storage.signal.scale ?? 1) === (task.storage.signal.scale ?? 1) &&
    new Set(names).size === names.length &&
    tasks.reduce((sum, each) => sum + texturesOf(each), 0) <= MAX_SHARED_TEXTURES &&
    !tasks.some(({behaviour}) => solitary.has(behaviour));
  return canJoin ? step : undefined;
}

function readsNeighbours({effect}: Behaviour): boolean {
  return effect?.readsPicture ?? /\bcolorAt\b/.test(effect?.shader.glsl ?? '');
}

function namesIn({behaviour: {effect}}: Task): string[] {
  const {uniforms = {}, textureNames = []} = effect?.shader ?? {};
  return [...Object.keys(uniforms), ...textureNames, ...(effect?.images ?? [])];
}

function texturesOf({sources, behaviour: {effect}}: Task): number {
  const inputs = sources.size - +sources.has('color');
  return inputs + (effect?.shader.textureNames.length ?? 0) + (effect?.images?.length ?? 0);
}

function assignLifetimes(steps: readonly Step[], result: Storage | undefined): void {
  const lastSteps = new Map<Storage, Step>();
  for (const step of steps) {
    const written = step.kind === 'effects' ? step.tasks.slice(-1) : step.tasks;
    for (const {storage} of written) {
      if (!storage.signal.target) continue;
      if (!lastSteps.has(storage)) step.takes.push(storage);
      lastSteps.set(storage, step);
    }
    for (const {storage} of step.tasks.flatMap(({sources}) => [...sources.values()])) {
      if (lastSteps.has(storage)) lastSteps.set(storage, step);
    }
  }
  for (const [storage, step] of lastSteps) if (storage !== result) step.givesBack.push(storage);
}
