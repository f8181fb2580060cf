import {DrawCommand, Matrix4, fromDegrees, type Features, type Material} from 'farplane';
import {messageOf} from '../../streaming/checks';
import {boxAround, emptyRegion, widenRegion, type ExtentBox} from '../collection/extent';
import type {Path} from '../planar/path';
import {meshPolygon} from '../planar/polygon-mesh';
import {createPolygonGeometry, type ItemMesh} from './polygon-geometry';

/** Metres by which the middle of a flat cell, one degree square, lies below the Earth's curve. */
const SAG_OF_A_DEGREE = 490;
/** Degrees. Cells of these sides sag by 30 m and by half a metre. */
const USUAL_CELL = 1 / 4;
const FINEST_CELL = 1 / 32;
/** The cells across a large polygon, and the most that one gets to keep it clear of the ellipsoid. */
const USUAL_CELLS_ACROSS = 8;
const MAX_FINE_CELLS = 1024;
/** Metres between which all ground lies. */
const GROUND_RANGE = [-11_000, 9000];

/** One polygon of an item. */
export interface Part {
  readonly item: number;
  rings: readonly Path[];
  /** Within -180 to 180 degrees, with the heights of its own places. */
  readonly region: Float64Array;
  /** The same, but running on past 180 degrees where that is narrower. */
  readonly tightRegion: Float64Array;
  chunk?: PolygonChunk;
  /** The side of the cells that it was last cut into, in degrees. */
  cell: number;
}

/**
 * The side of a part's cells: a power of two, so that neighbours' grids meet, and at most a degree.
 * Within a bound, they are fine enough to sag by only half of the polygon's `clearance`.
 */
export function cellFor({tightRegion}: Part, clearance: number): number {
  const [width, depth] = [tightRegion[2] - tightRegion[0], tightRegion[3] - tightRegion[1]];
  const clear = clearance > 0 ? Math.sqrt(clearance / 2 / SAG_OF_A_DEGREE) : 1;
  const finest = 2 * Math.sqrt((width * depth) / MAX_FINE_CELLS);
  const usual = Math.max(Math.max(width, depth) / USUAL_CELLS_ACROSS, USUAL_CELL);
  const side = Math.min(usual, Math.max(clear, finest), 1);
  return Math.max(2 ** Math.floor(Math.log2(side)), FINEST_CELL);
}

/** Polygons that lie close together, as one geometry that is built when it first comes into view. */
export class PolygonChunk {
  readonly parts = new Set<Part>();
  /** How many vertices its rings have, plus a few for each part: the work of building it. */
  weight = 0;
  /** For its opaque and its translucent items. Empty until it is built. */
  commands: DrawCommand[] = [];
  /** Whether it has opaque, and translucent, items to show. */
  readonly shows = [false, false];
  bounds: ExtentBox | undefined;
  /** Whether its geometry, and whether `bounds` and `shows`, are out of date. */
  needsBuild = true;
  needsMeasure = true;
  /** The ground's revision when its items were last stood on it. */
  groundRevision: unknown;
  private readonly tightRegion = emptyRegion();
  private column: ExtentBox | undefined;

  constructor(readonly isExtruded: boolean) {}

  /** Where it may turn out to be, while the ground below it is not known. */
  get boundsOnAnyGround(): ExtentBox {
    return (this.column ??= boxAround([...this.bounds!.region.slice(0, 4), ...GROUND_RANGE]));
  }

  add(part: Part): void {
    this.parts.add(part);
    part.chunk = this;
    this.noteChange(part, 1);
    this.groundRevision = undefined;
  }

  delete(part: Part): void {
    this.parts.delete(part);
    this.noteChange(part, -1);
  }

  /** `styles` has four numbers an item: its colour, alpha, height and extrusion. */
  measure(styles: Float32Array): void {
    const region = emptyRegion();
    const tight = this.tightRegion;
    tight.set(region);
    this.shows.fill(false);
    for (const {item, region: own, tightRegion, cell} of this.parts) {
      const [alpha, height] = [styles[4 * item + 1], styles[4 * item + 2]];
      if (alpha > 0) this.shows[alpha < 255 ? 1 : 0] = true;
      const span = Math.min(cell, Math.max(tightRegion[2] - tightRegion[0], own[3] - own[1]));
      const lowest = own[4] + height - SAG_OF_A_DEGREE * span * span;
      const highest = own[5] + height + styles[4 * item + 3];
      widenRegion(region, own[0], own[1], lowest);
      widenRegion(region, own[2], own[3], highest);
      widenRegion(tight, tightRegion[0], tightRegion[1], lowest);
      widenRegion(tight, tightRegion[2], tightRegion[3], highest);
    }
    this.bounds = {...boxAround(tight), region: [...region]};
    this.needsMeasure = false;
  }

  /** Call it after `measure`. A part that cannot be filled is reported, and left out. */
  build(materials: readonly Material[], features: Features, report: (error: Error) => void): void {
    const meshes = [...this.parts].flatMap((part): ItemMesh[] => {
      try {
        return [{item: part.item, ...meshPolygon(part.rings, part.cell)}];
      } catch (cause) {
        part.rings = [];
        report(new Error(`Polygon ${part.item} is left out: ${messageOf(cause)}.`, {cause}));
        return [];
      }
    });
    const [west, south, east, north] = this.tightRegion;
    const middle = (west + east) / 2;
    const origin = [middle > 180 ? middle - 360 : middle, (south + north) / 2];
    const modelMatrix = new Matrix4().translate(fromDegrees(origin[0], origin[1]));
    const geometry = createPolygonGeometry(meshes, origin, this.isExtruded);
    this.dispose();
    this.commands = materials.map(
      (material) =>
        new DrawCommand({
          geometry,
          material,
          modelMatrix,
          features,
          castShadow: this.isExtruded && !material.translucent,
          // A translucent fill goes before its outline.
          renderOrder: material.translucent && !this.isExtruded ? -1 : 0
        })
    );
    this.needsBuild = false;
  }

  dispose(): void {
    this.commands[0]?.geometry.dispose();
  }

  private noteChange({rings}: Part, sign: number): void {
    this.weight += sign * rings.reduce((sum, ring) => sum + ring.length / 3, 12);
    this.needsBuild = this.needsMeasure = true;
    this.column = undefined;
  }
}
