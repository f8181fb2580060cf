import {describe} from './options';

/**
 * Parts of a geometry that are picked one by one. A hook says which part a vertex or a fragment
 * belongs to. Commands of one primitive that share this object share their features.
 */
export interface Features {
  /** How many there are. It is read at each pick, so it may change. */
  readonly count: number;
  /** A feature's id. It is called only for one that is hit. */
  idOf(index: number): unknown;
  /** The feature with an id, or -1. Without it, a feature cannot be found by its id. */
  indexOf?(id: unknown): number;
}

/** A shader holds a feature in a signed 32-bit integer. */
const MAX_FEATURES = 2 ** 31 - 2;

export function checkFeatures(features: Features | undefined): Features | undefined {
  if (features === undefined) return undefined;
  const count = features?.count;
  const isCount = Number.isInteger(count) && count >= 0 && count <= MAX_FEATURES;
  if (isCount && typeof features.idOf === 'function') return features;
  throw new TypeError(
    `DrawCommand: \`features\` is ${describe(features)}. Use {count, idOf(index)}, with a whole count.`
  );
}
