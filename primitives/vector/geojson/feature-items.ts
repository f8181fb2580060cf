import {parseColor, type Primitive} from 'farplane';
import {LabelCollection, type Label} from '../markers/label-collection';
import {PointCollection} from '../markers/point-collection';
import {outlinesOf} from '../planar/outlines';
import {PolygonCollection} from '../polygon/polygon-collection';
import {PolylineCollection} from '../polyline/polyline-collection';
import {leavesTheGround, partsOf, type Shapes} from './shapes';
import type {FullStyle} from './style';

const OUTLINE_WIDTH = 1.5;
const LINE_WIDTH = 2;
/** CSS pixels: the white rim of a dot, and the gap between it and its label. */
const RIM_WIDTH = 1.5;
const LABEL_GAP = 4;
const MAX_LABEL_LENGTH = 1000;

/** The items that stand for one feature, by their indices in the collections. */
export interface Items {
  readonly id: unknown;
  readonly isDraped: boolean;
  polygon?: number;
  outline?: number;
  line?: number;
  points?: number[];
  labels?: number[];
  symbols?: number[];
}

function polygonStyle({fill, extrusion, zIndex, show}: FullStyle) {
  return {color: fill, extrusion, zIndex, show};
}

function lineStyle({stroke, strokeWidth, zIndex, show}: FullStyle, usualWidth: number) {
  const width = strokeWidth ?? usualWidth;
  return {color: stroke, width, zIndex, show: show && width > 0};
}

function pointStyle({markerColor, markerSize, symbol, show}: FullStyle) {
  const color = parseColor(markerColor);
  // An opaque dot writes its depth, which would hide the smaller symbol on it.
  if (symbol) color[3] = Math.min(color[3], 254 / 255);
  return {color, size: markerSize, show: show && markerSize > 0};
}

function labelStyle({label, markerSize, show}: FullStyle): Omit<Label, 'position'> {
  const offset = [markerSize / 2 + RIM_WIDTH + LABEL_GAP, 0];
  return {text: label.slice(0, MAX_LABEL_LENGTH), offset, show};
}

function symbolStyle({symbol, markerColor, markerSize, show}: FullStyle): Omit<Label, 'position'> {
  const [red, green, blue] = parseColor(markerColor);
  const color = 0.3 * red + 0.59 * green + 0.11 * blue > 0.6 ? 'black' : 'white';
  return {text: symbol, color, scale: Math.max(markerSize, 1) / 22, show: show && markerSize > 0};
}

/** The collections that draw features. */
export class FeatureItems {
  private readonly polygons = new PolygonCollection();
  private readonly lines = new PolylineCollection({defaults: {path: 'linear'}});
  private readonly points = new PointCollection({
    defaults: {outlineColor: 'white', outlineWidth: RIM_WIDTH}
  });
  private readonly labels = new LabelCollection({
    defaults: {anchor: 'left', font: '13px system-ui, sans-serif'}
  });
  private readonly symbols = new LabelCollection({
    declutter: false,
    defaults: {anchor: 'center', haloWidth: 0, font: '600 14px system-ui, sans-serif'}
  });
  readonly collections: readonly (Primitive & {pickable: boolean})[] = [
    this.polygons,
    this.lines,
    this.points,
    this.symbols,
    this.labels
  ];

  /** Without `draped`, a feature lies on the ground unless it has heights. */
  add(id: unknown, shapes: Shapes, style: FullStyle, draped = !leavesTheGround(shapes)): Items {
    const items: Items = {id, isDraped: draped};
    const polygons = partsOf(shapes, 'Polygon');
    if (polygons.length > 0) {
      items.polygon = this.polygons.add({id, draped, positions: polygons, ...polygonStyle(style)});
      const positions = outlinesOf(polygons).map(asTyped);
      if (positions.length > 0) {
        const closed = !draped && positions.every(endsAtItsStart);
        const look = lineStyle(style, OUTLINE_WIDTH);
        items.outline = this.lines.add({id, draped, closed, positions, ...look});
      }
    }
    const lines = partsOf(shapes, 'LineString');
    if (lines.length > 0) {
      const positions = lines.flat();
      items.line = this.lines.add({id, draped, positions, ...lineStyle(style, LINE_WIDTH)});
    }
    for (const [[longitude, latitude, height]] of partsOf(shapes, 'Point')) {
      const position = [longitude, latitude, draped ? 0 : height];
      items.points ??= [];
      items.points.push(
        this.points.add({id, position, clampToGround: draped, ...pointStyle(style)})
      );
    }
    this.restyleTexts(items, style);
    return items;
  }

  restyle(items: Items, style: FullStyle): void {
    const {polygon, outline, line, points = []} = items;
    if (polygon !== undefined) this.polygons.set(polygon, polygonStyle(style));
    if (outline !== undefined) this.lines.set(outline, lineStyle(style, OUTLINE_WIDTH));
    if (line !== undefined) this.lines.set(line, lineStyle(style, LINE_WIDTH));
    for (const point of points) this.points.set(point, pointStyle(style));
    this.restyleTexts(items, style);
  }

  /** A point gets its label and its symbol when it first has one to show. */
  private restyleTexts(items: Items, style: FullStyle): void {
    const {id, points, isDraped: clampToGround} = items;
    if (!points) return;
    for (const kind of ['labels', 'symbols'] as const) {
      if (!items[kind] && !(kind === 'labels' ? style.label : style.symbol)) continue;
      const look = kind === 'labels' ? labelStyle(style) : symbolStyle(style);
      for (const index of items[kind] ?? []) this[kind].set(index, look);
      items[kind] ??= points.map((point) =>
        this[kind].add({id, clampToGround, position: this.points.get(point)!.position, ...look})
      );
    }
  }
}

function asTyped(path: ArrayLike<number>): Float64Array {
  return path instanceof Float64Array ? path : Float64Array.from(path);
}

function endsAtItsStart(path: Float64Array): boolean {
  return path[0] === path[path.length - 3] && path[1] === path[path.length - 2];
}
