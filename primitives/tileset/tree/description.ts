import type {Matrix4} from 'farplane';
import type {ReadContext} from '../formats/part';
import type {Properties, Schema} from '../metadata/schema';
import type {VolumeJson} from './volumes';

/** What the tiles of one tileset.json share. */
export interface TilesetFile {
  readonly url: string;
  /** The file that named this one. */
  readonly parent: TilesetFile | undefined;
  readonly zUpFromGltf: Matrix4;
  readonly schema: Schema | undefined;
  readonly metadata: Properties;
  readonly groups: readonly Properties[];
}

/** A file that a tile names. */
export interface ContentLink {
  readonly uri: string;
  /** Its own metadata, over that of its group. */
  readonly metadata?: Properties;
  /** Set for a subtree, which gives the tile below and nothing to draw. */
  readonly readSubtree?: (bytes: Uint8Array, context: ReadContext) => Promise<TileDescription>;
}

/** A tile as its tileset states it, whether in JSON or by a rule. */
export interface TileDescription {
  readonly file: TilesetFile;
  readonly volume: VolumeJson;
  readonly geometricError: number;
  readonly contents: readonly ContentLink[];
  readonly requestVolume?: VolumeJson;
  readonly transform?: number[];
  /** Default: as its parent. */
  readonly refine?: 'ADD' | 'REPLACE';
  readonly metadata?: Properties;
  /** Called when the tile is first refined. A child that makes no sense is reported and left out. */
  readonly children?: (report: (error: Error) => void) => TileDescription[];
}
