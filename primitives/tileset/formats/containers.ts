// The library's readers take every length on trust and know no legacy header, so these split tiles.
import {startsWith} from '../../streaming/content';
import {Table} from './table';

export interface TileSections {
  featureTable: Table;
  batchTable: Table;
  /** What follows the tables: a glTF, or its URI. */
  body: Uint8Array;
}

const HEADER_BYTES = {b3dm: 28, i3dm: 32, pnts: 28, cmpt: 16};
/** Some writers count the padding at the end, and then leave it out. */
const MAX_PADDING = 7;

export type TileFormat = keyof typeof HEADER_BYTES;

export function formatOf(bytes: Uint8Array): TileFormat | undefined {
  return (Object.keys(HEADER_BYTES) as TileFormat[]).find((magic) => startsWith(bytes, magic));
}

export function cutOff(has: number, needs: number): Error {
  return new Error(`it is cut off: it has ${has} of ${needs} bytes`);
}

export function wordAt(bytes: Uint8Array, at: number): number {
  if (at + 4 > bytes.length) throw cutOff(bytes.length, at + 4);
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);
}

function checkHeader(bytes: Uint8Array, format: TileFormat): void {
  const version = wordAt(bytes, 4);
  if (version !== 1) throw new Error(`it is ${format} version ${version}, and only 1 is read`);
  const length = wordAt(bytes, 8);
  if (length > bytes.length + MAX_PADDING) throw cutOff(bytes.length, length);
}

/** The size of the header, the lengths of the four parts of the tables, and a legacy count. */
function layoutOf(
  bytes: Uint8Array,
  format: TileFormat
): {start: number; lengths: number[]; batchLength?: number} {
  const words = [12, 16, 20, 24].map((at) => wordAt(bytes, at));
  // Before 1.0 the header of a b3dm was shorter, so what would be a length is the start of the body.
  const isBody = (at: number): boolean =>
    format === 'b3dm' &&
    wordAt(bytes, at) > bytes.length &&
    (startsWith(bytes, '{', at) || startsWith(bytes, 'glTF', at));
  if (isBody(20)) return {start: 20, lengths: [0, 0, words[1], 0], batchLength: words[0]};
  if (isBody(24)) return {start: 24, lengths: [0, 0, words[0], words[1]], batchLength: words[2]};
  return {start: HEADER_BYTES[format], lengths: words};
}

/** Splits a b3dm, an i3dm or a pnts. */
export function splitTile(bytes: Uint8Array, format: TileFormat): TileSections {
  checkHeader(bytes, format);
  const {start, lengths, batchLength} = layoutOf(bytes, format);
  let end = start;
  const sections = lengths.map((length) => bytes.subarray(end, (end += length)));
  if (end > bytes.length) throw cutOff(bytes.length, end);
  const featureTable = new Table('feature table', sections[0], sections[1]);
  if (batchLength !== undefined) featureTable.json.BATCH_LENGTH = batchLength;
  // It outlives the reading, and a view would keep the whole file in memory.
  const batchTable = new Table('batch table', sections[2], sections[3].slice());
  return {featureTable, batchTable, body: bytes.subarray(end)};
}

/** The tiles inside a cmpt. */
export function splitComposite(bytes: Uint8Array): Uint8Array[] {
  checkHeader(bytes, 'cmpt');
  const tiles: Uint8Array[] = [];
  for (let at = HEADER_BYTES.cmpt, left = wordAt(bytes, 12); left > 0; left--) {
    const length = wordAt(bytes, at + 8);
    if (length < HEADER_BYTES.cmpt)
      throw new Error(`a tile inside it is only ${length} bytes long`);
    tiles.push(bytes.subarray(at, (at += length)));
  }
  return tiles;
}
