import {observed} from '../commands/observed';
import {checkChoice, checkNumber, describe} from '../commands/options';
import {
  defaultVisibilitySettings,
  type VisibilitySettings
} from '../visibility/visibility-settings';

/** Views that show how the frame is made. */
export interface DebugSettings {
  /** Tints each frustum: red for the nearest, then green, blue, yellow. Default false. */
  frustums: boolean;
  /** Outlines the bounding volume of each visible command. Default false. */
  boundingVolumes: boolean;
  /** Colours lit surfaces by the lights in their cluster: blue 1, green 4, yellow 16, red 64. */
  lightClusters: boolean;
}

export function createDebugSettings(onChange: () => void): DebugSettings {
  const defaults = {frustums: false, boundingVolumes: false, lightClusters: false};
  return observed('scene.debug', defaults, {}, onChange);
}

export function createVisibilitySettings(onChange: () => void): VisibilitySettings {
  const atLeastZero = (name: string, value: number): number => checkNumber(name, value, 0);
  return observed(
    'scene.visibility',
    defaultVisibilitySettings(),
    {
      farToNearRatio: (name, value) => checkNumber(name, value, 2, 1e30),
      skipDistance: atLeastZero,
      skipScreenSize: atLeastZero,
      keepWorldSize: atLeastZero,
      hysteresis: (name, value) => checkNumber(name, value, 0, 0.9),
      kernels: (name, value) => checkChoice(name, value, [true, false, 'auto']),
      workers: (name, value) => checkChoice(name, value, [true, false]),
      hiddenTags(name, value) {
        if (Array.isArray(value)) return Object.freeze([...(value as string[])]);
        throw new TypeError(`${name} is ${describe(value)}. Use an array of strings.`);
      },
      occlusion(name, value) {
        if (value === undefined || typeof value?.cull === 'function') return value;
        throw new TypeError(
          `${name} is ${describe(value)}. Use an OcclusionCulling, or undefined.`
        );
      }
    },
    onChange
  );
}
