import output from '../../shaders/deferred/output-g-buffer.glsl';
import packing from '../../shaders/deferred/packing.glsl';
import type {TargetDescription} from '../gpu/render-target';
import type {ShaderPass} from '../gpu/shader-pass';
import {Stage} from '../pipeline/stage';
import {
  endOfPlainBatches,
  Selection,
  selectionOptions,
  sliceIn,
  type SelectionOptions
} from './selection';

/** output-g-buffer.glsl has the layout. None of it needs float targets. */
const G_BUFFER: TargetDescription = {colors: ['rgba8unorm-srgb', 'rgba32uint', 'rgba16uint']};

const G_BUFFER_PASS: ShaderPass = {
  name: 'g_buffer',
  role: 'color',
  fragment: /* @__PURE__ */ packing.concat(output),
  // The buffers have no room for these, nor for the sun of geometry that spans the map.
  lights: ({lit, environment, transmission}, layout) =>
    lit && (environment !== undefined || transmission > 0 || layout.isOnMap)
};

/** Draws what opaque surfaces are made of, against a scene's depth, for a `shading` stage to light. */
export function gBufferStage(options?: Partial<SelectionOptions>): Stage<SelectionOptions> {
  return new Stage<SelectionOptions>(
    {
      type: 'gBuffer',
      options: selectionOptions(),
      build(settings) {
        const selection = new Selection(settings);
        return {
          // WebGL2 cannot read single samples.
          inputs: {scene: {format: 'scene', needsOneSample: true}},
          output: 'gBuffer',
          isActive: selection.isActive,
          plan: () => ({target: G_BUFFER}),
          run(context, io) {
            selection.run(context, io);
            io.output.bind(io.input('scene'));
            context.gpu.clearWords(1);
            context.gpu.clearWords(2);
          },
          runFrustum(all, io, frustum) {
            const context = selection.narrow(all, io);
            const slice = sliceIn(context.queue, frustum);
            if (!slice) return;
            io.output.bind(io.input('scene'));
            const end = endOfPlainBatches(context.queue, slice);
            context.gpu.submitter.drawBatches(context, slice, G_BUFFER_PASS, slice.firstBatch, end);
          }
        };
      }
    },
    options
  );
}
