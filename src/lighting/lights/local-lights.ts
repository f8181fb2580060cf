import type {Vector3} from '@math.gl/core';
import type {Numbers} from '../../commands/numbers';
import {checkNumber, checkOptions, type OptionKinds} from '../../commands/options';
import {checkSwitch, createLightShadow, type LightShadow} from '../shadows/shadow-settings';
import {Light, type LightOptions} from './light';
import {WatchedVector} from './watched-vector';

const POINT_MAP_SIZE = 512;
const SPOT_MAP_SIZE = 1024;
/** The share of a cone that is at full strength, unless it is told. */
const INNER_SHARE = 0.75;

export interface PointLightOptions extends LightOptions {
  /** In world space. */
  position: Numbers;
  /** Candela: the lux at one metre. A bulb of n lumens has n / 4π. */
  intensity: number;
  /**
   * Metres at which it has faded to nothing. Without one it reaches, and costs, every pixel, and
   * casts no shadow.
   */
  range?: number;
  /** Default false. */
  castShadow?: boolean;
}

const POINT_OPTIONS: OptionKinds<PointLightOptions> = {
  position: 'other',
  intensity: 'other',
  range: 'other',
  color: 'other',
  castShadow: 'boolean',
  show: 'boolean'
};

export interface SpotLightOptions extends PointLightOptions {
  /** The way that it points, in world space. */
  direction: Numbers;
  /** Degrees from its axis to the edge of its cone, up to 180. */
  angle: number;
  /** Degrees from its axis at which it starts to fade. Default: three quarters of `angle`. */
  innerAngle?: number;
}

const SPOT_OPTIONS: OptionKinds<SpotLightOptions> = {
  position: 'other',
  direction: 'other',
  angle: 'other',
  innerAngle: 'other',
  intensity: 'other',
  range: 'other',
  color: 'other',
  castShadow: 'boolean',
  show: 'boolean'
};

/** A light that has a place. */
export abstract class LocalLight extends Light {
  private readonly place = new WatchedVector();
  private readonly mapSize: number;
  private candela = 0;
  private reach = Infinity;
  private casts = false;
  private shadowSettings: LightShadow | undefined;

  /** @internal */
  constructor(kind: string, options: PointLightOptions, mapSize: number) {
    super(kind, options);
    this.mapSize = mapSize;
    this.position = options.position;
    this.intensity = options.intensity;
    this.range = options.range ?? Infinity;
    this.castShadow = options.castShadow ?? false;
  }

  /** In world space. After changing it in place, ask the scene for a frame. */
  get position(): Vector3 {
    return this.place.value;
  }

  set position(value: Numbers) {
    this.place.setPosition(this.kind, value);
    this.noteChange();
  }

  /** Candela. */
  get intensity(): number {
    return this.candela;
  }

  set intensity(value: number) {
    this.candela = checkNumber(`${this.kind}: \`intensity\``, value, 0, Number.MAX_VALUE);
    this.noteChange();
  }

  /** Metres at which it has faded to nothing. */
  get range(): number {
    return this.reach;
  }

  set range(value: number) {
    this.reach = checkNumber(`${this.kind}: \`range\``, value, 0);
    this.noteChange();
  }

  /** Whether things cast shadows in its light. */
  get castShadow(): boolean {
    return this.casts;
  }

  set castShadow(value: boolean) {
    this.casts = checkSwitch(`${this.kind}: \`castShadow\``, value);
    this.noteChange();
  }

  /** How its shadow is drawn. */
  get shadow(): LightShadow {
    this.shadowSettings ??= createLightShadow(`${this.kind}: shadow`, this.mapSize, () =>
      this.noteChange()
    );
    return this.shadowSettings;
  }

  /** @internal */
  protected override takeChange(): boolean {
    return this.place.takeChange();
  }
}

/** Shines alike in all directions. */
export class PointLight extends LocalLight {
  constructor(options: PointLightOptions) {
    checkOptions('PointLight', options, POINT_OPTIONS);
    super('PointLight', options, POINT_MAP_SIZE);
  }
}

/** Shines into a cone. */
export class SpotLight extends LocalLight {
  private readonly aim = new WatchedVector();
  private outer = 0;
  private inner: number | undefined;

  constructor(options: SpotLightOptions) {
    checkOptions('SpotLight', options, SPOT_OPTIONS);
    super('SpotLight', options, SPOT_MAP_SIZE);
    this.direction = options.direction;
    this.angle = options.angle;
    this.innerAngle = options.innerAngle;
  }

  /** The way that it points. */
  get direction(): Vector3 {
    return this.aim.value;
  }

  set direction(value: Numbers) {
    this.aim.setDirection('SpotLight: `direction`', value);
    this.noteChange();
  }

  /** Degrees from its axis to the edge of its cone. */
  get angle(): number {
    return this.outer;
  }

  set angle(value: number) {
    this.outer = checkNumber('SpotLight: `angle`', value, 0, 180);
    this.noteChange();
  }

  /** Degrees from its axis at which it starts to fade: at most `angle`. */
  get innerAngle(): number {
    return Math.min(this.inner ?? INNER_SHARE * this.outer, this.outer);
  }

  set innerAngle(value: number | undefined) {
    this.inner =
      value === undefined ? value : checkNumber('SpotLight: `innerAngle`', value, 0, 180);
    this.noteChange();
  }

  /** @internal */
  protected override takeChange(): boolean {
    const hasMoved = super.takeChange();
    return this.aim.takeChange() || hasMoved;
  }
}
