import type {StartDecoder} from './jobs';

async function inflate(base64: string): Promise<Uint8Array<ArrayBuffer>> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  if (packed.length === 0) return packed;
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Runs a decoder on the thread that it is made on, one job after another. */
export class Runner<Input, Output> {
  private decoder: ((input: Input) => Output) | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly start: StartDecoder<Input, Output>,
    private readonly wasm: string
  ) {}

  run(input: Input): Promise<Output> {
    const result = this.last.then(async () => {
      const decoder = this.decoder ?? (await this.launch());
      // Damaged data can leave a module's memory in any state, so one that throws is replaced.
      this.decoder = undefined;
      const output = decoder(input);
      this.decoder = decoder;
      return output;
    });
    this.last = result.catch(() => {});
    return result;
  }

  private async launch(): Promise<(input: Input) => Output> {
    try {
      return await this.start(await inflate(this.wasm));
    } catch (cause) {
      throw new Error(
        `the decoder does not start (${String(cause)}). Check the page's Content-Security-Policy`,
        {cause}
      );
    }
  }
}
