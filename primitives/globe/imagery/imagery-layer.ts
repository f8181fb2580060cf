import {check, checkOptions, checkRange, type OptionKinds} from '../../streaming/checks';
import {checkSource} from '../tiles/tile-source';
import type {ImagerySource} from './imagery-source';

export interface ImageryLayerOptions {
  /** From 0 to 1. Default 1. */
  opacity?: number;
  /** Default true. A hidden layer loads nothing. */
  show?: boolean;
  /** Whether it shows only where the sun has set. Default false. */
  night?: boolean;
}

const OPTIONS: OptionKinds<ImageryLayerOptions> = {
  opacity: 'other',
  show: 'boolean',
  night: 'boolean'
};

/** A source of pictures, and how it is shown. */
export class ImageryLayer {
  readonly source: ImagerySource;
  /** Whether it shows only where the sun has set. */
  readonly night: boolean;
  /** @internal */
  readonly listeners = new Set<() => void>();
  private alpha = 1;
  private isShown = true;

  constructor(source: ImagerySource, options: ImageryLayerOptions = {}) {
    checkSource('ImageryLayer: the source', source, 'xyzImagery({url})');
    checkOptions('ImageryLayer', options, OPTIONS);
    this.source = source;
    this.night = options.night ?? false;
    this.opacity = options.opacity ?? 1;
    this.show = options.show ?? true;
  }

  /** From 0 to 1. */
  get opacity(): number {
    return this.alpha;
  }
  set opacity(value: number) {
    this.alpha = checkRange('ImageryLayer: `opacity`', value, 0, 1);
    for (const listener of this.listeners) listener();
  }

  /** A hidden layer loads nothing. */
  get show(): boolean {
    return this.isShown;
  }
  set show(value: boolean) {
    this.isShown = value;
    for (const listener of this.listeners) listener();
  }
}

/** A globe's layers, from the bottom up. */
export class ImageryLayers implements Iterable<ImageryLayer> {
  /** @internal A new array after each change. */
  list: readonly ImageryLayer[] = [];

  /** @internal */
  constructor(private readonly onChange: () => void) {}

  /** How many layers there are. */
  get size(): number {
    return this.list.length;
  }

  /** The layer at an index; a negative one counts from the top. */
  at(index: number): ImageryLayer | undefined {
    return this.list.at(index);
  }

  /** The index of a layer, or -1. */
  indexOf(layer: ImageryLayer): number {
    return this.list.indexOf(layer);
  }

  /** Adds a layer, or makes one of a source, at `index` (default: on top), and returns it. */
  add(
    source: ImagerySource | ImageryLayer,
    options: ImageryLayerOptions & {index?: number} = {}
  ): ImageryLayer {
    checkOptions('ImageryLayers.add', options, {...OPTIONS, index: 'other'});
    const layer =
      source instanceof ImageryLayer ? source : new ImageryLayer(source, {night: options.night});
    const others = this.list.filter((other) => other !== layer);
    const {index = others.length, opacity = layer.opacity, show = layer.show} = options;
    const isValid = Number.isInteger(index) && index >= 0 && index <= others.length;
    check(isValid, 'ImageryLayers: the index', index, `a whole number from 0 to ${others.length}`);
    layer.opacity = opacity;
    layer.show = show;
    layer.listeners.add(this.onChange);
    this.list = [...others.slice(0, index), layer, ...others.slice(index)];
    this.onChange();
    return layer;
  }

  /** Gives a layer another place in the order. It keeps its tiles. */
  move(layer: ImageryLayer, index: number): void {
    check(this.list.includes(layer), 'ImageryLayers: the layer', layer, 'one that `add` returned');
    this.add(layer, {index});
  }

  /** Removes a layer and frees its tiles. Returns whether it was there. */
  remove(layer: ImageryLayer): boolean {
    if (!this.list.includes(layer)) return false;
    this.list = this.list.filter((other) => other !== layer);
    layer.listeners.delete(this.onChange);
    this.onChange();
    return true;
  }

  /** Removes every layer. */
  clear(): void {
    for (const layer of this.list) this.remove(layer);
  }

  /** The layers, from the bottom up. */
  [Symbol.iterator](): Iterator<ImageryLayer> {
    return this.list[Symbol.iterator]();
  }
}
