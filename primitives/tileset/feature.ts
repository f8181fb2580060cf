import type {Color} from 'farplane';

/** A building, a tree or a point of a tileset: the `id` of a hit, and what a style is given. */
export class TilesetFeature {
  /** Its row of a batch table or a property table. Empty where it has none. */
  readonly properties: Record<string, unknown>;
  /** Its batch id or feature id within its tile, or -1 for content that has no features. */
  readonly index: number;
  /** The metadata of its content, group, tile and tileset. The first of these with a name wins. */
  readonly metadata: Readonly<Record<string, unknown>>;
  /** The file that it came in, without the query. */
  readonly url: string;

  private constructor(properties: Record<string, unknown>, index: number, source: FeatureSource) {
    this.properties = properties;
    this.index = index;
    this.metadata = source.metadata;
    this.url = source.url;
  }

  /** @internal */
  static create(
    properties: Record<string, unknown>,
    index: number,
    source: FeatureSource
  ): TilesetFeature {
    return new TilesetFeature(properties, index, source);
  }
}

type FeatureSource = Pick<TilesetFeature, 'url' | 'metadata'>;

/** How one feature looks. */
export interface TilesetFeatureStyle {
  /** Takes the place of its own colours and texture. An alpha makes it translucent. Default none. */
  color?: Color;
  /** Multiplies its colours, so that a texture still shows. Default none. */
  tint?: Color;
  /** Default true. A hidden feature is not picked and casts no shadow. */
  show?: boolean;
  /** For points, in CSS pixels up to 63. Default: as the tileset says. */
  pointSize?: number;
}

/** Says how a feature looks. A colour alone is short for `{color}`, and nothing leaves it as it is. */
export type TilesetStyle = (feature: TilesetFeature) => TilesetFeatureStyle | Color | undefined;
