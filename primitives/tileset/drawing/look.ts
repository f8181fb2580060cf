import type {Material, Matrix4} from 'farplane';
import type {TilesetStyle} from '../feature';

/** How all the tiles of a tileset are drawn. */
export interface Look {
  style: TilesetStyle | undefined;
  /** Goes up whenever the style must be asked again. */
  styleVersion: number;
  /** Whether the world is flat, or on its way there. */
  isOnMap: boolean;
  /** The least size, the greatest and the attenuation. Materials read this very array. */
  readonly pointSizes: number[];
  readonly flags: {pickable: boolean; castShadow: boolean; receiveShadow: boolean};
  /** Materials with no texture, by their options. Tiles that share one are drawn together. */
  readonly materials: Map<string, Material>;
  /** Reports that the style has thrown. */
  reportStyle(error: unknown): void;
}

/** Where and how a content's commands were last made. */
export interface Pose {
  readonly worldFromTile: Matrix4;
  readonly isOnMap: boolean;
}
