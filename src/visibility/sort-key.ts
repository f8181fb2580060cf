import {withCapacity} from '../commands/numbers';
import {
  BACKDROP,
  CALLS_BACK,
  IN_RUN,
  MIRRORED,
  OVERLAY,
  PICKABLE,
  RENDER_ORDER_MASK,
  UNSHADOWED
} from './flags';
import {runOf} from './placed-command';
import type {Run} from './placement';
import type {VisibleItems} from './visible-items';

/*
 * A key has 52 bits, held as a high word of 20 and a low word of 32:
 *
 *                 |<------------ high ------------>|<----------------- low ----------------->|
 *   opaque        | 0 | order 8 | program 5 | material 11 | geometry 16 | mirrored | depth 10 |
 *   translucent   | 1 | order 8 |      0           |            inverted depth 32            |
 *   unsorted      | t | order 8 |      0           |                    0                    |
 *
 * Program, material and geometry are the low bits of serial numbers. Two that collide cost some
 * batching and nothing else, as batches compare whole serial numbers.
 */
const DEPTH_BITS = 10;
const GEOMETRY_BITS = 16;
const MATERIAL_BITS = 11;
const PROGRAM_BITS = 5;
const ORDER_BITS = 8;

const MIRRORED_SHIFT = DEPTH_BITS;
const GEOMETRY_SHIFT = MIRRORED_SHIFT + 1;
const MATERIAL_SHIFT = GEOMETRY_SHIFT + GEOMETRY_BITS;
const ORDER_SHIFT = MATERIAL_SHIFT + MATERIAL_BITS + PROGRAM_BITS - 32;

/** In the high word. */
export const TRANSLUCENT_BIT = 1 << (ORDER_SHIFT + ORDER_BITS);

// The bits of a positive float32 rise with its logarithm. Opaque depth keeps 64 octaves from
// 2^-16 m, in 16 steps each.
const STEP_BITS = 4;
const FIRST_STEP = (127 - 16) << STEP_BITS;
const asFloat = new Float32Array(1);
const asInteger = new Int32Array(asFloat.buffer);

/** Odd, so that one geometry in neighbouring spaces gets far-apart bits. */
const SPACE_STRIDE = 0x9e5;
/** The same keeps those that receive no shadow apart from those that do. */
const UNSHADOWED_STRIDE = 0x4001;

/** And keeps one with a callback from cutting the batch that it would have been in. */
const CALLS_BACK_STRIDE = 0x2003;

const DEPTH_MASK = (1 << DEPTH_BITS) - 1;
const GEOMETRY_MASK = (1 << GEOMETRY_BITS) - 1;
const MATERIAL_MASK = (1 << MATERIAL_BITS) - 1;
const PROGRAM_MASK = (1 << PROGRAM_BITS) - 1;

/** Neighbours that differ in one of these are not drawn together. */
const BATCH_FLAGS = MIRRORED | PICKABLE;
const SPACE_LIMIT = 2 ** 22;

let nextGeometrySerial = 0;

/** The keys of a view's items. */
export class SortKeys {
  high = new Uint32Array(0);
  low = new Uint32Array(0);
  highVaries = false;
  /** Two numbers for each item, both equal for exactly those that can share a batch. */
  states = new Float64Array(0);
  /** Each flag that some item has. */
  allFlags = 0;

  /** Writes those of the items from `first` on. */
  write(items: VisibleItems, sort: boolean, first = 0): void {
    const {count, flags, depths, materials, geometries, spaceIndices} = items;
    const high = (this.high = withCapacity(this.high, count));
    const low = (this.low = withCapacity(this.low, count));
    const states = (this.states = withCapacity(this.states, count * 2));
    let allFlags = first > 0 ? this.allFlags : 0;
    let varying = first > 0 ? +this.highVaries : 0;
    if (first === 0 && items.list.placementCount > 0) measureRuns(items);

    for (let item = first; item < count; item++) {
      const itemFlags = flags[item];
      const material = materials[item];
      if (geometries[item].serial < 0) geometries[item].serial = nextGeometrySerial++;
      const geometry = geometries[item].serial;
      const space = spaceIndices[item];
      const run = itemFlags & IN_RUN ? runAt(items, item) : undefined;
      const unshadowed = itemFlags & UNSHADOWED ? 1 : 0;
      const callsBack = itemFlags & CALLS_BACK ? 1 : 0;
      const isInWorld = (itemFlags & (OVERLAY | BACKDROP)) === 0;
      let highWord = (itemFlags & RENDER_ORDER_MASK) << ORDER_SHIFT;
      let lowWord = 0;
      asFloat[0] = run ? run.depth : depths[item * 3];
      const depthBits = asInteger[0];

      if (isInWorld && (run ? run.translucent : material.translucent)) {
        highWord |= TRANSLUCENT_BIT;
        // Flipping all but the sign of a positive depth puts the farthest first, and negative last.
        if (sort) lowWord = depthBits < 0 ? depthBits : depthBits ^ 0x7fffffff;
      } else if (isInWorld && sort && run) {
        // A run follows the plain commands of its order, whose depths it usually tests against.
        highWord |= (1 << ORDER_SHIFT) - 1;
        lowWord = -1;
      } else if (isInWorld && sort) {
        const state =
          ((material.shaderHash & PROGRAM_MASK) << MATERIAL_BITS) |
          (material.serial & MATERIAL_MASK);
        const step = (depthBits >> (23 - STEP_BITS)) - FIRST_STEP;
        const mesh =
          geometry +
          space * SPACE_STRIDE +
          unshadowed * UNSHADOWED_STRIDE +
          callsBack * CALLS_BACK_STRIDE;
        highWord |= state >>> (32 - MATERIAL_SHIFT);
        lowWord =
          (state << MATERIAL_SHIFT) |
          ((mesh & GEOMETRY_MASK) << GEOMETRY_SHIFT) |
          (itemFlags & MIRRORED ? 1 << MIRRORED_SHIFT : 0) |
          Math.max(0, Math.min(DEPTH_MASK, step));
      }
      high[item] = highWord;
      low[item] = lowWord;
      varying |= highWord ^ high[0];
      allFlags |= itemFlags;

      // In a batch all back faces would come before all front faces. NaN equals nothing.
      const bits = (itemFlags & BATCH_FLAGS) | unshadowed | (highWord & TRANSLUCENT_BIT);
      states[item * 2] =
        material.twoPass || callsBack ? NaN : material.serial * 2 * TRANSLUCENT_BIT + bits;
      states[item * 2 + 1] = geometry * SPACE_LIMIT + space;
    }
    this.allFlags = allFlags;
    this.highVaries = varying !== 0;
  }
}

function runAt(items: VisibleItems, item: number): Run | undefined {
  return runOf(items.list.commands[items.members[item]]);
}

/** A run is as translucent and as far as the most so of its members, which are neighbours. */
function measureRuns(items: VisibleItems): void {
  let current: Run | undefined;
  for (let item = 0; item < items.records.count; item++) {
    const run = items.flags[item] & IN_RUN ? runAt(items, item) : undefined;
    if (!run) continue;
    const depth = items.depths[item * 3];
    const {translucent} = items.materials[item];
    run.translucent = translucent || (run === current && run.translucent);
    run.depth = run === current ? Math.max(run.depth, depth) : depth;
    current = run;
  }
}
