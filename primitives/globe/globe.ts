import {parseColor} from 'farplane';
import type {Color, Command, FrameState, Geometry, Ground, GroundPatch, Primitive} from 'farplane';
import {check, checkOptions, checkRange} from '../streaming/checks';
import {RequestQueue} from '../streaming/request-queue';
import {blueMarbleImagery} from './blue-marble/blue-marble';
import {GLOBE_OPTIONS, type GlobeOptions} from './globe-options';
import {ImageryLayers} from './imagery/imagery-layer';
import {ImageryStack} from './imagery/imagery-stack';
import {Surface} from './surface/surface';
import type {SurfaceTile} from './surface/surface-tile';
import {SurfaceStyle} from './surface/tile-material';
import {Terrain} from './terrain/terrain';
import type {TerrainSource} from './terrain/terrain-source';
import {Streamer} from './tiles/streamer';
import {checkSource} from './tiles/tile-source';
import {GEOGRAPHIC, uOf} from './tiles/tiling';

export interface GlobeStats {
  /** Drawn in the last frame. */
  readonly drawnTiles: number;
  /** In those tiles, with their skirts. */
  readonly triangles: number;
  /** Tiles on their way. */
  readonly loadingTiles: number;
  /** What counts against `memoryBudget`. */
  readonly memoryBytes: number;
}

function checkPlace(method: string, longitude: number, latitude: number): void {
  const isPlace = Number.isFinite(longitude) && Number.isFinite(latitude);
  const cure = 'a longitude and a latitude in degrees, in that order';
  check(
    isPlace && Math.abs(latitude) <= 90,
    `Globe.${method}: the place`,
    [longitude, latitude],
    cure
  );
}

/** The WGS84 Earth, with imagery and terrain that stream in as the view needs them. */
export class Globe implements Primitive, Ground {
  /** The layers, from the bottom up. */
  readonly imagery = new ImageryLayers(() => this.streamer.requestRender());
  /** The queue that its tiles come through. */
  readonly requests: RequestQueue;

  private readonly streamer: Streamer;
  private readonly layers: ImageryStack;
  private readonly style = new SurfaceStyle();
  private readonly drawn = {drawnTiles: 0, triangles: 0};
  private readonly settings = {show: true, lit: false, exaggeration: 1, maximumError: 2};
  private readonly shadows = {cast: true, receive: true};
  private color: Color = 'black';
  private heights: Terrain;
  private surface: Surface | undefined;
  private isSurfaceStale = false;
  private groundRevision = 0;
  private readonly drawnMeshes: Geometry[] = [];
  private sceneSignal: AbortSignal | undefined;

  constructor(options: GlobeOptions = {}) {
    checkOptions('Globe', options, GLOBE_OPTIONS);
    const {imagery = [blueMarbleImagery()], requests} = options;
    check(Array.isArray(imagery), 'Globe: `imagery`', imagery, 'an array of sources');
    this.requests = requests instanceof RequestQueue ? requests : new RequestQueue(requests);
    this.streamer = new Streamer(this.requests, Infinity, this);
    this.layers = new ImageryStack(this.streamer);
    this.heights = new Terrain(undefined, this.streamer);
    for (const source of imagery) this.imagery.add(source);
    this.terrain = options.terrain;
    this.baseColor = options.baseColor ?? '#0b1d3a';
    this.lit = options.lit ?? false;
    this.relief = options.relief ?? 0;
    this.castShadow = options.castShadow ?? true;
    this.receiveShadow = options.receiveShadow ?? true;
    this.shadowStrength = options.shadowStrength ?? 0.65;
    this.exaggeration = options.exaggeration ?? 1;
    this.maxScreenSpaceError = options.maxScreenSpaceError ?? 2;
    this.memoryBudget = options.memoryBudget ?? 256 * 2 ** 20;
    this.show = options.show ?? true;
  }

  /** The source of heights; undefined for the ellipsoid. */
  get terrain(): TerrainSource | undefined {
    return this.heights.source;
  }
  set terrain(source: TerrainSource | undefined) {
    if (source === this.heights.source) return;
    if (source) checkSource('Globe: `terrain`', source, 'heightTileTerrain({url, encoding})');
    this.heights.clear();
    this.heights = new Terrain(source ?? undefined, this.streamer);
    this.reshape();
  }

  /** What heights are multiplied by, from 0 to 100. */
  get exaggeration(): number {
    return this.settings.exaggeration;
  }
  set exaggeration(value: number) {
    if (value === this.settings.exaggeration) return;
    this.settings.exaggeration = checkRange('Globe: `exaggeration`', value, 0, 100);
    this.reshape();
  }

  /** The colour below all imagery. Its alpha is ignored. */
  get baseColor(): Color {
    return this.color;
  }
  set baseColor(value: Color) {
    this.style.baseColor.set(parseColor(value));
    this.color = value;
    this.streamer.requestRender();
  }

  /** Whether the scene's lights shade it. */
  get lit(): boolean {
    return this.settings.lit;
  }
  set lit(value: boolean) {
    this.settings.lit = value;
    this.streamer.requestRender();
  }

  /** From 0 to 1: how strongly slopes are shaded from the north-west. */
  get relief(): number {
    return this.style.relief;
  }
  set relief(value: number) {
    this.style.relief = checkRange('Globe: `relief`', value, 0, 1);
    this.streamer.requestRender();
  }

  /** Whether its terrain casts shadows, where a light does. */
  get castShadow(): boolean {
    return this.shadows.cast;
  }
  set castShadow(value: boolean) {
    this.shadows.cast = value;
    this.streamer.requestRender();
  }

  /** Whether shadows fall on it. */
  get receiveShadow(): boolean {
    return this.shadows.receive;
  }
  set receiveShadow(value: boolean) {
    this.shadows.receive = value;
    this.streamer.requestRender();
  }

  /** From 0 to 1: how much the sun's shadow darkens it while it is not `lit`. */
  get shadowStrength(): number {
    return this.style.shadowStrength;
  }
  set shadowStrength(value: number) {
    this.style.shadowStrength = checkRange('Globe: `shadowStrength`', value, 0, 1);
    this.streamer.requestRender();
  }

  /** How many CSS pixels a texel, or the error of the terrain, may cover; 0.25 or more. */
  get maxScreenSpaceError(): number {
    return this.settings.maximumError;
  }
  set maxScreenSpaceError(value: number) {
    this.settings.maximumError = checkRange('Globe: `maxScreenSpaceError`', value, 0.25);
    this.streamer.requestRender();
  }

  /** Bytes to keep. What is on screen stays, even beyond it. */
  get memoryBudget(): number {
    return this.streamer.cache.budget;
  }
  set memoryBudget(value: number) {
    this.streamer.cache.budget = checkRange('Globe: `memoryBudget`', value, 0);
    this.streamer.requestRender();
  }

  /** A hidden globe loads nothing, hides nothing and is no ground for the camera. */
  get show(): boolean {
    return this.settings.show;
  }
  set show(value: boolean) {
    this.settings.show = value;
    this.streamer.requestRender();
  }

  /** Changes whenever `heightAt` may give other heights. */
  get revision(): number {
    return this.groundRevision;
  }

  /** The tiles of the last update, for what is draped on them. */
  get patches(): readonly GroundPatch[] | undefined {
    return this.surface?.patches;
  }

  /** Its figures, as of its last colour frame. */
  get stats(): GlobeStats {
    const {loading, cache} = this.streamer;
    return {...this.drawn, loadingTiles: loading, memoryBytes: cache.bytes};
  }

  /**
   * Metres above the ellipsoid in the deepest terrain tile, which is loaded if need be; 0 where
   * there is none. It ignores `exaggeration`, needs no scene, and rejects if that tile fails.
   */
  async sampleHeight(longitude: number, latitude: number): Promise<number> {
    checkPlace('sampleHeight', longitude, latitude);
    return this.heights.sampleHeight(longitude, latitude);
  }

  /** The height of the ground as it is now drawn, or would be if it were in view. */
  heightAt(longitude: number, latitude: number): number {
    checkPlace('heightAt', longitude, latitude);
    const tile = this.drawnTileAt(longitude, latitude);
    if (!tile?.drawing) return this.heights.heightAt(longitude, latitude);
    const east = (uOf(longitude) - tile.u0) / (tile.u1 - tile.u0);
    const south = (tile.tiling.vOf(latitude) - tile.v0) / (tile.v1 - tile.v0);
    return tile.drawing.mesh.heightAt(east, south);
  }

  /**
   * How many metres the mesh that is drawn at a place strays, at most, from the terrain loaded for
   * it; undefined out of view. It measures the mesh, which takes a millisecond or two.
   */
  meshErrorAt(longitude: number, latitude: number): number | undefined {
    checkPlace('meshErrorAt', longitude, latitude);
    const tile = this.drawnTileAt(longitude, latitude);
    return tile?.drawing && tile.sag + this.heights.errorOf(tile, tile.drawing.mesh);
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    const {streamer} = this;
    streamer.beginFrame(frameState);
    if (streamer.isDriving) this.beginColorFrame(frameState);
    const surface = this.show ? this.currentSurface() : undefined;
    const commands = surface?.update(frameState);
    if (surface) {
      frameState.offerHorizon(surface.floor);
      frameState.offerGround(this);
    }
    if (!streamer.isDriving) return commands;

    if (this.terrain) this.noteMeshes(commands ?? []);
    this.drawn.drawnTiles = commands?.length ?? 0;
    this.drawn.triangles = surface?.triangles ?? 0;
    this.layers.endFrame(frameState);
    this.heights.endFrame(frameState);
    streamer.endFrame();
    return surface?.offScreen.length ? commands?.concat(surface.offScreen) : commands;
  }

  private beginColorFrame({signal, camera}: FrameState): void {
    if (signal !== this.sceneSignal) {
      this.sceneSignal = signal;
      signal.addEventListener('abort', () => signal === this.sceneSignal && this.unload());
    }
    if (!this.show) return;
    this.layers.beginFrame(this.imagery.list);
    this.heights.beginFrame(camera.position);
  }

  /** The surface for the present tiling and heights, with the style that its content needs. */
  private currentSurface(): Surface {
    const {heights: terrain, layers: imagery, style, streamer, lit} = this;
    const tiling = terrain.tiling ?? imagery.tiling ?? GEOGRAPHIC;
    terrain.exaggeration = this.exaggeration;
    terrain.isShaded = this.terrain !== undefined && (lit || this.relief > 0);
    style.choose(imagery.slotsOn(tiling), lit, imagery.hasNightLayer, terrain.isShaded);
    if (this.isSurfaceStale || this.surface?.parts.tiling !== tiling) {
      this.surface?.clear();
      this.surface = new Surface({tiling, terrain, imagery, style, streamer});
      this.isSurfaceStale = false;
    }
    this.surface.maximumError = this.maxScreenSpaceError;
    this.surface.castShadow = this.castShadow;
    this.surface.receiveShadow = this.receiveShadow;
    return this.surface;
  }

  private drawnTileAt(longitude: number, latitude: number): SurfaceTile | undefined {
    const surface = this.isSurfaceStale ? undefined : this.surface;
    const tile = surface?.tileAt(uOf(longitude), surface.parts.tiling.vOf(latitude));
    return tile?.outcome === 'drawn' ? tile : undefined;
  }

  private noteMeshes(commands: readonly {geometry: Geometry}[]): void {
    const {drawnMeshes} = this;
    const isSame =
      commands.length === drawnMeshes.length &&
      commands.every(({geometry}, i) => geometry === drawnMeshes[i]);
    if (isSame) return;
    this.groundRevision++;
    drawnMeshes.length = 0;
    for (const {geometry} of commands) drawnMeshes.push(geometry);
  }

  private reshape(): void {
    this.groundRevision++;
    this.heights.exaggeration = this.exaggeration;
    this.isSurfaceStale = true;
    this.streamer.requestRender();
  }

  /** When its scene is destroyed, a globe ends its loads and frees its memory. It can serve another. */
  private unload(): void {
    this.surface?.clear();
    this.surface = undefined;
    this.layers.clear();
    this.heights.clear();
  }
}
