import type {GeometryOptions, MaterialOptions, Matrix4, Numbers, Texture} from 'farplane';
import type {ShareTexture} from '../../model/gltf/textures';
import type {PropertyRows} from '../metadata/schema';

/** What says which row of properties a piece of a part belongs to. */
export type FeatureIds = {rows: PropertyRows} & (
  | {/** The geometry has the attribute `featureId`. */ by: 'vertex'}
  | {by: 'instance'; /** Default: each instance's own index. */ ids?: Numbers}
  | {
      /** The geometry has the attribute `featureUv`. */
      by: 'texture';
      texture: Texture;
      /** What one step of each channel adds to the id. */
      weights: number[];
      /** The id that stands for no feature. */
      none: number;
    }
);

/** One geometry of a tile, whatever format it came in. */
export interface Part {
  geometry: GeometryOptions;
  material: MaterialOptions;
  /** The tile's space from the part's. */
  matrix: Matrix4;
  /** Copies within `matrix`, 16 numbers each. */
  instances?: Float64Array;
  features?: FeatureIds;
}

/** All that a file gives to draw. */
export interface Parts {
  parts: Part[];
  /** The memory of its geometry and textures. */
  bytes: number;
  copyrights: string[];
}

/** What reading a file takes besides its bytes. */
export interface ReadContext {
  /** What its relative URIs resolve against. */
  readonly url: string;
  readonly signal?: AbortSignal;
  /** The tile's axes from a glTF's. */
  readonly zUpFromGltf: Matrix4;
  /** The label or the index of the set of feature ids to use. */
  readonly featureIds: string | number;
  readonly shareTexture?: ShareTexture;
  readonly fetch: (url: string) => Promise<Uint8Array | undefined>;
  /** Reads a file that many tiles name only once. The reading outlives any one of them. */
  readShared<Result>(
    url: string,
    read: (bytes: Uint8Array, context: ReadContext) => Result | Promise<Result>
  ): Promise<Result>;
}
