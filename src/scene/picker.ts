import {checkFinite, checkNumber} from '../commands/options';
import type {Gpu} from '../gpu/gpu';
import type {GraphicsContext} from '../gpu/graphics-context';
import type {PickJob} from '../passes/pick';
import type {Frame} from './frame';
import type {FrameRenderer} from './frame-renderer';
import {PickList} from './pick-candidates';
import type {PickQuery} from './pick-queries';

const COMPILE_POLL_MILLISECONDS = 4;

export interface PickOptions {
  /** CSS pixels around the point, up to 100, in which the nearest object counts. Default 0. */
  radius?: number;
}

/** Refuses a bad point in the name of a scene's method, and returns the radius. */
export function checkPick(method: string, x: number, y: number, options?: PickOptions): number {
  checkFinite(`scene.${method}: \`x\``, x);
  checkFinite(`scene.${method}: \`y\``, y);
  return checkNumber(`scene.${method}: \`radius\``, options?.radius ?? 0, 0, 100);
}

/** Runs pick queries against the frame on screen. */
export class Picker {
  private readonly lists = new WeakMap<Frame, PickList>();

  constructor(
    private readonly renderer: FrameRenderer,
    private readonly context: GraphicsContext
  ) {}

  runSync<Result>(query: PickQuery<Result>): Result {
    const started = this.start(query, true, ({readback}, job) =>
      readback.readWordsSync(job.width, job.height)
    );
    return started ? started.decode(started.reads) : query.nothing;
  }

  /** Never waits for the GPU or a compiler. If the context goes meanwhile, nothing was hit. */
  async run<Result>(query: PickQuery<Result>): Promise<Result> {
    // A canvas that had another scene takes a moment to get its context back.
    if (!this.context.gpu) await Promise.allSettled([this.context.ready]);
    for (let result = query.nothing; ;) {
      const started = this.start(query, false, ({readback}, job) =>
        readback.readWords(job.width, job.height)
      );
      if (!started) return this.context.gpu ? result : query.nothing;
      const pixels = await Promise.all(started.reads);
      if (!pixels.every((words) => words !== undefined)) return query.nothing;
      if (started.isComplete) {
        result = started.decode(pixels);
        if (!query.isUnfinished) return result;
      } else {
        await new Promise((resolve) => setTimeout(resolve, COMPILE_POLL_MILLISECONDS));
      }
    }
  }

  private start<Result, Read>(
    query: PickQuery<Result>,
    blocking: boolean,
    read: (gpu: Gpu, job: PickJob) => Read
  ) {
    const {renderer} = this;
    const gpu = renderer.prepare();
    const samples = gpu && query.place(renderer.size);
    if (!samples) return undefined;
    const frame = renderer.frameForQuery();
    const list = this.lists.get(frame) ?? new PickList(frame);
    this.lists.set(frame, list);
    const candidates = list.build(samples.region);
    if (list.queue.entryCount === 0) return undefined;

    const {jobs, decode} = query.plan(samples, list, candidates);
    gpu.counters.reset();
    const reads = jobs.map((job) => {
      const {queue, features} = list;
      const pick = {...job, features};
      const {framing} = samples;
      renderer.drawPick(gpu, frame, {queue, framing, pick, blocking});
      return read(gpu, pick);
    });
    return {reads, decode, isComplete: gpu.counters.pendingDraws === 0};
  }
}
