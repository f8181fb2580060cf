import type {Color} from 'farplane';
import fragment from '../../../shaders/vector/point.fragment.glsl';
import vertex from '../../../shaders/vector/point.vertex.glsl';
import {colorColumn, numberColumn} from '../collection/columns';
import {packRgb} from '../collection/item-table';
import {MarkerCollection, markerColumns} from './marker-collection';
import type {Marker, MarkerCollectionOptions, MarkerPasses} from './marker-collection';
import {ALL_PARTS, SHOWN, SOFT_PART, SOLID_PART} from './marker-constants';
import type {MarkerView} from './marker-view';

/** A disc. */
export interface Point extends Marker {
  /** Its diameter in CSS pixels, without the outline. Default 8. */
  size?: number;
  /** CSS pixels, around the outside. Default 0. */
  outlineWidth?: number;
  /** Default black. */
  outlineColor?: Color;
}

const KIND = {
  name: 'PointCollection',
  vertex,
  fragment,
  texelsPerItem: 2,
  chunkSize: 131_072,
  renderOrder: 10
};
const MAX_SIZE = 4096;
/**
 * Up to this many device pixels, a disc is one vertex rather than four. Larger ones would pass the
 * limit of some GPUs, and be seen to vanish as their middle leaves the picture.
 */
const MAX_SINGLE_VERTEX = 16;
/** CSS pixels of radius. Which of two smaller discs is on top is not worth a second draw. */
const MIN_SOLID_RADIUS = 2;

function pointColumns() {
  return {
    ...markerColumns(),
    size: numberColumn(8, 0, MAX_SIZE),
    outlineWidth: numberColumn(0, 0, MAX_SIZE),
    outlineColor: colorColumn('black')
  };
}

/**
 * Discs of a fixed size on screen: a few, or millions.
 * @example scene.primitives.add(new PointCollection({items: [{position: [11.4, 47.3], id: 'home'}]}))
 */
export class PointCollection extends MarkerCollection<Point> {
  private readonly columns: ReturnType<typeof pointColumns>;
  private hasSolid = false;

  constructor(options: MarkerCollectionOptions<Point> = {}) {
    const columns = pointColumns();
    super(KIND, columns, options);
    this.columns = columns;
    if (options.items) this.addMany(options.items);
  }

  /** @internal */
  protected restyle(first: number, count: number): void {
    const {color, size, outlineWidth, outlineColor} = this.columns;
    if (count === this.size) [this.reach, this.hasSolid] = [0, false];
    let at = this.styles.edit(first, count);
    const {data} = this.styles;
    for (let index = first; index < first + count; index++, at += 8) {
      const radius = size.data[index] / 2 + outlineWidth.data[index];
      this.reach = Math.max(this.reach, radius);
      this.hasSolid ||= radius > MIN_SOLID_RADIUS && color.data[4 * index + 3] === 255;
      this.writeCommon(index, at, packRgb(color.data, index), SHOWN);
      data[at + 4] = size.data[index];
      data[at + 5] = outlineWidth.data[index];
      data[at + 6] = packRgb(outlineColor.data, index);
      data[at + 7] = outlineColor.data[4 * index + 3];
    }
  }

  /** @internal */
  protected prepare({frameState}: MarkerView): MarkerPasses {
    return {
      parts: this.hasSolid ? [SOLID_PART, SOFT_PART] : [ALL_PARTS],
      isQuad: 2 * this.reach * frameState.viewport.pixelRatio > MAX_SINGLE_VERTEX
    };
  }
}
