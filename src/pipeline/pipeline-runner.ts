import {haveSameItems} from '../commands/same-items';
import type {Gpu} from '../gpu/gpu';
import type {RenderTarget} from '../gpu/render-target';
import {NO_SHADING} from '../gpu/shading';
import type {DrawOptions} from '../gpu/submitter';
import {toneMappingSource} from '../lighting/tone-mapping';
import type {Conditions} from './behaviour';
import type {CameraWork, StageContext, World} from './context';
import type {Pipeline} from './pipeline';
import {plan, type Setbacks} from './plan';
import {PlanRunner, type StageObserver} from './plan-runner';

/** What all cameras of a frame draw commands with. */
export type SharedDrawOptions = Omit<DrawOptions, 'queue' | 'shading'>;

/** Runs a pipeline on one device, for each camera by the plan that suits it. */
export class PipelineRunner {
  /** If set, it hears of each stage of the scene's camera, and no two stages share a draw. */
  observer: StageObserver | undefined;
  /** The plan that the scene's camera last ran. */
  main: PlanRunner | undefined;
  private runners: PlanRunner[] = [];
  private plannedVersion = -1;
  private readonly setbacks: Setbacks = {broken: new WeakSet(), solitary: new WeakSet()};

  constructor(
    readonly pipeline: Pipeline,
    readonly gpu: Gpu,
    private readonly world: World
  ) {}

  /** Draws the canvas. */
  run(work: CameraWork, options: SharedDrawOptions): void {
    const {observer} = this;
    const runner = (this.main = this.runnerFor(work, undefined));
    const context = this.contextFor(work, options, true);
    observer?.(undefined, context);
    runner.prepare(context, observer);
    this.gpu.upload(context);
    runner.run(context, observer);
    this.gpu.counters.pendingDraws += this.gpu.demands.misses;
  }

  /** Frees what its stages keep on the device, but for those that the next pipeline has too. */
  handOver(next: Pipeline): void {
    for (const {stage} of this.pipeline.nodes) {
      if (!next.nodes.some((node) => node.stage === stage)) this.gpu.forget(stage);
    }
  }

  private contextFor(work: CameraWork, options: SharedDrawOptions, isMainCamera: boolean) {
    const {gpu, world} = this;
    const {visible, framing, cameraTags, antialias} = work;
    const {blocking, merge, atmosphere, onAtmosphereFault, onFault} = options;
    const context: StageContext = {
      gpu,
      world,
      visible,
      view: visible.view,
      queue: visible.queue,
      framing,
      cameraTags,
      antialias,
      isMainCamera,
      blocking,
      merge,
      atmosphere,
      onAtmosphereFault,
      onFault,
      shading: NO_SHADING.with('atmosphere', atmosphere?.source ?? '').with(
        'toneMapping',
        toneMappingSource(world.options.toneMapping)
      ),
      awaitsLights: false,
      drawCamera: (other, hdr, use) => this.drawCamera(other, options, hdr, use)
    };
    return context;
  }

  private drawCamera(
    work: CameraWork,
    options: SharedDrawOptions,
    hdr: boolean,
    use: (scene: RenderTarget) => void
  ): void {
    const runner = this.runnerFor(work, hdr);
    const context = this.contextFor(work, options, false);
    // Light is tone-mapped where it is seen, even if a device can only hold it in bytes.
    if (hdr) context.shading = context.shading.with('toneMapping', '');
    this.gpu.upload(context);
    runner.run(context);
    const scene = runner.plan.result?.target;
    if (!scene) return;
    use(scene);
    this.gpu.pool.giveBack(scene);
  }

  private runnerFor({antialias, cameraTags}: CameraWork, hdr: boolean | undefined): PlanRunner {
    const {pipeline, gpu, world, setbacks} = this;
    const {version} = pipeline;
    if (version !== this.plannedVersion) this.runners = [];
    this.plannedVersion = version;
    const toneMapping = toneMappingSource(world.options.toneMapping);
    const merge = !this.observer;
    for (const runner of this.runners) {
      const known = runner.conditions;
      const isSame = known.antialias === antialias && known.hdr === hdr && known.merge === merge;
      if (
        isSame &&
        known.toneMapping === toneMapping &&
        haveSameItems(known.cameraTags, cameraTags)
      ) {
        return runner;
      }
    }
    const {drawsHalfFloats} = gpu;
    const conditions: Conditions = {
      ...{antialias, hdr, toneMapping, merge, drawsHalfFloats},
      cameraTags: [...cameraTags]
    };
    for (;;) {
      const runner = new PlanRunner(plan(pipeline, conditions, setbacks), conditions, gpu);
      if (!runner.compile(setbacks, (error) => world.reportError(error))) continue;
      this.runners.push(runner);
      return runner;
    }
  }
}
