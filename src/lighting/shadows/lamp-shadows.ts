import {Matrix4, Vector3} from '@math.gl/core';
import {squaredDistance, type Numbers} from '../../commands/numbers';
import type {Chart} from '../../geo/chart';
import {DEGREE} from '../../geo/coordinates';
import {isNearCentre} from '../../geo/region';
import {planeOutsideSphere} from '../../visibility/cull-spheres';
import type {View} from '../../visibility/view';
import {LightAxes, MARGIN, NEAR_SHARE} from './shadow-map';
import type {LightShadow} from './shadow-settings';
import {ShadowSource} from './shadow-source';

/** A point or spot light. */
export interface Lamp {
  readonly position: Numbers;
  readonly intensity: number;
  readonly range: number;
  readonly direction?: Numbers;
  /** Degrees from the axis to the edge. */
  readonly angle?: number;
  readonly shadow: LightShadow;
}

/** Degrees from its axis beyond which one map would spend nearly all its texels on a cone's rim. */
const WIDEST_SPOT = 70;
/** A lamp must be this much more important than one that has a shadow to take it over. */
const INCUMBENCY = 1.3;

/** In the order in which shaders/shadows/shadows.glsl numbers them. */
const FACES = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1]
];

const sphere = new Float64Array(4);
const motion = /* @__PURE__ */ new Matrix4();
const axes = /* @__PURE__ */ new LightAxes();

/** One map for a spot light, and six for a point light or a very wide spot. */
export class LampShadows extends ShadowSource {
  /** About the light that it sends to the camera. */
  importance = 0;
  /** Whether it lights anything in view. */
  isInView = false;
  /** The last plan that had it. */
  lastPlan = 0;
  private readonly position = new Vector3();
  private readonly direction = new Vector3();
  private chart: Chart | undefined;
  private aimedOn: Chart | undefined;

  constructor(readonly lamp: Lamp) {
    super(lamp.shadow);
  }

  get faceCount(): number {
    return (this.lamp.angle ?? 180) > WIDEST_SPOT ? FACES.length : 1;
  }

  /** Finds where it is drawn, and how much it matters to a camera. */
  weigh(camera: View, chart: Chart | undefined): void {
    const {lamp, position, direction} = this;
    position.copy(lamp.position as number[]);
    direction.copy((lamp.direction ?? FACES[0]) as number[]);
    this.chart = chart;
    if (chart && !isNearCentre(position)) {
      chart.writeMotion(position, motion);
      position.transform(motion);
      direction.transformAsVector(motion);
    }
    sphere.set(position);
    sphere[3] = lamp.range;
    const shines = lamp.intensity > 0 && lamp.range > 0 && lamp.range < Infinity;
    this.isInView = shines && planeOutsideSphere(sphere, 0, camera.planes) < 0;
    const favour = this.maps.length > 0 ? INCUMBENCY : 1;
    this.importance = shines
      ? (favour * lamp.intensity) / (1 + squaredDistance(position, camera.eye))
      : 0;
  }

  /** Each face sees a little more than it serves, so that the filter crosses no seam. */
  aim(): void {
    const {maps, position} = this;
    const {range, angle = 180} = this.lamp;
    const {size} = maps[0];
    this.isAimed = !this.isFrozen(size) || this.chart !== this.aimedOn;
    this.aimedOn = this.chart;
    if (!this.isAimed) return;
    const isCube = maps.length > 1;
    const served = isCube ? 1 : Math.tan(Math.max(angle, 0.01) * DEGREE);
    const fovy = (2 * Math.atan((served * size) / (size - 2 * MARGIN))) / DEGREE;
    const lens = {...axes, position, fovy, near: NEAR_SHARE * range, far: range};
    maps.forEach(({view}, face) => {
      axes.aim(isCube ? FACES[face] : this.direction);
      view.set(lens, size, size);
    });
  }
}
