import type {View} from '../../visibility/view';
import type {VisibleLights} from './visible-lights';

/** log2, but straight between powers of two, as the bits of a float are. For 1 and more. */
function roughLog(value: number): number {
  const whole = Math.floor(Math.log2(value));
  return whole + value / 2 ** whole - 1;
}

function roughPower(log: number): number {
  return 2 ** Math.floor(log) * (1 + (log % 1));
}

/**
 * Divides the depths that lights reach. Slice = roughLog(1 + (depth - near) / unit) * scale, so slices
 * grow with distance as the tiles of the screen do, yet none is much thinner than a near light.
 */
export class DepthSlices {
  near = 0;
  unit = 1;
  scale = 1;
  /** One more than there are slices. */
  edges = new Float64Array(0);

  fit({spheres, count}: VisibleLights, view: View, slices: number): void {
    let near = Infinity;
    let far = -Infinity;
    let bounded = 0;
    let logRadii = 0;
    for (let at = 0; at < 4 * count; at += 4) {
      const radius = spheres[at + 3];
      if (radius === Infinity) continue;
      near = Math.min(near, spheres[at + 2] - radius);
      far = Math.max(far, spheres[at + 2] + radius);
      logRadii += Math.log(radius + 1e-9);
      bounded++;
    }
    near = this.near = bounded > 0 ? Math.max(near, Math.min(view.near, 0)) : 0;
    const span = bounded > 0 ? Math.max(far - near, 1e-6) : 1;
    const typicalRadius = bounded > 0 ? Math.exp(logRadii / bounded) : 1;
    this.unit = view.orthographic ? 4 * span : Math.max(near, 0) + 4 * typicalRadius;
    this.scale = slices / roughLog(1 + span / this.unit);
    if (this.edges.length !== slices + 1) this.edges = new Float64Array(slices + 1);
    for (let i = 0; i <= slices; i++)
      this.edges[i] = near + this.unit * (roughPower(i / this.scale) - 1);
  }

  /** The slice of a depth, or the nearest to it. */
  at(depth: number): number {
    const slice = roughLog(1 + Math.max(0, depth - this.near) / this.unit) * this.scale;
    return Math.min(Math.floor(slice), this.edges.length - 2);
  }
}
