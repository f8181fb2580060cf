const UPLOAD_BYTES_PER_SECOND = 120 * 2 ** 20;
const SHORTEST_FRAME = 1 / 60;
const LONGEST_FRAME = 1 / 8;
const SLICE_MILLISECONDS = 4;

/** Limits what one frame sends to the GPU. A slow device gets more a frame, as it has few frames. */
export class UploadBudget {
  /** Whether something was turned away in this frame, so that another frame must follow. */
  exceeded = false;
  private left = 0;

  beginFrame(deltaTime: number): void {
    const seconds = Math.min(Math.max(deltaTime, SHORTEST_FRAME), LONGEST_FRAME);
    this.left = UPLOAD_BYTES_PER_SECOND * seconds;
    this.exceeded = false;
  }

  /** Whether there is room for this upload. The first of a frame always fits. */
  take(bytes: number): boolean {
    if (this.left <= 0) {
      this.exceeded = true;
      return false;
    }
    this.left -= bytes;
    return true;
  }
}

const tasks: (() => void)[] = [];

function runSlice(): void {
  const end = performance.now() + SLICE_MILLISECONDS;
  do {
    tasks[0]();
    tasks.shift();
  } while (tasks.length > 0 && performance.now() < end);
  if (tasks.length > 0) scheduleSlice();
}

/** A message, unlike a timer, is neither delayed by nesting nor throttled in a hidden tab. */
function scheduleSlice(): void {
  const {port1, port2} = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    runSlice();
  };
  port2.postMessage(0);
}

/** Runs main-thread work in slices of a few milliseconds, between which frames can be drawn. */
export function inSlices<Result>(work: () => Result, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve) => {
    const attempt = async (): Promise<Result> => {
      signal?.throwIfAborted();
      return work();
    };
    if (tasks.push(() => resolve(attempt())) === 1) scheduleSlice();
  });
}

/** Lets those who wait go on together, so that one frame serves many finished loads. */
export class Gathering {
  private readonly waiting: (() => void)[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastRelease = -Infinity;

  /** Resolves, with all that wait, so many milliseconds after the last did. The latest call counts. */
  join(milliseconds: number): Promise<void> {
    clearTimeout(this.timer);
    const released = new Promise<void>((resolve) => this.waiting.push(resolve));
    const left = this.lastRelease + milliseconds - performance.now();
    if (left > 0) this.timer = setTimeout(() => this.release(), left);
    else this.release();
    return released;
  }

  private release(): void {
    this.lastRelease = performance.now();
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
