import type {Numbers} from '../commands/numbers';
import {Horizon} from '../geo/horizon';

export const PLANE_NAMES = ['left', 'right', 'bottom', 'top', 'near', 'far'] as const;
export const PLANE_COUNT = PLANE_NAMES.length;

/** Its square still fits a float32. */
const MAX_FAR = 1e18;

/** Where a view looks from, and through what lens. A `Camera` is one. */
export interface Viewpoint {
  readonly position: Numbers;
  readonly direction: Numbers;
  readonly up: Numbers;
  readonly right: Numbers;
  readonly fovy: number;
  readonly near: number;
  readonly far: number;
  readonly orthographicHeight?: number | undefined;
  /** In 2D, the distance that all things count as being at. */
  readonly planDistance?: number | undefined;
}

/** A part of the picture, in pixels from its top left. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A camera as it was for one frame, with the planes and the horizon that cull for it. */
export class View {
  readonly eye = new Float64Array(3);
  readonly forward = new Float64Array(3);
  readonly up = new Float64Array(3);
  readonly right = new Float64Array(3);
  /** Unit normal (3) and offset for each plane, in world space. Normals point inwards. */
  readonly planes = new Float64Array(4 * PLANE_COUNT);
  readonly horizon = new Horizon();
  orthographic = false;
  /** 0 unless the view is 2D. */
  planDistance = 0;
  /** Half the picture's height in metres: at a depth of one metre, unless orthographic. */
  halfHeight = 1;
  near = 0.1;
  far = 1;
  /** The next `set` brings `far` in to this, if the camera's is farther. */
  farLimit = Infinity;
  /** Sizes and levels of detail are judged as if things were this many times as large. */
  detail = 1;
  /** CSS pixels. */
  width = 1;
  height = 1;
  /** Goes up whenever anything above changes. */
  version = 0;
  private minimumHeight: number | undefined;

  get halfWidth(): number {
    return (this.halfHeight * this.width) / this.height;
  }

  /** Pixels to a metre: at a distance of one metre, unless orthographic. */
  get pixelScale(): number {
    return this.height / (2 * this.halfHeight);
  }

  matches(viewpoint: Viewpoint, width: number, height: number): boolean {
    return (
      isSame(this.eye, viewpoint.position) &&
      isSame(this.forward, viewpoint.direction) &&
      isSame(this.up, viewpoint.up) &&
      this.orthographic === (viewpoint.orthographicHeight !== undefined) &&
      this.halfHeight === halfHeightOf(viewpoint) &&
      this.near === viewpoint.near &&
      this.far === this.farOf(viewpoint) &&
      this.width === (width || 1) &&
      this.height === (height || 1)
    );
  }

  set(viewpoint: Viewpoint, width: number, height: number): void {
    // A hidden canvas has no size, and rays still need a frame.
    width ||= 1;
    height ||= 1;
    if (this.matches(viewpoint, width, height)) return;
    this.eye.set(viewpoint.position);
    this.forward.set(viewpoint.direction);
    this.up.set(viewpoint.up);
    this.right.set(viewpoint.right);
    this.orthographic = viewpoint.orthographicHeight !== undefined;
    this.planDistance = viewpoint.planDistance ?? 0;
    this.halfHeight = halfHeightOf(viewpoint);
    this.near = viewpoint.near;
    this.far = this.farOf(viewpoint);
    this.width = width;
    this.height = height;
    this.writePlanes({x: 0, y: 0, width, height}, this.planes);
    this.horizon.set(this.eye, this.minimumHeight);
    this.version++;
  }

  /** Sets the lowest height of the Earth that hides things, or that there is none. */
  setHorizon(minimumHeight: number | undefined): void {
    if (this.orthographic) minimumHeight = undefined;
    if (minimumHeight === this.minimumHeight) return;
    this.minimumHeight = minimumHeight;
    this.horizon.set(this.eye, minimumHeight);
    this.version++;
  }

  /** Where a world position is in the picture, unless it is behind the eye. */
  project(position: Numbers): [number, number] | undefined {
    const x = position[0] - this.eye[0];
    const y = position[1] - this.eye[1];
    const z = position[2] - this.eye[2];
    const along = (axis: Float64Array): number => axis[0] * x + axis[1] * y + axis[2] * z;
    const depth = along(this.forward);
    if (!(depth > 0)) return undefined;
    const scale = this.orthographic ? this.pixelScale : this.pixelScale / depth;
    return [this.width / 2 + along(this.right) * scale, this.height / 2 - along(this.up) * scale];
  }

  /** Writes the planes of the off-centre frustum through a part of the picture. */
  writePlanes({x, y, width, height}: Rectangle, planes: Float64Array): void {
    const metres = 1 / this.pixelScale;
    const left = x * metres - this.halfWidth;
    const top = this.halfHeight - y * metres;
    this.writeSide(planes, 0, this.right, 1, left);
    this.writeSide(planes, 1, this.right, -1, left + width * metres);
    this.writeSide(planes, 2, this.up, 1, top - height * metres);
    this.writeSide(planes, 3, this.up, -1, top);
    this.writePlane(planes, 4, this.forward, 1, 0, -this.near);
    this.writePlane(planes, 5, this.forward, -1, 0, this.far);
  }

  private farOf({near, far}: Viewpoint): number {
    return Math.min(far, Math.max(this.farLimit, 2 * near), MAX_FAR);
  }

  private writeSide(
    planes: Float64Array,
    index: number,
    axis: Float64Array,
    sign: number,
    edge: number
  ): void {
    if (this.orthographic) {
      this.writePlane(planes, index, axis, sign, 0, -sign * edge);
    } else {
      const scale = sign / Math.hypot(1, edge);
      this.writePlane(planes, index, axis, scale, -edge * scale, 0);
    }
  }

  private writePlane(
    planes: Float64Array,
    index: number,
    axis: Float64Array,
    alongAxis: number,
    alongForward: number,
    eyeDistance: number
  ): void {
    let offset = eyeDistance;
    for (let i = 0; i < 3; i++) {
      const normal = axis[i] * alongAxis + this.forward[i] * alongForward;
      planes[index * 4 + i] = normal;
      offset -= normal * this.eye[i];
    }
    planes[index * 4 + 3] = offset;
  }
}

function isSame(a: Numbers, b: Numbers): boolean {
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

function halfHeightOf({orthographicHeight, fovy}: Viewpoint): number {
  return orthographicHeight === undefined
    ? Math.tan((fovy * Math.PI) / 360)
    : orthographicHeight / 2;
}
