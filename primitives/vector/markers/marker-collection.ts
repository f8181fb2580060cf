import type {BoundingSphere, Command, DrawCommand, FrameState, ShaderHooks} from 'farplane';
import itemTable from '../../../shaders/vector/item-table.glsl';
import markerFragment from '../../../shaders/vector/marker.fragment.glsl';
import markerVertex from '../../../shaders/vector/marker.glsl';
import {Collection, commonColumns} from '../collection/collection';
import type {CollectionItem, CollectionOptions, ItemArrays} from '../collection/collection';
import {booleanColumn, numberColumn, placeColumn, writePlace} from '../collection/columns';
import type {Column, Place} from '../collection/columns';
import {sphereAround} from '../collection/extent';
import {ItemTable} from '../collection/item-table';
import {ChunkDrawing, type MarkerLook} from './chunk-drawing';
import type {MarkerChunk} from './marker-chunk';
import {MarkerChunks} from './marker-chunks';
import {CLAMPED, markerDefines, SHOWN} from './marker-constants';
import {markerViewOf, type MarkerView} from './marker-view';
import {SlotGeometries} from './slot-geometry';

/** What points, billboards and labels have in common. Each keeps its size on screen. */
export interface Marker extends CollectionItem {
  /** Longitude and latitude in degrees, and height in metres (default 0). */
  position: Place;
  /** Whether its height counts from the terrain, and follows that as it refines. Default false. */
  clampToGround?: boolean;
  /** It is hidden while the camera is nearer than this many metres. Default 0. */
  minDistance?: number;
  /** It is hidden while the camera is farther than this many metres. Default `Infinity`. */
  maxDistance?: number;
}

export interface MarkerCollectionOptions<Item> extends CollectionOptions<Item> {
  /**
   * When it is drawn among translucent things, from -127 to 127. Default 10 for points, 20 for
   * billboards and 30 for labels.
   */
  renderOrder?: number;
}

/** The columns of `Marker`. */
export function markerColumns() {
  return {
    ...commonColumns(),
    position: placeColumn(),
    clampToGround: booleanColumn(false),
    minDistance: numberColumn(0, 0),
    maxDistance: numberColumn(Infinity, 0, Infinity)
  };
}

/** What sets one kind of marker apart. */
export interface MarkerKind {
  readonly name: string;
  readonly vertex: string;
  readonly fragment: string;
  readonly texelsPerItem: number;
  /** The most that are culled and drawn as one: about 130,000 vertices. */
  readonly chunkSize: number;
  readonly renderOrder: number;
}

/** What a kind of marker says of a frame. */
export type MarkerPasses = Pick<MarkerLook, 'parts' | 'isQuad'> &
  Partial<Pick<MarkerLook, 'textures'>>;

/** Stands in for infinity in float32. */
const FARTHEST = 1e30;

/** The base of the collections of points, billboards and labels. */
export abstract class MarkerCollection<Item extends Marker> extends Collection<Item> {
  /** @internal By index. The first texel is written by `writeCommon`. */
  protected styles: ItemTable;
  /** @internal */
  protected readonly chunks: MarkerChunks;
  /** @internal How many CSS pixels from its place a marker covers, at most. */
  protected reach = 0;
  private readonly common: ReturnType<typeof markerColumns>;
  private readonly glsl: ShaderHooks;
  private readonly renderOrder: number;
  private readonly drawings = new Map<MarkerChunk, ChunkDrawing>();
  private readonly geometries = new SlotGeometries();
  private readonly commands: DrawCommand[] = [];

  /** @internal */
  protected constructor(
    kind: MarkerKind,
    columns: ReturnType<typeof markerColumns> & Record<keyof Item, Column>,
    options: MarkerCollectionOptions<Item>,
    ownOptions: readonly string[] = []
  ) {
    super(kind.name, columns, options, ['renderOrder', ...ownOptions]);
    this.renderOrder = options.renderOrder ?? kind.renderOrder;
    this.common = columns;
    this.styles = new ItemTable(kind.texelsPerItem);
    this.chunks = new MarkerChunks(columns, kind.chunkSize, (chunk) => {
      this.drawings.get(chunk)?.dispose();
      this.drawings.delete(chunk);
    });
    this.glsl = {
      vertex: [markerDefines(), itemTable, markerVertex, kind.vertex].join('\n'),
      fragment: [markerDefines(), markerFragment, kind.fragment].join('\n')
    };
  }

  get boundingSphere(): BoundingSphere | undefined {
    this.chunks.refresh(true);
    return sphereAround(Array.from(this.chunks.all, ({region}) => region));
  }

  override set(index: number, changes: Partial<Item>): void {
    // Moving each of many markers in turn is common enough to have a short way.
    const isMove = this.has(index) && hasOnlyPosition(changes);
    if (!isMove || !writePlace(changes.position, this.common.position.data, 3 * index)) {
      return super.set(index, changes);
    }
    this.chunks.noteMove(index);
    this.requestRender();
  }

  override setMany(arrays: ItemArrays<Item>, first = 0): void {
    const places = hasOnlyPosition(arrays) && arrays.position;
    const {count, end} = this.slots;
    const isForAll =
      places instanceof Float64Array && first === 0 && count === end && places.length === 3 * end;
    if (isForAll && this.chunks.tryToMoveAll(places)) this.requestRender();
    else super.setMany(arrays, first);
  }

  /** @internal Some of their fields other than the position are new: all, without `keys`. */
  protected abstract restyle(first: number, count: number, keys?: readonly (keyof Item)[]): void;
  /** @internal Does what has waited for a frame. It may raise `reach`. */
  protected abstract prepare(view: MarkerView): MarkerPasses;

  /** @internal */
  protected onAdd(first: number, count: number): void {
    this.chunks.add(first, count);
    this.restyle(first, count);
  }

  /** @internal */
  protected onChange(first: number, count: number, keys: readonly (keyof Item)[]): void {
    if (keys.length === 1 && keys[0] === 'position') return this.chunks.move(first, count, false);
    const isClamping = keys.includes('clampToGround');
    if (isClamping || keys.includes('position')) this.chunks.move(first, count, isClamping);
    this.restyle(first, count, keys);
  }

  /** @internal */
  protected onRemove(index: number): void {
    this.chunks.remove(index);
  }

  /** @internal */
  protected onClear(): void {
    this.chunks.clear();
    this.geometries.clear();
    this.styles.dispose();
    this.styles = new ItemTable(this.styles.texelsPerItem);
    this.commands.length = this.reach = 0;
  }

  /** @internal */
  protected draw(frameState: FrameState): readonly Command[] {
    const {chunks, commands} = this;
    const view = markerViewOf(frameState);
    chunks.refresh();
    chunks.followGround(frameState);
    chunks.refresh();
    const {parts, isQuad, textures} = this.prepare(view);
    // The soft edge and the snap to a pixel each take one more.
    for (const chunk of chunks.all) this.drawingOf(chunk).aim(view, this.reach + 2);
    chunks.refresh();

    const {name: label, glsl, features, pickable, renderOrder} = this;
    const look = {
      ...{label, glsl, features, pickable, renderOrder, parts, isQuad},
      textures: {...textures, styles: this.styles.flush()}
    };
    commands.length = 0;
    for (const [chunk, drawing] of this.drawings) {
      if (!drawing.isVisible) continue;
      drawing.draw(view, look, this.geometries.get(chunk.slots.end, isQuad), commands);
    }
    return commands;
  }

  /**
   * @internal Writes the first texel of a style, which starts at `at`. The marker shows only if
   * `flags` has `SHOWN`.
   */
  protected writeCommon(index: number, at: number, rgb: number, flags: number): void {
    const {color, show, clampToGround, minDistance, maxDistance} = this.common;
    const {data} = this.styles;
    const all =
      (show.data[index] ? flags : flags & ~SHOWN) | (clampToGround.data[index] && CLAMPED);
    data[at] = rgb;
    data[at + 1] = color.data[4 * index + 3] + 256 * all;
    data[at + 2] = minDistance.data[index];
    data[at + 3] = Math.min(maxDistance.data[index], FARTHEST);
  }

  private drawingOf(chunk: MarkerChunk): ChunkDrawing {
    const drawing = this.drawings.get(chunk) ?? new ChunkDrawing(chunk);
    this.drawings.set(chunk, drawing);
    return drawing;
  }
}

function hasOnlyPosition(changes: object): boolean {
  let count = 0;
  for (const key in changes) count += key === 'position' ? 1 : 2;
  return count === 1;
}
