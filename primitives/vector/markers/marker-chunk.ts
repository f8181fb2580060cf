import type {Ground} from 'farplane';
import {emptyRegion, widenRegion} from '../collection/extent';
import {ItemTable} from '../collection/item-table';
import {wrapLongitude, type Cell} from '../collection/place-tree';
import {Slots} from '../collection/slots';

/** A marker may stray this far from the middle of its cell, in half sides, before it moves house. */
const LOOSENESS = 1.5;

/** Markers that lie near each other, and are culled and drawn together. */
export class MarkerChunk {
  readonly slots = new Slots();
  /** By slot: degrees east, degrees north and metres up from `origin`, and the index plus one. */
  readonly table = new ItemTable(1);
  /** It holds every member, and may hold places that they have left, until it is replaced. */
  region = emptyRegion();
  /** Longitude, latitude and height. It is a new array after each move. */
  origin: Float64Array;
  /** Whether the table and the region are out of date. */
  isStale = false;
  /** How many members have gone since the region was measured. A move counts for a fraction. */
  slack = 0;
  /** What its clamped members last stood on, and the next slot to ask that ground about. */
  readonly footing = {
    ground: undefined as Ground | undefined,
    revision: undefined as number | undefined,
    left: 0,
    next: 0
  };

  constructor(readonly cell: Cell) {
    this.origin = Float64Array.of(cell.longitude, Math.min(Math.max(cell.latitude, -90), 90), 0);
  }

  /** The index of the marker in a slot, or -1. */
  indexAt(slot: number): number {
    return (this.table.data[4 * slot + 3] | 0) - 1;
  }

  /** Writes a member's place, and returns false if it has strayed too far to stay. */
  write(slot: number, index: number, places: Float64Array, groundHeights: Float32Array): boolean {
    const {origin} = this;
    const longitude = wrapLongitude(places[3 * index]);
    const latitude = places[3 * index + 1];
    if (!this.keeps(longitude, latitude)) return false;
    const ground = index < groundHeights.length ? groundHeights[index] : 0;
    const height = places[3 * index + 2] + ground;
    const at = this.table.edit(slot);
    const {data} = this.table;
    data[at] = longitude - origin[0];
    data[at + 1] = latitude - origin[1];
    data[at + 2] = height - origin[2];
    widenRegion(this.region, longitude, latitude, height);
    return true;
  }

  /**
   * Writes the places of those members that are still within the region, and lists the rest in
   * `outside`. Moving all markers costs little but this loop.
   */
  writeWithinRegion(places: Float64Array, groundHeights: Float32Array, outside: number[]): void {
    const end = 4 * this.slots.end;
    this.table.edit(0, this.slots.end);
    const {region, origin, table} = this;
    const {data} = table;
    // Destructuring goes through an iterator, and would leave these boxed.
    const west = region[0];
    const south = region[1];
    const east = region[2];
    const north = region[3];
    const lowest = region[4];
    const highest = region[5];
    const originLongitude = origin[0];
    const originLatitude = origin[1];
    const originHeight = origin[2];
    const hasGround = groundHeights.length > 0;
    for (let at = 0; at < end; at += 4) {
      const index = (data[at + 3] | 0) - 1;
      if (index < 0) continue;
      const longitude = places[3 * index];
      const latitude = places[3 * index + 1];
      const height = places[3 * index + 2] + (hasGround ? groundHeights[index] : 0);
      data[at] = longitude - originLongitude;
      data[at + 1] = latitude - originLatitude;
      data[at + 2] = height - originHeight;
      const isOver =
        longitude >= west && longitude <= east && latitude >= south && latitude <= north;
      if (!(isOver && height >= lowest && height <= highest)) outside.push(index);
    }
  }

  /** Gives a marker a slot, which is still to be written. */
  take(index: number): number {
    const slot = this.slots.take();
    const at = this.table.edit(slot);
    this.table.data[at + 3] = index + 1;
    return slot;
  }

  release(slot: number): void {
    const at = this.table.edit(slot);
    this.table.data[at + 3] = 0;
    this.slots.release(slot);
    this.slack++;
  }

  /** Writes every member's place, and measures the region anew. */
  refresh(places: Float64Array, groundHeights: Float32Array): void {
    const {end} = this.slots;
    this.table.edit(0, end);
    this.region = emptyRegion();
    for (let slot = 0; slot < end; slot++) {
      const index = this.indexAt(slot);
      if (index >= 0) this.write(slot, index, places, groundHeights);
    }
    this.slack = 0;
    this.isStale = false;
  }

  private keeps(longitude: number, latitude: number): boolean {
    const {cell} = this;
    const reach = LOOSENESS * cell.reach;
    return (
      Math.abs(longitude - cell.longitude) <= reach && Math.abs(latitude - cell.latitude) <= reach
    );
  }
}
