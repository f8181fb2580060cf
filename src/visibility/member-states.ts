import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';
import {withCapacity} from '../commands/numbers';
import {CALLS_BACK, HAS_BOX, HAS_LEVELS, HAS_TAGS} from './flags';

/** Past this many, members are too varied for bundles to gain anything. */
export const MAX_STATES = 1024;

/** What members must share to be drawn together. */
export interface MemberState {
  readonly geometry: Geometry;
  readonly material: Material;
  readonly flags: number;
}

/** Numbers the different states among the members of a group that can be bundled. */
export class MemberStates {
  readonly list: MemberState[] = [];
  /** The index into `list`, or -1 for a member that needs tests or an order of its own. */
  byId: Int16Array;
  private readonly known = new Map<Geometry, Map<Material, number[]>>();

  constructor(capacity: number) {
    this.byId = new Int16Array(capacity);
  }

  set(id: number, geometry: Geometry, material: Material, flags: number): void {
    this.byId = withCapacity(this.byId, id + 1);
    const isPlain =
      !(flags & (HAS_BOX | HAS_TAGS | HAS_LEVELS)) && material.depthWrite && material.depthTest;
    const needsOrder = material.translucent || material.stencil || flags & CALLS_BACK;
    this.byId[id] = isPlain && !needsOrder ? this.intern(geometry, material, flags) : -1;
  }

  private intern(geometry: Geometry, material: Material, flags: number): number {
    const {list, known} = this;
    const alike = known.get(geometry)?.get(material);
    for (let i = 0; alike && i < alike.length; i++) {
      if (list[alike[i]].flags === flags) return alike[i];
    }
    if (list.length === MAX_STATES) return -1;
    const byMaterial = known.get(geometry) ?? new Map<Material, number[]>();
    known.set(geometry, byMaterial.set(material, [...(alike ?? []), list.length]));
    return list.push({geometry, material, flags}) - 1;
  }
}
