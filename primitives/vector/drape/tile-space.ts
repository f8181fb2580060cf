import type {Numbers} from 'farplane';
import {DEGREE, METRES_PER_DEGREE} from '../collection/extent';
import {widestParallel} from '../trace/trace';
import {isToleranceApt, toleranceFor} from '../trace/view-scale';
import type {DrapeItem} from './drape-item';

/** Up to this many on a tile, lines make up for foreshortening in full. */
const FEW_POINTS = 500;

/** The region of a patch, and the scale that it is seen at. */
export class TileSpace {
  readonly west: number;
  readonly north: number;
  /** Degrees. */
  readonly width: number;
  readonly height: number;
  /** How many metres wide and tall it is drawn, at most. */
  readonly drawnWidth: number;
  readonly drawnHeight: number;
  /** Lines keep their width where a pixel covers up to so many metres, and get thinner beyond. */
  coarsest: number;

  /**
   * A pixel covers from `nearPixel` to `farPixel` metres that face the eye, and up to `flatPixel`
   * metres of level ground.
   */
  constructor(
    region: Numbers,
    readonly isOnMap: boolean,
    readonly nearPixel: number,
    readonly farPixel: number,
    readonly flatPixel: number
  ) {
    this.coarsest = flatPixel;
    this.west = region[0];
    this.north = region[3];
    this.width = region[2] - region[0];
    this.height = region[3] - region[1];
    this.drawnWidth = this.width * METRES_PER_DEGREE * widestParallel(region, isOnMap);
    this.drawnHeight = this.height * METRES_PER_DEGREE;
  }

  /** Whether it is fine enough for another view, with margins wide enough and not wasteful. */
  serves(isOnMap: boolean, nearPixel: number, farPixel: number, flatPixel: number): boolean {
    return (
      isOnMap === this.isOnMap &&
      isToleranceApt(toleranceFor(this.nearPixel), nearPixel) &&
      farPixel <= this.farPixel &&
      flatPixel <= this.flatPixel &&
      3 * flatPixel >= this.flatPixel
    );
  }

  /** A fragment reads all the points within a margin, so a crowded tile has to make do with less. */
  fitTo(points: number): void {
    const share = Math.min(Math.sqrt(FEW_POINTS / points), 1);
    this.coarsest = Math.max(this.farPixel, share * this.flatPixel);
  }

  /** How many metres from its traces an item can show. */
  marginOf({pixels, metres}: DrapeItem): number {
    return pixels * this.coarsest + metres;
  }

  /** The most `u` that a metre takes between two `v`. It has no bound at a pole. */
  uPerMetre(v0: number, v1: number): number {
    const {north, height, width} = this;
    const latitude = Math.max(Math.abs(north - v0 * height), Math.abs(north - v1 * height));
    return 1 / (width * METRES_PER_DEGREE * Math.max(Math.cos(latitude * DEGREE), 1e-9));
  }

  /** Writes west, south, east and north of what is within so many metres of the tile. */
  writeReach(margin: number, reach: Float64Array): void {
    const {west, north, width, height} = this;
    const across = Math.min(margin * this.uPerMetre(0, 1) * width, 180);
    const along = margin / METRES_PER_DEGREE;
    reach[0] = west - across;
    reach[1] = north - height - along;
    reach[2] = west + width + across;
    reach[3] = north + along;
  }
}

/** Whether a region, moved east by `shift` degrees, meets another. */
export function meets(region: Float64Array, shift: number, other: Float64Array): boolean {
  return (
    region[0] + shift <= other[2] &&
    region[2] + shift >= other[0] &&
    region[1] <= other[3] &&
    region[3] >= other[1]
  );
}
