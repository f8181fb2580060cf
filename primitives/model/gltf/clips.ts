import {describe} from '../../streaming/checks';
import type {Channel, Clip} from '../animation/clip';
import {ROTATION, SCALE, TRANSLATION, WEIGHTS} from '../transforms';
import type {Accessors} from './accessors';
import {listOf, lookUp} from './lookup';
import {decompose, nameOf, type Hierarchy} from './nodes';
import type {GltfJson, JsonAnimation} from './schema';

const PATHS: Record<string, {at: number; size: number}> = {
  translation: {at: TRANSLATION, size: 3},
  rotation: {at: ROTATION, size: 4},
  scale: {at: SCALE, size: 3},
  weights: {at: WEIGHTS, size: 1}
};

const INTERPOLATIONS = ['STEP', 'LINEAR', 'CUBICSPLINE'] as const;

function readChannels(
  animation: JsonAnimation,
  {nodes, rest}: Hierarchy,
  accessors: Accessors,
  owner: string
): Channel[] {
  return listOf(animation.channels, `\`channels\` of ${owner}`).flatMap((channel, index) => {
    const {node: target, path = ''} = channel?.target ?? {};
    // Extensions animate other things, and have no node or a path of their own.
    if (target === undefined || !Object.hasOwn(PATHS, path)) return [];
    const subject = `channel ${index} of ${owner}`;
    const node = lookUp(nodes, target, 'node');
    const sampler = lookUp(animation.samplers, channel.sampler, 'animation sampler');
    const interpolation = INTERPOLATIONS.find(
      (name) => name === (sampler.interpolation ?? 'LINEAR')
    );
    if (!interpolation) {
      throw new Error(
        `${subject} has the unknown interpolation ${describe(sampler.interpolation)}`
      );
    }
    const size = path === 'weights' ? node.weightCount : PATHS[path].size;
    const times = accessors.readFloats(sampler.input, 1, `the input of ${subject}`);
    const values = accessors.readFloats(
      sampler.output,
      PATHS[path].size,
      `the output of ${subject}`
    );
    if (size === 0 || times.length === 0) return [];
    const needed = times.length * size * (interpolation === 'CUBICSPLINE' ? 3 : 1);
    if (values.length < needed) {
      throw new Error(`${subject} has ${values.length} numbers, and its keys need ${needed}`);
    }
    if (path !== 'weights') decompose(node, rest);
    const at = node.at + PATHS[path].at;
    return [{at, size, isRotation: path === 'rotation', interpolation, times, values}];
  });
}

export function readClips(json: GltfJson, hierarchy: Hierarchy, accessors: Accessors): Clip[] {
  return (json.animations ?? []).map((animation, index) => {
    const channels = readChannels(animation, hierarchy, accessors, `animation ${index}`);
    const duration = channels.reduce((end, {times}) => Math.max(end, times[times.length - 1]), 0);
    return {name: nameOf(animation), duration, channels};
  });
}
