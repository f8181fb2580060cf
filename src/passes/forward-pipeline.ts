import {checkKeys} from '../pipeline/options';
import type {Pipeline} from '../pipeline/pipeline';
import {builtInPipeline, type PipelineOptions} from './built-in-pipeline';
import {depthPrepassStage} from './depth-prepass';
import {drawStage} from './draw';

export interface ForwardPipelineOptions extends PipelineOptions {
  /**
   * Whether the depth of opaque commands is drawn before their colour. It draws their vertices
   * twice, and pays where costly fragments overlap. Default false.
   */
  depthPrepass?: boolean;
}

/** The default pipeline: each command is lit as it is drawn. */
export function forwardPipeline(options: ForwardPipelineOptions = {}): Pipeline {
  checkKeys('forwardPipeline: the options', options, ['effects', 'hdr', 'depthPrepass']);
  const prepass = options.depthPrepass ? [depthPrepassStage()] : [];
  const opaque = drawStage({commands: 'opaque'});
  return builtInPipeline('forwardPipeline', [...prepass, ['opaque', opaque]], options);
}
