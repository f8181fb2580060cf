import type {FrameState} from 'farplane';
import {choiceColumn, numberColumn, ValueColumn} from '../collection/columns';
import {packRgb} from '../collection/item-table';
import {Atlas, type Sprite} from './atlas';
import {MarkerCollection} from './marker-collection';
import type {MarkerCollectionOptions, MarkerPasses} from './marker-collection';
import {FROM_NORTH, SHOWN, SOFT_PART, SOLID_PART} from './marker-constants';
import type {MarkerView} from './marker-view';
import {checkImage, Pictures, rasterSize, type BillboardImage, type Picture} from './pictures';
import {anchorShare, spriteColumns, spriteKind, writeSprite} from './sprite-style';
import type {AnchoredMarker} from './sprite-style';

/** A picture that faces the camera. Its `color` tints it. */
export interface Billboard extends AnchoredMarker {
  /** Required, unless `defaults` has one. To show what a canvas has since become, set it again. */
  image?: BillboardImage;
  /** Its height in CSS pixels; the width follows. Default 0, for the image's own. */
  size?: number;
  /** Degrees clockwise, about its anchor. Default 0. */
  rotation?: number;
  /** With `'north'`, `rotation` is a heading, which the image's top points along. Default `'screen'`. */
  rotationFrom?: 'screen' | 'north';
}

function billboardColumns() {
  return {
    ...spriteColumns(),
    image: new ValueColumn<BillboardImage>(undefined, checkImage, true),
    size: numberColumn(0, 0, 4096),
    rotation: numberColumn(0),
    rotationFrom: choiceColumn(['screen', 'north'] as const)
  };
}

/** What a billboard shows now. While another image loads, that is still the one before. */
interface Shown {
  readonly picture: Picture;
  readonly sprite: Sprite;
}

/**
 * Pictures of a fixed size on screen, which share one texture.
 * @example pins.add({position: [11.4, 47.3], image: 'pin.svg', anchor: 'bottom', size: 32})
 */
export class BillboardCollection extends MarkerCollection<Billboard> {
  private readonly columns: ReturnType<typeof billboardColumns>;
  private readonly pending = new Set<number>();
  private readonly loading = new Map<Picture, Set<number>>();
  private shown: (Shown | undefined)[] = [];
  private readonly pictures = new Pictures();
  private readonly atlas = new Atlas(() => this.shown.map((shown) => shown?.sprite));
  private pixelRatio = 0;
  /** Set for the rest of a frame once the atlas has had no room. */
  private isFull = false;

  constructor(options: MarkerCollectionOptions<Billboard> = {}) {
    const columns = billboardColumns();
    super(spriteKind('BillboardCollection', 20), columns, options);
    this.columns = columns;
    if (options.items) this.addMany(options.items);
  }

  /** @internal */
  protected restyle(first: number, count: number, keys?: readonly (keyof Billboard)[]): void {
    for (let index = first; index < first + count; index++) {
      this.pending.add(index);
      if (keys?.includes('image')) this.pictures.forget(this.columns.image.get(index));
    }
  }

  /** @internal */
  protected override onRemove(index: number): void {
    super.onRemove(index);
    this.shown[index] = undefined;
  }

  /** @internal */
  protected override onClear(): void {
    super.onClear();
    this.pending.clear();
    this.shown = [];
  }

  /** @internal */
  protected prepare({frameState}: MarkerView): MarkerPasses {
    const {pending, loading, atlas} = this;
    const {generation} = atlas;
    const {pixelRatio} = frameState.viewport;
    if (pixelRatio !== this.pixelRatio) for (const index of this.indices()) pending.add(index);
    this.pixelRatio = pixelRatio;
    this.isFull = false;
    for (const [picture, indices] of loading) {
      if (picture.status === 'loading') continue;
      for (const index of indices) pending.add(index);
      loading.delete(picture);
    }

    for (const index of pending) if (this.has(index)) this.resolve(index, frameState);
    for (const index of generation === atlas.generation ? pending : this.indices()) {
      if (this.has(index)) this.writeStyle(index);
    }
    pending.clear();
    this.pictures.prune(() => Array.from(this.indices(), (index) => this.columns.image.get(index)));
    return {parts: [SOLID_PART, SOFT_PART], isQuad: true, textures: {atlas: atlas.texture}};
  }

  /** Finds or paints the sprite for a billboard. */
  private resolve(index: number, frameState: FrameState): void {
    const picture = this.pictures.get(this.columns.image.get(index), frameState);
    if (picture.status === 'loading') {
      this.loading.set(picture, (this.loading.get(picture) ?? new Set<number>()).add(index));
      return;
    }
    const height = (this.columns.size.data[index] || picture.height) * this.pixelRatio;
    const sprite = picture.status === 'ready' && this.spriteFor(picture, height, frameState);
    const before = this.shown[index];
    if (sprite !== before?.sprite) this.shown[index] = sprite ? {picture, sprite} : undefined;
  }

  private spriteFor(picture: Picture, shown: number, frameState: FrameState): Sprite | undefined {
    const [width, height] = rasterSize(picture, shown);
    const key = `${picture.serial} ${width} ${height}`;
    const known = this.atlas.get(key);
    if (known || this.isFull) return known;
    const bitmap = this.pictures.paint(picture, width, height, frameState);
    const sprite = bitmap && this.atlas.add(key, bitmap);
    this.isFull = !!bitmap && !sprite;
    if (this.isFull) {
      const cure = 'Give them a smaller `size`, or spread them over several collections.';
      frameState.reportError(
        new RangeError(`${this.name}: its images overflow its atlas. ${cure}`)
      );
    }
    return sprite;
  }

  private writeStyle(index: number): void {
    const {color, size, anchor, offset, rotation, rotationFrom} = this.columns;
    const shown = this.shown[index];
    const at = this.styles.edit(index);
    const flags = (shown ? SHOWN : 0) | (rotationFrom.data[index] && FROM_NORTH);
    this.writeCommon(index, at, packRgb(color.data, index), flags);
    if (!shown) return;
    const {picture, sprite} = shown;
    const height = size.data[index] || picture.height;
    const width = (height * picture.width) / picture.height;
    // The sprite has a clear texel all around the picture.
    const rimX = width / (sprite.width - 2);
    const rimY = height / (sprite.height - 2);
    const reach = writeSprite(this.styles.data, at, sprite, {
      offset: offset.get(index),
      rotation: ((rotation.data[index] % 360) * Math.PI) / 180,
      box: [
        -anchorShare(anchor.data, index, 0) * width - rimX,
        -anchorShare(anchor.data, index, 1) * height - rimY,
        width + 2 * rimX,
        height + 2 * rimY
      ]
    });
    this.reach = Math.max(this.reach, reach);
  }
}
