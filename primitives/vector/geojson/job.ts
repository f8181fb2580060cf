import {inSlices} from '../../streaming/pacing';

/** Long work that yields wherever it can be paused. */
export type Job<Result> = Generator<void, Result, void>;

const SLICE_MILLISECONDS = 12;

/** Runs a job to its end, and lets the page draw and take input in between. */
export async function runJob<Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> {
  const slice = (): IteratorResult<void, Result> => {
    const end = performance.now() + SLICE_MILLISECONDS;
    let step = job.next();
    while (!step.done && performance.now() < end) step = job.next();
    return step;
  };
  for (;;) {
    const step = await inSlices(slice, signal);
    if (step.done) return step.value;
  }
}
