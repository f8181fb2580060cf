import type {Color} from 'farplane';
import type {OptionKinds} from '../streaming/checks';
import type {RequestQueue, RequestQueueOptions} from '../streaming/request-queue';
import type {ImageryLayer} from './imagery/imagery-layer';
import type {ImagerySource} from './imagery/imagery-source';
import type {TerrainSource} from './terrain/terrain-source';

export interface GlobeOptions {
  /** Sources or layers, from the bottom up. Default: the Blue Marble. */
  imagery?: readonly (ImagerySource | ImageryLayer)[];
  /** Default none: the ellipsoid. */
  terrain?: TerrainSource;
  /** The colour below all imagery. Default `'#0b1d3a'`, a deep sea. */
  baseColor?: Color;
  /** Whether the scene's lights shade it. Default false: imagery keeps its colours. */
  lit?: boolean;
  /** From 0 to 1: how strongly slopes are shaded from the north-west, as on a map. Default 0. */
  relief?: number;
  /** Whether its terrain casts shadows, where a light does. Default true. */
  castShadow?: boolean;
  /** Default true. */
  receiveShadow?: boolean;
  /** From 0 to 1: how much the sun's shadow darkens a globe that is not `lit`. Default 0.65. */
  shadowStrength?: number;
  /** What heights are multiplied by. Default 1. */
  exaggeration?: number;
  /** How many CSS pixels a texel, or the error of the terrain, may cover. Default 2. */
  maxScreenSpaceError?: number;
  /** Bytes of textures, meshes and heights to keep. Default 256 MiB. */
  memoryBudget?: number;
  /** A queue to share, or the options of a new one: limits, retries and `transformRequest`. */
  requests?: RequestQueue | RequestQueueOptions;
  /** Default true. */
  show?: boolean;
}

export const GLOBE_OPTIONS: OptionKinds<GlobeOptions> = {
  imagery: 'other',
  terrain: 'other',
  baseColor: 'other',
  lit: 'boolean',
  relief: 'other',
  castShadow: 'boolean',
  receiveShadow: 'boolean',
  shadowStrength: 'other',
  exaggeration: 'other',
  maxScreenSpaceError: 'other',
  memoryBudget: 'other',
  requests: 'other',
  show: 'boolean'
};
