import type {BoundingSphere} from 'farplane';
import type {Path} from '../planar/path';
import {emptyRegion, sphereAround, widenRegion} from './extent';

/** Degrees. Paths are bounded in groups, so those on both sides of the antimeridian stay close. */
const GROUP_SIDE = 30;

/** West, south, east and north, and the lowest and highest height, of some paths. */
export function regionAround(paths: readonly Path[]): Float64Array {
  const region = emptyRegion();
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 3) {
      widenRegion(region, path[at], path[at + 1], path[at + 2]);
    }
  }
  return region;
}

/** Gathers paths, and gives a sphere around them. */
export class Footprint {
  private readonly groups = new Map<number, Float64Array>();
  private cached: BoundingSphere | undefined;

  /** Adds a path that stays within -180 to 180 degrees, lifted by `low` to `high` metres. */
  add(path: Path, low = 0, high = 0): void {
    const key = 16 * Math.floor(path[0] / GROUP_SIDE) + Math.floor(path[1] / GROUP_SIDE);
    let group = this.groups.get(key);
    if (!group) this.groups.set(key, (group = emptyRegion()));
    for (let at = 0; at < path.length; at += 3) {
      widenRegion(group, path[at], path[at + 1], path[at + 2] + low);
      group[5] = Math.max(group[5], path[at + 2] + high);
    }
    this.cached = undefined;
  }

  get sphere(): BoundingSphere | undefined {
    return (this.cached ??= sphereAround(this.groups.values()))?.clone();
  }
}
