export type {Antialias} from './context';
export type {PipelineNode} from './graph';
export type {Json, JsonObject} from './options';
export type {PipelineJson, StageJson} from './pipeline';
export type {PortFormat, Stage, StageInput} from './stage';
