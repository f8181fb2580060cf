import type {Slice} from '../visibility/draw-queue';
import type {View} from '../visibility/view';
import type {Backend} from './backend';
import {FRAME_BLOCK, type FrameField} from './frame-block';
import {MapUniforms} from './map-uniforms';
import {UniformBlock} from './uniform-block';

/** Opaque draws reach slightly past the seam to hide cracks; translucent ones keep to their own. */
const SEAM_OVERLAP = 0.99;
const UNBOUNDED = 3e38;
const SCREEN_ORIGIN = new Float64Array(3);

/** Where the whole picture lies on a target, in device pixels from its bottom left. */
export interface Framing {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Fills the `frame` block. Stages set light and time on `values`; `apply` adds the projection. */
export class FrameUniforms {
  readonly values: Record<FrameField, Float32Array>;
  readonly map = new MapUniforms();
  /** What positions are relative to in the slice last applied. */
  eye: Float64Array = SCREEN_ORIGIN;
  private readonly block: UniformBlock<FrameField>;

  constructor(private readonly backend: Backend) {
    this.block = new UniformBlock(backend, FRAME_BLOCK);
    this.values = this.block.values;
  }

  /** Sets the viewport and the projection. `framing` may lie between pixels. */
  apply(view: View, slice: Slice, framing: Framing): void {
    const {values} = this;
    values.eye.set(view.eye);
    values.right.set(view.right);
    values.up.set(view.up);
    values.viewport[0] = view.width;
    values.viewport[1] = view.height;
    values.halfSize[0] = view.halfWidth;
    values.halfSize[1] = view.halfHeight;
    values.viewportOrigin[0] = framing.x;
    values.viewportOrigin[1] = framing.y;
    values.pixelRatio[0] = framing.height / view.height;
    if (slice.kind === 'overlay') this.projectScreen(view);
    else this.projectWorld(view, slice);

    // The viewport takes whole pixels and the projection the rest. A half goes the way that keeps
    // a sample on the picture's top or left edge inside the viewport.
    const x = Math.ceil(framing.x - 0.5);
    const y = Math.floor(framing.y + 0.5);
    const m = values.clipFromEye;
    for (let at = 0; at < 16; at += 4) {
      m[at] += (m[at + 3] * 2 * (framing.x - x)) / framing.width;
      m[at + 1] += (m[at + 3] * 2 * (framing.y - y)) / framing.height;
    }
    this.backend.gl.viewport(x, y, framing.width, framing.height);
    this.block.upload();
  }

  destroy(): void {
    this.block.destroy();
  }

  private projectScreen({width, height}: View): void {
    const {clipFromEye, forward, orthographic, depthMap, unsplitDepthMap, depthRange} = this.values;
    this.eye = SCREEN_ORIGIN;
    clipFromEye.fill(0);
    clipFromEye[0] = 2 / width;
    clipFromEye[5] = -2 / height;
    clipFromEye[12] = -1;
    clipFromEye[13] = clipFromEye[15] = orthographic[0] = 1;
    forward.fill(0)[2] = -1;
    depthMap.fill(0);
    unsplitDepthMap.fill(0);
    depthRange.fill(UNBOUNDED)[0] = -UNBOUNDED;
  }

  /** The matrix gives x, y and w. Clip z is `depth * map[0] + map[1]`, for the least rounding. */
  private projectWorld(view: View, slice: Slice): void {
    const {clipFromEye, forward, depthMap, unsplitDepthMap, depthRange} = this.values;
    const {orthographic} = view;
    this.eye = view.eye;
    forward.set(view.forward);
    this.values.orthographic[0] = +orthographic;
    clipFromEye.fill(0)[15] = +orthographic;
    for (let i = 0; i < 3; i++) {
      clipFromEye[i * 4] = view.right[i] / view.halfWidth;
      clipFromEye[i * 4 + 1] = view.up[i] / view.halfHeight;
      clipFromEye[i * 4 + 3] = orthographic ? 0 : view.forward[i];
    }

    // This one clips at the camera's near plane and nowhere else.
    unsplitDepthMap[0] = orthographic ? 0 : 0.5;
    unsplitDepthMap[1] = orthographic ? 0 : -1.5 * view.near;
    if (slice.kind === 'backdrop') {
      depthMap.set(unsplitDepthMap);
      depthRange.fill(UNBOUNDED)[0] = -UNBOUNDED;
      return;
    }
    const {far} = slice;
    const near = Math.max(view.near, slice.near * SEAM_OVERLAP);
    depthMap[0] = (orthographic ? 2 : far + near) / (far - near);
    depthMap[1] = -(orthographic ? far + near : 2 * far * near) / (far - near);
    depthRange[0] = !slice.isNearest ? slice.near : orthographic ? view.near : -UNBOUNDED;
    depthRange[1] = slice.isFarthest ? view.far : far;
  }
}
