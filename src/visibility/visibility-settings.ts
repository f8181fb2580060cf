import type {OcclusionCulling} from './occlusion/occlusion-culling';

/** When small, far commands are left out. A command is skipped where all three say so. */
export interface SkipSettings {
  /** Metres from which skipping starts. Default `Infinity`: nothing is skipped. */
  skipDistance: number;
  /** The diameter on screen, in CSS pixels, below which it applies. Default 1. */
  skipScreenSize: number;
  /** The diameter in metres above which it never does. Default 1,000. */
  keepWorldSize: number;
}

/** How a scene decides what is drawn, and in which order. */
export interface VisibilitySettings extends SkipSettings {
  /** The largest far-to-near ratio of one frustum. Default 1,000. */
  farToNearRatio: number;
  /** Whether the last frame's splits are kept while they fit. Default true. */
  reuseSplits: boolean;
  /** Whether splits avoid cutting through translucent and large commands. Default true. */
  avoidCuts: boolean;
  /** Whether a view where nothing changed keeps its sorted list. Default true. */
  reuseLists: boolean;
  /** Default true. With false, commands of one pass and `renderOrder` keep their submission order. */
  sort: boolean;
  /**
   * Whether, where thousands of a group's members are in view, opaque neighbours that are drawn
   * alike are sorted as one. Among those, ties in depth do not keep their order. Default true.
   */
  bundle: boolean;
  /** Whether small static geometries share buffers and draws. Default true. */
  merge: boolean;
  /** Commands with any of these tags are not drawn. Assign a new array to change it. Default none. */
  hiddenTags: readonly string[];
  /** By what share a level of detail's threshold must be passed before it changes. Default 0.1. */
  hysteresis: number;
  /** Occlusion culling. Default none. */
  occlusion: OcclusionCulling | undefined;
  /** Whether WebAssembly SIMD kernels are used. Default `'auto'`: in scenes where they are faster. */
  kernels: boolean | 'auto';
  /** Whether workers share the culling of large groups, if cross-origin isolated. Default false. */
  workers: boolean;
}

/** Use as `Object.assign(scene.visibility, SKIP_PRESETS.performance)`. */
export const SKIP_PRESETS: Readonly<
  Record<'performance' | 'quality' | 'debugging', Readonly<SkipSettings>>
> = {
  performance: {skipDistance: 200, skipScreenSize: 4, keepWorldSize: 200},
  quality: {skipDistance: 2000, skipScreenSize: 1, keepWorldSize: 50},
  debugging: {skipDistance: Infinity, skipScreenSize: 1, keepWorldSize: 1000}
};

export function defaultVisibilitySettings(): VisibilitySettings {
  return {
    ...SKIP_PRESETS.debugging,
    farToNearRatio: 1000,
    reuseSplits: true,
    avoidCuts: true,
    reuseLists: true,
    sort: true,
    bundle: true,
    merge: true,
    hiddenTags: [],
    hysteresis: 0.1,
    occlusion: undefined,
    kernels: 'auto',
    workers: false
  };
}
