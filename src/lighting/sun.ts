import {Vector3} from '@math.gl/core';
import {channelsOf, type Color} from '../commands/color';
import {isNumbers, type Numbers} from '../commands/numbers';
import {checkNumber, describe} from '../commands/options';
import type {Viewpoint} from '../visibility/view';
import {writeFollowingSun} from './following-sun';
import {checkSwitch, createSunShadow, type SunShadow} from './shadows/shadow-settings';
import {writeSunDirection} from './solar-position';

/** The one light that is infinitely far away. */
export class Sun {
  /** How its shadow is drawn. */
  readonly shadow: SunShadow;
  /** @internal The scene's `time`. */
  date: Date | undefined;
  /** @internal Whether a primitive has offered a horizon or an atmosphere. */
  isOverPlanet = false;
  private fixed: Vector3 | undefined;
  private readonly current = new Vector3();
  private casts = false;
  private lux = 100_000;
  private tint: Color = 'white';

  /** @internal */
  constructor(
    private readonly camera: Viewpoint,
    private readonly onChange: () => void
  ) {
    this.shadow = createSunShadow(onChange);
  }

  /**
   * The unit vector towards the sun, in world space. It is where `scene.time` puts it; without a
   * time it follows the camera, and stays above a planet's horizon, so that the picture is readable
   * at any hour. Setting it fixes the sun; `undefined` frees it again.
   */
  get direction(): Vector3 {
    if (this.fixed) return this.fixed;
    if (this.date) return writeSunDirection(this.date.getTime(), this.current);
    return writeFollowingSun(this.camera, this.isOverPlanet, this.current);
  }

  set direction(value: Numbers | undefined) {
    const length = isNumbers(value) ? Math.hypot(value[0], value[1], value[2]) : NaN;
    if (value !== undefined && !(length > 0 && length < Infinity)) {
      throw new TypeError(
        `scene.sun.direction is ${describe(value)}. Use three numbers that are not all zero.`
      );
    }
    this.fixed = value && new Vector3(value[0], value[1], value[2]).normalize();
    this.onChange();
  }

  /** @internal */
  get followsCamera(): boolean {
    return !this.fixed && !this.date;
  }

  /** Lux on a surface that faces it. Default 100,000. */
  get illuminance(): number {
    return this.lux;
  }

  set illuminance(value: number) {
    this.lux = checkNumber('scene.sun.illuminance', value, 0, Number.MAX_VALUE);
    this.onChange();
  }

  /** Whether things cast shadows in its light. Default false. */
  get castShadow(): boolean {
    return this.casts;
  }

  set castShadow(value: boolean) {
    this.casts = checkSwitch('scene.sun.castShadow', value);
    this.onChange();
  }

  /** Default white. */
  get color(): Color {
    return this.tint;
  }

  set color(value: Color) {
    channelsOf(value, 'scene.sun.color');
    this.tint = value;
    this.onChange();
  }
}
