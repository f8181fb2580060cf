import packing from '../../shaders/deferred/packing.glsl';
import normals from '../../shaders/screen/normals.glsl';
import {WORD_TARGET, type Port} from '../pipeline/behaviour';
import {Stage} from '../pipeline/stage';
import {DEPTH_PORT} from './eye-depth';

export const NORMAL_PORT: Port = {format: 'normal', provider: normalStage};

/** The normal at each pixel: a G-buffer's if one is wired, or else worked out from depth. */
export function normalStage(): Stage {
  const fromDepth = {source: packing + normals, images: ['fp_depth']};
  const fromGBuffer = {
    source: `#define FP_HAS_G_BUFFER\n${fromDepth.source}`,
    images: ['fp_depth', 'fp_geometry']
  };
  return new Stage({
    type: 'normal',
    options: {},
    build: () => ({
      inputs: {depth: DEPTH_PORT, gBuffer: {format: 'gBuffer', optional: true}},
      output: 'normal',
      plan: () => ({target: WORD_TARGET}),
      run({gpu}, io) {
        const images = [io.input('depth')?.image(), io.input('gBuffer')?.image(1)];
        io.output.bind();
        gpu.screen.draw(images[1] ? fromGBuffer : fromDepth, images);
      }
    })
  });
}
