import type * as Farplane from 'farplane';
import type {Hit, Primitive, Scene} from 'farplane';
import {choiceOf, nameOf, summarizeBatches} from './frame-summary';
import type {FromFrame, ToFrame} from './messages';

/** The least time between two reports, in milliseconds. */
const INTERVAL = 250;
/** A report on a million commands takes a while, so it waits this many times as long as it took. */
const REST = 10;
/** A pointer that moves further than this many pixels drags the camera, and chooses nothing. */
const CLICK_SLACK = 4;
const MAX_PRIMITIVES = 40;

/** Set by `observed-engine.ts` once the example has made a scene. */
const observed = globalThis as {farplane?: typeof Farplane; scene?: Scene};

/** The inspector's end in the frame. It uses Farplane's public API alone, and rests while closed. */
export class Probe {
  private isOn = false;
  private timer: number | undefined;
  private reportedFrame = -1;
  private measured: unknown;
  private hasMeasured = false;
  private stalled: Pick<Scene['stats'], 'frames' | 'milliseconds'> | undefined;
  private chosen: Hit | Primitive | undefined;
  private listed: Primitive[] = [];

  constructor(private readonly send: (message: FromFrame) => void) {
    let pressed = [0, 0];
    addEventListener('pointerdown', ({x, y}) => (pressed = [x, y]), true);
    const onClick = (event: MouseEvent): void => {
      const moved = Math.hypot(event.x - pressed[0], event.y - pressed[1]);
      if (this.isOn && moved <= CLICK_SLACK) void this.pick(event);
    };
    addEventListener('click', onClick, true);
  }

  receive(message: ToFrame): void {
    const {scene} = observed;
    if (message.type === 'inspect') this.isOn = message.isOn;
    if (message.type === 'inspect' || message.type === 'measure') this.measured = undefined;
    if (message.type === 'choose') this.chosen = this.listed[message.primitive];
    if (message.type === 'debug' && scene) scene.debug[message.name] = message.isOn;
    this.refresh();
  }

  private async pick({target, offsetX, offsetY}: MouseEvent): Promise<void> {
    const {scene} = observed;
    if (!scene || target !== scene.canvas) return;
    this.chosen = await scene.pick(offsetX, offsetY, {radius: 2});
    this.refresh();
  }

  private refresh(): void {
    this.reportedFrame = -1;
    this.poll();
  }

  private poll(): void {
    clearTimeout(this.timer);
    if (!this.isOn) return;
    const {farplane, scene} = observed;
    const isDrawn = farplane && scene && !scene.destroyed && scene.stats.frames > 0;
    const start = performance.now();
    if (isDrawn) this.report(farplane, scene);
    const wait = Math.max(INTERVAL, REST * (performance.now() - start));
    this.timer = window.setTimeout(() => this.poll(), wait);
    // Measuring stalls, so it is done when asked for, and once for each pipeline.
    if (isDrawn && this.measured !== scene.pipeline) void this.measure(farplane, scene);
  }

  private report(farplane: typeof Farplane, scene: Scene): void {
    const {stats} = scene;
    if (stats.frames === this.reportedFrame) return;
    this.reportedFrame = stats.frames;
    // The frame that measured the stages waited for the GPU, so its times say nothing.
    if (stats.frames === this.stalled?.frames) stats.milliseconds = this.stalled.milliseconds;
    this.listed = [...scene.primitives].slice(0, MAX_PRIMITIVES);
    const report = {
      ...summarizeBatches(farplane.inspectBatches(scene), stats.frustums),
      stats,
      debug: {...scene.debug},
      primitives: this.listed.map(nameOf),
      choice: this.chosen && choiceOf(farplane, scene, this.chosen)
    };
    this.send({type: 'report', report});
  }

  private async measure(farplane: typeof Farplane, scene: Scene): Promise<void> {
    const isFirst = !this.hasMeasured;
    this.hasMeasured = true;
    this.measured = scene.pipeline;
    // The first frames lack whatever is still loading.
    if (isFirst) await Promise.race([scene.settled(), new Promise((go) => setTimeout(go, 3000))]);
    if (scene.destroyed) return;
    const {frames, milliseconds} = scene.stats;
    const before = frames === this.stalled?.frames ? this.stalled.milliseconds : milliseconds;
    this.send({type: 'stages', stages: farplane.inspectPipeline(scene, {width: 128})});
    this.stalled = {frames: scene.stats.frames, milliseconds: before};
  }
}
