import {distanceToBox, isBox, transformBox, writeBox} from '../../visibility/bounds';
import {BACKDROP, BUNDLE, HAS_INSTANCES, OVERLAY, UNSHADOWED} from '../../visibility/flags';
import type {View} from '../../visibility/view';
import type {VisibleItems} from '../../visibility/visible-items';
import type {VisibleSet} from '../../visibility/visible-set';

/** A sphere that is smaller than this share of its distance is tight enough. */
const SMALL_SHARE = 0.1;
/** From inside a box, its content is taken to be this share of its radius away. */
const INSIDE_SHARE = 0.01;

const box = new Float64Array(12);
const matrix = new Float64Array(16);
/** A face gains at most one corner from each plane. */
const polygons = [new Float64Array(3 * 9), new Float64Array(3 * 9)];
const FACE_CORNERS = [-1, -1, 1, -1, 1, 1, -1, 1];
/** The nearest and the farthest of one item. */
const span = new Float64Array(2);

/**
 * How near and how far the things in a view lie that can show a shadow: in distance from the eye
 * or, for an orthographic view, in depth. The bounds of ground reach far beyond what is seen of it,
 * so large boxes are cut to the view.
 */
export class ReceiverRange {
  near = Infinity;
  far = -Infinity;
  /** Where detail starts to be needed. It lies beyond `near` if the eye is inside large bounds. */
  focus = Infinity;

  /** `height` is the eye's above the ground, or 0 if that is not known. */
  measure({view, items, order, orderCount}: VisibleSet, height: number): void {
    const {flags, depths, spheres} = items;
    const {eye, orthographic} = view;
    const cornerStretch = orthographic ? 1 : Math.hypot(1, view.halfWidth, view.halfHeight);
    let near = Infinity;
    let far = -Infinity;
    let focus = Infinity;
    for (let i = 0; i < orderCount; i++) {
      const item = order[i];
      span[0] = depths[item * 3 + 1];
      span[1] = depths[item * 3 + 2] * cornerStretch;
      if (span[0] >= focus && span[1] <= far) continue;
      if (!isReceiver(items, item)) continue;

      const radius = spheres[item * 4 + 3];
      if (!(flags[item] & BUNDLE)) {
        const x = spheres[item * 4] - eye[0];
        const y = spheres[item * 4 + 1] - eye[1];
        const z = spheres[item * 4 + 2] - eye[2];
        const distance = Math.sqrt(x * x + y * y + z * z);
        if (!orthographic) span[1] = Math.min(span[1], distance + radius);
        const isLoose = radius > SMALL_SHARE * (orthographic ? view.halfHeight : distance);
        if (isLoose && radius < Infinity && writeItemBox(items, item)) cutBox(view);
      }
      near = Math.min(near, span[0]);
      far = Math.max(far, span[1]);
      const isAround = span[0] <= view.near;
      focus = Math.min(focus, isAround ? Math.min(INSIDE_SHARE * radius, height) : span[0]);
    }
    this.near = Math.max(near, view.near);
    this.far = Math.min(far, view.far * cornerStretch);
    this.focus = Math.max(focus, this.near);
  }
}

/** Whether a shadow can show on an item. */
export function isReceiver({flags, materials}: VisibleItems, item: number): boolean {
  if (flags[item] & (OVERLAY | BACKDROP | UNSHADOWED)) return false;
  return materials[item].lit || materials[item].shadowStrength > 0;
}

/** Returns false for an item that has nothing tighter than its sphere. */
function writeItemBox(items: VisibleItems, item: number): boolean {
  const {placement} = items.spaceOf(item);
  const command = placement ? items.commandOf(item) : items.list.commands[items.members[item]];
  const {boundingVolume} = command;
  if (isBox(boundingVolume)) {
    writeBox(boundingVolume, box);
    if (placement) transformBox(box, placement.matrix);
    return true;
  }
  if (boundingVolume || items.flags[item] & HAS_INSTANCES) return false;
  const {bounds} = command.geometry;
  box.fill(0);
  for (let i = 0; i < 3; i++) {
    box[i] = bounds[i];
    box[3 + 4 * i] = bounds[3 + i];
  }
  items.writeMatrix(item, matrix);
  transformBox(box, matrix);
  return true;
}

/** Makes `span` that of the part of `box` that is in view. */
function cutBox({eye, forward, planes, orthographic, near}: View): void {
  span[0] = Infinity;
  span[1] = -Infinity;
  for (let face = 0; face < 6; face++) {
    writeFace(face, polygons[1]);
    let count = 4;
    for (let plane = 0; plane < 5; plane++) {
      count = cutPolygon(polygons[1 - (plane & 1)], count, planes, plane, polygons[plane & 1]);
    }
    for (let at = 0; at < 3 * count; at += 3) {
      const x = polygons[0][at] - eye[0];
      const y = polygons[0][at + 1] - eye[1];
      const z = polygons[0][at + 2] - eye[2];
      const depth = x * forward[0] + y * forward[1] + z * forward[2];
      span[0] = Math.min(span[0], depth);
      span[1] = Math.max(span[1], orthographic ? depth : Math.sqrt(x * x + y * y + z * z));
    }
  }
  if (distanceToBox(box, eye) <= 2 * near) span[0] = near;
}

function writeFace(face: number, polygon: Float64Array): void {
  const across = 3 + 3 * (face % 3);
  const u = 3 + 3 * ((face + 1) % 3);
  const v = 3 + 3 * ((face + 2) % 3);
  for (let corner = 0; corner < 4; corner++) {
    for (let i = 0; i < 3; i++) {
      const inPlane =
        FACE_CORNERS[2 * corner] * box[u + i] + FACE_CORNERS[2 * corner + 1] * box[v + i];
      polygon[3 * corner + i] = box[i] + (face < 3 ? 1 : -1) * box[across + i] + inPlane;
    }
  }
}

/** Keeps what is inside one plane, and returns the number of corners left. */
function cutPolygon(
  from: Float64Array,
  count: number,
  planes: Float64Array,
  plane: number,
  to: Float64Array
): number {
  let kept = 0;
  for (let corner = 0; corner < count; corner++) {
    const a = 3 * corner;
    const b = 3 * ((corner + 1) % count);
    let heightA = planes[plane * 4 + 3];
    let heightB = heightA;
    for (let i = 0; i < 3; i++) {
      heightA += planes[plane * 4 + i] * from[a + i];
      heightB += planes[plane * 4 + i] * from[b + i];
    }
    for (let i = 0; i < 3 && heightA >= 0; i++) to[kept++] = from[a + i];
    if (heightA >= 0 === heightB >= 0) continue;
    const share = heightA / (heightA - heightB);
    for (let i = 0; i < 3; i++) to[kept++] = from[a + i] + share * (from[b + i] - from[a + i]);
  }
  return Math.min(kept, to.length) / 3;
}
