import {observed, type Checks} from '../../commands/observed';
import {checkChoice, checkInteger, checkNumber} from '../../commands/options';

export const MAX_CASCADES = 4;
export const MAP_SIZES = [64, 128, 256, 512, 1024, 2048, 4096];

/** How one light's shadow is drawn. */
export interface LightShadow {
  /**
   * Texels along a side of each map: a power of two from 64 to 4,096. Default 2,048 for the sun,
   * 1,024 for a spot light and 512 for each face of a point light.
   */
  mapSize: number;
  /** How far an edge is blurred, in texels from 0 to 3. Default 1. */
  softness: number;
  /** How many texels a surface is lifted, so that it does not shade itself. Default 0.75. */
  bias: number;
  /** Whether a map is redrawn when its light or its casters change. Default true. */
  autoUpdate: boolean;
  /** Set it to have the maps redrawn once. It is false again when they have been. */
  needsUpdate: boolean;
}

/** How the sun's shadow is drawn. */
export interface SunShadow extends LightShadow {
  /** The most maps that the view is divided among, from 1 to 4. Default 4. */
  cascades: number;
  /** Metres from the camera at which shadows end. Default `'auto'`: it grows with its height. */
  distance: number | 'auto';
}

/** `'pcf'` compares depths around each point. `'variance'` blurs a map once, when it is drawn. */
export type ShadowFilter = 'pcf' | 'variance';

/** What all shadows of a scene share. */
export interface ShadowSettings {
  /** Default `'pcf'`. */
  filter: ShadowFilter;
  /** The most bytes that the atlas of all maps may take; 1 MiB or more. Default 128 MiB. */
  memoryBudget: number;
}

/** Returns the value if it is true or false. */
export function checkSwitch(subject: string, value: boolean): boolean {
  return checkChoice(subject, value, [true, false]);
}

function lightChecks(): Checks<LightShadow> {
  return {
    mapSize: (name, value) => checkChoice(name, value, MAP_SIZES),
    softness: (name, value) => checkNumber(name, value, 0, 3),
    bias: (name, value) => checkNumber(name, value, 0, 100),
    autoUpdate: checkSwitch,
    needsUpdate: checkSwitch
  };
}

function lightDefaults(mapSize: number): LightShadow {
  return {mapSize, softness: 1, bias: 0.75, autoUpdate: true, needsUpdate: false};
}

export function createLightShadow(
  name: string,
  mapSize: number,
  onChange: () => void
): LightShadow {
  return observed(name, lightDefaults(mapSize), lightChecks(), onChange);
}

export function createSunShadow(onChange: () => void): SunShadow {
  return observed<SunShadow>(
    'scene.sun.shadow',
    {...lightDefaults(2048), cascades: MAX_CASCADES, distance: 'auto'},
    {
      ...lightChecks(),
      cascades: (name, value) => checkInteger(name, value, 1, MAX_CASCADES),
      distance: (name, value) => (value === 'auto' ? value : checkNumber(name, value, 0))
    },
    onChange
  );
}

export function createShadowSettings(onChange: () => void): ShadowSettings {
  return observed<ShadowSettings>(
    'scene.shadows',
    {filter: 'pcf', memoryBudget: 128 * 2 ** 20},
    {
      filter: (name, value) => checkChoice<ShadowFilter>(name, value, ['pcf', 'variance']),
      memoryBudget: (name, value) => checkNumber(name, value, 2 ** 20)
    },
    onChange
  );
}
