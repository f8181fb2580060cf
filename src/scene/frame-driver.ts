import type {Camera} from '../camera/camera';
import type {GraphicsContext} from '../gpu/graphics-context';
import type {FramePurpose} from '../pipeline/context';
import type {StageObserver} from '../pipeline/plan-runner';
import type {FrameRenderer} from './frame-renderer';
import type {Loading} from './loading';
import type {Morph} from './morph';
import {MotionPump} from './motion-pump';
import type {SceneEmitter} from './scene-events';

/** How far `settle` moves an app's own clock for each frame of a flight or a morph. */
const MOTION_STEP = 1 / 30;

/** The parts of a scene that decide when it draws. */
export interface DriverHost {
  readonly camera: Camera;
  readonly morph: Morph;
  readonly context: GraphicsContext;
  readonly renderer: FrameRenderer;
  readonly loading: Loading;
  readonly events: SceneEmitter;
}

/** Keeps a scene's clock, and draws frames: one when told to, or as many as a wait takes. */
export class FrameDriver {
  private readonly pump: MotionPump;
  private readonly createdAt = performance.now();
  /** The last time that the app gave, if it keeps the clock. */
  private givenTime: number | undefined;
  private lastPurpose: FramePurpose | undefined;

  constructor(private readonly host: DriverHost) {
    this.pump = new MotionPump(this, () => this.showStep());
  }

  /** Whether the camera flies or the world morphs. */
  get isMoving(): boolean {
    return this.host.camera.flying || this.host.morph.isRunning;
  }

  skip(seconds: number): void {
    this.host.morph.skip(seconds);
    this.host.camera.skip(seconds);
  }

  /** Sees a morph that has just begun to its end. */
  followMorph(): void {
    this.pump.start(false);
  }

  /** The same for a flight, if one has begun. */
  followFlight(): void {
    if (!this.host.camera.flying || this.pump.isRunning) return;
    this.pump.start(this.givenTime !== undefined);
  }

  render(time: number | undefined): void {
    this.givenTime = time;
    this.draw();
  }

  /** Draws the frame on screen again, for an observer alone. */
  redraw(observer: StageObserver): void {
    const {renderer} = this.host;
    const gpu = renderer.prepare();
    renderer.observer = observer;
    try {
      if (gpu) renderer.draw(gpu, renderer.frameState.time, 'repeat');
    } finally {
      renderer.observer = undefined;
    }
  }

  async settle(): Promise<void> {
    const {context, events, loading, morph, renderer} = this.host;
    await context.ready;
    while (!events.signal.aborted) {
      const {gpu} = context;
      if (!gpu) {
        await events.next('contextrestored');
        continue;
      }
      if (this.givenTime !== undefined && this.isMoving) this.givenTime += MOTION_STEP;
      if (!this.draw('settle')) return morph.ended;
      const {ended} = loading;
      const isBusy = this.isMoving || gpu.counters.pendingDraws > 0;
      // Waiting for the GPU lets loads end in the meantime, and one frame then serves them all.
      const [isAlive, ...doubts] = await Promise.all([gpu.readback.finished(), ...renderer.doubts]);
      if (isBusy || !isAlive || doubts.includes(true) || ended !== loading.ended) continue;
      if (loading.count === 0) return;
      await events.next('progress');
    }
  }

  async readPixels(): Promise<ImageData> {
    const {context, events, renderer} = this.host;
    await context.ready;
    // The picture is to be the one on screen, with its motion since the frame before.
    const purpose = this.lastPurpose === 'show' ? 'repeat' : 'show';
    for (;;) {
      const {gpu} = context;
      if (!this.draw(purpose) || !gpu) {
        const cause = events.signal.aborted ? 'the scene is destroyed' : 'the context is lost';
        throw new Error(`scene.readPixels: ${gpu ? 'the canvas has no size' : cause}.`);
      }
      this.lastPurpose = undefined;
      const image = gpu.counters.pendingDraws === 0 ? gpu.readback.readCanvas() : undefined;
      // A loop that only reads pictures would otherwise never let a measurement arrive.
      await Promise.all(image ? renderer.doubts : [gpu.readback.finished()]);
      if (image) return image;
    }
  }

  /** Whoever listens for requests has heard one, and draws for itself. */
  private showStep(): Promise<unknown> | undefined {
    if (this.host.events.has('renderrequest') || !this.draw()) return undefined;
    return this.host.context.gpu?.readback.finished();
  }

  private draw(purpose: FramePurpose = 'show'): boolean {
    const {camera, morph, renderer, events} = this.host;
    const gpu = renderer.prepare();
    if (!gpu) return false;
    const time = this.givenTime ?? (performance.now() - this.createdAt) / 1000;
    morph.advance(time);
    camera.advance(time);
    if (this.isMoving) this.pump.noteFrame(this.givenTime !== undefined);
    events.needsRender = false;
    this.lastPurpose = purpose;
    if (!renderer.draw(gpu, time, purpose)) return false;
    if (this.isMoving || gpu.counters.pendingDraws > 0) events.requestRender();
    events.emit('render', undefined);
    return true;
  }
}
