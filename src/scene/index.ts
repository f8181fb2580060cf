export type {Explanation, Reason} from './explain';
export type {SceneErrorEvent} from './faults';
export type {
  Credit,
  Fog,
  FrameState,
  Ground,
  GroundPatch,
  Passes,
  Primitive,
  SceneMode,
  Viewport
} from './frame-state';
export type {LoadingProgress} from './loading';
export type {MorphOptions} from './morph';
export type {Hit} from './pick-candidates';
export type {PickOptions} from './picker';
export type {PrimitiveCollection} from './primitive-collection';
export type {RaycastOptions, RayHit} from './raycast';
export {Scene} from './scene';
export type {SceneEvents} from './scene-events';
export type {SceneOptions} from './scene-options';
export type {DebugSettings} from './settings';
export type {SceneStats} from './statistics';
export {inspectBatches, type BatchReport} from './inspect-batches';
export {inspectPipeline, type InspectOptions, type StageReport} from './inspect-pipeline';
