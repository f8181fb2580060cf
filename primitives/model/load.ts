import {check, checkRange, messageOf} from '../streaming/checks';
import {RequestQueue} from '../streaming/request-queue';
import {absoluteUrl, withoutQuery} from '../streaming/urls';
import {createAsset, type Asset} from './asset';
import {readGltf} from './gltf/read';
import {LocalFiles, readBlob} from './local-files';
import type {ModelFetchOptions, ModelSource} from './options';
import {SharedLoads} from './shared-loads';

const DEFAULT_MAX_BYTES = 2 ** 28;
const DECODED_PER_BYTE = 8;
/** A large model on a slow line takes far longer than a tile may. */
const TIMEOUT_SECONDS = 600;

type Settings = ModelFetchOptions & {maxBytes: number};

const loads = /* @__PURE__ */ new SharedLoads<Asset>();

function asBlobs(source: Exclude<ModelSource, string | URL>): Blob | File[] {
  if (source instanceof Blob) return source;
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return new Blob([source as BlobPart]);
  }
  const files = typeof source === 'object' && source && 'length' in source && Array.from(source);
  const isValid = files && files.every((file) => file instanceof File);
  check(isValid, 'Model: the source', source, 'a URL, a File, bytes or a list of files');
  return files || [];
}

async function read(source: string | Blob | File[], settings: Settings): Promise<Asset> {
  const {maxBytes, transformRequest, baseUrl} = settings;
  // The first file that fails ends the requests for the others.
  const controller = new AbortController();
  const signal = AbortSignal.any([
    controller.signal,
    ...(settings.signal ? [settings.signal] : [])
  ]);
  const queue = new RequestQueue({
    maxBytes,
    transformRequest,
    retries: 2,
    timeout: TIMEOUT_SECONDS
  });
  const download = (url: string): Promise<Uint8Array | undefined> => queue.fetch(url, {signal});
  const common = {signal, maxBytes: maxBytes * DECODED_PER_BYTE};
  try {
    if (Array.isArray(source)) {
      const files = new LocalFiles(source);
      const fetch = async (url: string): Promise<Uint8Array> => readBlob(files.find(url), maxBytes);
      const bytes = await readBlob(files.main, maxBytes);
      return createAsset(await readGltf(bytes, {...common, url: files.url, fetch}));
    }
    const bytes = await (source instanceof Blob ? readBlob(source, maxBytes) : download(source));
    if (!bytes) throw new Error('there is no such file, or it is empty');
    const hasFolder = typeof source === 'string' && !/^(blob|data):/i.test(source);
    const url = String(baseUrl ?? (hasFolder ? source : ''));
    return createAsset(await readGltf(bytes, {...common, url, fetch: download}));
  } finally {
    controller.abort();
  }
}

function nameOf(source: string | Blob | File[]): string {
  if (typeof source === 'string')
    return /^data:/i.test(source) ? 'a data URL' : withoutQuery(source);
  if (source instanceof Blob) return source instanceof File ? source.name : 'the given bytes';
  return (source.find(({name}) => /\.(gltf|glb)$/i.test(name)) ?? source[0])?.name ?? 'the files';
}

/** Fetches and decodes a model. A failure names it, and gives the cause. */
export async function loadAsset(given: ModelSource, options: ModelFetchOptions): Promise<Asset> {
  const {signal, baseUrl, transformRequest} = options;
  const maxBytes = checkRange('Model: `maxBytes`', options.maxBytes ?? DEFAULT_MAX_BYTES, 1);
  const settings = {...options, maxBytes};
  let source = typeof given === 'string' || given instanceof URL ? String(given) : asBlobs(given);
  if (source instanceof File && baseUrl === undefined) source = [source];
  try {
    signal?.throwIfAborted();
    if (typeof source !== 'string') return await read(source, settings);
    const url = (source = absoluteUrl(source).href);
    const key = JSON.stringify([url, maxBytes, baseUrl]);
    return await loads.get(key, transformRequest, signal, (own) =>
      read(url, {...settings, signal: own})
    );
  } catch (cause) {
    signal?.throwIfAborted();
    const reason = messageOf(cause).replace(/\.$/, '');
    throw new Error(`Model: cannot load ${nameOf(source)}: ${reason}.`, {cause});
  }
}
