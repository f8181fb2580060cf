import source from '../../shaders/screen/eye-depth.glsl';
import type {RenderTarget} from '../gpu/render-target';
import {WORD_TARGET, type Port} from '../pipeline/behaviour';
import {Stage} from '../pipeline/stage';

const SHADER = {source, images: ['fp_depthBuffer']};
/** The bits of `NO_DEPTH` in shaders/screen/position.glsl. */
const NO_DEPTH_BITS = 0x7149f2ca;

export const DEPTH_PORT: Port = {format: 'depth', provider: depthStage};

/** Gathers the depth buffers of all frustums into one picture of metres along the view direction. */
export function depthStage(): Stage {
  return new Stage({
    type: 'depth',
    options: {},
    build: () => ({
      inputs: {scene: {format: 'scene'}},
      output: 'depth',
      plan: () => ({target: WORD_TARGET}),
      run({gpu}, {output}) {
        output.bind();
        gpu.clearWords(0, NO_DEPTH_BITS);
      },
      runFrustum({gpu}, io, slice) {
        const depthBuffer = (io.input('scene') as RenderTarget).depthImage();
        io.output.bind();
        if (slice.clearColor !== undefined) gpu.clearWords(0, NO_DEPTH_BITS);
        gpu.screen.draw(SHADER, [depthBuffer]);
      }
    })
  });
}
