import type {Reply, StartDecoder} from './jobs';
import {Runner} from './runner';

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value ? Object.values(value).flatMap(buffersIn) : [];
}

function reply(message: Reply): void {
  postMessage(message, {transfer: [...new Set(buffersIn(message))]});
}

/** The whole life of a decoder's worker: the first message is its WebAssembly, the rest are jobs. */
export function serve<Input, Output>(start: StartDecoder<Input, Output>): void {
  onmessage = ({data: wasm}: MessageEvent<string>) => {
    const runner = new Runner(start, wasm);
    onmessage = ({data: input}: MessageEvent<Input>) => {
      runner.run(input).then(
        (output) => reply({output}),
        (error: unknown) => reply({failure: error instanceof Error ? error.message : String(error)})
      );
    };
    reply({output: undefined});
  };
}
