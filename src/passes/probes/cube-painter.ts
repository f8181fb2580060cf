import copyFace from '../../../shaders/environment/copy-face.glsl';
import face from '../../../shaders/environment/face.glsl';
import panorama from '../../../shaders/environment/panorama.glsl';
import prefilter from '../../../shaders/environment/prefilter.glsl';
import {ShaderFunction, type ShaderFunctionOptions} from '../../commands/shader-inputs';
import type {Texture} from '../../commands/texture';
import type {EnvironmentCube} from '../../gpu/environment-cube';
import type {Gpu} from '../../gpu/gpu';
import type {RenderTarget} from '../../gpu/render-target';
import type {ScreenShader} from '../../gpu/screen';
import {ALL_FACES, CUBE_FACES} from './cube-faces';

/** Each level has a quarter of the texels of the one before, and can afford more samples. */
const SAMPLES = [1, 12, 32, 64, 128, 256];

type FaceShader = ScreenShader & {readonly inputs: [ShaderFunction]};

function faceShader(
  {glsl, uniforms, textures}: ShaderFunctionOptions,
  images: string[] = []
): FaceShader {
  const all = {...uniforms, face: CUBE_FACES[0]};
  const shader = new ShaderFunction('Cube', 'main', 1, {
    glsl: face + glsl,
    uniforms: all,
    textures
  });
  return {source: shader.source, images, inputs: [shader]};
}

let copy: FaceShader | undefined;
let filter: FaceShader | undefined;

/** Makes a scene that was drawn for a face part of a cube. */
export function copyToFace(
  gpu: Gpu,
  {scene, gain}: {scene: RenderTarget; gain: number},
  cube: EnvironmentCube,
  index: number
): void {
  copy ??= faceShader({glsl: copyFace, uniforms: {gain: 1}}, ['fp_picture', 'fp_exact']);
  copy.inputs[0].uniforms.gain = gain;
  const images = scene.description.colors.map((_, i) => scene.image(i));
  cube.bindFace('drawn', index);
  gpu.screen.draw(copy, images);
}

/** Fills a cube from a panorama. Returns the fault, if that cannot be read. */
export function paintPanorama(gpu: Gpu, texture: Texture, cube: EnvironmentCube): unknown {
  const shader = faceShader({glsl: panorama, textures: {panorama: texture}});
  let fault: unknown;
  for (const index of ALL_FACES) {
    shader.inputs[0].uniforms.face = CUBE_FACES[index];
    cube.bindFace('drawn', index);
    fault ??= gpu.screen.draw(shader, []);
  }
  return fault;
}

/** Brings some faces of the filtered cube up to date, at every roughness. */
export function filterFaces(gpu: Gpu, cube: EnvironmentCube, faces: readonly number[]): void {
  filter ??= faceShader({glsl: prefilter, uniforms: {roughness: 0, samples: 1, size: 1}});
  const {uniforms} = filter.inputs[0];
  cube.shrinkDrawn();
  gpu.bindCube('fp_ownEnvironment', cube.image('drawn'));
  uniforms.size = cube.size;
  for (let level = 0; level < cube.levels; level++) {
    // The inverse of the choice in shaders/material/ambient.glsl.
    uniforms.roughness = 1 - Math.sqrt(1 - level / (cube.levels - 1));
    const fromEnd = cube.levels - level;
    uniforms.samples = level === 0 ? 1 : SAMPLES[Math.max(1, SAMPLES.length - fromEnd)];
    for (const index of faces) {
      uniforms.face = CUBE_FACES[index];
      cube.bindFace('filtered', index, level);
      gpu.screen.draw(filter, []);
    }
  }
}
