import {Vector3} from '@math.gl/core';
import {isNumbers, type Numbers} from '../../commands/numbers';
import {checkFinitePosition, describe} from '../../commands/options';

/** A vector that is handed out, and so may be changed in place. */
export class WatchedVector {
  readonly value = new Vector3();
  private x = 0;
  private y = 0;
  private z = 0;

  setPosition(owner: string, value: Numbers): void {
    checkFinitePosition(owner, value);
    this.value.set(value[0], value[1], value[2]);
  }

  setDirection(subject: string, value: Numbers): void {
    const length = isNumbers(value) ? Math.sqrt(value[0] ** 2 + value[1] ** 2 + value[2] ** 2) : 0;
    if (!(length > 0 && length < Infinity)) {
      throw new TypeError(
        `${subject} is ${describe(value)}. Use three numbers that are not all zero.`
      );
    }
    this.value.set(value[0] / length, value[1] / length, value[2] / length);
  }

  /** Whether it has changed since the last call. */
  takeChange(): boolean {
    const {value} = this;
    if (value[0] === this.x && value[1] === this.y && value[2] === this.z) return false;
    this.x = value[0];
    this.y = value[1];
    this.z = value[2];
    return true;
  }
}
