import type {Vector3} from '@math.gl/core';
import {channelsOf, type Color} from '../../commands/color';
import type {Numbers} from '../../commands/numbers';
import {checkNumber, checkOptions, describe, type OptionKinds} from '../../commands/options';
import {checkSwitch} from '../shadows/shadow-settings';
import {WatchedVector} from './watched-vector';

/** What every light takes. */
export interface LightOptions {
  /** It filters the light, so only white gives the whole of it. Default white. */
  color?: Color;
  /** Default true. */
  show?: boolean;
}

/** What point, spot and directional lights have in common. Assign to any field at any time. */
export abstract class Light {
  /** @internal One for each scene that has it. */
  readonly listeners: (() => void)[] = [];
  /** @internal What errors call it. */
  protected readonly kind: string;
  private changes = 0;
  private tint: Color = 'white';
  private isShown = true;

  /** @internal */
  constructor(kind: string, options: LightOptions) {
    this.kind = kind;
    if (typeof options !== 'object' || !options) {
      throw new TypeError(`${kind}: the options are ${describe(options)}. Use an object.`);
    }
    this.color = options.color ?? 'white';
    this.show = options.show ?? true;
  }

  /** @internal Goes up with each change, be it to a vector in place. */
  get version(): number {
    if (this.takeChange()) this.changes++;
    return this.changes;
  }

  /** See {@link LightOptions.color}. */
  get color(): Color {
    return this.tint;
  }

  set color(value: Color) {
    channelsOf(value, `${this.kind}: \`color\``);
    this.tint = value;
    this.noteChange();
  }

  /** Whether it shines. */
  get show(): boolean {
    return this.isShown;
  }

  set show(value: boolean) {
    this.isShown = checkSwitch(`${this.kind}: \`show\``, value);
    this.noteChange();
  }

  /** @internal Whether one of its vectors has changed since the last call. */
  protected takeChange(): boolean {
    return false;
  }

  /** @internal */
  protected noteChange(): void {
    this.changes++;
    for (const listener of this.listeners) listener();
  }
}

export interface DirectionalLightOptions extends LightOptions {
  /** The way that its light travels, in world space. */
  direction: Numbers;
  /** Lux on a surface that faces it. */
  illuminance: number;
}

const OPTIONS: OptionKinds<DirectionalLightOptions> = {
  direction: 'other',
  illuminance: 'other',
  color: 'other',
  show: 'boolean'
};

/** Parallel light beside the sun's, such as moonlight. It casts no shadow. */
export class DirectionalLight extends Light {
  private readonly aim = new WatchedVector();
  private lux = 0;

  constructor(options: DirectionalLightOptions) {
    checkOptions('DirectionalLight', options, OPTIONS);
    super('DirectionalLight', options);
    this.direction = options.direction;
    this.illuminance = options.illuminance;
  }

  /** The way that its light travels. */
  get direction(): Vector3 {
    return this.aim.value;
  }

  set direction(value: Numbers) {
    this.aim.setDirection('DirectionalLight: `direction`', value);
    this.noteChange();
  }

  /** Lux on a surface that faces it. */
  get illuminance(): number {
    return this.lux;
  }

  set illuminance(value: number) {
    this.lux = checkNumber('DirectionalLight: `illuminance`', value, 0, Number.MAX_VALUE);
    this.noteChange();
  }

  /** @internal */
  protected override takeChange(): boolean {
    return this.aim.takeChange();
  }
}

/** Returns the value if it is a light. */
export function checkLight<T>(method: string, light: T): T {
  if (light instanceof Light) return light;
  throw new TypeError(
    `${method}: got ${describe(light)}. Use a PointLight, a SpotLight or a DirectionalLight.`
  );
}
