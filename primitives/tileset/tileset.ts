import {
  Matrix4,
  type BoundingSphere,
  type Command,
  type Credit,
  type FrameState,
  type Numbers,
  type Primitive
} from 'farplane';
import {check, messageOf} from '../streaming/checks';
import {RequestQueue} from '../streaming/request-queue';
import {absoluteUrl, withoutQuery} from '../streaming/urls';
import {watchFields} from '../streaming/watch-fields';
import type {Look} from './drawing/look';
import type {TilesetFeature, TilesetStyle} from './feature';
import type {TilesetService} from './loading/tileset-source';
import type {OpenedTileset} from './open-tileset';
import {checkOption, checkOptions, type TilesetOptions} from './options';
import type {TileStream} from './tile-stream';
import {sphereAround} from './tree/volumes';

/** A tileset's figures, as of its last colour frame. */
export interface TilesetStats {
  /** The tiles in view that are drawn. */
  drawnTiles: number;
  /** The tiles that are being fetched or read. */
  loadingTiles: number;
  /** The files that have failed, in all. */
  failedFiles: number;
  /** The geometry, textures and tables that are held. */
  memoryBytes: number;
  /** The error in force: more than `maxScreenSpaceError` where `memoryLimit` has been reached. */
  screenSpaceError: number;
}

/** When a server is down every tile fails, and the first few say all there is to say. */
const MAX_REPORTS = 20;

const FIELDS = [
  'show',
  'maxScreenSpaceError',
  'memoryBudget',
  'memoryLimit',
  'pointSize',
  'pointAttenuation',
  'maxPointSize'
] as const;

/**
 * A 3D Tiles tileset, streamed as the camera needs it. Its fields may be assigned at any time.
 * @example scene.primitives.add(await Tileset.load('city/tileset.json'));
 */
export class Tileset implements Primitive {
  /** Where its tileset.json is. */
  readonly url: string;
  /** The tileset's own metadata. */
  readonly metadata: Readonly<Record<string, unknown>>;
  /** The `asset` of its tileset.json. */
  readonly asset: Readonly<Record<string, unknown>>;
  /** The `extras` of its tileset.json. */
  readonly extras: unknown;
  /** Default true. */
  show: boolean;
  /** The CSS pixels of error above which a tile is refined. Default 16. */
  maxScreenSpaceError: number;
  /** The bytes above which tiles out of view are freed. Default 512 MiB. */
  memoryBudget: number;
  /** The bytes that the tiles in view may take before the view is drawn coarser. Default 1 GiB. */
  memoryLimit: number;
  /** The size of points in CSS pixels; with attenuation, the least. Default 2. */
  pointSize: number;
  /** Points grow to this share of the gaps between them; true is 1. Default 0. */
  pointAttenuation: number | boolean;
  /** The most CSS pixels that attenuation makes a point. Default 12. */
  maxPointSize: number;

  private readonly stream: TileStream;
  private readonly look: Look;
  private readonly credits: (Credit | string)[];
  private matrix: Numbers;
  private frameState: FrameState | undefined;
  private reports = 0;

  private constructor({url, json, credits, createStream}: OpenedTileset, options: TilesetOptions) {
    const {pickable = true, castShadow = true, receiveShadow = true} = options;
    this.url = url;
    this.asset = json.asset ?? {};
    this.extras = json.extras;
    this.matrix = options.modelMatrix ?? new Matrix4();
    this.show = options.show ?? true;
    this.maxScreenSpaceError = options.maxScreenSpaceError ?? 16;
    this.memoryBudget = options.memoryBudget ?? 2 ** 29;
    this.memoryLimit = options.memoryLimit ?? Math.max(2 ** 30, this.memoryBudget);
    this.pointSize = options.pointSize ?? 2;
    this.pointAttenuation = options.pointAttenuation ?? 0;
    this.maxPointSize = options.maxPointSize ?? 12;
    watchFields<Tileset>(this, FIELDS, (key, value) => this.noteChange(key, value));
    this.credits = options.credit ? [options.credit, ...credits] : credits;

    let reportedVersion = -1;
    this.look = {
      style: options.style,
      styleVersion: 0,
      isOnMap: false,
      pointSizes: [0, 0, 0],
      flags: {pickable, castShadow, receiveShadow},
      materials: new Map(),
      reportStyle: (cause) => {
        if (reportedVersion === this.look.styleVersion) return;
        reportedVersion = this.look.styleVersion;
        const message = `its \`style\` failed on a feature, which is left as it is: ${messageOf(cause)}`;
        this.frameState?.reportError(new Error(message, {cause}), this);
      }
    };
    this.stream = createStream(this.look, (error) => {
      if (this.reports++ < MAX_REPORTS) this.frameState?.reportError(error, this);
    });
    this.metadata = this.stream.root.description.file.metadata;
  }

  /** Loads a tileset.json, or what a service gives. Tiles follow once it is in a scene. */
  static async load(
    source: string | URL | TilesetService,
    options: TilesetOptions = {}
  ): Promise<Tileset> {
    const isUrl = typeof source === 'string' || source instanceof URL;
    const isValid = isUrl || typeof source?.open === 'function';
    check(isValid, 'Tileset: the source', source, 'a URL, cesiumIonTiles() or googleTiles()');
    checkOptions(options);
    const {requests, signal} = options;
    const queue = requests instanceof RequestQueue ? requests : new RequestQueue(requests);
    try {
      signal?.throwIfAborted();
      const [{openTileset}, access] = await Promise.all([
        import('./open-tileset'),
        isUrl ? {url: absoluteUrl(source).href} : source.open()
      ]);
      const opened = await openTileset(access, queue, options);
      signal?.throwIfAborted();
      return new Tileset(opened, options);
    } catch (cause) {
      signal?.throwIfAborted();
      const name = isUrl ? withoutQuery(source) : source.name;
      throw new Error(`Tileset: cannot load ${name}: ${messageOf(cause)}`, {cause});
    }
  }

  /**
   * Moves the whole tileset, in world space, and is read afresh in each frame.
   * It is the very object that was given, so it has the methods of a `Matrix4`
   * unless that was a plain or typed array.
   */
  get modelMatrix(): Matrix4 {
    return this.matrix as Matrix4;
  }

  set modelMatrix(modelMatrix: Numbers) {
    this.noteChange('modelMatrix', modelMatrix);
    this.matrix = modelMatrix;
  }

  /** Around its root tile, where `modelMatrix` puts that. */
  get boundingSphere(): BoundingSphere {
    this.stream.place(this.modelMatrix);
    return sphereAround(this.stream.root.placement.volume);
  }

  /** Colours and hides features. It is asked once for each, when its tile is drawn. Default none. */
  get style(): TilesetStyle | undefined {
    return this.look.style;
  }

  set style(style: TilesetStyle | undefined) {
    checkOptions({style});
    this.look.style = style;
    this.restyle();
  }

  /** From 0 to 1: how much has arrived of what has been asked for since it was last at rest. */
  get progress(): number {
    const {finished, loading, cache} = this.stream.loader;
    if (cache.frame === 0) return 0;
    return loading === 0 ? 1 : finished / (finished + loading);
  }

  /** Its figures, as of its last colour frame. */
  get stats(): TilesetStats {
    const {loader, limiter, inView} = this.stream;
    return {
      drawnTiles: this.show ? inView.tiles.length : 0,
      loadingTiles: loader.loading,
      failedFiles: loader.failures,
      memoryBytes: loader.cache.bytes,
      screenSpaceError: this.maxScreenSpaceError * limiter.coarsening
    };
  }

  /** Asks `style` again: about all features, or far more cheaply about one that a pick gave. */
  restyle(feature?: TilesetFeature): void {
    if (!feature || !this.stream.restyle(feature)) this.look.styleVersion++;
    this.frameState?.requestRender();
  }

  /** Cancels its requests and frees its tiles now. This is optional: drawn again, it loads again. */
  dispose(): void {
    this.stream.clear();
    this.look.materials.clear();
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    this.frameState = frameState;
    if (!this.show) return undefined;
    const {stream, look, modelMatrix, pointSize, maxPointSize, pointAttenuation} = this;
    const {maxScreenSpaceError, memoryBudget, memoryLimit} = this;
    const settings = {maxScreenSpaceError, memoryBudget, memoryLimit};
    checkOption('modelMatrix', modelMatrix, '');
    look.pointSizes.splice(0, 3, pointSize, maxPointSize, Number(pointAttenuation));
    look.isOnMap = frameState.morph > 0;
    stream.place(modelMatrix);

    const commands = stream.update(frameState, settings);
    if (frameState.passes.color && commands.length > 0) {
      for (const credit of [...this.credits, ...stream.credits()]) frameState.addCredit(credit);
    }
    return commands;
  }

  private noteChange(key: string, value: unknown): void {
    checkOption(key, value);
    this.frameState?.requestRender();
  }
}
