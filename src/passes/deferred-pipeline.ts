import {checkKeys} from '../pipeline/options';
import type {Pipeline} from '../pipeline/pipeline';
import {builtInPipeline, type PipelineOptions} from './built-in-pipeline';
import {drawStage} from './draw';
import {gBufferStage} from './g-buffer';
import {shadingStage, type GBufferView} from './shading';

export interface DeferredPipelineOptions extends PipelineOptions {
  /** Shows one buffer in place of the lit picture. Default `'lit'`. */
  view?: GBufferView;
}

/** Opaque commands fill a G-buffer, which is lit once. Translucent ones are drawn forward on top. */
export function deferredPipeline(options: DeferredPipelineOptions = {}): Pipeline {
  checkKeys('deferredPipeline: the options', options, ['effects', 'hdr', 'view']);
  const leftover = drawStage({commands: 'leftover'});
  const lit = [gBufferStage(), shadingStage({view: options.view})];
  return builtInPipeline('deferredPipeline', [...lit, ['leftover', leftover]], options);
}
