import type {DrawCommand, FrameState} from 'farplane';
import type {ImageryStack} from '../imagery/imagery-stack';
import type {Terrain} from '../terrain/terrain';
import type {Streamer} from '../tiles/streamer';
import {PRUNE_INTERVAL} from '../tiles/tile-pyramid';
import type {Tiling} from '../tiles/tiling';
import {shouldRefine, type DetailSource} from './refinement';
import {fitSkirts} from './skirts';
import {SurfaceTile, visitedTileAt} from './surface-tile';
import {TerrainCasters} from './terrain-casters';
import {Horizon} from './tile-bounds';
import {TileDrawing} from './tile-drawing';
import {TileMaterial, type SurfaceStyle} from './tile-material';
import {TileMesh} from './tile-mesh';

/** What a surface is made from. */
export interface SurfaceParts {
  readonly tiling: Tiling;
  readonly terrain: Terrain;
  readonly imagery: ImageryStack;
  readonly style: SurfaceStyle;
  readonly streamer: Streamer;
}

/** Making a mesh anew takes about as long as uploading this many bytes. */
const REMESH_COST = 150_000;
const NO_COMMANDS: readonly DrawCommand[] = [];
const NO_SLOTS = [] as const;

/**
 * The quadtree, and the choice of its tiles for a view. The choice does not wait for content: a
 * tile is drawn at once from the nearest ancestors that are loaded, so there is never a hole.
 */
export class Surface implements DetailSource {
  maximumError = 2;
  /** The lowest height that the last update's meshes reach, without their skirts. */
  floor = 0;
  triangles = 0;
  castShadow = true;
  receiveShadow = true;
  /** What the last update has for shadow maps and other cameras alone. */
  offScreen: readonly DrawCommand[] = NO_COMMANDS;

  private readonly roots: SurfaceTile[];
  private readonly horizon = new Horizon();
  private readonly selected: SurfaceTile[] = [];
  /** Off screen, and not behind the horizon. */
  private readonly unseen: SurfaceTile[] = [];
  private terrainCasters: TerrainCasters | undefined;
  private readonly commands: DrawCommand[] = [];
  /** Made for a pick, and not yet known to the cache. */
  private readonly uncached: TileDrawing[] = [];
  private drawings: readonly TileDrawing[] | undefined;
  private count = 0;
  private hasChanged = false;

  constructor(readonly parts: SurfaceParts) {
    this.roots = SurfaceTile.roots(parts.tiling);
  }

  /** What the last update chose. It is the same array for as long as the choice is. */
  get patches(): readonly TileDrawing[] {
    return (this.drawings ??= this.selected.flatMap(({drawing}) => drawing ?? []));
  }

  update(frameState: FrameState): readonly DrawCommand[] {
    const {selected, commands} = this;
    const {streamer, terrain} = this.parts;
    this.horizon.update(frameState.camera, terrain.lowest);
    this.count = this.unseen.length = 0;
    for (const root of this.roots) this.select(root, frameState, false);

    this.floor = this.triangles = 0;
    for (let i = 0; i < this.count; i++) {
      const {command, mesh} = this.prepare(selected[i]);
      if (commands[i] !== command) this.drawings = undefined;
      this.hasChanged ||= commands[i] !== command;
      commands[i] = command;
      command.receiveShadow = this.receiveShadow;
      this.triangles += mesh.geometry.indexCount / 3;
      this.floor = Math.min(this.floor, mesh.lowest - selected[i].sag);
    }
    if (commands.length !== this.count) this.drawings = undefined;
    commands.length = selected.length = this.count;
    this.offScreen = NO_COMMANDS;
    if (frameState.passes.shadow && this.castShadow && terrain.source) {
      (this.terrainCasters ??= new TerrainCasters(this)).update(selected, this.unseen, frameState);
      this.offScreen = this.terrainCasters.commands;
    }
    if (frameState.passes.cubeMap) this.offScreen = this.offScreen.concat(this.surroundings());
    if (streamer.isDriving) this.endColorFrame();
    return commands;
  }

  hasMoreDetail(tile: SurfaceTile): boolean {
    const {imagery, terrain} = this.parts;
    return tile.isDetailWanted || imagery.hasMoreDetail(tile) || terrain.hasMoreDetail(tile);
  }

  /** The tile that the last colour frame drew, or culled, at a place. */
  tileAt(u: number, v: number): SurfaceTile | undefined {
    return visitedTileAt(this.roots, u, v);
  }

  /** The mesh of a tile off screen, from the heights at hand, if this frame has time to make it. */
  prepareUnseen(tile: SurfaceTile): TileDrawing | undefined {
    const {terrain, streamer} = this.parts;
    if (!tile.drawing && !streamer.uploads.take(REMESH_COST)) return undefined;
    const drawing = this.shape(tile, terrain.use(tile, 0));
    drawing.lastUsed = streamer.cache.frame;
    // Its pictures are not kept for it.
    drawing.look.setSlots(NO_SLOTS, 0);
    return drawing;
  }

  /** Frees every mesh. */
  clear(tiles = this.roots): void {
    for (const {drawing, children} of tiles) {
      if (drawing) this.parts.streamer.cache.remove(drawing);
      if (children) this.clear(children);
    }
  }

  /**
   * Ancestors are mostly not loaded, so a tile that takes over from its children would at first be
   * blurrier than they are. They are held, and load nothing more, until its own content has come.
   */
  private select(tile: SurfaceTile, frameState: FrameState, isHeld: boolean): void {
    const {terrain, streamer} = this.parts;
    const {isDriving, cache} = streamer;
    const wasRefined = isDriving && tile.outcome === 'refined' && tile.visited === cache.frame - 1;
    terrain.fitBounds(tile);

    let outcome: SurfaceTile['outcome'] = 'culled';
    const isHidden = frameState.morph === 0 && this.horizon.hides(tile.bounds);
    if (!isHidden && frameState.isVisible(tile.bounds.reach)) {
      const distance = frameState.distanceTo(tile.bounds.box);
      tile.priority = isHeld ? 0 : 1 / (1 + Math.log1p(distance));
      const refines = !isHeld && shouldRefine(tile, distance, frameState, this.maximumError, this);
      const holds = !refines && wasRefined && (isHeld || this.isLoading(tile));
      outcome = refines || holds ? 'refined' : 'drawn';
      if (outcome === 'drawn') this.selected[this.count++] = tile;
      else for (const child of tile.children ?? tile.split()) this.select(child, frameState, holds);
    } else if (!isHidden && (frameState.passes.shadow || frameState.passes.cubeMap)) {
      this.unseen.push(tile);
    }
    if (!isDriving) return;
    tile.visited = cache.frame;
    tile.outcome = outcome;
  }

  /** The tiles off screen, as coarse as they were culled and from what is at hand. */
  private surroundings(): DrawCommand[] {
    return this.unseen.map((tile) => {
      tile.priority = 0;
      return this.prepare(tile).command;
    });
  }

  private isLoading(tile: SurfaceTile): boolean {
    const {terrain, imagery} = this.parts;
    terrain.use(tile, tile.priority);
    imagery.collect(tile);
    return terrain.isPending || imagery.isPending;
  }

  private shape(tile: SurfaceTile, elevation: ReturnType<Terrain['use']>): TileDrawing {
    const {terrain, style, streamer} = this.parts;
    const serial = elevation?.content?.serial ?? 0;
    let {drawing} = tile;
    const isStale = streamer.isDriving && drawing?.elevation !== serial;
    if (!drawing || (isStale && streamer.uploads.take(REMESH_COST))) {
      const look = drawing?.look ?? new TileMaterial(style, terrain.exaggeration);
      if (drawing) streamer.cache.remove(drawing);
      const mesh = new TileMesh(tile, terrain.sheetFor(tile, elevation), terrain.exaggeration);
      drawing = tile.drawing = new TileDrawing(tile, mesh, serial, look);
      this.uncached.push(drawing);
    }
    return drawing;
  }

  private prepare(tile: SurfaceTile): TileDrawing {
    const {terrain, imagery, style, streamer} = this.parts;
    const elevation = terrain.use(tile, tile.priority);
    const drawing = this.shape(tile, elevation);
    if (!streamer.isDriving) {
      // The pictures of a tile that is not on screen may have been freed since.
      if (drawing.lastUsed !== streamer.cache.frame) drawing.look.setSlots([], 0);
      return drawing;
    }

    drawing.lastUsed = streamer.cache.frame;
    if (drawing.look.variant !== style.variant) {
      drawing.look = new TileMaterial(style, terrain.exaggeration);
      drawing.command.material = drawing.look.material;
    }
    imagery.paint(tile, drawing);
    if (style.variant.slopes) terrain.shade(tile, elevation, drawing.look);
    return drawing;
  }

  private endColorFrame(): void {
    const {cache} = this.parts.streamer;
    for (const drawing of this.uncached) if (!drawing.isEvicted) cache.add(drawing);
    this.uncached.length = 0;
    if (this.hasChanged) {
      for (const tile of this.selected) if (tile.drawing) fitSkirts(tile, tile.drawing, this.roots);
    }
    this.hasChanged = false;
    if (cache.frame % PRUNE_INTERVAL !== 0) return;
    for (const root of this.roots) root.prune(cache.frame - PRUNE_INTERVAL);
  }
}
