import {backgroundStage} from '../passes/background';
import {depthPrepassStage} from '../passes/depth-prepass';
import {drawStage} from '../passes/draw';
import {depthStage} from '../passes/eye-depth';
import {fxaa} from '../passes/fxaa';
import {gBufferStage} from '../passes/g-buffer';
import {lightStage} from '../passes/lights';
import {normalStage} from '../passes/normals';
import {overlayStage} from '../passes/overlay';
import {presentStage} from '../passes/present';
import {probeStage} from '../passes/probes/probes';
import {shadingStage} from '../passes/shading';
import {shadowStage} from '../passes/shadows';
import {toneMappingStage} from '../passes/tone-mapping';
import type {Stage} from '../pipeline/stage';
import {ambientOcclusion} from './ambient-occlusion';
import {bloom} from './bloom';
import {autoExposure} from './exposure/auto-exposure';
import {grain, sharpen, vignette} from './finishes';
import {colorGrading} from './grading/color-grading';
import {motionBlur} from './motion/motion-blur';
import {velocityStage} from './motion/velocity';
import {outline} from './outline';

/** What makes each kind of stage that a file may name, in about the order of a frame. */
export const BUILT_IN_STAGES: readonly ((options?: object) => Stage)[] = [
  shadowStage,
  lightStage,
  probeStage,
  backgroundStage,
  depthPrepassStage,
  drawStage,
  gBufferStage,
  shadingStage,
  depthStage,
  normalStage,
  velocityStage,
  ambientOcclusion,
  motionBlur,
  autoExposure,
  bloom,
  toneMappingStage,
  colorGrading,
  outline,
  sharpen,
  vignette,
  grain,
  fxaa,
  presentStage,
  overlayStage
];
