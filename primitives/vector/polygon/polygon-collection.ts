import type {BoundingSphere, Command, DrawCommand, FrameState} from 'farplane';
import {
  Collection,
  commonColumns,
  type CollectionItem,
  type CollectionOptions
} from '../collection/collection';
import {ValueColumn, numberColumn, optionalBooleanColumn} from '../collection/columns';
import {Footprint} from '../collection/footprint';
import {packRgb} from '../collection/item-table';
import {MAX_HEIGHT} from '../collection/places';
import {DrapedAreas} from '../drape/draped-areas';
import {cutPolygon} from '../planar/antimeridian';
import {isRaised, type Path} from '../planar/path';
import {PolygonMeshes, type MeshStyle} from './polygon-meshes';
import {checkRings, polygonsOf, type Ring, type Rings} from './rings';

/** The fields that take a new mesh. */
const SHAPING = ['positions', 'holes', 'draped'];

/** An area on the Earth. Its edges are straight in longitude and latitude, and take the short way. */
export interface Polygon extends CollectionItem {
  /**
   * A ring of places; an outer ring and its holes; or several such polygons. Rings may wind either
   * way, and need not be closed. They are kept, so `set` new ones rather than change them.
   */
  positions: Rings;
  /** More holes, for the first polygon. Default none. */
  holes?: readonly Ring[];
  /** Metres added to the heights of its places. Default 0. */
  height?: number;
  /** Metres from its floor to its roof. With more than 0 it is a lit solid. Default 0. */
  extrusion?: number;
  /**
   * Whether it lies on the terrain, or stands on it if it is extruded. By default it does where
   * neither `height` nor its places give it a height.
   */
  draped?: boolean;
  /** Of draped things, the higher lies on top. Default 0. */
  zIndex?: number;
}

function checkHoles(holes: readonly Ring[] | undefined, subject: string): void {
  if (holes !== undefined) checkRings(holes, subject);
}

function createColumns() {
  return {
    ...commonColumns(),
    positions: new ValueColumn<Rings>(undefined, checkRings, true),
    holes: new ValueColumn<readonly Ring[] | undefined>(undefined, checkHoles),
    height: numberColumn(0, -MAX_HEIGHT, MAX_HEIGHT),
    extrusion: numberColumn(0, 0, MAX_HEIGHT),
    draped: optionalBooleanColumn(),
    zIndex: numberColumn(0)
  };
}

/** How an item is drawn: whether it has heights of its own, and whether it is in `areas`. */
interface Placing {
  hasHeights: boolean;
  isArea: boolean;
}

function hasHeights(polygons: readonly (readonly Path[])[]): boolean {
  return polygons.some((rings) => rings.some(isRaised));
}

/** The rings without their heights. */
function level(rings: readonly Path[]): Path[] {
  return rings.map((ring) => Float64Array.from(ring, (value, at) => (at % 3 === 2 ? 0 : value)));
}

/**
 * Filled areas: draped on the ground, at a height, or extruded. Colour, `show`, height and
 * extrusion change with the upload of one texel.
 * @example polygons.add({positions: [[10, 45], [12, 45], [11, 47]], color: '#f808'})
 */
export class PolygonCollection extends Collection<Polygon> {
  private readonly columns: ReturnType<typeof createColumns>;
  private readonly commands: DrawCommand[] = [];
  private placings: Placing[] = [];
  private areas: DrapedAreas | undefined;
  private meshes: PolygonMeshes | undefined;
  /** Made when the bounds are first asked for. It grows with new items, and goes with old ones. */
  private footprint: Footprint | undefined;

  constructor(options: CollectionOptions<Polygon> = {}) {
    const columns = createColumns();
    super('PolygonCollection', columns, options);
    this.columns = columns;
    if (options.items) this.addMany(options.items);
  }

  get boundingSphere(): BoundingSphere | undefined {
    if (!this.footprint) {
      this.footprint = new Footprint();
      for (const index of this.indices()) this.widenFootprint(index);
    }
    return this.footprint.sphere;
  }

  /** @internal */
  protected onAdd(first: number, count: number): void {
    for (let index = first; index < first + count; index++) {
      this.place(index);
      this.widenFootprint(index);
    }
  }

  /** @internal */
  protected onChange(first: number, count: number, keys: readonly (keyof Polygon)[]): void {
    const isReshaped = keys.some((key) => SHAPING.includes(key));
    if (isReshaped || keys.includes('height') || keys.includes('extrusion')) {
      this.footprint = undefined;
    }
    for (let index = first; index < first + count; index++) {
      const style = this.styleOf(index);
      const {isArea} = this.placings[index];
      const staysArea = isArea && style.isGrounded && style.extrusion === 0;
      const staysMesh = !isArea && !(style.isGrounded && style.extrusion === 0);
      if (!isReshaped && staysArea) {
        this.paintArea(index);
        if (keys.includes('zIndex')) this.areas!.setZIndex(index, this.columns.zIndex.data[index]);
      } else if (!isReshaped && staysMesh && this.meshes!.suits(index, style)) {
        this.meshes!.setStyle(index, style);
      } else {
        this.unplace(index);
        this.place(index);
      }
    }
  }

  /** @internal */
  protected onRemove(index: number): void {
    this.unplace(index);
    this.footprint = undefined;
  }

  /** @internal */
  protected onClear(): void {
    this.areas?.clear();
    this.meshes?.dispose();
    this.meshes = this.footprint = undefined;
    this.placings = [];
    this.commands.length = 0;
  }

  /** @internal */
  protected draw(frameState: FrameState): readonly Command[] {
    const {commands, pickable} = this;
    commands.length = 0;
    this.areas?.update(frameState, commands, pickable);
    this.meshes?.update(frameState, commands, pickable);
    return commands;
  }

  private polygonsAt(index: number): Path[][] {
    return polygonsOf(this.columns.positions.get(index), this.columns.holes.get(index));
  }

  private styleOf(index: number): MeshStyle {
    const {color, show, height, extrusion, draped} = this.columns;
    const hasNoHeight = height.data[index] === 0 && !this.placings[index].hasHeights;
    return {
      rgb: packRgb(color.data, index),
      alpha: show.data[index] * color.data[4 * index + 3],
      height: height.data[index],
      extrusion: extrusion.data[index],
      isGrounded: draped.get(index) ?? hasNoHeight
    };
  }

  private place(index: number): void {
    const polygons = this.polygonsAt(index);
    const placing: Placing = {hasHeights: hasHeights(polygons), isArea: false};
    this.placings[index] = placing;
    const style = this.styleOf(index);
    placing.isArea = style.isGrounded && style.extrusion === 0;
    if (!placing.isArea) {
      const isLevelled = style.isGrounded && placing.hasHeights;
      this.meshes ??= new PolygonMeshes(this.features);
      this.meshes.add(index, isLevelled ? polygons.map(level) : polygons, style);
      return;
    }
    const parts = polygons.map(cutPolygon).map(({outers, holes}) => outers.concat(holes));
    this.areas ??= new DrapedAreas(this.features);
    this.areas.set(index, parts, this.columns.zIndex.data[index]);
    this.paintArea(index);
  }

  private unplace(index: number): void {
    (this.placings[index].isArea ? this.areas : this.meshes)?.delete(index);
  }

  private paintArea(index: number): void {
    const {color, show} = this.columns;
    const channel = (offset: number): number => color.data[4 * index + offset] / 255;
    this.areas!.setColor(index, [
      channel(0),
      channel(1),
      channel(2),
      channel(3) * show.data[index]
    ]);
  }

  private widenFootprint(index: number): void {
    if (!this.footprint) return;
    const {height, extrusion} = this.styleOf(index);
    for (const rings of this.polygonsAt(index)) {
      for (const ring of cutPolygon(rings).outers) {
        this.footprint.add(ring, height, height + extrusion);
      }
    }
  }
}
