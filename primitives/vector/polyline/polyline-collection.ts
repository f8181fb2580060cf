import type {BoundingSphere, Color, DrawCommand, FrameState, Numbers} from 'farplane';
import drape from '../../../shaders/vector/drape.glsl';
import drapedLines from '../../../shaders/vector/draped-lines.glsl';
import itemTable from '../../../shaders/vector/item-table.glsl';
import strokePaint from '../../../shaders/vector/stroke-paint.glsl';
import stroke from '../../../shaders/vector/stroke.glsl';
import texelList from '../../../shaders/vector/texel-list.glsl';
import {Collection, type CollectionItem, type CollectionOptions} from '../collection/collection';
import {Footprint} from '../collection/footprint';
import {ItemTable} from '../collection/item-table';
import {DrapeLayer} from '../drape/drape-layer';
import {isRaised, type Path} from '../planar/path';
import type {Trace} from '../trace/trace';
import {tracesOf} from './course';
import {LineTree} from './line-tree';
import {pathsOf, type LinePositions} from './positions';
import {cornerReachOf, lineColumns, reachOf, writeStroke, type LineColumns} from './strokes';

/** An item of a `PolylineCollection`. */
export interface Polyline extends CollectionItem {
  /**
   * Its places, or a flat array with three numbers for each; or an array of either, for a line in
   * several parts. It is kept, not copied: after changing it, `set` it again.
   */
  positions: LinePositions;
  /** Whether it returns to its first place. Default false. */
  closed?: boolean;
  /**
   * How it gets from place to place: the shortest way on the ellipsoid (the default), or straight
   * in longitude and latitude.
   */
  path?: 'geodesic' | 'linear';
  /** How high it rises between two places, as a share of their distance. Default 0. */
  arch?: number;
  /** Without the outline. Default 2. */
  width?: number;
  /** The unit of `width`, `outlineWidth` and `dash`. Default `'pixels'`. */
  widthUnit?: 'pixels' | 'meters';
  /** Added on each side. Default 0. */
  outlineWidth?: number;
  /** Default black. */
  outlineColor?: Color;
  /** The lengths of a dash and of a gap. Default `[]`: solid. */
  dash?: Numbers;
  /** A miter longer than four times the width becomes a bevel. Default `'round'`. */
  join?: 'round' | 'miter' | 'bevel';
  /** Default `'round'`, which also rounds dashes. */
  cap?: 'round' | 'butt' | 'square';
  /** Whether it lies on the ground. By default it does where it has neither heights nor an `arch`. */
  draped?: boolean;
  /** Among all that is draped in a scene, higher lies on top. Default 0. */
  zIndex?: number;
}

export interface PolylineCollectionOptions extends CollectionOptions<Polyline> {
  /** For lines that are not draped: as a command's, among translucent things. Default 0. */
  renderOrder?: number;
  /**
   * Whether lines that are not draped hide what is drawn behind them later, such as each other.
   * It suits opaque lines at different heights. Default false: they blend.
   */
  depthWrite?: boolean;
}

const SHAPE_FIELDS: readonly string[] = ['positions', 'closed', 'path', 'arch', 'draped', 'join'];

/** Lines of any width, in space or draped on the ground. */
export class PolylineCollection extends Collection<Polyline> {
  private readonly columns: LineColumns;
  private readonly strokes = new ItemTable(2);
  private readonly inSpace: LineTree;
  private readonly onGround: DrapeLayer;
  private readonly renderOrder: number;
  private readonly commands: DrawCommand[] = [];
  /** The greatest reach that a line in space has had, by unit. */
  private widest = {pixels: 0, metres: 0};

  constructor(options: PolylineCollectionOptions = {}) {
    const columns = lineColumns();
    super('PolylineCollection', columns, options, ['renderOrder', 'depthWrite']);
    this.columns = columns;
    this.renderOrder = options.renderOrder ?? 0;
    this.inSpace = new LineTree(this.features, options.depthWrite ?? false);
    const fragment = [itemTable, texelList, stroke, strokePaint, drape, drapedLines].join('\n');
    this.onGround = new DrapeLayer({kind: 'lines', fragment, features: this.features});
    if (options.items) this.addMany(options.items);
  }

  get boundingSphere(): BoundingSphere | undefined {
    const footprint = new Footprint();
    for (const index of this.indices()) {
      for (const {region} of this.tracesAt(index)) {
        footprint.add([region[0], region[1], region[4], region[2], region[3], region[5]]);
      }
    }
    return footprint.sphere;
  }

  /** @internal */
  protected onAdd(first: number, count: number): void {
    this.strokes.edit(first, count);
    for (let index = first; index < first + count; index++) this.place(index, true);
  }

  /** @internal */
  protected onChange(first: number, count: number, keys: readonly (keyof Polyline)[]): void {
    const isReshaped = keys.some((key) => SHAPE_FIELDS.includes(key));
    for (let index = first; index < first + count; index++) this.place(index, isReshaped);
  }

  /** @internal */
  protected onRemove(index: number): void {
    this.inSpace.delete(index);
    this.onGround.delete(index);
  }

  /** @internal */
  protected onClear(): void {
    this.inSpace.clear();
    this.onGround.clear();
    this.strokes.dispose();
    this.commands.length = 0;
    this.widest = {pixels: 0, metres: 0};
  }

  /** @internal */
  protected draw(frameState: FrameState): readonly DrawCommand[] {
    const {commands, pickable, renderOrder} = this;
    const styles = this.strokes.flush();
    commands.length = 0;
    this.onGround.update(frameState, styles, pickable, commands);
    this.inSpace.update(frameState, {styles, pickable, renderOrder, ...this.widest}, commands);
    return commands;
  }

  private tracesAt(index: number): readonly Trace[] {
    return (this.inSpace.get(index) ?? this.onGround.get(index))?.traces ?? [];
  }

  private isDraped(index: number, parts: readonly Path[]): boolean {
    const {draped, arch} = this.columns;
    return draped.get(index) ?? (arch.data[index] === 0 && !parts.some(isRaised));
  }

  private trace(index: number, parts: readonly Path[], isDraped: boolean): Trace[] {
    const {path, closed, arch, join} = this.columns;
    const course = {
      isGeodesic: path.data[index] === 0,
      isClosed: closed.data[index] === 1,
      arch: isDraped ? 0 : arch.data[index],
      needsJoinAtStart: !isDraped || join.data[index] !== 0
    };
    return parts.flatMap((part) => tracesOf(part, course));
  }

  /** Writes an item's style, and files it anew if what was made for it no longer serves. */
  private place(slot: number, isReshaped: boolean): void {
    const {columns, inSpace, onGround, widest} = this;
    writeStroke(columns, slot, this.strokes);
    const parts = isReshaped ? pathsOf(columns.positions.get(slot)) : undefined;
    const isDraped = parts ? this.isDraped(slot, parts) : !!onGround.get(slot);
    const isDashed = columns.dash.get(slot).length > 0;
    const inMetres = columns.widthUnit.data[slot] === 1;
    const traces = parts ? this.trace(slot, parts, isDraped) : this.tracesAt(slot);
    (isDraped ? inSpace : onGround).delete(slot);

    if (!isDraped) {
      const unit = inMetres ? 'metres' : 'pixels';
      widest[unit] = Math.max(widest[unit], reachOf(columns, slot));
      if (isReshaped || inSpace.get(slot)?.isDashed !== isDashed)
        inSpace.set(slot, traces, isDashed);
      return;
    }
    // The soft edge, and the width that a line keeps from afar, take up to a pixel more.
    const reach = cornerReachOf(columns, slot);
    const [pixels, metres] = inMetres ? [1, reach] : [Math.max(reach, 0.75) + 0.75, 0];
    const zIndex = columns.zIndex.data[slot];
    const old = isReshaped ? undefined : onGround.get(slot);
    const isSame =
      old?.zIndex === zIndex && old.isDashed === isDashed && old.metres > 0 === metres > 0;
    if (isSame && pixels <= old.pixels && metres <= old.metres) return;
    onGround.set({slot, traces, zIndex, pixels, metres, isDashed});
  }
}
