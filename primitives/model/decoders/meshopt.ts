import {MeshoptDecoder} from 'meshoptimizer/decoder';
import type {Decoder} from './jobs';

export async function start(): Promise<Decoder<'meshopt'>> {
  await MeshoptDecoder.ready;
  return ({bytes, count, byteStride, mode, filter}) => {
    const output = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(output, count, byteStride, bytes, mode, filter);
    return output;
  };
}
