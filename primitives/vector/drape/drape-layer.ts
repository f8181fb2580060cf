import {toDegrees, WGS84} from 'farplane';
import type {DrawCommand, FrameState, GroundPatch, Texture} from 'farplane';
import {emptyRegion} from '../collection/extent';
import {mergeRegion} from '../trace/trace';
import {farthestOf, metresPerPixel} from '../trace/view-scale';
import {BarePatch, patchesOf} from './bare-ground';
import type {DrapeItem, DrapeKind} from './drape-item';
import {DrapeStack} from './drape-stack';
import {DrapeTile, type DrapeLook} from './drape-tile';
import {touches} from './tile-clipper';
import {TileSpace} from './tile-space';

/** As in shaders/vector/draped-lines.glsl: how much foreshortening a width in pixels makes up for. */
const MAX_FORESHORTENING = 4;
/** On a larger patch the scale varies so much that a fragment has to read far more than it shows. */
const MAX_PATCH_PIXELS = 600;
/** So that a tile lasts while the camera backs away a little. */
const HEADROOM = 1.25;
/**
 * A zoom outgrows all tiles at about the same time. After so many milliseconds in a frame, the rest
 * wait for the next, unless their scale is off by more than a factor.
 */
const REBUILD_TIME = 6;
const MAX_OUTGROWTH = 4;
/** Tiles out of view are kept for so many updates, if there are not too many. */
const KEPT_UPDATES = 240;
const KEPT_TILES = 128;

/**
 * Paints items on the ground by drawing its patches again. Each patch gets the items near it, as
 * vectors in a texture, so they are sharp at any distance and lie exactly on what is drawn.
 */
export class DrapeLayer {
  readonly kind: DrapeKind;
  private items: (DrapeItem | undefined)[] = [];
  /** How many items have each `zIndex`. */
  private readonly counts = new Map<number, number>();
  private levels: number[] | undefined;
  private readonly tiles = new Map<string, DrapeTile>();
  private readonly byPatch = new WeakMap<GroundPatch, DrapeTile>();
  private updates = 0;
  private eyeHeight = 0;
  /** Milliseconds that this update has spent on making tiles. */
  private rebuildTime = 0;

  constructor(private readonly look: DrapeLook) {
    this.kind = look.kind;
  }

  get(slot: number): DrapeItem | undefined {
    return this.items[slot];
  }

  /** Adds an item, or replaces the one in its slot. */
  set({slot, traces, zIndex, pixels, metres, isDashed}: Omit<DrapeItem, 'region'>): void {
    let region = traces[0]?.region;
    if (traces.length !== 1) {
      region = emptyRegion();
      for (const trace of traces) mergeRegion(region, trace.region);
    }
    const item = {slot, traces, region, zIndex, pixels, metres, isDashed};
    this.count(item, 1);
    this.delete(slot);
    while (this.items.length < slot) this.items.push(undefined);
    this.items[slot] = item;
  }

  delete(slot: number): void {
    const item = this.items[slot];
    if (!item) return;
    this.items[slot] = undefined;
    this.count(item, -1);
  }

  clear(): void {
    for (const key of this.tiles.keys()) this.drop(key);
    this.items = [];
    this.counts.clear();
    this.levels = undefined;
  }

  /** Appends its commands. `styles` is the table that the fragment hook reads as `items`. */
  update(
    frameState: FrameState,
    styles: Texture,
    pickable: boolean,
    commands: DrawCommand[]
  ): void {
    if (this.counts.size === 0) return;
    this.levels ??= [...this.counts.keys()];
    const stack = DrapeStack.of(frameState);
    const bands = stack.bandsOf(this, this.levels, frameState);
    const patches = patchesOf(frameState);
    this.eyeHeight = toDegrees(frameState.camera.position).height;
    this.updates++;
    const pass = {bands, items: styles, pickable, morph: frameState.morph};
    this.rebuildTime = 0;
    for (const patch of patches) {
      const tile = this.tileFor(patch, stack.serial, frameState);
      tile.lastUsed = this.updates;
      tile.draw(patch, pass, commands);
    }
    DrapeTile.tidy();
    const oldest =
      this.updates - (this.tiles.size > patches.length + KEPT_TILES ? 1 : KEPT_UPDATES);
    this.tiles.forEach((tile, key) => tile.lastUsed < oldest && this.drop(key));
  }

  private count(item: DrapeItem, change: number): void {
    const before = this.counts.get(item.zIndex) ?? 0;
    if (before + change === 0) this.counts.delete(item.zIndex);
    else this.counts.set(item.zIndex, before + change);
    if (before === 0 || before + change === 0) this.levels = undefined;
    for (const [key, {space}] of this.tiles) if (touches(item, space)) this.drop(key);
  }

  private drop(key: string): void {
    this.tiles.get(key)?.dispose();
    this.tiles.delete(key);
  }

  /** Scenes see a region at different scales, so each has tiles of its own. */
  private tileFor(patch: GroundPatch, scene: number, frameState: FrameState): DrapeTile {
    const {boundingVolume} = patch;
    const isOnMap = frameState.morph > 0;
    const near = metresPerPixel(frameState, frameState.distanceTo(boundingVolume));
    const farthest = farthestOf(boundingVolume, frameState);
    // Areas have no width, so their tiles need no margin.
    const far = this.kind === 'lines' ? metresPerPixel(frameState, farthest) : 0;
    const flat = far * this.foreshortening(boundingVolume.region[5], farthest, frameState);

    let tile = this.byPatch.get(patch);
    if (tile?.scene !== scene || tile.isDisposed) tile = this.tiles.get(keyOf(patch, scene));
    const isApt = tile?.space.serves(isOnMap, near, far, flat);
    if (!tile || (!isApt && !this.postpone(tile, near, frameState))) {
      const start = performance.now();
      const space = new TileSpace(patch.bounds, isOnMap, near, HEADROOM * far, HEADROOM * flat);
      tile?.dispose();
      tile = new DrapeTile(this.look, scene, space, this.items);
      this.tiles.set(keyOf(patch, scene), tile);
      this.rebuildTime += performance.now() - start;
    }
    this.byPatch.set(patch, tile);

    const {drawnWidth, drawnHeight} = tile.space;
    const isLarge = Math.max(drawnWidth, drawnHeight) > MAX_PATCH_PIXELS * near;
    if (isLarge && tile.cells && frameState.passes.color && patch.requestDetail()) {
      frameState.waitFor(Promise.resolve());
    }
    return tile;
  }

  /** Returns whether an outgrown tile has to do for this frame, and then asks for another. */
  private postpone({space}: DrapeTile, near: number, frameState: FrameState): boolean {
    const outgrowth = Math.max(near / space.nearPixel, space.nearPixel / near);
    const waits =
      frameState.passes.color && this.rebuildTime > REBUILD_TIME && outgrowth < MAX_OUTGROWTH;
    if (waits) frameState.waitFor(Promise.resolve());
    return waits;
  }

  /** By how much level ground at a height and a distance is foreshortened, as far as lines care. */
  private foreshortening(height: number, distance: number, frame: FrameState): number {
    if (frame.mode === '2d' && frame.morph === 1) return 1;
    if (frame.camera.orthographicHeight !== undefined) return MAX_FORESHORTENING;
    const curve = ((1 - frame.morph) * distance) / (2 * WGS84.equatorialRadius);
    const sine = (this.eyeHeight - height) / distance - curve;
    return 1 / Math.min(Math.max(sine, 1 / MAX_FORESHORTENING), 1);
  }
}

function keyOf(patch: GroundPatch, scene: number): string {
  return `${scene} ${Array.from(patch.bounds).join()} ${patch instanceof BarePatch ? 'bare' : patch.uv}`;
}
