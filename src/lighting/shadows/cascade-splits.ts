import type {View} from '../../visibility/view';
import type {ReceiverRange} from './receiver-range';
import {MAX_CASCADES} from './shadow-settings';

/** A new range reaches this far beyond what is needed, and is kept until it has that much to spare. */
const PADDING = 0.15;
const SLACK = 0.6;
/** One more cascade must make the first one this much smaller. */
const LEAST_GAIN = 0.8;
/** Nothing nearer than this many metres draws detail to itself, unless the scene is that small. */
const LEAST_FOCUS = 1;

/** Metres at which shadows end, for an eye this high: 1.2 km in the street, 21 km from 1 km up. */
export function shadowDistanceAt(height: number): number {
  return 500 + 500 * Math.sqrt(height) + 5 * height;
}

/**
 * Divides a view into shells around the eye, and bounds each by a sphere. A sphere does not change
 * its size as the camera turns, and the shells are kept for as long as they fit, so texels keep theirs.
 */
export class CascadeSplits {
  count = 0;
  /** For each: how far ahead of the eye its centre lies, and its radius. */
  readonly aheads = new Float64Array(MAX_CASCADES);
  readonly radii = new Float64Array(MAX_CASCADES);
  private near = NaN;
  private focus = NaN;
  private far = NaN;

  /** `distance` counts from the eye or, in an orthographic view, from the nearest receiver. */
  fit(view: View, range: ReceiverRange, distance: number, most: number): void {
    const far = Math.min(range.far, distance + (view.orthographic ? range.near : 0));
    this.count = 0;
    // Rounding can turn the range of a wall that is seen head-on inside out.
    if (!(far > 0 && far >= range.near * (1 - 1e-9) && far < Infinity)) return;
    const focus = Math.min(Math.max(range.focus, Math.min(LEAST_FOCUS, far / 16)), far);
    this.hold(view, range.near, focus, far);

    this.count = 1;
    this.bound(view, 1, 0);
    for (; this.count < most; this.count++) {
      const before = this.radii[0];
      this.bound(view, this.count + 1, 0);
      if (this.radii[0] > LEAST_GAIN * before) break;
    }
    for (let index = 0; index < this.count; index++) this.bound(view, this.count, index);
  }

  private hold({orthographic, halfHeight}: View, near: number, focus: number, far: number): void {
    const nearScale = orthographic ? halfHeight : focus;
    const farScale = orthographic ? halfHeight : far;
    const fits =
      near >= this.near &&
      near <= this.near + SLACK * nearScale &&
      Math.abs(focus - this.focus) <= SLACK * Math.min(nearScale, this.focus) &&
      far <= this.far &&
      far >= this.far - SLACK * farScale;
    if (fits) return;
    this.near = Math.max(near - PADDING * nearScale, 0);
    this.focus = focus;
    this.far = far + PADDING * farScale;
  }

  /** In perspective each shell ends the same number of times as far as the one before. */
  private edge({orthographic}: View, share: number): number {
    const {near, focus, far} = this;
    if (share === 0) return near;
    return orthographic ? near + share * (far - near) : focus * (far / focus) ** share;
  }

  private bound(view: View, count: number, index: number): void {
    const near = this.edge(view, index / count);
    const far = this.edge(view, (index + 1) / count);
    const corner = Math.hypot(view.halfWidth, view.halfHeight);
    if (view.orthographic) {
      this.aheads[index] = (near + far) / 2;
      this.radii[index] = Math.hypot((far - near) / 2, corner);
      return;
    }
    // The centre is as far from the near rim as from the far one, unless the far rim's own is nearer.
    const cosine = 1 / Math.hypot(1, corner);
    const sine = corner * cosine;
    const ahead = Math.min((near + far) / (2 * cosine), far * cosine);
    this.aheads[index] = ahead;
    this.radii[index] = Math.hypot(far * cosine - ahead, far * sine);
  }
}
