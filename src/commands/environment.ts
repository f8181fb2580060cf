import {Vector3} from '@math.gl/core';
import {Capture, type CaptureOptions, type Refresh} from './capture';
import type {Numbers} from './numbers';
import {
  checkChoice,
  checkFinite,
  checkFinitePosition,
  checkNumber,
  checkOptions,
  describe,
  nameOf,
  type OptionKinds
} from './options';
import {Resource} from './resource';
import {Texture} from './texture';

const SIZES = [32, 64, 128, 256, 512, 1024];

/** The light from all around, which a surface is lit by, reflects and refracts. */
export type Environment = EnvironmentMap | Probe;

export interface EnvironmentMapOptions {
  /** A panorama in equal steps of bearing and elevation: north in the middle, the zenith on top. */
  texture: Texture;
  /** The cd/m² of a white texel. Default undefined: it shows as its colour at any exposure. */
  luminance?: number;
  /** Degrees by which it is turned clockwise. Default 0. */
  heading?: number;
  /** Texels along a side of the cube that it is filtered into: 32, 64, … 1,024. Default 256. */
  size?: number;
}

const MAP_OPTIONS: OptionKinds<EnvironmentMapOptions> = {
  texture: 'other',
  size: 'other',
  luminance: 'other',
  heading: 'other'
};

/** An environment from a picture. It is level wherever the camera is. */
export class EnvironmentMap extends Resource {
  /** It is filtered again after each `update`. */
  readonly texture: Texture;
  readonly size: number;
  private white: number | undefined;
  private turn = 0;

  constructor(options: EnvironmentMapOptions) {
    super();
    if (!(options?.texture instanceof Texture)) {
      throw new TypeError(
        `EnvironmentMap: \`texture\` is ${describe(options?.texture)}. Use a Texture of a panorama.`
      );
    }
    checkOptions('EnvironmentMap', options, MAP_OPTIONS);
    this.texture = options.texture;
    this.size = checkChoice('EnvironmentMap: `size`', options.size ?? 256, SIZES);
    this.luminance = options.luminance;
    this.heading = options.heading ?? 0;
  }

  /** The cd/m² of a white texel, if it is exposed like any other light. */
  get luminance(): number | undefined {
    return this.white;
  }

  set luminance(value: number | undefined) {
    checkNumber('EnvironmentMap: `luminance`', value ?? 0, 0, Number.MAX_VALUE);
    this.white = value;
  }

  /** Degrees by which it is turned clockwise. */
  get heading(): number {
    return this.turn;
  }

  set heading(value: number) {
    this.turn = checkFinite('EnvironmentMap: `heading`', value);
  }
}

export interface ProbeOptions extends CaptureOptions {
  /** In world space. */
  position: Numbers;
  /** Texels along a side of each face: 32, 64, … 1,024. Default 128. */
  size?: number;
  /**
   * `'once'` (default) draws it when first needed, after a move and after `invalidate`. `'face'`
   * then redraws one face in each frame, and `'always'` all six.
   */
  refresh?: Refresh;
  /** Metres within which it sees nothing. Default 0.1. */
  near?: number;
  /** Names it in errors. */
  label?: string;
}

const PROBE_OPTIONS: OptionKinds<ProbeOptions> = {
  position: 'other',
  size: 'other',
  near: 'other',
  refresh: 'other',
  tags: 'other',
  withoutTags: 'other',
  detail: 'other',
  label: 'other'
};

/** An environment that is drawn from the scene, for as long as something in view uses it. */
export class Probe extends Resource {
  readonly size: number;
  readonly near: number;
  readonly label: string | undefined;
  /** @internal */
  readonly capture: Capture;
  private readonly place = new Vector3();

  constructor(options: ProbeOptions) {
    super();
    this.label = options?.label;
    const name = nameOf('Probe', this.label);
    checkOptions(name, options, PROBE_OPTIONS);
    this.position = options?.position;
    this.size = checkChoice(`${name}: \`size\``, options.size ?? 128, SIZES);
    this.near = checkNumber(`${name}: \`near\``, options.near ?? 0.1, 1e-6, 1e9);
    const detail = options.detail ?? 0.5;
    this.capture = new Capture(name, {...options, detail}, ['once', 'face', 'always']);
    this.refresh = options.refresh ?? 'once';
  }

  /** In world space. */
  get position(): Vector3 {
    return this.place;
  }

  set position(value: Numbers) {
    checkFinitePosition(nameOf('Probe', this.label), value);
    this.place.set(value[0], value[1], value[2]);
  }

  /** See {@link ProbeOptions.refresh}. */
  get refresh(): Refresh {
    return this.capture.refresh;
  }

  set refresh(value: Refresh) {
    this.capture.refresh = value;
  }

  /** Has all its faces drawn again in the next frame that needs it. */
  invalidate(): void {
    this.capture.version++;
  }
}

/** Returns the value if it is an environment, or undefined. */
export function checkEnvironment<T>(subject: string, value: T): T {
  if (value === undefined || value instanceof EnvironmentMap || value instanceof Probe)
    return value;
  const cure =
    value instanceof Texture
      ? 'Use new EnvironmentMap({texture}).'
      : 'Use an EnvironmentMap or a Probe.';
  throw new TypeError(`${subject} is ${describe(value)}. ${cure}`);
}
