import {DrawCommand, Material, Matrix4, type FrameState} from 'farplane';
import fragment from '../../../shaders/globe/caster.fragment.glsl';
import vertex from '../../../shaders/globe/caster.vertex.glsl';
import {shouldRefine, TILE_RESOLUTION} from './refinement';
import type {Surface} from './surface';
import type {SurfaceTile} from './surface-tile';
import type {TileDrawing} from './tile-drawing';

/** Heights that are more levels than this too coarse would shade valleys that lie in the sun. */
const MAX_LEVELS_MISSING = 3;
/** No shadow is followed further than if the sine of the sun's elevation were this. */
const LOWEST_SUN = 0.02;

/**
 * The commands that put terrain into shadow maps: the tiles on screen, and those off screen towards
 * the sun or around a lamp whose heights happen to be loaded. They share one material that has no
 * pictures, so imagery costs a shadow map nothing, and its arrival redraws none.
 */
export class TerrainCasters {
  readonly commands: DrawCommand[] = [];
  private readonly material = new Material({label: 'globe', lit: false, glsl: {vertex, fragment}});
  private readonly known = new WeakMap<TileDrawing, DrawCommand>();
  /** The lowest ground on screen, and how far a shadow reaches for each metre above it. */
  private floor = 0;
  private stretch = 1;

  constructor(private readonly surface: Surface) {}

  /** `unseen` are the tiles at which the view's choice ended, as they are off screen. */
  update(
    drawn: readonly SurfaceTile[],
    unseen: readonly SurfaceTile[],
    frameState: FrameState
  ): void {
    this.commands.length = 0;
    this.floor = Infinity;
    for (const tile of drawn) {
      if (tile.drawing) this.add(tile, tile.drawing, 0);
      this.floor = Math.min(this.floor, tile.bounds.lowest);
    }
    const {position} = frameState.camera;
    const sine = frameState.sunDirection.dot(position) / position.len();
    this.stretch = 1 / Math.max(sine, LOWEST_SUN);
    for (const tile of unseen) this.visit(tile, frameState);
  }

  /** It chooses tiles as the view would, so that a turn of the camera finds their meshes made. */
  private visit(tile: SurfaceTile, frameState: FrameState): void {
    const {surface} = this;
    const {terrain, streamer} = surface.parts;
    const {bounds} = tile;
    tile.visited = streamer.cache.frame;
    tile.outcome = 'culled';
    terrain.fitBounds(tile);
    const rise = bounds.reachHigh - this.floor;
    if (!(rise > 0) || !frameState.isShadowVisible(bounds.reach, rise * this.stretch)) return;

    const missing = terrain.levelsMissing(tile);
    const isUsable = missing <= MAX_LEVELS_MISSING;
    const distance = frameState.distanceTo(bounds.box);
    if (shouldRefine(tile, distance, frameState, surface.maximumError, surface)) {
      // Ancestors are mostly not loaded, so what was once on screen is looked for all the same.
      const children = tile.children ?? (isUsable ? tile.split() : []);
      for (const child of children) this.visit(child, frameState);
    } else if (isUsable) {
      const drawing = surface.prepareUnseen(tile);
      // Coarse heights fill the valleys, so they are lowered by about as much.
      const doubt = ((2 ** missing - 1) * tile.size) / TILE_RESOLUTION;
      if (drawing) this.add(tile, drawing, doubt * terrain.exaggeration);
    }
  }

  private add({bounds}: SurfaceTile, drawing: TileDrawing, sinking: number): void {
    let command = this.known.get(drawing);
    if (!command) {
      const {geometry, boundingVolume} = drawing;
      const placing = {modelMatrix: new Matrix4(), boundingVolume};
      command = new DrawCommand({
        geometry,
        material: this.material,
        castShadow: 'only',
        ...placing
      });
      this.known.set(drawing, command);
    }
    for (let i = 0; i < 3; i++) {
      command.modelMatrix[12 + i] = bounds.origin[i] - sinking * bounds.axis[i];
    }
    this.commands.push(command);
  }
}
