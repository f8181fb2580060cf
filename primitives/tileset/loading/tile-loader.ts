import type {FrameState} from 'farplane';
import {messageOf} from '../../streaming/checks';
import {parseJson} from '../../streaming/content';
import {MemoryCache} from '../../streaming/memory-cache';
import {Gathering, UploadBudget, inSlices} from '../../streaming/pacing';
import {childUrl, withoutQuery} from '../../streaming/urls';
import {Content} from '../drawing/content';
import type {Look} from '../drawing/look';
import type {ReadContext} from '../formats/part';
import {isJson, readContent} from '../formats/read-content';
import type {ContentLink, TileDescription, TilesetFile} from '../tree/description';
import type {Tile} from '../tree/tile';
import {readTileset, type TilesetJson} from '../tree/tileset-file';
import type {TileNeeds} from '../tree/traversal';
import {MissingFile, type Files} from './files';

/** What the files of a tile have given. */
interface Arrival {
  readonly contents: Content[];
  readonly roots: TileDescription[];
  readonly failures: Error[];
  bytes: number;
}

/** Parsed JSON and the tiles made from it take several times the file's bytes. */
const TREE_BYTES_PER_BYTE = 8;
/** So that the cache also frees tiles that hold next to nothing. */
const TILE_BYTES = 1024;
/** A failed tile is tried again once it has been out of view for this long. */
const RETRY_AFTER_FRAMES = 300;
const MAX_PATIENCE_MILLISECONDS = 500;

/** The root of an external tileset, which only its JSON can tell from a glTF. */
async function readIfTileset(
  bytes: Uint8Array,
  context: ReadContext,
  parent: TilesetFile
): Promise<TileDescription | undefined> {
  const json = isJson(bytes) ? (parseJson(bytes) as TilesetJson) : undefined;
  return json?.root && readTileset(json, context, parent);
}

/** Loads the tiles that colour frames need, and frees those that they have long done without. */
export class TileLoader implements TileNeeds {
  readonly cache = new MemoryCache(Infinity);
  /** The bytes of the tiles that the last colour frame needed. */
  neededBytes = 0;
  /** How many files have failed in all. */
  failures = 0;
  /** How many tiles have finished since the last time that none was loading. */
  finished = 0;
  private readonly loads = new Map<Tile, AbortController>();
  private readonly arrivals = new Map<Tile, Arrival>();
  private readonly retries = new Set<Tile>();
  private readonly uploads = new UploadBudget();
  private readonly gathering = new Gathering();
  private frameState!: FrameState;

  constructor(
    private readonly files: Files,
    private readonly look: Look,
    readonly report: (error: Error) => void
  ) {}

  get loading(): number {
    return this.loads.size;
  }

  /** Lets in as many of the tiles that have arrived as one frame should upload. */
  beginFrame(frameState: FrameState): void {
    this.frameState = frameState;
    this.cache.frame++;
    this.neededBytes = 0;
    this.uploads.beginFrame(frameState.deltaTime);
    for (const [tile, arrival] of this.arrivals) {
      if (!this.uploads.take(arrival.bytes)) break;
      this.admit(tile, arrival);
    }
    if (this.uploads.exceeded) frameState.waitFor(Promise.resolve());
    for (const tile of this.retries) {
      if (this.cache.frame - tile.lastUsed > RETRY_AFTER_FRAMES) this.unload(tile);
    }
  }

  endFrame(): void {
    // A frame's grace lets two scenes share a tileset without cancelling each other's requests.
    let isGraceRunning = false;
    for (const tile of this.loads.keys()) {
      const unusedFrames = this.cache.frame - tile.lastUsed;
      if (unusedFrames > 1) this.unload(tile);
      isGraceRunning ||= unusedFrames === 1;
    }
    if (isGraceRunning) this.frameState.waitFor(Promise.resolve());
    if (this.loads.size === 0) this.finished = 0;
    this.cache.trim();
  }

  keep(tile: Tile): void {
    tile.lastUsed = this.cache.frame;
    this.neededBytes += tile.bytes;
  }

  load(tile: Tile): void {
    const controller = new AbortController();
    const {signal: sceneSignal} = this.frameState;
    const cancel = (): void => this.unload(tile);
    sceneSignal.addEventListener('abort', cancel);
    tile.state = 'loading';
    this.loads.set(tile, controller);
    this.frameState.waitFor(
      this.fetchTile(tile, controller.signal).then((arrival) => {
        sceneSignal.removeEventListener('abort', cancel);
        if (!controller.signal.aborted) this.arrivals.set(tile, arrival);
        return this.gathering.join(this.patienceAfter(arrival));
      })
    );
  }

  unload(tile: Tile): void {
    this.loads.get(tile)?.abort();
    this.loads.delete(tile);
    this.arrivals.delete(tile);
    this.retries.delete(tile);
    this.cache.remove(tile);
  }

  /**
   * A frame for each tile would take the processor from those still to come, so it waits a
   * millisecond for each of them. More of the tree cannot wait, as only a frame asks for its tiles.
   */
  private patienceAfter({roots}: Arrival): number {
    const toCome = this.loads.size - this.arrivals.size;
    return roots.length > 0 ? 0 : Math.min(toCome, MAX_PATIENCE_MILLISECONDS);
  }

  private admit(tile: Tile, {contents, roots, failures, bytes}: Arrival): void {
    this.loads.delete(tile);
    this.arrivals.delete(tile);
    this.finished++;
    this.failures += failures.length;
    failures.forEach((error) => this.report(error));
    if (failures.length === tile.description.contents.length) {
      tile.state = 'failed';
      if (!failures.every(({cause}) => cause instanceof MissingFile)) this.retries.add(tile);
      return;
    }
    tile.state = 'loaded';
    tile.contents = contents;
    tile.bytes = bytes;
    tile.link(roots);
    this.cache.add(tile);
  }

  /** Never rejects: a file that fails costs only itself. */
  private async fetchTile(tile: Tile, signal: AbortSignal): Promise<Arrival> {
    const arrival: Arrival = {contents: [], roots: [], failures: [], bytes: TILE_BYTES};
    const {contents, file} = tile.description;
    const attempt = async (link: ContentLink): Promise<void> => {
      let url = link.uri;
      try {
        url = childUrl(link.uri, file.url);
        await this.fetchFile(url, link, tile, signal, arrival);
      } catch (cause) {
        const message = `cannot load ${withoutQuery(url)}: ${messageOf(cause)}`;
        arrival.failures.push(new Error(message, {cause}));
      }
    };
    await Promise.all(contents.map(attempt));
    return arrival;
  }

  private async fetchFile(
    url: string,
    link: ContentLink,
    tile: Tile,
    signal: AbortSignal,
    arrival: Arrival
  ): Promise<void> {
    const {file, metadata} = tile.description;
    const request = {signal, need: tile};
    const bytes = await this.files.read(url, request);
    // An embedded file's URIs go by the file that holds it. The fragment tells the two apart.
    const base = url.startsWith('data:') ? `${file.url}#embedded` : url;
    const context = this.files.contextOf(base, file.zUpFromGltf, request);

    const root = await (link.readSubtree ?? readIfTileset)(bytes, context, file);
    if (root) {
      arrival.roots.push(root);
      arrival.bytes += TREE_BYTES_PER_BYTE * bytes.length;
      return;
    }
    const parts = await readContent(bytes, context);
    const source = {
      url: withoutQuery(url),
      metadata: {...file.metadata, ...metadata, ...link.metadata}
    };
    const content = await inSlices(() => new Content(parts, source, this.look), signal);
    arrival.contents.push(content);
    arrival.bytes += content.bytes;
  }
}
