import type {Capture} from '../../commands/capture';
import type {StageContext} from '../../pipeline/context';

/** Decides when one picture of the scene has to be taken in full. */
export class Sitting {
  /** Whether no picture has been taken yet. */
  isBlank = true;
  /** What the last picture followed from, unless it lacked something. */
  private takenFrom: readonly number[] | undefined;
  /** Whether that was taken while the scene was loading. */
  private wasEarly = false;

  /** A picture from the middle of a load is taken once more at its end, and not at each step. */
  isDue(capture: Capture, state: readonly number[], isLoading: boolean): boolean {
    const {takenFrom} = this;
    if (!takenFrom || capture.refresh === 'always' || (this.wasEarly && !isLoading)) return true;
    return state.some((value, i) => !Object.is(value, takenFrom[i]));
  }

  /** Takes the picture, which is due again if a shader or another picture was not ready for it. */
  take(state: readonly number[], {gpu, world}: StageContext, draw: () => void): void {
    const missing = (): number => gpu.counters.pendingDraws + gpu.demands.misses;
    const before = missing();
    draw();
    this.isBlank = false;
    this.takenFrom = missing() === before ? state : undefined;
    this.wasEarly = world.loading.count > 0;
  }
}
