import {DEPTH_PASS} from '../gpu/shader-pass';
import {Stage} from '../pipeline/stage';
import {
  endOfPlainBatches,
  Selection,
  selectionOptions,
  sliceIn,
  type SelectionOptions
} from './selection';

/** Lays down the depth of opaque commands, so that each pixel is then shaded once. */
export function depthPrepassStage(options?: Partial<SelectionOptions>): Stage<SelectionOptions> {
  return new Stage<SelectionOptions>(
    {
      type: 'depthPrepass',
      options: selectionOptions(),
      build(settings) {
        const selection = new Selection(settings);
        return {
          inputs: {scene: {format: 'scene'}},
          output: 'scene',
          drawsOn: 'scene',
          isActive: selection.isActive,
          run: selection.run,
          runFrustum(all, io, frustum) {
            const context = selection.narrow(all, io);
            const slice = sliceIn(context.queue, frustum);
            if (!slice) return;
            io.output.bind();
            const end = endOfPlainBatches(context.queue, slice);
            context.gpu.submitter.drawBatches(context, slice, DEPTH_PASS, slice.firstBatch, end);
          }
        };
      }
    },
    options
  );
}
