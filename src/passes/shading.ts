import packing from '../../shaders/deferred/packing.glsl';
import shade from '../../shaders/deferred/shade.glsl';
import {COLOR_WRITE, DEPTH_BEHIND, DEPTH_TEST} from '../gpu/gl-state';
import type {RenderTarget} from '../gpu/render-target';
import type {ScreenShader} from '../gpu/screen';
import {describeFunctionFailure} from '../gpu/shader-error';
import {composeScreenLighting} from '../gpu/shader-source';
import type {Shading} from '../gpu/shading';
import type {Behaviour} from '../pipeline/behaviour';
import type {StageContext} from '../pipeline/context';
import {choiceOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {enterScene} from './background';

/** Numbers are shown as their own bytes. Depth rises by a tenth of white with each factor of ten. */
const VIEWS: Record<Exclude<GBufferView, 'lit'>, string> = {
  albedo: 'surface.color.rgb',
  normal: 'srgbToLinear(surface.normal * 0.5 + 0.5)',
  metallic: 'srgbToLinear(vec3(surface.metallic))',
  roughness: 'srgbToLinear(vec3(surface.roughness))',
  occlusion: 'srgbToLinear(vec3(surface.occlusion))',
  emissive: 'surface.emissive',
  depth: 'srgbToLinear(vec3(log2(max(depth, 1.0)) * 0.030103))'
};

/** The lit picture, or one of the buffers that it is made from. */
export type GBufferView =
  'lit' | 'albedo' | 'normal' | 'metallic' | 'roughness' | 'occlusion' | 'emissive' | 'depth';

export interface ShadingStageOptions {
  /** Default `'lit'`. */
  view: GBufferView;
}

const IMAGES = ['fp_albedo', 'fp_geometry', 'fp_finish'];

/** Lights a G-buffer into a scene, each pixel once. */
export function shadingStage(options?: Partial<ShadingStageOptions>): Stage<ShadingStageOptions> {
  const views = Object.keys(VIEWS) as GBufferView[];
  return new Stage(
    {type: 'shading', options: {view: choiceOption('lit', ...views)}, build},
    options
  );
}

function build({view}: ShadingStageOptions): Behaviour {
  const sources = new Map<Shading, string>();
  const sourceOf = (shading: Shading): string => {
    const shown = view === 'lit' ? '' : `#define FP_VIEW ${VIEWS[view]}\n`;
    if (!sources.has(shading))
      sources.set(shading, shown + composeScreenLighting(shading) + packing + shade);
    return sources.get(shading) as string;
  };

  const shaderFor = (context: StageContext): ScreenShader => {
    const {gpu, shading, atmosphere} = context;
    const shader = {source: sourceOf(shading), images: IMAGES, inputs: atmosphere && [atmosphere]};
    const log = atmosphere && gpu.screen.failureOf(shader);
    if (!atmosphere || log === undefined) return shader;
    context.onAtmosphereFault(new Error(describeFunctionFailure(atmosphere, log)));
    return {source: sourceOf(shading.with('atmosphere', '')), images: IMAGES};
  };

  return {
    inputs: {scene: {format: 'scene'}, gBuffer: {format: 'gBuffer'}},
    output: 'scene',
    drawsOn: 'scene',
    runFrustum(context, io, slice) {
      if (slice.firstTranslucentBatch === slice.firstBatch) return;
      const gBuffer = io.input('gBuffer') as RenderTarget;
      const images = IMAGES.map((_, i) => gBuffer.image(i));
      const shader = shaderFor(enterScene(context, io.output));
      // The triangle lies at the far plane, so it is behind just the pixels that this frustum drew.
      const fault = context.gpu.screen.draw(
        shader,
        images,
        COLOR_WRITE | DEPTH_TEST | DEPTH_BEHIND
      );
      if (fault) context.onAtmosphereFault(fault);
    }
  };
}
