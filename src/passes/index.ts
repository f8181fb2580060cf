export {backgroundStage, type BackgroundOptions} from './background';
export type {PipelineOptions} from './built-in-pipeline';
export {deferredPipeline, type DeferredPipelineOptions} from './deferred-pipeline';
export {drawStage, type DrawStageOptions} from './draw';
export {forwardPipeline, type ForwardPipelineOptions} from './forward-pipeline';
export {fxaa, type FxaaOptions} from './fxaa';
export type {SelectionOptions} from './selection';
export type {GBufferView} from './shading';
