import type {Camera} from 'farplane';

const STEP = 1.25;
const MAX_COARSENING = 1024;
/** Detail comes back only well below the limit, as one step can double the memory. */
const ROOMY = 0.5;

/** Coarsens a view whose tiles alone are too large for memory. A still camera comes to rest. */
export class DetailLimiter {
  /** What the allowed screen-space error is multiplied by. */
  coarsening = 1;
  private readonly lastView = new Float64Array(7);
  /** Whether the view has changed since it last proved too large. */
  private mayRefine = false;

  /** Takes a step if one is called for, and returns whether it did. */
  adapt(camera: Camera, neededBytes: number, limit: number, isLoading: boolean): boolean {
    const before = this.coarsening;
    const isOver = neededBytes > limit;
    if (!isOver && before === 1) return false;
    const view = [...camera.position, ...camera.direction, limit];
    this.mayRefine =
      !isOver && (this.mayRefine || view.some((value, i) => value !== this.lastView[i]));
    this.lastView.set(view);
    if (isOver) this.coarsening = Math.min(before * STEP, MAX_COARSENING);
    if (this.mayRefine && !isLoading && neededBytes < ROOMY * limit) {
      this.coarsening = Math.max(before / STEP, 1);
    }
    return this.coarsening !== before;
  }
}
