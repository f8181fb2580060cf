import {OVERLAY_PASS} from '../gpu/shader-pass';
import {Stage} from '../pipeline/stage';

/** Draws screen-space commands straight onto the canvas, where they blend as page elements do. */
export function overlayStage(): Stage {
  return new Stage({
    type: 'overlay',
    options: {},
    build: () => ({
      inputs: {canvas: {format: 'canvas'}},
      output: 'canvas',
      drawsOn: 'canvas',
      run(context) {
        const {gpu, view, framing} = context;
        const {overlay} = context.queue;
        if (overlay.endBatch === overlay.firstBatch) return;
        gpu.bindCanvas(framing.width, framing.height);
        gpu.uniforms.apply(view, overlay, framing);
        gpu.submitter.drawBatches(
          context,
          overlay,
          OVERLAY_PASS,
          overlay.firstBatch,
          overlay.endBatch
        );
      }
    })
  });
}
