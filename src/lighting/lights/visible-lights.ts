import {withCapacity} from '../../commands/numbers';
import {copySphere} from '../../visibility/bounds';
import type {View} from '../../visibility/view';
import type {LightIndex, PlacedLight} from './light-index';

const sphere = new Float64Array(4);

/** The lights that shine into one view, within a budget. */
export class VisibleLights {
  count = 0;
  /** How many the budget left out. */
  dropped = 0;
  slots = new Uint32Array(0);
  /** Right, up, depth and radius of each, from the eye. An unbounded one has an infinite radius. */
  spheres = new Float64Array(0);
  private survivors = new Uint32Array(0);
  private importances = new Float32Array(0);
  private ranked = new Float32Array(0);

  find(index: LightIndex, view: View, budget: number): void {
    const {bvh, unbounded} = index;
    const {eye, right, up, forward, horizon} = view;
    const survivors = (this.survivors = withCapacity(this.survivors, bvh.size + 1));
    const inside = bvh.cull(view.planes, survivors);
    const slots = (this.slots = withCapacity(this.slots, inside + unbounded.size));
    const spheres = (this.spheres = withCapacity(this.spheres, 4 * slots.length));
    let count = 0;
    for (const {slot} of unbounded) {
      spheres.fill(0, 4 * count, 4 * count + 3)[4 * count + 3] = Infinity;
      slots[count++] = slot;
    }
    for (let i = 0; i < inside; i++) {
      copySphere(bvh.spheres, survivors[i], sphere, 0);
      if (horizon.hides(sphere)) continue;
      const x = sphere[0] - eye[0];
      const y = sphere[1] - eye[1];
      const z = sphere[2] - eye[2];
      spheres[4 * count] = x * right[0] + y * right[1] + z * right[2];
      spheres[4 * count + 1] = x * up[0] + y * up[1] + z * up[2];
      spheres[4 * count + 2] = x * forward[0] + y * forward[1] + z * forward[2];
      spheres[4 * count + 3] = sphere[3];
      slots[count++] = bvh.ids[survivors[i]];
    }
    this.count = count;
    this.dropped = Math.max(0, count - budget);
    if (this.dropped > 0) this.dropLeastImportant(index, view);
  }

  private dropLeastImportant({placed}: LightIndex, view: View): void {
    const {count, slots, spheres, dropped} = this;
    const importances = (this.importances = withCapacity(this.importances, count));
    for (let i = 0; i < count; i++) {
      importances[i] = importanceOf(placed[slots[i]] as PlacedLight, view);
    }
    this.ranked = withCapacity(this.ranked, count);
    const ranked = this.ranked.subarray(0, count);
    ranked.set(importances.subarray(0, count));
    const threshold = ranked.sort()[dropped - 1];
    let ties = dropped - ranked.indexOf(threshold);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (importances[i] < threshold || (importances[i] === threshold && ties-- > 0)) continue;
      copySphere(spheres, i, spheres, kept);
      slots[kept++] = slots[i];
    }
    this.count = kept;
  }
}

/** The light that it adds to the picture: its strength, times the pixels that a square metre has. */
function importanceOf(light: PlacedLight, {eye, orthographic}: View): number {
  if (!light.isBounded) return 1e20 * Math.min(light.strength, 1e18);
  if (orthographic) return light.strength;
  return (
    light.strength /
    (1 + (light.x - eye[0]) ** 2 + (light.y - eye[1]) ** 2 + (light.z - eye[2]) ** 2)
  );
}
