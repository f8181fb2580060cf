import type {Gpu} from '../gpu/gpu';
import type {GpuImage, RenderTarget, TargetDescription} from '../gpu/render-target';
import {describeFunctionFailure} from '../gpu/shader-error';
import type {Conditions, EffectShader, StageIo} from './behaviour';
import type {StageContext} from './context';
import {EffectDraw} from './effect-draw';
import type {Plan, Setbacks, Step, Task} from './plan';

/** Called without a task at the start, and then after each piece of a stage's work. */
export type StageObserver = (task: Task | undefined, context: StageContext) => void;

class TaskIo implements StageIo {
  readonly images: (GpuImage | undefined)[] = [];
  readonly scratched: RenderTarget[] = [];

  constructor(
    private readonly task: Task,
    private readonly gpu: Gpu
  ) {}

  get output(): RenderTarget {
    return this.task.storage.target as RenderTarget;
  }

  input(port: string): RenderTarget | undefined {
    return this.task.sources.get(port)?.storage.target;
  }

  scratch(description: TargetDescription, width: number, height: number): RenderTarget {
    const target = this.gpu.pool.take(description, Math.max(1, width), Math.max(1, height));
    this.scratched.push(target);
    return target;
  }

  state<State extends object>(create: () => State): State {
    return this.gpu.keep(this.task.stage, create);
  }

  giveBack(): void {
    for (const target of this.scratched) this.gpu.pool.giveBack(target);
    this.scratched.length = 0;
  }
}

/** Runs one plan on one device. */
export class PlanRunner {
  private readonly ios = new Map<Task, TaskIo>();
  private readonly draws = new Map<Step, EffectDraw>();
  private readonly ioOf = (task: Task): TaskIo => this.ios.get(task) as TaskIo;

  constructor(
    readonly plan: Plan,
    readonly conditions: Conditions,
    private readonly gpu: Gpu
  ) {
    for (const step of plan.steps) {
      for (const task of step.tasks) this.ios.set(task, new TaskIo(task, gpu));
      if (step.kind === 'effects') this.draws.set(step, new EffectDraw(step.tasks, conditions));
    }
  }

  /** Whether all effects compile. Those that do not go into `setbacks`, for the next plan. */
  compile({broken, solitary}: Setbacks, report: (error: unknown) => void): boolean {
    const {screen} = this.gpu;
    for (const [{tasks}, draw] of this.draws) {
      const log = screen.failureOf(draw);
      if (log === undefined) continue;
      const logs = tasks.map((task) => screen.failureOf(new EffectDraw([task], this.conditions)));
      // Each may be sound, and yet two declare the same name.
      if (logs.every((each) => each === undefined))
        tasks.forEach((task) => solitary.add(task.behaviour));
      tasks.forEach(({behaviour}, i) => {
        if (logs[i] === undefined) return;
        broken.add(behaviour);
        report(
          new Error(describeFunctionFailure((behaviour.effect as EffectShader).shader, logs[i]))
        );
      });
      return false;
    }
    return true;
  }

  /** Does the work that serves all cameras. */
  prepare(context: StageContext, observe?: StageObserver): void {
    for (const {tasks} of this.plan.steps) {
      for (const task of tasks) {
        if (!task.behaviour.prepare) continue;
        task.behaviour.prepare(context, this.ioOf(task));
        this.ioOf(task).giveBack();
        observe?.(task, context);
      }
    }
  }

  /** The plan's result stays taken from the pool, if it is a target. */
  run(context: StageContext, observe?: StageObserver): void {
    const {pool} = this.gpu;
    const {width, height} = context.framing;
    for (const step of this.plan.steps) {
      for (const storage of step.takes) {
        const {target, scale = 1} = storage.signal;
        const description = target as TargetDescription;
        storage.target = pool.take(
          description,
          Math.ceil(width * scale),
          Math.ceil(height * scale)
        );
      }
      this.runStep(step, context, observe);
      for (const task of step.tasks) this.ioOf(task).giveBack();
      for (const storage of step.givesBack) {
        pool.giveBack(storage.target as RenderTarget);
        storage.target = undefined;
      }
    }
  }

  private runStep(step: Step, context: StageContext, observe?: StageObserver): void {
    const {kind, tasks} = step;
    for (const task of tasks) {
      task.behaviour.run?.(context, this.ioOf(task));
      if (kind === 'effects' && task === tasks.at(-1)) this.drawEffects(step, context);
      observe?.(task, context);
    }
    if (kind !== 'frustums') return;
    for (const slice of context.queue.slices) {
      for (const task of tasks) {
        task.behaviour.runFrustum?.(context, this.ioOf(task), slice);
        observe?.(task, context);
      }
    }
  }

  private drawEffects(step: Step, {framing, world}: StageContext): void {
    const draw = this.draws.get(step) as EffectDraw;
    const images = draw.collect(this.ioOf);
    const {target} = (step.tasks.at(-1) as Task).storage;
    if (target) target.bind();
    else this.gpu.bindCanvas(framing.width, framing.height);
    const fault = this.gpu.screen.draw(draw, images);
    if (fault) world.reportError(fault);
  }
}
