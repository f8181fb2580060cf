import {Matrix4} from 'farplane';
import type {Accessors} from './accessors';
import {listOf, lookUp} from './lookup';
import type {Part} from './meshes';
import type {GltfJson} from './schema';
import {toFloats} from './values';

export interface Skin {
  /** Nodes. */
  readonly joints: readonly number[];
  /** Joint from mesh, for each joint. */
  readonly inverseBinds: readonly ArrayLike<number>[];
}

/** The joints that move each vertex, strongest first, with weights that add up to 1. */
export interface Influences {
  /** 4 or 8 for each vertex. */
  readonly size: number;
  readonly joints: Uint16Array;
  readonly weights: Float32Array;
  /** One more than the highest joint that has any weight. */
  readonly jointCount: number;
}

const MAX_INFLUENCES = 8;

export function readSkins(json: GltfJson, accessors: Accessors): Skin[] {
  return (json.skins ?? []).map(({joints: given, inverseBindMatrices}, index) => {
    const subject = `skin ${index}`;
    const joints = listOf(given, `\`joints\` of ${subject}`);
    for (const joint of joints) lookUp(json.nodes, joint, 'node');
    if (inverseBindMatrices === undefined) {
      return {joints, inverseBinds: joints.map(() => Matrix4.IDENTITY)};
    }
    const all = accessors.readFloats(inverseBindMatrices, 16, `the matrices of ${subject}`);
    if (all.length < joints.length * 16) {
      throw new Error(`${subject} has ${all.length / 16} matrices for ${joints.length} joints`);
    }
    return {joints, inverseBinds: joints.map((_, at) => all.subarray(at * 16, at * 16 + 16))};
  });
}

/** Undefined for a part that has no joints, and so is drawn as if its node had no skin. */
export function influencesOf({attributes, geometry}: Part): Influences | undefined {
  const sets = [];
  for (let set = 0; attributes[`JOINTS_${set}`] && attributes[`WEIGHTS_${set}`]; set++) {
    sets.push({
      joints: attributes[`JOINTS_${set}`].data,
      weights: toFloats(attributes[`WEIGHTS_${set}`])
    });
  }
  if (sets.length === 0) return undefined;
  const count = geometry.positions.length / 3;
  const size = Math.min(sets.length * 4, MAX_INFLUENCES);
  const joints = new Uint16Array(count * size);
  const weights = new Float32Array(count * size);
  let jointCount = 1;
  for (let vertex = 0; vertex < count; vertex++) {
    const first = vertex * size;
    const last = first + size - 1;
    for (const set of sets) {
      for (let from = vertex * 4; from < vertex * 4 + 4; from++) {
        const weight = set.weights[from];
        if (!(weight > weights[last] && weight < Infinity)) continue;
        let to = last;
        for (; to > first && weights[to - 1] < weight; to--) {
          weights[to] = weights[to - 1];
          joints[to] = joints[to - 1];
        }
        weights[to] = weight;
        joints[to] = set.joints[from];
        jointCount = Math.max(jointCount, joints[to] + 1);
      }
    }
    let sum = 0;
    for (let at = first; at <= last; at++) sum += weights[at];
    if (sum === 0) weights[first] = sum = 1;
    for (let at = first; at <= last; at++) weights[at] /= sum;
  }
  return {size, joints, weights, jointCount};
}

/** Looks up a skin, and checks that it has the joints which a part uses. */
export function skinFor(
  skins: readonly Skin[],
  index: number,
  influences: Influences,
  part: Part
): Skin {
  const skin = lookUp(skins, index, 'skin');
  if (influences.jointCount <= skin.joints.length) return skin;
  throw new Error(
    `${part.label} uses joint ${influences.jointCount - 1}, and skin ${index} has ${skin.joints.length}`
  );
}
