import type {Reply, StartDecoder} from './jobs';
import {Runner} from './runner';

const MAX_WORKERS = 3;
/** WebAssembly never gives memory back, so a worker with nothing to do is ended. */
const IDLE_MILLISECONDS = 15_000;

/** The two forms of a decoder, each loaded only when it is needed. */
export interface DecoderSource<Input, Output> {
  pack: () => Promise<{script: string; wasm: string}>;
  module: () => Promise<{start: StartDecoder<Input, Output>}>;
}

/** A message takes along the whole buffer behind an array, which may be a whole file. */
function trimmed(input: object): object {
  return Object.fromEntries(
    Object.entries(input).map(([key, value]: [string, unknown]) => [
      key,
      value instanceof Uint8Array ? value.slice() : value
    ])
  );
}

/** Rejects only if the worker itself is refused or dies. */
function ask(worker: Worker, message: unknown): Promise<Reply> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({data}: MessageEvent<Reply>) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    };
    worker.postMessage(message);
  });
}

/** Gives a decoder's jobs to a few workers, or runs them here where the page allows none. */
export class DecoderPool<Input extends object, Output> {
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private vacancies = Math.max(
    1,
    Math.min(MAX_WORKERS, (globalThis.navigator?.hardwareConcurrency ?? 2) - 1)
  );
  private hasWorkers = typeof Worker === 'function';
  private local: Runner<Input, Output> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly source: DecoderSource<Input, Output>) {}

  async run(input: Input, signal?: AbortSignal): Promise<Output> {
    const {script, wasm} = await this.source.pack();
    if (this.vacancies > 0) this.vacancies--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      signal?.throwIfAborted();
      const reply = this.hasWorkers && (await this.runInWorker(input, script, wasm));
      if (reply && 'failure' in reply) throw new Error(reply.failure);
      if (reply) return reply.output as Output;
      this.local ??= new Runner((await this.source.module()).start, wasm);
      return await this.local.run(input);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.vacancies++;
    }
  }

  private async runInWorker(input: Input, script: string, wasm: string): Promise<Reply | false> {
    let worker = this.idle.pop();
    try {
      if (!worker) {
        const url = URL.createObjectURL(new Blob([script], {type: 'text/javascript'}));
        try {
          worker = new Worker(url, {name: 'farplane-decoder'});
          await ask(worker, wasm);
        } finally {
          URL.revokeObjectURL(url);
        }
      }
      const reply = await ask(worker, trimmed(input));
      this.rest(worker);
      return reply;
    } catch {
      // Some browsers throw where the page's policy forbids workers; others send an error event.
      worker?.terminate();
      return (this.hasWorkers = false);
    }
  }

  private rest(worker: Worker): void {
    this.idle.push(worker);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const resting of this.idle.splice(0)) resting.terminate();
    }, IDLE_MILLISECONDS);
  }
}
