import type {Color, FrameState} from 'farplane';
import {check} from '../../streaming/checks';
import {colorColumn, numberColumn, ValueColumn} from '../collection/columns';
import {Atlas, type Sprite} from './atlas';
import {LabelPlacer} from './label-placer';
import {MarkerCollection} from './marker-collection';
import type {MarkerCollectionOptions, MarkerPasses} from './marker-collection';
import {SHOWN, SNAPPED, WHOLE_BOX} from './marker-constants';
import type {MarkerView} from './marker-view';
import {anchorShare, spriteColumns, spriteKind, writeSprite} from './sprite-style';
import type {AnchoredMarker} from './sprite-style';
import {rasterOf, Typesetter, type TextLayout, type TextRaster} from './typesetter';

/** A text. The alpha of its `color` fades its halo too. */
export interface Label extends AnchoredMarker {
  /** Plain text in any script, of up to 1,000 characters. `\n` starts a new line. */
  text: string;
  /** As CSS's `font`, with a size in `px` or `pt`. Default `'14px sans-serif'`. */
  font?: string;
  /** What the font's size is multiplied by. Default 1. */
  scale?: number;
  /** CSS pixels around each letter. Default 1.5. */
  haloWidth?: number;
  /** Default black. */
  haloColor?: Color;
  /** Where labels overlap, the higher shows; among equals, the lower index. Default 0. */
  priority?: number;
}

export interface LabelCollectionOptions extends MarkerCollectionOptions<Label> {
  /** Whether labels that overlap a more important one are hidden. Default true. */
  declutter?: boolean;
}

const MAX_TEXT = 1000;
/** Milliseconds that a frame spends on painting. The rest wait for the next. */
const PAINT_BUDGET = 8;
const SHAPE_KEYS: readonly (keyof Label)[] = ['text', 'font', 'scale', 'haloWidth', 'anchor'];
/** The colours are in the sprite, so that emoji keep theirs. */
const UNTINTED = 0xffffff;

function checkText(text: string, subject: string): void {
  const isValid = typeof text === 'string' && text.length <= MAX_TEXT;
  check(isValid, subject, text, `a string of up to ${MAX_TEXT} characters`);
}

function checkFont(font: string, subject: string): void {
  const isSized = typeof font === 'string' && /\d(px|pt)(\s*\/\s*\S+)?\s+\S/.test(font);
  const isValid = isSized && (typeof CSS === 'undefined' || CSS.supports('font', font));
  check(isValid, subject, font, "a size and a family, such as '600 14px Inter, sans-serif'");
}

function labelColumns() {
  return {
    ...spriteColumns(),
    text: new ValueColumn<string>(undefined, checkText, true),
    font: new ValueColumn<string>('14px sans-serif', checkFont),
    scale: numberColumn(1, 0.01, 100),
    haloWidth: numberColumn(1.5, 0, 100),
    haloColor: colorColumn('black'),
    priority: numberColumn(0)
  };
}

/** What a label on screen is drawn with. */
interface Painted {
  readonly layout: TextLayout;
  readonly raster: TextRaster;
  readonly sprite: Sprite;
}

/**
 * Texts of a fixed size on screen. Only those that show are painted, so it may hold far more.
 * @example labels.add({position: [31.2, 30], text: 'القاهرة', priority: 22e6})
 */
export class LabelCollection extends MarkerCollection<Label> {
  private readonly columns: ReturnType<typeof labelColumns>;
  private readonly typesetter = new Typesetter();
  private readonly placer: LabelPlacer;
  private readonly shown = new Map<number, Painted>();
  /** Those of `shown` whose fields have changed since. */
  private readonly outdated = new Set<number>();
  private readonly atlas = new Atlas(() => Array.from(this.shown.values(), ({sprite}) => sprite));
  private layouts: (TextLayout | undefined)[] = [];
  /** The most important first; `undefined` after a change. */
  private order: number[] | undefined;
  private isDecluttered: boolean;
  private pixelRatio = 0;
  /** Goes up as web fonts arrive, after which all text is set anew. */
  private fontVersion = 0;
  private readonly awaitedFonts = new Set<string>();
  private hasOverflowed = false;

  constructor(options: LabelCollectionOptions = {}) {
    const columns = labelColumns();
    super(spriteKind('LabelCollection', 30), columns, options, ['declutter']);
    this.columns = columns;
    this.isDecluttered = options.declutter ?? true;
    this.placer = new LabelPlacer({
      columns,
      chunks: this.chunks,
      layoutOf: (index) => this.layoutOf(index),
      isShown: (index) => this.shown.has(index)
    });
    if (options.items) this.addMany(options.items);
  }

  /** Whether labels that overlap a more important one of this collection are hidden. */
  get declutter(): boolean {
    return this.isDecluttered;
  }
  set declutter(value: boolean) {
    this.isDecluttered = value;
    this.requestRender();
  }

  /** @internal */
  protected restyle(first: number, count: number, keys?: readonly (keyof Label)[]): void {
    if (!keys || keys.includes('priority')) this.order = undefined;
    const isReshaped = !keys || keys.some((key) => SHAPE_KEYS.includes(key));
    for (let index = first; index < first + count; index++) {
      if (isReshaped) this.layouts[index] = undefined;
      if (this.shown.has(index)) this.outdated.add(index);
      else this.hide(index);
    }
  }

  /** @internal */
  protected override onRemove(index: number): void {
    super.onRemove(index);
    this.shown.delete(index);
    this.layouts[index] = undefined;
  }

  /** @internal */
  protected override onClear(): void {
    super.onClear();
    this.shown.clear();
    this.layouts = [];
    this.order = undefined;
  }

  /** @internal */
  protected prepare(view: MarkerView): MarkerPasses {
    const {shown, outdated, atlas} = this;
    const {frameState} = view;
    const {generation} = atlas;
    const priorities = this.columns.priority.data;
    if (frameState.viewport.pixelRatio !== this.pixelRatio) this.outdateAll();
    this.pixelRatio = frameState.viewport.pixelRatio;
    this.order ??= [...this.indices()].sort((a, b) => priorities[b] - priorities[a] || a - b);
    const chosen = new Set(this.placer.choose(view, this.order, this.reach, this.declutter));
    for (const index of shown.keys()) if (!chosen.has(index)) this.hide(index);

    const deadline = performance.now() + PAINT_BUDGET;
    for (const index of chosen) {
      if (shown.has(index) && !outdated.has(index)) continue;
      if (!this.paint(index, frameState)) break;
      if (performance.now() < deadline) continue;
      frameState.waitFor(Promise.resolve());
      break;
    }
    if (generation !== atlas.generation) shown.forEach((painted, i) => this.writeStyle(i, painted));
    return {parts: [WHOLE_BOX], isQuad: true, textures: {atlas: atlas.texture}};
  }

  private hide(index: number): void {
    this.shown.delete(index);
    this.outdated.delete(index);
    this.writeCommon(index, this.styles.edit(index), UNTINTED, 0);
  }

  private outdateAll(): void {
    for (const index of this.shown.keys()) this.outdated.add(index);
  }

  private layoutOf(index: number): TextLayout | undefined {
    const {text, font, scale, haloWidth, anchor} = this.columns;
    if (this.layouts[index] || !text.get(index).trim()) return this.layouts[index];
    const shape = {
      text: text.get(index),
      font: font.get(index),
      scale: scale.data[index],
      haloWidth: haloWidth.data[index],
      align: anchorShare(anchor.data, index, 0)
    };
    return (this.layouts[index] = this.typesetter.measure(shape));
  }

  /** Shows it in a fallback font until its own has loaded, as a page does. */
  private awaitFonts({shape}: TextLayout, frameState: FrameState): void {
    const key = `${shape.font}\n${shape.text}`;
    const loading = this.awaitedFonts.has(key) ? undefined : this.typesetter.loadFonts(shape);
    if (!loading) return;
    this.awaitedFonts.add(key);
    const onLoad = (): void => {
      this.typesetter.reset();
      this.layouts = [];
      this.fontVersion++;
      this.outdateAll();
    };
    const onError = (cause: unknown): never => {
      const cure = 'Check the `src` of its @font-face.';
      throw new Error(`${this.name}: cannot load the font "${shape.font}". ${cure}`, {cause});
    };
    frameState.waitFor(loading.then(onLoad, onError));
  }

  /** Returns false if the atlas has no room. */
  private paint(index: number, frameState: FrameState): boolean {
    const layout = this.layouts[index] as TextLayout;
    const raster = rasterOf(layout, this.pixelRatio);
    const [red, green, blue] = this.columns.color.data.subarray(4 * index, 4 * index + 3);
    const halo = this.columns.haloColor.data.subarray(4 * index, 4 * index + 4);
    const color = `rgb(${red} ${green} ${blue})`;
    const haloColor = `rgb(${halo[0]} ${halo[1]} ${halo[2]} / ${halo[3] / 255})`;
    const key = JSON.stringify([layout.shape, color, haloColor, raster.density, this.fontVersion]);
    let sprite = this.atlas.get(key);
    if (!sprite) {
      this.awaitFonts(layout, frameState);
      sprite = this.atlas.add(key, this.typesetter.paint(layout, raster, color, haloColor));
    }
    if (!sprite) {
      const cure = 'Turn on `declutter`, or give them a `maxDistance`.';
      const message = `${this.name}: the labels in view overflow its atlas. ${cure}`;
      if (!this.hasOverflowed) frameState.reportError(new RangeError(message));
      this.hasOverflowed = true;
      return false;
    }
    const painted = {layout, raster, sprite};
    this.shown.set(index, painted);
    this.outdated.delete(index);
    this.writeStyle(index, painted);
    return true;
  }

  private writeStyle(index: number, {layout, raster, sprite}: Painted): void {
    const {anchor, offset} = this.columns;
    const {left, top, width, height, density} = raster;
    const at = this.styles.edit(index);
    this.writeCommon(index, at, UNTINTED, SHOWN | SNAPPED);
    const reach = writeSprite(this.styles.data, at, sprite, {
      offset: offset.get(index),
      rotation: 0,
      box: [
        -anchorShare(anchor.data, index, 0) * layout.width - left / density,
        -anchorShare(anchor.data, index, 1) * layout.height - top / density,
        width / density,
        height / density
      ]
    });
    this.reach = Math.max(this.reach, reach);
  }
}
