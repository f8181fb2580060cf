export type {ModelAnimation, PlayOptions} from './animation/model-animation';
export {Model, type ModelCamera} from './model';
export {ModelNode} from './model-node';
export type {ModelLoadOptions, ModelOptions, ModelSource} from './options';
