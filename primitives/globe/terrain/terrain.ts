import {toDegrees, type FrameState, type Vector3} from 'farplane';
import {inSlices} from '../../streaming/pacing';
import {BisectedSheet, levelSheet} from '../surface/bisected-sheet';
import type {HeightSheet} from '../surface/height-sheet';
import {TILE_RESOLUTION} from '../surface/refinement';
import type {SurfaceTile} from '../surface/surface-tile';
import type {TileMaterial} from '../surface/tile-material';
import type {TileMesh} from '../surface/tile-mesh';
import {OpenSource} from '../tiles/open-source';
import type {Streamer} from '../tiles/streamer';
import type {TileNode} from '../tiles/tile-node';
import {TilePyramid} from '../tiles/tile-pyramid';
import type {TileRequest} from '../tiles/tile-source';
import {cellOf, clamp, overlaps, TILINGS, uOf, type Tiling} from '../tiles/tiling';
import {clipSheet} from './clip-sheet';
import type {Elevation, Patch} from './elevation';
import {GridElevation} from './grid-elevation';
import {MeshElevation} from './mesh-elevation';
import type {TerrainLoader, TerrainSource, TerrainTile} from './terrain-source';

type Node = TileNode<Elevation>;
type Pyramid = TilePyramid<TerrainTile, Elevation>;

/** The most cells along the side of a mesh. */
const MAX_CELLS = 64;
/** No summit or trench is further than this from what the coarsest terrain shows there. */
const MAX_DOUBT = 5000;
/** The share of a tile's error that one left-out vertex may cause; those within it add to that. */
const TOLERANCE = 0.75;

const lattice = new Float32Array((MAX_CELLS + 1) ** 2);

/** The loaded side of a globe's terrain, or the bare ellipsoid: it gives surface tiles their shape. */
export class Terrain {
  exaggeration = 1;
  /** Whether slopes are shaded, which takes finer tiles than meshes do. */
  isShaded = false;
  /** After `use`: whether better heights are to come. */
  isPending = false;

  private readonly opener: OpenSource<TerrainLoader, Pyramid> | undefined;
  private readonly patch: Patch = {u: 0, v: 0, width: 1, height: 1};
  private pyramid: Pyramid | undefined;
  private lowestLoaded = 0;
  private isOnScreen = false;

  constructor(
    readonly source: TerrainSource | undefined,
    private readonly streamer: Streamer
  ) {
    this.opener = source && new OpenSource(source, streamer, (loader) => this.load(loader));
  }

  /** Undefined until the source is open. */
  get tiling(): Tiling | undefined {
    return this.pyramid?.tiling;
  }

  /** The lowest height, as drawn, of all that has been loaded. */
  get lowest(): number {
    return this.lowestLoaded * this.exaggeration;
  }

  beginFrame(eye: Vector3): void {
    this.pyramid = this.opener?.poll();
    if (this.pyramid) this.useBelow(eye, this.pyramid);
  }

  /** The best heights for a tile that is drawn. With a priority above 0, better ones are loaded. */
  use(tile: SurfaceTile, priority: number): Node | undefined {
    const node = this.lookUp(tile, 'use', priority);
    this.isPending = this.pyramid?.isPending ?? false;
    this.isOnScreen ||= node !== undefined;
    return node;
  }

  /** Brings a tile's bounds up to date. They outlast the heights that they were taken from. */
  fitBounds(tile: SurfaceTile): void {
    if (tile.fittedLevel >= this.levelFor(tile)) return;
    const node = this.lookUp(tile, 'admit');
    const elevation = node?.content;
    if (tile.fittedLevel >= (node?.z ?? -1)) return;
    tile.fittedLevel = node?.z ?? -1;
    const {exaggeration} = this;
    if (!elevation) {
      // Terrain that is still to come could be anywhere; a small tile is near the camera anyway.
      const doubt = this.pyramid ? Math.min(tile.size, MAX_DOUBT) * exaggeration : 0;
      return tile.bounds.setHeights(0, 0, doubt);
    }
    const patch = this.patchOf(tile, node);
    const {lowest, highest} = elevation.rangeOf(patch);
    const spacing = tile.size / (patch.width * elevation.resolution);
    const doubt = Math.min(spacing / 2, tile.size, MAX_DOUBT);
    tile.bounds.setHeights(lowest * exaggeration, highest * exaggeration, doubt * exaggeration);
  }

  hasMoreDetail(tile: SurfaceTile): boolean {
    const {pyramid} = this;
    if (!pyramid || !overlaps(pyramid.bounds, tile.degrees)) return false;
    const node = this.lookUp(tile, 'find');
    if (!pyramid.isExhausted) return true;
    if (!node?.content || tile.bounds.lowest === tile.bounds.highest) return false;
    // Beyond the last level, smaller meshes still follow the same heights more closely.
    return node.content.resolution > 1 << (tile.level - node.z);
  }

  /** By how many levels the loaded heights are coarser than a tile would have them. */
  levelsMissing(tile: SurfaceTile): number {
    const node = this.lookUp(tile, 'find');
    return node && this.pyramid ? this.pyramid.levelsToCome : Infinity;
  }

  /** The triangles for a tile: the terrain's own, or as few as the tile's error allows. */
  sheetFor(tile: SurfaceTile, node: Node | undefined): HeightSheet {
    const elevation = node?.content;
    if (!elevation) return levelSheet(tile.segments);
    const {lowest, highest} = tile.bounds;
    const isSea = tile.fittedLevel === node.z && lowest === 0 && highest === 0;
    if (isSea) return levelSheet(tile.segments);
    const {u, v, width, height} = this.patchOf(tile, node);
    const {sheet} = elevation;
    if (sheet && height > 0) {
      // A large tile with few triangles would cut through the Earth.
      const isSmall = tile.sag * tile.segments ** 2 < tile.size / TILE_RESOLUTION / 4;
      const isDense = sheet.heights.length >= (tile.segments / 2) ** 2;
      if (width === 1 && (isSmall || isDense)) return sheet;
      if (isSmall) return clipSheet(sheet, {u, v, width, height});
    }

    const wanted = 2 ** Math.ceil(Math.log2(4 * width * elevation.resolution));
    const cells = clamp(wanted, tile.segments, MAX_CELLS);
    elevation.sample(this.patch, cells, lattice);
    const tolerance = (TOLERANCE * tile.size) / TILE_RESOLUTION / this.exaggeration;
    return new BisectedSheet(lattice, cells, tile.segments, tolerance);
  }

  /** Points a tile's material at its slopes. */
  shade(tile: SurfaceTile, node: Node | undefined, look: TileMaterial): void {
    const elevation = node?.content;
    if (!elevation) return look.setSlopeMap(undefined);
    const isNew = !elevation.hasSlopeMap;
    if (isNew && !this.streamer.uploads.take(elevation.bytes)) return look.setSlopeMap(undefined);
    look.setSlopeMap(elevation.slopeMap());
    if (isNew) this.streamer.cache.add(node);
    const {u, v, width, height} = this.patchOf(tile, node);
    const inner = 1 - 2 * elevation.slopeInset;
    look.slopeTransform[0] = width * inner;
    look.slopeTransform[1] = height * inner;
    look.slopeTransform[2] = u * inner + elevation.slopeInset;
    look.slopeTransform[3] = v * inner + elevation.slopeInset;
  }

  /** How far a tile's mesh strays from the heights that are loaded for it, as drawn. */
  errorOf(tile: SurfaceTile, mesh: TileMesh): number {
    const node = this.lookUp(tile, 'find');
    if (!node?.content) return 0;
    const {u, v, width, height} = this.patchOf(tile, node);
    let error = 0;
    for (let south = 0; south <= 1; south += 1 / TILE_RESOLUTION) {
      for (let east = 0; east <= 1; east += 1 / TILE_RESOLUTION) {
        const truth = node.content.heightAt(u + east * width, v + south * height);
        error = Math.max(error, Math.abs(mesh.heightAt(east, south) - truth * mesh.exaggeration));
      }
    }
    return error;
  }

  /** The height, as it would be drawn, in the deepest tile that is loaded. */
  heightAt(longitude: number, latitude: number): number {
    const {pyramid} = this;
    if (!pyramid) return 0;
    const [u, v] = [uOf(longitude), clamp(pyramid.tiling.vOf(latitude), 0, 1)];
    const node = pyramid.findAt(u, v);
    return node?.content ? this.exaggeration * read(pyramid, node, node.content, u, v) : 0;
  }

  /** The true height in the deepest tile that exists. */
  async sampleHeight(longitude: number, latitude: number): Promise<number> {
    const pyramid = await this.opener?.open();
    if (!pyramid) return 0;
    const [u, v] = [uOf(longitude), clamp(pyramid.tiling.vOf(latitude), 0, 1)];
    const found = await pyramid.loadDeepest(u, v);
    return found ? read(pyramid, ...found, u, v) : 0;
  }

  endFrame(frameState: FrameState): void {
    if (this.isOnScreen && this.pyramid?.credit) frameState.addCredit(this.pyramid.credit);
    this.isOnScreen = false;
    this.pyramid?.endFrame();
  }

  /** Ends the view's loads and frees all tiles. */
  clear(): void {
    this.opener?.close();
    this.pyramid = undefined;
  }

  private load(loader: TerrainLoader): Pyramid {
    const tiling = TILINGS[loader.tiling ?? 'web-mercator'];
    const prepare = async (
      tile: TerrainTile,
      {z, x, y, signal}: TileRequest
    ): Promise<Elevation> => {
      const place = {tiling, z, x, y};
      const elevation = await inSlices(() => {
        const made =
          'indices' in tile ? new MeshElevation(tile, place) : new GridElevation(tile, place);
        const {lowest} = made.rangeOf({u: 0, v: 0, width: 1, height: 1});
        this.lowestLoaded = Math.min(this.lowestLoaded, lowest);
        return made;
      }, signal);
      if (this.isShaded) await inSlices(() => elevation.slopeMap(), signal);
      pyramid.tileSize = elevation.resolution;
      return elevation;
    };
    const pyramid: Pyramid = new TilePyramid(loader, this.streamer, prepare);
    return pyramid;
  }

  /** Loads the ground below a camera that looks elsewhere, so that the camera can stay above it. */
  private useBelow(eye: Vector3, pyramid: Pyramid): void {
    const [longitude, latitude, height] = toDegrees(eye);
    const {tiling, tileSize, maxZoom} = pyramid;
    const clearance = Math.max(Math.abs(height - this.heightAt(longitude, latitude)), 1);
    // Samples a tenth of the clearance apart show whatever could be in the way.
    const wanted = Math.log2((10 * tiling.rootSize(latitude)) / tileSize / clearance);
    const z = clamp(Math.floor(wanted), 0, maxZoom);
    const x = cellOf(uOf(longitude), 1 << (z + tiling.columnShift));
    pyramid.use(z, x, cellOf(tiling.vOf(latitude), 1 << z), 1);
  }

  /** The level of terrain that a surface tile asks for. One large terrain tile serves many. */
  private levelFor({level}: SurfaceTile): number {
    const {pyramid} = this;
    if (!pyramid) return -1;
    const samples = this.isShaded ? 2 * MAX_CELLS : MAX_CELLS;
    const levelsUp = Math.min(31 - Math.clz32(pyramid.tileSize / samples), level - pyramid.minZoom);
    return level - Math.max(levelsUp, 0);
  }

  private lookUp(tile: SurfaceTile, how: 'find' | 'admit' | 'use', priority = 0): Node | undefined {
    const z = this.levelFor(tile);
    const shift = tile.level - z;
    const row = clamp(tile.y >> shift, 0, (1 << z) - 1);
    return this.pyramid?.[how](z, tile.x >> shift, row, priority);
  }

  /** Where a surface tile lies in a terrain tile. A polar cap takes the heights of the edge. */
  private patchOf(tile: SurfaceTile, {z, x, y}: Node): Patch {
    const {patch} = this;
    const rows = 1 << z;
    const columns = rows << tile.tiling.columnShift;
    patch.u = tile.u0 * columns - x;
    patch.v = clamp(tile.v0 * rows - y, 0, 1);
    patch.width = (tile.u1 - tile.u0) * columns;
    patch.height = clamp(tile.v1 * rows - y, 0, 1) - patch.v;
    return patch;
  }
}

function read({tiling}: Pyramid, node: Node, elevation: Elevation, u: number, v: number): number {
  const rows = 1 << node.z;
  return elevation.heightAt(u * (rows << tiling.columnShift) - node.x, v * rows - node.y);
}
