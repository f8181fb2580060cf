import {messageOf} from '../../streaming/checks';
import {DecoderPool, type DecoderSource} from './decoder-pool';
import type {DecoderName, Jobs} from './jobs';

type Sources = {
  [Name in DecoderName]: DecoderSource<Jobs[Name]['input'], Jobs[Name]['output']> & {task: string};
};

const SOURCES: Sources = {
  draco: {
    task: 'its Draco data cannot be decoded',
    pack: () => import('./generated/draco-pack'),
    module: () => import('./draco')
  },
  meshopt: {
    task: 'its meshopt data cannot be decoded',
    pack: () => import('./generated/meshopt-pack'),
    module: () => import('./meshopt')
  },
  basis: {
    task: 'its KTX2 data cannot be decoded',
    pack: () => import('./generated/basis-pack'),
    module: () => import('./basis')
  },
  tangents: {
    task: 'its tangents cannot be made',
    pack: () => import('./generated/tangents-pack'),
    module: () => import('./tangents')
  }
};

const pools: {[Name in DecoderName]?: DecoderPool<Jobs[Name]['input'], Jobs[Name]['output']>} = {};

/**
 * Runs one job of a decoder, which is loaded on first use. The input is left as it is. A job that
 * is still waiting when `signal` aborts is dropped.
 */
export async function decode<Name extends DecoderName>(
  name: Name,
  input: Jobs[Name]['input'],
  signal?: AbortSignal
): Promise<Jobs[Name]['output']> {
  const source: Sources[Name] = SOURCES[name];
  const pool = pools[name] ?? new DecoderPool<Jobs[Name]['input'], Jobs[Name]['output']>(source);
  Object.assign(pools, {[name]: pool});
  try {
    return await pool.run(input, signal);
  } catch (cause) {
    signal?.throwIfAborted();
    throw new Error(`${source.task}: ${messageOf(cause).replace(/\.$/, '')}`, {cause});
  }
}
