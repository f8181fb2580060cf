import type {CommandGroup} from '../commands/command-group';
import {Counters} from '../gpu/device';
import type {Framing} from '../gpu/frame-uniforms';
import type {Gpu} from '../gpu/gpu';
import type {GraphicsContext} from '../gpu/graphics-context';
import {NO_SHADING} from '../gpu/shading';
import type {SceneLights} from '../lighting/lights/scene-lights';
import type {SceneShadows} from '../lighting/shadows/scene-shadows';
import {writeToneCurve} from '../lighting/tone-mapping';
import {drawPick, type PickJob} from '../passes/pick';
import {needsOtherCameras} from '../passes/probes/probes';
import type {Antialias, FramePurpose, World} from '../pipeline/context';
import type {Pipeline} from '../pipeline/pipeline';
import {PipelineRunner, type SharedDrawOptions} from '../pipeline/pipeline-runner';
import type {StageObserver} from '../pipeline/plan-runner';
import type {DrawQueue} from '../visibility/draw-queue';
import type {GroupIndex} from '../visibility/group-index';
import type {DrawableTest} from '../visibility/occlusion';
import type {VisibilitySettings} from '../visibility/visibility-settings';
import {JobRunner} from '../visibility/workers/job-runner';
import type {CanvasSize} from './canvas-size';
import {BoundsOutlines} from './bounds-outlines';
import {Frame} from './frame';
import {colorPasses, FrameContext, PICK_PASSES, type FrameHost} from './frame-context';
import type {Passes} from './frame-state';
import type {PrimitiveCollection} from './primitive-collection';
import type {DebugSettings} from './settings';
import {FrameRecord} from './statistics';

/** What a scene gives its renderer. */
export interface RendererHost extends FrameHost {
  readonly viewport: CanvasSize;
  readonly context: GraphicsContext;
  readonly primitives: PrimitiveCollection;
  readonly visibility: VisibilitySettings;
  readonly debug: DebugSettings;
  readonly lights: SceneLights;
  readonly shadows: SceneShadows;
  /** Read afresh for each frame. */
  readonly options: World['options'] & {
    readonly pipeline: Pipeline;
    readonly antialias: Antialias;
    readonly pixelRatio: number;
  };
}

interface PickWork {
  readonly queue: DrawQueue;
  readonly framing: Framing;
  readonly pick: PickJob;
  readonly blocking: boolean;
}

/** Makes frames: for the screen, and for queries that the one on screen cannot answer. */
export class FrameRenderer {
  readonly size: CanvasSize;
  readonly frameState: FrameContext;
  readonly shown: Frame;
  readonly record: FrameRecord;
  /** For the last frame: whether the next may differ from it with no help from the app. */
  readonly doubts: Promise<boolean>[] = [];
  /** Hears of each stage as it runs. */
  observer: StageObserver | undefined;
  private readonly unshown: Frame;
  private readonly world: {-readonly [Key in keyof World]: World[Key]};
  private runner: PipelineRunner | undefined;
  private outlines: BoundsOutlines | undefined;
  private isUpdating = false;
  /** Whether the app has said, since the frame on screen, that it changed something in place. */
  private isEdited = false;

  constructor(private readonly host: RendererHost) {
    const indexes = new WeakMap<CommandGroup, GroupIndex>();
    const isDrawable: DrawableTest = (material, geometry) =>
      host.context.gpu?.programStatus(material, geometry) === 'ready';
    this.size = host.viewport;
    this.record = new FrameRecord(new Counters(), host.lights.stats, host.shadows.stats);
    this.frameState = new FrameContext(host);
    this.shown = new Frame(host.visibility, host.faults, indexes, isDrawable);
    this.shown.visible.culler.runner = new JobRunner(host.visibility, host.signal);
    this.unshown = new Frame(host.visibility, host.faults, indexes, isDrawable);
    this.unshown.visible.culler.judge.remembersLevels = false;
    const {visibility, daylight, options, debug, faults} = host;
    this.world = {
      ...{visibility, daylight, options, debug},
      lights: host.lights,
      shadows: host.shadows,
      land: this.shown.offers,
      list: this.shown.list,
      frameState: this.frameState,
      primitives: [],
      purpose: 'show',
      isLoading: false,
      loading: host.loading,
      mayChange: (answer) => {
        if (this.observer) return;
        this.doubts.push(answer);
        void answer.then((mayChange) => mayChange && host.requestRender());
      },
      reportError: (error) => faults.reportOnce(error)
    };
  }

  /** Measures the canvas. Returns the device, unless there is none or nothing to draw on. */
  prepare(): Gpu | undefined {
    if (this.isUpdating) {
      throw new Error(
        'Scene: a frame is being made, so it cannot draw or pick now. Do so from its "render" event.'
      );
    }
    const {gpu} = this.host.context;
    const {size} = this;
    if (gpu) size.measure(this.host.options.pixelRatio, gpu.maxSize);
    if (!gpu || size.isEmpty) return undefined;
    this.host.camera.setViewport(size.width, size.height);
    return gpu;
  }

  /** Makes the next frames start afresh. */
  invalidate(): void {
    this.shown.visible.invalidate();
    this.unshown.visible.invalidate();
    this.unshown.primitives = undefined;
  }

  /** Makes the next ray gather the commands again. */
  noteEdit(): void {
    this.isEdited = true;
    if (!this.isUpdating) this.unshown.primitives = undefined;
  }

  /** Returns whether it drew: a primitive may destroy the scene as it updates. */
  draw(gpu: Gpu, time: number, purpose: FramePurpose): boolean {
    const {frameState, shown, record} = this;
    frameState.deltaTime = frameState.frameNumber > 0 ? Math.max(0, time - frameState.time) : 0;
    frameState.time = time;
    frameState.frameNumber++;
    // Another pipeline or shape of the world takes other programs, and a stall is better than a blink.
    const {camera, options} = this.host;
    this.host.daylight.exposure.beginFrame(options.pipeline.metersLight);
    const isReshaped = camera.map.morph !== (shown.list.chart?.morph ?? 0);
    const isRewired = options.pipeline !== this.runner?.pipeline;
    const blocking = frameState.frameNumber > 1 && (isReshaped || isRewired);
    this.unshown.primitives = undefined;
    this.isEdited = false;
    this.isUpdating = true;
    try {
      record.begin();
      const {gathered} = shown;
      const {total} = shown.list;
      shown.gather(this.host.primitives.toArray(), frameState, this.foreseePasses(gpu));
      record.lap('update');
      this.host.lights.update(shown.offers.lights, shown.list.chart, this.host.shadows.lamps);
      shown.cull(frameState);
      record.noteVisibility(shown);
      if (this.host.debug.boundingVolumes) (this.outlines ??= new BoundsOutlines()).addTo(shown);
      if (shown.gathered !== gathered || shown.list.total < total) {
        shown.trim();
        this.unshown.empty();
      }
      record.lap('cull');
      if (gpu !== this.host.context.gpu) return false;

      this.submit(gpu, purpose, blocking);
      record.lap('submit');
    } catch (error) {
      // A listener may destroy the scene in the middle of a pass, and its targets with it.
      if (gpu === this.host.context.gpu) throw error;
      return false;
    } finally {
      this.isUpdating = false;
    }
    // Only what can be drawn occludes, so a new program can change the visible list.
    if (gpu.counters.linkedPrograms > 0 && this.host.visibility.occlusion) {
      shown.visible.invalidate();
      frameState.waitFor(Promise.resolve());
    }
    return true;
  }

  /**
   * Rays need no device and no size. One cast from within `update` sees the commands gathered so
   * far, as a frame cannot start inside another.
   */
  frameForRay(): Frame {
    if (this.isUpdating) return this.frameState.passes.color ? this.shown : this.unshown;
    this.prepare();
    // A ray reads commands as they are now, so it cannot go by the bounds that they had.
    if (this.isEdited) this.shown.primitives = undefined;
    return this.frameForQuery();
  }

  /** The frame on screen, unless the camera, the size or the set of commands has changed. */
  frameForQuery(): Frame {
    const {shown, unshown, frameState, size} = this;
    const primitives = this.host.primitives.toArray();
    const current = [shown, unshown].find(
      (frame) =>
        frame.primitives === primitives &&
        !frame.list.hasEditedGroup() &&
        frame.list.chart === this.host.camera.map.chart &&
        frame.visible.view.matches(this.host.camera.map.lens, size.width, size.height)
    );
    if (current) return current;

    // The two share the indexes of groups, which this may move on.
    shown.primitives = undefined;
    frameState.deltaTime = 0;
    this.isUpdating = true;
    try {
      unshown.gather(primitives, frameState, PICK_PASSES);
      unshown.cull(frameState);
    } finally {
      this.isUpdating = false;
    }
    return unshown;
  }

  drawPick(gpu: Gpu, frame: Frame, work: PickWork): void {
    const {view} = frame.visible;
    drawPick({...this.setUp(gpu, frame, work.blocking), ...work, gpu, view, shading: NO_SHADING});
  }

  private foreseePasses(gpu: Gpu): Passes {
    const {shadows, lights, loading} = this.host;
    this.world.isLoading = loading.count > 0;
    const hasShadows = shadows.areWanted || lights.collection.castShadows;
    return colorPasses(hasShadows, needsOtherCameras(gpu, this.world));
  }

  private submit(gpu: Gpu, purpose: FramePurpose, blocking: boolean): void {
    const {shown, size, world, record} = this;
    const {camera, options} = this.host;
    size.apply();
    gpu.beginFrame();
    this.doubts.length = 0;
    world.primitives = shown.gathered;
    world.purpose = purpose;
    const framing = {x: 0, y: 0, width: size.bufferWidth, height: size.bufferHeight};
    const runner = this.runnerOn(gpu);
    runner.observer = this.observer;
    runner.run(
      {visible: shown.visible, framing, cameraTags: camera.tags, antialias: options.antialias},
      this.setUp(gpu, shown, blocking)
    );
    if (this.observer) return;
    record.plan = runner.main?.plan;
    Object.assign(record.counters, gpu.counters);
  }

  private runnerOn(gpu: Gpu): PipelineRunner {
    const {pipeline} = this.host.options;
    if (this.runner?.pipeline === pipeline && this.runner.gpu === gpu) return this.runner;
    if (this.runner?.gpu === gpu) this.runner.handOver(pipeline);
    return (this.runner = new PipelineRunner(pipeline, gpu, this.world));
  }

  /** Sets the uniforms that hold for a whole frame, and returns what its draws have in common. */
  private setUp(gpu: Gpu, frame: Frame, blocking: boolean): SharedDrawOptions {
    const {options, daylight, visibility} = this.host;
    const {values, map} = gpu.uniforms;
    daylight.write(values);
    writeToneCurve(options.toneMapping, values.toneCurve);
    values.planet[0] = frame.offers.minimumHeight === undefined ? 0 : frame.list.chart ? 2 : 1;
    values.time[0] = this.frameState.time;
    map.hasTrueSun = !daylight.sun.followsCamera;
    return {
      blocking,
      merge: visibility.merge,
      atmosphere: frame.offers.atmosphere?.shader,
      onAtmosphereFault: frame.onAtmosphereFault,
      onFault: frame.onItemFault
    };
  }
}
