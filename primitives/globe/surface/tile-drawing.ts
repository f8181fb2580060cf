import {DrawCommand, Matrix4, type Geometry, type GroundPatch, type Numbers} from 'farplane';
import type {Cached} from '../../streaming/memory-cache';
import type {Collage} from '../imagery/collage';
import {GEOGRAPHIC} from '../tiles/tiling';
import type {SurfaceTile} from './surface-tile';
import {emptyBox} from './tile-bounds';
import type {TileMaterial} from './tile-material';
import type {TileMesh} from './tile-mesh';

/** Sharing these makes the tiles one object, which a pick lists once. */
const NO_FEATURES = {count: 0, idOf: () => undefined};

/** All that it takes to draw one tile. The cache keeps and evicts it as a whole. */
export class TileDrawing implements Cached, GroundPatch {
  readonly command: DrawCommand;
  readonly geometry: Geometry;
  readonly modelMatrix: Numbers;
  readonly boundingVolume = emptyBox();
  readonly bounds: Numbers;
  readonly uv: string;
  lastUsed = -1;
  isEvicted = false;
  /** For each side, what the skirt was last measured against. */
  readonly neighbors: (WeakKey | number | undefined)[] = [];
  /** Stands for this drawing in its neighbours' lists, without keeping it in memory. */
  readonly token = {};
  /** Layers that did not fit the material's textures, by day and by night. */
  readonly collages: Collage[] = [];

  /** `elevation` is the serial of the terrain tile that the mesh was made from, or 0. */
  constructor(
    private readonly tile: SurfaceTile,
    readonly mesh: TileMesh,
    readonly elevation: number,
    public look: TileMaterial
  ) {
    this.geometry = mesh.geometry;
    this.modelMatrix = new Matrix4().translate(Array.from(tile.bounds.origin));
    this.bounds = [...tile.degrees];
    this.uv = tile.tiling === GEOGRAPHIC ? 'place.xy' : 'place.xz';
    this.command = new DrawCommand({
      geometry: this.geometry,
      material: look.material,
      modelMatrix: this.modelMatrix,
      boundingVolume: this.boundingVolume,
      castShadow: false,
      features: NO_FEATURES
    });
    this.fitBounds();
  }

  get bytes(): number {
    return this.collages.reduce((sum, collage) => sum + collage.bytes, this.mesh.bytes);
  }

  /** Lengthens the skirt, if need be, to close a gap of this many metres. */
  closeGap(gap: number): void {
    if (1.25 * gap <= this.mesh.skirtDepth) return;
    this.mesh.lowerSkirt(1.5 * gap);
    this.fitBounds();
  }

  requestDetail(): boolean {
    const isNews = !this.tile.isDetailWanted;
    for (let tile: SurfaceTile | undefined = this.tile; tile; tile = tile.parent) {
      tile.isDetailWanted = true;
    }
    return isNews;
  }

  evict(): void {
    this.mesh.geometry.dispose();
    this.collages.forEach((collage) => collage.dispose());
    this.tile.drawing = undefined;
    this.isEvicted = true;
  }

  private fitBounds(): void {
    const {lowest, highest, skirtDepth} = this.mesh;
    this.tile.bounds.fit(this.boundingVolume, lowest - skirtDepth, highest);
    this.tile.bounds.include(lowest - skirtDepth, highest);
  }
}
