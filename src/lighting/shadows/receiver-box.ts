import {Vector3} from '@math.gl/core';
import type {Numbers} from '../../commands/numbers';
import {copySphere, transformSphere} from '../../visibility/bounds';
import type {Bvh} from '../../visibility/bvh';
import {BUNDLE} from '../../visibility/flags';
import type {View} from '../../visibility/view';
import type {VisibleSet} from '../../visibility/visible-set';
import {isReceiver} from './receiver-range';
import {ENDLESS, LightAxes} from './shadow-map';

const sun = /* @__PURE__ */ new LightAxes();
const corner = /* @__PURE__ */ new Vector3();
const sphere = new Float64Array(4);
/** The three axes of the box; the last points away from the sun. */
const axes = new Float64Array(9);
/** The lowest (3) and highest (3) place along them. */
const receivers = new Float64Array(6);
const frustum = new Float64Array(6);

/** What the box is laid around. */
export interface ReceiverBoxOptions {
  readonly toSun: Numbers;
  /** The depths between which the view has shadows. */
  readonly near: number;
  readonly far: number;
  /** Metres that the filter looks aside. */
  readonly margin: number;
}

/**
 * Writes the planes of a box around the receivers in a view, open towards the sun. What lies outside
 * it shades nothing in that view. One axis is level, as a low sun sees the ground as a level strip.
 */
export function writeReceiverBox(
  visible: VisibleSet,
  {toSun, near, far, margin}: ReceiverBoxOptions,
  planes: Float64Array
): void {
  sun.aim(toSun, -1, visible.view.eye);
  axes.set(sun.right);
  axes.set(sun.up, 3);
  axes.set(sun.direction, 6);
  measureReceivers(visible);
  measureFrustum(visible.view, near, far);
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < 3; i++) {
      planes[8 * axis + i] = axes[3 * axis + i];
      planes[8 * axis + 4 + i] = -axes[3 * axis + i];
    }
    planes[8 * axis + 3] = axis < 2 ? margin - Math.max(receivers[axis], frustum[axis]) : ENDLESS;
    planes[8 * axis + 7] = margin + Math.min(receivers[3 + axis], frustum[3 + axis]);
  }
}

function measureReceivers({items, order, orderCount}: VisibleSet): void {
  const {slots, starts, drawnEnds} = items.bundles;
  receivers.fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let i = 0; i < orderCount; i++) {
    const item = order[i];
    if (!isReceiver(items, item)) continue;
    const placement = items.flags[item] & BUNDLE ? items.spaceOf(item).placement : undefined;
    if (!placement) include(items.spheres, item, receivers);
    for (let at = starts[item]; placement && at < drawnEnds[item]; at++) {
      copySphere((placement.index.bvh as Bvh).spheres, slots[at], sphere, 0);
      if (!placement.isIdentity) transformSphere(sphere, placement.matrix, sphere, 0);
      include(sphere, 0, receivers);
    }
  }
}

function measureFrustum(view: View, near: number, far: number): void {
  frustum.fill(Infinity, 0, 3).fill(-Infinity, 3);
  sphere[3] = 0;
  for (let index = 0; index < 8; index++) {
    const depth = index & 4 ? far : near;
    const scale = view.orthographic ? 1 : depth;
    corner.copy(view.eye).addScaledVector(view.forward, depth);
    corner.addScaledVector(view.right, (index & 1 ? scale : -scale) * view.halfWidth);
    corner.addScaledVector(view.up, (index & 2 ? scale : -scale) * view.halfHeight);
    sphere.set(corner);
    include(sphere, 0, frustum);
  }
}

function include(spheres: Float64Array, index: number, extent: Float64Array): void {
  const at = 4 * index;
  const radius = spheres[at + 3];
  for (let axis = 0; axis < 3; axis++) {
    const place =
      axes[3 * axis] * spheres[at] +
      axes[3 * axis + 1] * spheres[at + 1] +
      axes[3 * axis + 2] * spheres[at + 2];
    if (place - radius < extent[axis]) extent[axis] = place - radius;
    if (place + radius > extent[3 + axis]) extent[3 + axis] = place + radius;
  }
}
