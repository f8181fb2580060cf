import {messageOf} from './checks';

/** What a response holds, going by its first bytes: names and headers are often wrong. */
export type ContentKind = 'gzip' | 'png' | 'jpeg' | 'webp' | 'markup' | 'unknown';

const MARKS = ['\xef\xbb\xbf', '\xfe\xff', '\xff\xfe'];

/** To make a decoder costs more than to decode a tile's JSON. */
let utf8: TextDecoder | undefined;
let strictUtf8: TextDecoder | undefined;

/** Whether the bytes spell these characters, from an offset on. */
export function startsWith(bytes: Uint8Array, signature: string, offset = 0): boolean {
  for (let i = 0; i < signature.length; i++) {
    if (bytes[offset + i] !== signature.charCodeAt(i)) return false;
  }
  return true;
}

export function recognize(bytes: Uint8Array): ContentKind {
  if (startsWith(bytes, '\x1f\x8b\x08')) return 'gzip';
  if (startsWith(bytes, '\x89PNG')) return 'png';
  if (startsWith(bytes, '\xff\xd8\xff')) return 'jpeg';
  if (startsWith(bytes, 'RIFF') && startsWith(bytes, 'WEBP', 8)) return 'webp';
  const head = decodeText(bytes.subarray(0, 256));
  return /^\s*<(\?xml|!doctype|!--|[a-z][\w:]{2,}[\s>])/i.test(head) ? 'markup' : 'unknown';
}

/** UTF-8, or UTF-16 where a byte-order mark or a zero byte beside the first character says so. */
export function decodeText(bytes: Uint8Array): string {
  const isBigEndian = startsWith(bytes, '\xfe\xff') || bytes[0] === 0;
  const isLittleEndian = startsWith(bytes, '\xff\xfe') || bytes[1] === 0;
  if (!isBigEndian && !isLittleEndian) return (utf8 ??= new TextDecoder()).decode(bytes);
  return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
}

/** Whether a byte-order mark, or a zero byte beside the first character, tells the encoding. */
export function declaresUnicode(bytes: Uint8Array): boolean {
  return bytes[0] === 0 || bytes[1] === 0 || MARKS.some((mark) => startsWith(bytes, mark));
}

/**
 * The text of a whole file. One that is not Unicode is read as Windows-1252, unless it seems to be
 * damaged UTF-8. `onGuess` hears which, and gets the file as UTF-8 with the first fault's offset.
 */
export function decodeSavedText(
  bytes: Uint8Array,
  onGuess?: (isUtf8: boolean, damaged: string, first: number) => void
): string {
  if (declaresUnicode(bytes)) return decodeText(bytes);
  try {
    return (strictUtf8 ??= new TextDecoder('utf-8', {fatal: true})).decode(bytes);
  } catch {
    const damaged = decodeText(bytes);
    const first = damaged.indexOf('\ufffd');
    // A code page hardly ever spells UTF-8 by chance, so mostly good letters mean a damaged file.
    const letters = damaged.slice(Math.max(first - 1e5, 0), first + 1e5).match(/[^\0-\x7f]/g) ?? [];
    const isUtf8 = letters.filter((letter) => letter === '\ufffd').length < letters.length / 4;
    onGuess?.(isUtf8, damaged, first);
    return isUtf8 ? damaged : new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The words of a piece of HTML or XML, as plain text. */
export function textOfMarkup(markup: string): string {
  const entities: Record<string, string> = {copy: '©', amp: '&', lt: '<', gt: '>', quot: '"'};
  return markup
    .replace(/<[^<>]*>/g, ' ')
    .replace(/&#(\d{1,5});/g, (_, code: string) => String.fromCodePoint(Number(code)))
    .replace(/&(copy|amp|lt|gt|quot|nbsp);/g, (_, name: string) => entities[name] ?? ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Throws, quoting the page, where a server sent an error page in place of data. */
export function refuseErrorPage(bytes: Uint8Array): void {
  if (recognize(bytes) !== 'markup') return;
  const words = textOfMarkup(decodeText(bytes.subarray(0, 4096))).slice(0, 160);
  throw new Error(`the server sent an HTML or XML page ("${words}"). Check the URL and its key`);
}

/** Far deeper, even turning a value into text overflows the stack. */
const MAX_NESTING = 1024;

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  if (levels === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (isDeeperThan(levels - 1, member)) return true;
  }
  return false;
}

export function parseJson(bytes: Uint8Array): unknown {
  refuseErrorPage(bytes);
  let json: unknown;
  try {
    json = JSON.parse(decodeSavedText(bytes));
  } catch (cause) {
    throw new Error(`it is not JSON (${messageOf(cause)})`, {cause});
  }
  if (bytes.length <= 2 * MAX_NESTING || !isDeeperThan(MAX_NESTING, json)) return json;
  throw new Error(`its JSON is nested more than ${MAX_NESTING} deep`);
}

function tooLarge(maxBytes: number): RangeError {
  return new RangeError(`it is larger than ${maxBytes} bytes. Raise \`maxBytes\` to load it`);
}

/** Reads a stream to its end. Throws a `RangeError` as soon as it exceeds `maxBytes`. */
async function readAll(
  stream: ReadableStream<Uint8Array>,
  maxBytes: number
): Promise<Uint8Array<ArrayBuffer>> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    length += next.value.length;
    if (length <= maxBytes) continue;
    await reader.cancel();
    throw tooLarge(maxBytes);
  }
  const bytes = new Uint8Array(length);
  for (let i = 0, offset = 0; i < chunks.length; offset += chunks[i++].length) {
    bytes.set(chunks[i], offset);
  }
  return bytes;
}

/** The most that gzip can pack into a byte. */
const MAX_PACKING = 1024;

/** A response's body. One that is declared small is read in one piece, which costs far less. */
export async function readBody(
  response: Response,
  maxBytes: number
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const declared = Number(response.headers.get('Content-Length') ?? Infinity);
  if (!(declared * MAX_PACKING <= maxBytes)) {
    return response.body ? readAll(response.body, maxBytes) : undefined;
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  return bytes;
}

/** Unpacks gzip that came without a `Content-Encoding` header, and passes anything else through. */
export async function unpack(
  bytes: Uint8Array<ArrayBuffer>,
  maxBytes: number
): Promise<Uint8Array<ArrayBuffer>> {
  if (recognize(bytes) !== 'gzip') return bytes;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return readAll(stream, maxBytes).catch((cause: unknown) => {
    throw cause instanceof RangeError ? cause : new Error('its gzip data is damaged', {cause});
  });
}
