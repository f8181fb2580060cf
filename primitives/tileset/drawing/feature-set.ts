import type {Features} from 'farplane';
import {TilesetFeature} from '../feature';
import type {PropertyRows} from '../metadata/schema';

/** The features of one table of a content; with no table, the content as one feature. */
export class FeatureSet implements Features {
  /** Those that have been hit, so that each is the same object every time. */
  private readonly known = new Map<number, TilesetFeature>();

  constructor(
    private readonly rows: PropertyRows | undefined,
    private readonly source: Pick<TilesetFeature, 'url' | 'metadata'>
  ) {}

  get count(): number {
    return this.rows?.count ?? 1;
  }

  /** A feature that is not kept: a style goes through a million of them. */
  peek(index: number): TilesetFeature {
    const {rows, source} = this;
    return (
      this.known.get(index) ??
      TilesetFeature.create(rows && index >= 0 ? rows.rowAt(index) : {}, rows ? index : -1, source)
    );
  }

  idOf(index: number): TilesetFeature {
    const feature = this.peek(index);
    this.known.set(index, feature);
    return feature;
  }

  indexOf(id: unknown): number {
    const index = this.rows ? ((id as TilesetFeature | undefined)?.index ?? -1) : 0;
    return id && this.known.get(index) === id ? index : -1;
  }
}
