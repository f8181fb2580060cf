import {describe} from '../../streaming/checks';
import {refuseErrorPage} from '../../streaming/content';
import {decode} from '../decoders/decode';
import type {Budget} from './budget';
import type {Container} from './container';
import {lookUp, remembered, wholeNumber} from './lookup';
import type {JsonByteRange, JsonMeshopt} from './schema';

const MESHOPT_STRIDES: Record<string, (stride: number) => boolean> = {
  ATTRIBUTES: (stride) => stride > 0 && stride % 4 === 0 && stride <= 256,
  TRIANGLES: (stride) => stride === 2 || stride === 4,
  INDICES: (stride) => stride === 2 || stride === 4
};
const MESHOPT_FILTERS = ['NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR'];

/** What every step of reading a file works with. */
export interface Reading extends Container {
  budget: Budget;
  signal: AbortSignal | undefined;
  readUri(uri: string, subject: string): Promise<Uint8Array>;
}

async function readBuffer(reading: Reading, index: number): Promise<Uint8Array> {
  const {uri, byteLength} = lookUp(reading.json.buffers, index, 'buffer');
  const subject = `buffer ${index}`;
  if (uri === undefined) {
    if (reading.binary) return reading.binary;
    throw new Error(`${subject} has no \`uri\`, and the file has no binary chunk`);
  }
  const bytes = await reading.readUri(uri, subject);
  // Numbers can spell anything, so a page is suspected only where the length is wrong too.
  if (bytes.length !== byteLength) refuseErrorPage(bytes);
  reading.budget.spend(bytes.length, subject);
  return bytes;
}

function rangeOf(buffer: Uint8Array, range: JsonByteRange, subject: string): Uint8Array {
  const start = wholeNumber(range.byteOffset ?? 0, `the \`byteOffset\` of ${subject}`);
  const end = start + wholeNumber(range.byteLength, `the \`byteLength\` of ${subject}`);
  if (end <= buffer.length) return buffer.subarray(start, end);
  throw new Error(
    `buffer ${range.buffer} is cut off: it has ${buffer.length} bytes, and ${subject} needs ${end}`
  );
}

function expand(
  {budget, signal}: Reading,
  bytes: Uint8Array,
  {count, byteStride, mode, filter = 'NONE'}: JsonMeshopt,
  subject: string
): Promise<Uint8Array> {
  const isKnown = Object.hasOwn(MESHOPT_STRIDES, mode) && MESHOPT_FILTERS.includes(filter);
  if (!isKnown || !MESHOPT_STRIDES[mode](byteStride)) {
    throw new Error(`${subject} has the meshopt settings ${describe([mode, filter, byteStride])}`);
  }
  budget.spend(wholeNumber(count, `the \`count\` of ${subject}`) * byteStride, subject);
  return decode('meshopt', {bytes, count, byteStride, mode, filter}, signal);
}

/** The bytes of every buffer view. A buffer that only stands in for meshopt data is not fetched. */
export function readBufferViews(reading: Reading): Promise<Uint8Array[]> {
  const buffers = new Map<number, Promise<Uint8Array>>();
  return Promise.all(
    (reading.json.bufferViews ?? []).map(async (view, index) => {
      const subject = `buffer view ${index}`;
      const {EXT_meshopt_compression, KHR_meshopt_compression} = view.extensions ?? {};
      const meshopt = KHR_meshopt_compression ?? EXT_meshopt_compression;
      const range = meshopt ?? view;
      const buffer = remembered(buffers, range.buffer, () => readBuffer(reading, range.buffer));
      const bytes = rangeOf(await buffer, range, subject);
      return meshopt ? expand(reading, bytes, meshopt, subject) : bytes;
    })
  );
}
