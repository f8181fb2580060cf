export {ambientOcclusion, type AmbientOcclusionOptions} from './ambient-occlusion';
export {bloom, type BloomOptions} from './bloom';
export {Effect, type EffectOptions} from './effect';
export {autoExposure, type AutoExposureOptions} from './exposure/auto-exposure';
export {
  grain,
  sharpen,
  vignette,
  type GrainOptions,
  type SharpenOptions,
  type VignetteOptions
} from './finishes';
export {colorGrading, type ColorGradingOptions} from './grading/color-grading';
export {ColorLut} from './grading/color-lut';
export {motionBlur, type MotionBlurOptions} from './motion/motion-blur';
export {outline, type OutlineOptions} from './outline';
export {Pipeline, pipelineSchema} from './pipeline-file';
export {createStage, registeredStages, registerStage, type StageDescription} from './registry';
