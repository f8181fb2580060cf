import {messageOf} from '../../streaming/checks';
import type {FetchOptions, RequestQueue} from '../../streaming/request-queue';
import {withoutQuery} from '../../streaming/urls';
import type {ReadContext} from '../formats/part';
import {SharedTextures} from './shared-textures';
import type {TilesetFetch} from './tileset-source';

export interface FilesOptions {
  /** The root's. Headers go to its origin alone. */
  url: string;
  headers: Record<string, string> | undefined;
  fetch: TilesetFetch | undefined;
  featureIds: string | number;
}

/** The server has nothing at a URL, which no further request will change. */
export class MissingFile extends Error {
  constructor() {
    super('the server has no such file, or it is empty');
  }
}

const MAX_SHARED_FILES = 32;

/** The files of one tileset. */
export class Files {
  private readonly origin: string;
  private readonly shared = new Map<string, Promise<unknown>>();
  private readonly textures = new SharedTextures();

  constructor(
    private readonly queue: RequestQueue,
    private readonly options: FilesOptions
  ) {
    this.origin = new URL(options.url).origin;
  }

  async read(url: string, request?: FetchOptions): Promise<Uint8Array> {
    const bytes = await this.fetch(url, request);
    if (!bytes) throw new MissingFile();
    return bytes;
  }

  /** What a reader needs for the file at a URL. */
  contextOf(
    url: string,
    zUpFromGltf: ReadContext['zUpFromGltf'],
    request: FetchOptions = {}
  ): ReadContext {
    return {
      url,
      zUpFromGltf,
      signal: request.signal,
      featureIds: this.options.featureIds,
      shareTexture: this.textures.share,
      fetch: (other) => this.fetch(other, request),
      readShared: (other, read) => this.readShared(other, read, this.contextOf(other, zUpFromGltf))
    };
  }

  clear(): void {
    this.shared.clear();
  }

  private fetch(url: string, request?: FetchOptions): Promise<Uint8Array | undefined> {
    const {headers, fetch} = this.options;
    const isOwn = headers && new URL(url).origin === this.origin;
    // An embedded file needs no service, and would not survive a query.
    const send = url.startsWith('data:') ? undefined : fetch;
    return this.queue.fetch(url, {...request, fetch: send, headers: isOwn ? headers : undefined});
  }

  private readShared<Result>(
    url: string,
    read: (bytes: Uint8Array, context: ReadContext) => Result | Promise<Result>,
    context: ReadContext
  ): Promise<Result> {
    const {shared} = this;
    const key = `${read.name} ${String(context.zUpFromGltf)} ${url}`;
    const result =
      (shared.get(key) as Promise<Result> | undefined) ??
      this.read(url)
        .then((bytes) => read(bytes, context))
        .catch((cause: unknown) => {
          shared.delete(key);
          throw new Error(`${withoutQuery(url)}, which it names: ${messageOf(cause)}`, {cause});
        });
    shared.delete(key);
    shared.set(key, result);
    if (shared.size > MAX_SHARED_FILES) shared.delete([...shared.keys()][0]);
    return result;
  }
}
