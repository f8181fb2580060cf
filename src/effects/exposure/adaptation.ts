/** How fast the exposure follows the light: the share of the way that is left falls by e^-speed a second. */
export interface AdaptationSpeeds {
  /** When the scene gets brighter. Default 3. */
  speedUp: number;
  /** When it gets darker. Default 1. */
  speedDown: number;
}

/** Stops. Nobody sees less. */
const TOLERANCE = 0.01;
/** A rounded picture is measured in steps, and between two of them the exposure would hunt for ever. */
const STEP = 0.15;
const NEAR = 1;

/**
 * An exposure value on its way to a target. It is a function of time from the moment of the last
 * measurement, so neither the frame rate nor the delay of a readback changes it.
 */
export class Adaptation {
  private start = 0;
  private since = 0;
  private lastError = 0;
  private target: number | undefined;
  /** Until then it jumps: a picture that is far off is clipped, and takes several measurements. */
  private hasBeenNear = false;

  /**
   * Takes the target that was measured in the frame at `time`, whose exposure was `ev100`. Returns
   * whether that was off.
   */
  aim(target: number, ev100: number, time: number): boolean {
    const {lastError} = this;
    const error = target - ev100;
    const isNearerSide =
      error * lastError < 0 && Math.abs(error) <= Math.abs(lastError) && Math.abs(lastError) < STEP;
    const isOff = Math.abs(error) > TOLERANCE && !isNearerSide;
    if (!isNearerSide) this.lastError = isOff ? error : 0;
    this.target = isOff ? target : ev100;
    this.start = this.hasBeenNear ? ev100 : this.target;
    this.hasBeenNear ||= Math.abs(error) < NEAR;
    this.since = time;
    return isOff;
  }

  /** Goes the rest of the way now. */
  arrive(): void {
    this.start = this.target ?? this.start;
  }

  at(time: number, {speedUp, speedDown}: AdaptationSpeeds): number | undefined {
    const {start, target} = this;
    if (target === undefined) return undefined;
    const speed = target > start ? speedUp : speedDown;
    return target + (start - target) * Math.exp(-speed * Math.max(0, time - this.since));
  }
}
