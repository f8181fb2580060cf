/** How fast the exposure follows the light: the share of the way that is left falls by e^-speed a second. */
export interface AdaptationSpeeds {
  /** When the scene gets brighter. Default 3. */
  speedUp: number;
  /** When it gets darker. Default 1. */
  speedDown: number;
}

/** Stops. Nobody sees less. */
export const TOLERANCE = 0.01;

/**
 * An exposure value on its way to a target. It is a function of time from the moment of the last
 * measurement, so neither the frame rate nor the delay of a readback changes it.
 */
export class Adaptation {
  private start = 0;
  private since = 0;
  /** Undefined until the first measurement, which is taken at once. */
  target: number | undefined;

  /** Takes the target that was measured in the frame at `time`, whose exposure was `ev100`. */
  aim(target: number, ev100: number, time: number): void {
    this.start = this.target === undefined ? target : ev100;
    this.target = target;
    this.since = time;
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
