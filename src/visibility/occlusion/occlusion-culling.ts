import {withCapacity} from '../../commands/numbers';
import {checkInteger, checkNumber, checkOptions, type OptionKinds} from '../../commands/options';
import {HAS_INSTANCES, MIRRORED} from '../flags';
import {kernelsFor} from '../kernels/load-kernels';
import {SIDE, type Rasterizer} from '../kernels/rasterizer';
import {ScalarRasterizer} from '../kernels/scalar-rasterizer';
import {RadixSorter} from '../radix-sort';
import type {DrawableTest} from '../occlusion';
import type {View} from '../view';
import type {VisibilitySettings} from '../visibility-settings';
import type {VisibleItems} from '../visible-items';
import {Footprint} from './footprint';
import {occluderMeshOf} from './occluder-mesh';
import {BOUNDED, CAN_BE_HIDDEN, HIDES, INTERFERES, Roles} from './roles';

export interface OcclusionCullingOptions {
  /** Cells along the longer side of the depth buffer, from 16 to 2,048. Default 256. */
  resolution?: number;
  /** The diameter on screen, in CSS pixels, from which a command is an occluder. Default 32. */
  occluderSize?: number;
  /** How many triangles a frame rasterises, nearest occluders first. Default 20,000. */
  triangleBudget?: number;
}

const OPTIONS: OptionKinds<OcclusionCullingOptions> = {
  resolution: 'other',
  occluderSize: 'other',
  triangleBudget: 'other'
};

/** The depth buffer of a frame. */
export interface OcclusionBuffer {
  width: number;
  height: number;
  /** Row by row from the top: the eye depth in metres behind which all is hidden, or Infinity. */
  depths: Float32Array;
  /** How many commands were drawn into it, and how many triangles they have. */
  occluders: number;
  triangles: number;
}

/** With fewer commands in view, the kernel saves less than it costs to load. */
const KERNEL_ITEMS = 1000;
/** No occluder takes more of the budget, or one detailed model would crowd out all the walls. */
const MAX_BUDGET_SHARE = 0.25;

/**
 * Leaves out commands that opaque ones hide, in perspective views. It never changes the picture.
 * @example scene.visibility.occlusion = new OcclusionCulling();
 */
export class OcclusionCulling {
  /** Cells along the longer side of the depth buffer. */
  readonly resolution: number;
  /** The diameter on screen, in CSS pixels, from which a command is an occluder. */
  readonly occluderSize: number;
  /** How many triangles a frame rasterises. */
  readonly triangleBudget: number;
  /** @internal Its settings are fixed. */
  readonly version = 0;

  private cells = new Float32Array(0);
  private readonly drawn = {width: 0, height: 0, occluders: 0, triangles: 0};
  private candidates = new Uint32Array(0);
  private depthKeys = new Uint32Array(0);
  private readonly roles = new Roles();
  private readonly footprint = new Footprint();
  private readonly sorter = new RadixSorter();
  private readonly twin = new ScalarRasterizer();

  constructor(options: OcclusionCullingOptions = {}) {
    checkOptions('OcclusionCulling', options, OPTIONS);
    const {resolution = 256, occluderSize = 32, triangleBudget = 20_000} = options;
    this.resolution = checkInteger('OcclusionCulling: `resolution`', resolution, 16, 2048);
    this.occluderSize = checkNumber('OcclusionCulling: `occluderSize`', occluderSize, 0);
    this.triangleBudget = checkNumber('OcclusionCulling: `triangleBudget`', triangleBudget, 0);
  }

  /** A copy of the depth buffer that it last drew. Its size is 0 before the first frame. */
  readBuffer(): OcclusionBuffer {
    return {...this.drawn, depths: this.cells.map((inverse) => 1 / inverse)};
  }

  /** @internal */
  cull(items: VisibleItems, view: View, isDrawable: DrawableTest, settings: VisibilitySettings) {
    const {drawn} = this;
    const scale = this.resolution / Math.max(view.width, view.height);
    const width = (drawn.width = Math.max(1, Math.round(view.width * scale)));
    const height = (drawn.height = Math.max(1, Math.round(view.height * scale)));
    if (this.cells.length !== width * height) this.cells = new Float32Array(width * height);
    this.footprint.begin(items, view, width, height, settings.farToNearRatio);
    this.roles.assign(items);
    const rasterizer = kernelsFor(settings.kernels, items.count >= KERNEL_ITEMS) ?? this.twin;

    // Depth is cleared between layers. The first comes last, and so stays for `readBuffer`.
    for (let layer = items.list.clears.length; layer >= 0; layer--) {
      drawn.occluders = drawn.triangles = 0;
      rasterizer.begin(width, height);
      const count = this.chooseOccluders(items, view, layer);
      this.drawOccluders(items, count, rasterizer, isDrawable);
      this.cells.set(rasterizer.cells);
      if (drawn.occluders === 0) continue;
      this.clearInterference(items, layer);
      this.markHidden(items, layer);
    }
  }

  /** Lists the candidates from near to far, and returns how many there are. */
  private chooseOccluders(items: VisibleItems, view: View, layer: number): number {
    const {spheres, depths, layers} = items;
    const {bits} = this.roles;
    const candidates = (this.candidates = withCapacity(this.candidates, items.count));
    const keys = (this.depthKeys = withCapacity(this.depthKeys, items.count));
    const radiusPerMetre = this.occluderSize / (2 * view.pixelScale);
    let count = 0;
    for (let item = 0; item < items.count; item++) {
      if (spheres[item * 4 + 3] < radiusPerMetre * depths[item * 3]) continue;
      if (!(bits[item] & HIDES) || layers[item] !== layer) continue;
      keys[item] = 256 * Math.log2(Math.max(1, depths[item * 3 + 1] / view.near));
      candidates[count++] = item;
    }
    this.sorter.sort(candidates, count, keys);
    return count;
  }

  private drawOccluders(
    items: VisibleItems,
    count: number,
    rasterizer: Rasterizer,
    isDrawable: DrawableTest
  ): void {
    const {footprint, drawn, triangleBudget} = this;
    for (let i = 0; i < count; i++) {
      const item = this.candidates[i];
      const geometry = items.geometries[item];
      const material = items.materials[item];
      const {indexCount, topology} = geometry;
      const triangles = topology === 'triangle-list' ? indexCount / 3 : indexCount - 2;
      const allowed = Math.min(triangleBudget - drawn.triangles, triangleBudget * MAX_BUDGET_SHARE);
      if (triangles > allowed) continue;
      footprint.ofBox(item);
      if (footprint.isHidden(rasterizer.cells) || !isDrawable(material, geometry)) continue;

      const mesh = occluderMeshOf(geometry);
      const front = items.flags[item] & MIRRORED ? -1 : 1;
      footprint.setup[SIDE] = material.backSide ? -front : front;
      rasterizer.draw(mesh, footprint.setup);
      if (material.doubleSided) {
        footprint.setup[SIDE] *= -1;
        rasterizer.draw(mesh, footprint.setup);
      }
      drawn.occluders++;
      drawn.triangles += triangles;
    }
  }

  private clearInterference({count, layers}: VisibleItems, layer: number): void {
    const {footprint} = this;
    const {bits} = this.roles;
    for (let item = 0; item < count; item++) {
      if (!(bits[item] & INTERFERES) || layers[item] !== layer) continue;
      if (bits[item] & BOUNDED) footprint.ofSphere(item);
      else footprint.ofEverything();
      footprint.clear(this.cells);
    }
  }

  private markHidden({count, layers, flags, occluded}: VisibleItems, layer: number): void {
    const {footprint, cells} = this;
    const {bits} = this.roles;
    for (let item = 0; item < count; item++) {
      if (!(bits[item] & CAN_BE_HIDDEN) || layers[item] !== layer) continue;
      footprint.ofSphere(item);
      if (footprint.isHidden(cells)) {
        occluded[item] = 1;
      } else if (footprint.right - footprint.left > 1 && !(flags[item] & HAS_INSTANCES)) {
        // A box is tighter, but reading its matrix pays only for what spans a few cells.
        footprint.ofBox(item);
        occluded[item] = +footprint.isHidden(cells);
      }
    }
  }
}
