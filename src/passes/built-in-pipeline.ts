import {assemble, checkEffects, type Listed} from '../pipeline/assemble';
import type {Pipeline} from '../pipeline/pipeline';
import type {Stage} from '../pipeline/stage';
import {backgroundStage} from './background';
import {drawStage} from './draw';
import {fxaa} from './fxaa';
import {lightStage} from './lights';
import {overlayStage} from './overlay';
import {presentStage} from './present';
import {probeStage} from './probes/probes';
import {shadowStage} from './shadows';
import {toneMappingStage} from './tone-mapping';

/** What both built-in pipelines take. */
export interface PipelineOptions {
  /** Those that work on light run before tone mapping, the others after it, each in this order. */
  effects?: readonly Stage[];
  /** Whether the scene holds light in half floats. Default: whether there are effects. */
  hdr?: boolean;
}

/** A whole frame around the stages that draw opaque commands. */
export function builtInPipeline(
  name: string,
  opaque: Listed[],
  options: PipelineOptions
): Pipeline {
  const effects = checkEffects(`${name}: \`effects\``, options.effects ?? []);
  const hasFxaa = effects.some(({type}) => type === 'fxaa');
  return assemble([
    shadowStage(),
    lightStage(),
    probeStage(),
    backgroundStage({hdr: options.hdr ?? effects.length > 0}),
    ...opaque,
    ['translucent', drawStage({commands: 'translucent'})],
    ...effects.filter(({behaviour}) => behaviour.phase === 'light'),
    toneMappingStage(),
    ...effects.filter(({behaviour}) => behaviour.phase !== 'light'),
    ...(hasFxaa ? [] : [fxaa({always: false})]),
    presentStage(),
    overlayStage()
  ]);
}
