import type {Color} from '../commands/color';
import {withCapacity} from '../commands/numbers';
import {placeCheapestEdges} from './cheapest-edges';
import type {CommandList} from './command-list';
import {Culler} from './culler';
import {DrawQueue} from './draw-queue';
import {BACKDROP, BUNDLE, OVERLAY, RENDER_ORDER_MASK, renderOrderBits} from './flags';
import {FrustumSplits, type EdgePlacer} from './frustum-splits';
import type {DrawableTest} from './occlusion';
import {RadixSorter} from './radix-sort';
import {SortKeys} from './sort-key';
import {Subdivider} from './subdivision/subdivider';
import {View} from './view';
import type {VisibilitySettings} from './visibility-settings';
import {VisibleItems} from './visible-items';

/** Keeps a surface that lies exactly on its bounds off the clipping planes. */
const DEPTH_PADDING = 1.001;

/** What one view draws of a command list, and in which order: cull, partition, sort, batch. */
export class VisibleSet {
  readonly view = new View();
  readonly items: VisibleItems;
  readonly culler: Culler;
  readonly splits = new FrustumSplits();
  readonly queue = new DrawQueue(this);
  /** The items that are not occluded, in drawing order. */
  order = new Uint32Array(0);
  orderCount = 0;
  readonly keys = new SortKeys();
  readonly clearColors: (Color | undefined)[] = [];
  /** Whether the last build kept the one before. */
  reused = false;

  private lastClears: {color: Color | undefined; renderOrder: number; sequence: number}[] = [];
  private readonly subdivider: Subdivider;
  private readonly sorter = new RadixSorter();
  /** The sum of the other versions that the last build followed from. They only ever rise. */
  private builtFrom = -1;
  /** The view's version at the last `begin`: until invalidated, and until built. */
  private viewVersion = -1;
  private begunFrom = -1;
  private lastCount = 0;
  private lastSpaceCount = 0;
  private readonly placeEdges: EdgePlacer = (edges, count, ratio) =>
    placeCheapestEdges(edges, count, ratio, this);

  constructor(
    private readonly list: CommandList,
    private readonly settings: VisibilitySettings,
    private readonly isDrawable: DrawableTest = () => true
  ) {
    this.items = new VisibleItems(list);
    this.culler = new Culler(this.items, this.view, settings);
    this.subdivider = new Subdivider(this.items, this.view);
  }

  /** Makes the next build start afresh. Call it when a setting changes. */
  invalidate(): void {
    this.viewVersion = -1;
  }

  /** Lets the culler work while the list is gathered. It is optional: `build` does what is left. */
  begin(): void {
    const {items, view, settings} = this;
    if (this.begunFrom < 0) {
      this.lastCount = items.count;
      this.lastSpaceCount = items.spaceCount;
      this.subdivider.toggle();
    }
    this.culler.begin(
      settings.reuseLists && this.begunFrom < 0 && view.version === this.viewVersion
    );
    this.begunFrom = this.viewVersion = view.version;
  }

  /** With `takes`, it draws only the items that pass. */
  build(takes?: (item: number) => boolean): void {
    const {items, list, settings, view} = this;
    // The horizon is offered along the way, so the culler may have worked with an outdated one.
    if (this.begunFrom !== view.version || this.viewVersion < 0) this.begin();
    this.begunFrom = -1;
    const versions = list.placementsVersion + (settings.occlusion?.version ?? 0);
    this.reused =
      this.culler.finishCommands() && versions === this.builtFrom && this.hasSameClears();
    this.builtFrom = versions;
    if (this.reused) {
      items.count = this.lastCount;
      items.spaceCount = this.lastSpaceCount;
      this.splits.reused = true;
      this.subdivider.toggle();
      return;
    }
    this.culler.cullLargeGroups(this.splits);
    this.assignLayers();
    this.listItems(takes);
    // Splits decide how depth is rounded, so the picture stays the same only if hidden items count.
    this.partition();
    this.removeOccluded();
    this.subdivider.apply(this.order, this.orderCount);
    this.keys.write(items, settings.sort);
    this.sortByKeys(this.order, this.orderCount);
    this.queue.build(this.order, this.orderCount);
  }

  /**
   * Gives each bundled member that reaches into a frustum an item of its own, for a query. They
   * lie from `items.count` up to the index returned, until the next call or build.
   */
  unbundle(planes: Float64Array): number {
    const {items} = this;
    const {count} = items;
    this.appendBundled(planes);
    const end = items.count;
    if (end > count) this.keys.write(items, this.settings.sort, count);
    items.count = count;
    return end;
  }

  private appendBundled(planes: Float64Array): void {
    const {items} = this;
    const {count} = items;
    for (let item = 0; items.bundles.itemCount > 0 && item < count; item++) {
      if (items.flags[item] & BUNDLE) this.culler.unbundle(item, planes);
    }
    items.layers.fill(0, count, items.count);
    items.occluded.fill(0, count, items.count);
  }

  private hasSameClears(): boolean {
    const {clears} = this.list;
    if (clears.length !== this.lastClears.length) return false;
    for (let i = 0; i < clears.length; i++) {
      const {command, sequence} = clears[i];
      const last = this.lastClears[i];
      const isSame = command.color === last.color && command.renderOrder === last.renderOrder;
      if (!isSame || sequence !== last.sequence) return false;
    }
    return true;
  }

  private assignLayers(): void {
    const {flags, sequences, layers, count} = this.items;
    const {clears} = this.list;
    layers.fill(0, 0, count);
    this.clearColors.length = 0;
    this.lastClears = clears.map(({command, sequence}) => ({...command, sequence}));
    clears.sort((a, b) => a.command.renderOrder - b.command.renderOrder || a.sequence - b.sequence);
    for (const {command, sequence} of clears) {
      this.clearColors.push(command.color);
      const clearOrder = renderOrderBits(command.renderOrder);
      for (let item = 0; item < count; item++) {
        const lead = (flags[item] & RENDER_ORDER_MASK) - clearOrder || sequences[item] - sequence;
        if (lead > 0) layers[item]++;
      }
    }
  }

  private listItems(takes: ((item: number) => boolean) | undefined): void {
    const {count, occluded} = this.items;
    const order = (this.order = withCapacity(this.order, count));
    let taken = 0;
    for (let item = 0; item < count; item++) if (!takes || takes(item)) order[taken++] = item;
    this.orderCount = taken;
    occluded.fill(0, 0, count);
  }

  private removeOccluded(): void {
    const {items, view, settings} = this;
    if (view.orthographic || this.list.chart || !settings.occlusion) return;
    // Bundles decide the order of drawing, so they stay, and their members are tested one by one.
    const itemCount = items.count;
    this.appendBundled(view.planes);
    settings.occlusion.cull(items, view, this.isDrawable, settings);
    const end = items.count;
    items.count = itemCount;
    items.bundles.setAsideOccluded(end);
    let count = 0;
    for (let item = 0; item < items.count; item++) {
      if (!items.occluded[item] && items.bundles.sizeOf(item) > 0) this.order[count++] = item;
    }
    this.orderCount = count;
  }

  private partition(): void {
    const {order, view, settings} = this;
    const {flags, depths} = this.items;
    let near = Infinity;
    let far = -Infinity;
    for (let i = 0; i < this.orderCount; i++) {
      const item = order[i];
      if (flags[item] & (OVERLAY | BACKDROP)) continue;
      if (depths[item * 3 + 1] < near) near = depths[item * 3 + 1];
      if (depths[item * 3 + 2] > far) far = depths[item * 3 + 2];
    }
    if (near > far) near = far = view.near;
    near = Math.max(view.near, near / DEPTH_PADDING);
    far = Math.min(view.far, far * DEPTH_PADDING);
    this.splits.fit(near, far, view, settings, settings.avoidCuts ? this.placeEdges : undefined);
  }

  /** Puts some of the items into drawing order, whether or not they are occluded. */
  sortByKeys(order: Uint32Array, orderCount: number): void {
    const {items, sorter} = this;
    // A tree gives its members in the order of space, so ties need the order of submission back.
    if (items.list.placementCount > 0) sorter.sortDistinct(order, orderCount, items.sequences);
    sorter.sort(order, orderCount, this.keys.low);
    if (this.keys.highVaries) sorter.sort(order, orderCount, this.keys.high);
  }
}
