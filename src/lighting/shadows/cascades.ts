import {Vector3} from '@math.gl/core';
import type {Numbers} from '../../commands/numbers';
import type {Chart} from '../../geo/chart';
import type {View} from '../../visibility/view';
import type {CascadeSplits} from './cascade-splits';
import {ENDLESS, LightAxes, MARGIN, SUNWARD_REACH, type ShadowMap} from './shadow-map';
import {MAX_CASCADES} from './shadow-settings';

/** A cascade has all the say within this share of its radius, and gives way to the next beyond. */
export const CASCADE_CORE = 0.9;
/** A map moves in steps of its side over this, so most frames of a slow camera redraw none. */
const STEPS = 32;
/** Texels come in this many sizes for each doubling, so a new split often leaves them as they are. */
const SIZES_AN_OCTAVE = 4;

const away = new Vector3();

/**
 * Aims the sun's maps. Each lies on a grid of its own texels that is fixed in the world, in float64,
 * so a shadow is drawn into the same texels wherever the camera is.
 */
export class Cascades {
  /** The part of the world that each serves: centre and radius. */
  readonly spheres = new Float64Array(4 * MAX_CASCADES);
  /** The camera's position, and the distance from it at which shadows end. */
  readonly reach = new Float64Array(4);
  private readonly axes = new LightAxes();
  private readonly toSun = new Vector3();
  /** A point of each grid. */
  private readonly anchors = Array.from({length: MAX_CASCADES}, () => new Vector3());
  private readonly centres = this.anchors.map(() => new Vector3());
  private readonly lens;
  private chart: Chart | undefined;

  constructor() {
    const lens = {fovy: 0, near: 0, far: 0, orthographicHeight: 0};
    this.lens = {...lens, ...this.axes, position: this.centres[0]};
  }

  /**
   * Call it before `aim`. Returns whether the grids have turned: about their own centres, as one that
   * turned about a far point would race over the ground.
   */
  follow(toSun: Numbers, chart: Chart | undefined): boolean {
    if (this.toSun.exactEquals(toSun as number[]) && chart === this.chart) return false;
    this.toSun.copy(toSun as number[]);
    this.axes.aim(toSun, -1);
    this.centres.forEach((centre, index) => {
      // The map is laid anew under a camera that moves, and the grid goes with it.
      if (chart && this.chart) centre.copy(chart.frameAt(this.chart.placeOf(centre)).origin);
      this.anchors[index].copy(centre);
    });
    this.chart = chart;
    return true;
  }

  /** Lays each map around its part of a camera's view. */
  aim(maps: readonly ShadowMap[], camera: View, splits: CascadeSplits, distance: number): void {
    const {spheres, lens, axes} = this;
    this.reach.set(camera.eye);
    this.reach[3] = camera.orthographic ? ENDLESS : Math.min(distance, ENDLESS);
    for (let index = 0; index < maps.length; index++) {
      const {view, size} = maps[index];
      const usable = size / 2 - size / STEPS / 2 - MARGIN;
      const needed = splits.radii[index] / CASCADE_CORE / usable;
      const texel = 2 ** (Math.ceil(Math.log2(needed) * SIZES_AN_OCTAVE) / SIZES_AN_OCTAVE);
      for (let i = 0; i < 3; i++) {
        spheres[index * 4 + i] = camera.eye[i] + splits.aheads[index] * camera.forward[i];
        away[i] = spheres[index * 4 + i] - this.anchors[index][i];
      }
      spheres[index * 4 + 3] = usable * texel;

      const step = (size / STEPS) * texel;
      lens.position = this.centres[index].copy(this.anchors[index]);
      for (const axis of [axes.right, axes.up, axes.direction]) {
        lens.position.addScaledVector(axis, Math.round(away.dot(axis) / step) * step);
      }
      lens.orthographicHeight = size * texel;
      lens.far = (size * texel) / 2;
      lens.near = -SUNWARD_REACH * lens.far;
      view.set(lens, size, size);
      view.planes[4 * 4 + 3] = ENDLESS;
    }
  }
}
