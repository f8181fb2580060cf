import {Texture, parseColor, type Numbers} from 'farplane';
import {check, checkRange} from '../../streaming/checks';
import type {TilesetFeatureStyle, TilesetStyle} from '../feature';
import type {FeatureSet} from './feature-set';
import type {Look} from './look';

// A slot is two texels: sRGB and alpha; then whether that replaces, and quarter pixels of size.
const SLOT_BYTES = 8;
const SLOTS_A_ROW = 1024;
const UNSTYLED = [255, 255, 255, 255, 0, 0, 0, 0];
const MAX_POINT_SIZE = 63;
const KEYS = ['color', 'tint', 'show', 'pointSize'];

function writeStyle(result: ReturnType<TilesetStyle>, texels: Uint8ClampedArray, at: number): void {
  if (result === undefined || result === null) return;
  const isColor = typeof result !== 'object' || 'length' in result;
  const style: TilesetFeatureStyle = isColor ? {color: result} : result;
  for (const key in style)
    check(KEYS.includes(key), 'a key', key, 'color, tint, show or pointSize');
  const {color, tint, show = true, pointSize = 0} = style;
  const [base, factor] = [parseColor(color ?? 'white'), parseColor(tint ?? 'white')];
  texels[at + 5] = 4 * checkRange('`pointSize`', pointSize, 0, MAX_POINT_SIZE);
  for (let i = 0; i < 4; i++) texels[at + i] = 255 * base[i] * factor[i];
  if (!show) texels[at + 3] = 0;
  texels[at + 4] = color === undefined ? 0 : 255;
}

/** What a style says of each feature, or of each instance, as a texture. */
export class StyleTable {
  readonly texture: Texture;
  /** How many slots there are. One more follows them, for what belongs to no feature. */
  readonly count: number;
  /** Whether any slot is neither opaque nor hidden, which takes a second command. */
  hasTranslucent = false;
  private readonly texels: Uint8ClampedArray;
  private version = -1;

  /** `ids` gives the feature of each slot, where that is not the slot's own number. */
  constructor(
    readonly features: FeatureSet,
    private readonly ids?: Numbers
  ) {
    this.count = ids?.length ?? features.count;
    const width = Math.min(this.count + 1, SLOTS_A_ROW);
    const height = Math.ceil((this.count + 1) / width);
    const data = new Uint8Array(width * height * SLOT_BYTES);
    data.set(UNSTYLED, this.count * SLOT_BYTES);
    this.texels = new Uint8ClampedArray(data.buffer);
    this.texture = new Texture({
      data,
      width: 2 * width,
      height,
      colorSpace: 'linear',
      filter: 'nearest'
    });
  }

  /** Asks the style about every feature, unless it has been asked already. */
  refresh(look: Look): void {
    if (this.version === look.styleVersion) return;
    this.version = look.styleVersion;
    this.hasTranslucent = false;
    for (let slot = 0; slot < this.count; slot++) this.write(slot, look);
    this.texture.update(this.texels);
  }

  /** Asks about one feature again, and uploads that alone. */
  refreshFeature(index: number, look: Look): void {
    const [first, end] = this.ids ? [0, this.count] : [index, index + 1];
    for (let slot = first; slot < end; slot++) {
      if (this.ids && this.ids[slot] !== index) continue;
      this.write(slot, look);
      const region = {
        x: 2 * (slot % SLOTS_A_ROW),
        y: Math.floor(slot / SLOTS_A_ROW),
        width: 2,
        height: 1
      };
      this.texture.update(this.texels.subarray(slot * SLOT_BYTES, (slot + 1) * SLOT_BYTES), region);
    }
  }

  private write(slot: number, look: Look): void {
    const {texels, features} = this;
    const at = slot * SLOT_BYTES;
    const index = this.ids?.[slot] ?? slot;
    texels.set(UNSTYLED, at);
    if (!(index >= 0 && index < features.count)) return;
    try {
      writeStyle(look.style?.(features.peek(index)), texels, at);
    } catch (error) {
      look.reportStyle(error);
    }
    this.hasTranslucent ||= texels[at + 3] > 0 && texels[at + 3] < 255;
  }
}
