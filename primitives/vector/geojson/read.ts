import {check, checkRange, messageOf} from '../../streaming/checks';
import {unpack} from '../../streaming/content';
import {RequestQueue} from '../../streaming/request-queue';
import {withoutQuery} from '../../streaming/urls';
import {FeatureReader, type Contents, type FeatureOptions, type GeoJsonProblem} from './features';
import {runJob} from './job';
import {readJsonValues} from './json-reader';
import {decodeFile} from './text';

/** A URL, a `Blob` or `File`, bytes, JSON text, or parsed GeoJSON or TopoJSON. */
export type GeoJsonSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | object;

export interface ReadOptions extends FeatureOptions {
  /** The code page of a file that is not Unicode, such as `'shift_jis'`. Default Windows-1252. */
  encoding?: string;
  /** The largest file, packed or unpacked. Default 256 MiB. */
  maxBytes?: number;
  /** Sent with the request. Default none. */
  headers?: Record<string, string>;
  /** Cancels the load. Default none. */
  signal?: AbortSignal;
}

function isJsonText(source: unknown): source is string {
  // A text sequence starts with a control character.
  return typeof source === 'string' && /^[\s\p{Cc}]*[[{]/u.test(source);
}

function isUrl(source: unknown): source is string | URL {
  return source instanceof URL || (typeof source === 'string' && !isJsonText(source));
}

/** What errors call a source. */
export function labelOf(source: GeoJsonSource): string {
  const isNamed = source instanceof Blob && 'name' in source;
  const name = isUrl(source) ? withoutQuery(source) : isNamed ? String(source.name) : '';
  return name && !name.startsWith('data:') ? `GeoJson "${name}"` : 'GeoJson';
}

function checkSize(size: number, maxBytes: number): void {
  if (size <= maxBytes) return;
  throw new RangeError(`it is larger than ${maxBytes} bytes. Raise \`maxBytes\` to load it`);
}

/** The bytes of a source, or `undefined` for one that is parsed already. */
async function bytesOf(source: GeoJsonSource, options: ReadOptions) {
  const {maxBytes = 2 ** 28, headers, signal} = options;
  if (isUrl(source)) {
    // Someone is waiting for this file, so a dead link must not take the time of three retries.
    const requests = new RequestQueue({maxBytes, retries: 1, timeout: 600});
    const bytes = await requests.fetch(source, {headers, signal});
    if (!bytes) throw new Error('the server has nothing there (404, or no content). Check the URL');
    return bytes;
  }
  if (source instanceof Response)
    throw new TypeError('it is a Response. Pass `await response.blob()`');
  if (source instanceof Promise) throw new TypeError('it is a promise. Await it first');
  if (source instanceof Blob) {
    checkSize(source.size, maxBytes);
    return unpack(new Uint8Array(await source.arrayBuffer()), maxBytes);
  }
  if (!(source instanceof ArrayBuffer) && !ArrayBuffer.isView(source)) return undefined;
  checkSize(source.byteLength, maxBytes);
  const view = ArrayBuffer.isView(source) ? source : new DataView(source);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  // The copy frees the caller's buffer, which may also be a shared one.
  return unpack(bytes.slice(), maxBytes);
}

async function valuesOf(
  source: GeoJsonSource,
  options: ReadOptions,
  warn: (message: string) => void
): Promise<unknown[] | undefined> {
  const bytes = isJsonText(source) ? undefined : await bytesOf(source, options);
  const text = bytes ? decodeFile(bytes, options.encoding, warn) : source;
  if (typeof text !== 'string') return undefined;
  checkSize(text.length, options.maxBytes ?? 2 ** 28);
  const values = await runJob(readJsonValues(text), options.signal);
  // A server that encodes its answer twice sends one string.
  const isQuoted = values.length === 1 && isJsonText(values[0]);
  return isQuoted ? runJob(readJsonValues(values[0] as string), options.signal) : values;
}

function checkOptions({maxBytes, maxVertices, object, encoding}: ReadOptions): void {
  checkRange('GeoJson: `maxBytes`', maxBytes ?? 1, 1);
  checkRange('GeoJson: `maxVertices`', maxVertices ?? 1, 1);
  const areNames = [object ?? []].flat().every((name) => typeof name === 'string');
  check(areNames, 'GeoJson: `object`', object, 'a name, or an array of names');
  try {
    new TextDecoder(encoding);
  } catch {
    check(false, 'GeoJson: `encoding`', encoding, 'a label such as "windows-1251" or "shift_jis"');
  }
}

/** Fetches, decodes, parses and checks a source. An error names it, the cause and the place. */
export async function readGeoJson(
  source: GeoJsonSource,
  options: ReadOptions = {}
): Promise<Contents> {
  const isSource = source && (typeof source === 'string' || typeof source === 'object');
  check(isSource, 'GeoJson.load: the source', source, 'a URL, a Blob or an object');
  checkOptions(options);
  const problems: GeoJsonProblem[] = [];
  try {
    const values = await valuesOf(source, options, (message) => problems.push({message}));
    const reader = new FeatureReader(options, !values, problems);
    return await runJob(reader.read(values ?? [source]), options.signal);
  } catch (cause) {
    options.signal?.throwIfAborted();
    throw new Error(`${labelOf(source)}: ${messageOf(cause)}.`, {cause});
  }
}
