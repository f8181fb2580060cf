import type {TargetDescription} from '../gpu/render-target';
import type {FrameStage, PickJob, StageContext} from '../pipeline/stage';
import type {Slice} from '../visibility/draw-queue';

/** Each pixel gets an id, and the position from the eye of the fragment that wrote it. */
const PICK_TARGET: TargetDescription = {format: 'words', samples: 1};

/** Most picks are a few pixels, and should not resize the target. */
const MIN_SIZE = 32;

function drawSlice(context: StageContext, slice: Slice): void {
  const {gpu, view, framing} = context;
  for (const cell of context.pick?.cells ?? []) {
    if (cell.slice !== slice) continue;
    gpu.setScissor(cell.scissor);
    gpu.uniforms.apply(view, slice, cell.framing);
    gpu.submitter.drawOne(context, slice, cell.entry, cell.instance, cell.features);
  }
  if (context.pick?.cells || slice.endBatch === slice.firstBatch) return;
  gpu.uniforms.apply(view, slice, framing);
  // Each command with features has ids of its own, so a batch with one is drawn entry by entry.
  const features = context.pick?.features;
  const {batchStarts} = context.queue;
  let undrawn = slice.firstBatch;
  for (let batch = undrawn; features?.size && batch < slice.endBatch; batch++) {
    const end = batchStarts[batch + 1];
    let entry = batchStarts[batch];
    while (entry < end && !features.has(entry)) entry++;
    if (entry === end) continue;
    gpu.submitter.drawBatches(context, slice, 'pick', undrawn, batch);
    for (entry = batchStarts[batch]; entry < end; entry++) {
      gpu.submitter.drawOne(context, slice, entry, -1, features.get(entry));
    }
    undrawn = batch + 1;
  }
  gpu.submitter.drawBatches(context, slice, 'pick', undrawn, slice.endBatch);
}

/** Draws the ids of the world, frustum by frustum as the picture was drawn. */
export const pickStage: FrameStage = {
  name: 'pick',
  reads: [],
  writes: ['pick'],
  run(context) {
    const {gpu} = context;
    const {width, height, cells} = context.pick as PickJob;
    gpu.bindTarget(PICK_TARGET, Math.max(MIN_SIZE, width), Math.max(MIN_SIZE, height));
    gpu.setScissor({x: 0, y: 0, width, height});
    gpu.clearWords();
    if (cells) gpu.clearDepthAndStencil();
    for (const slice of context.queue.slices) {
      if (!cells) gpu.clearDepthAndStencil();
      if (!cells && slice.clearColor !== undefined) gpu.clearWords();
      drawSlice(context, slice);
    }
  }
};

/** Draws the ids of overlays over those of the world, so that they are picked first. */
export const overlayPickStage: FrameStage = {
  name: 'overlay pick',
  reads: ['pick'],
  writes: ['pick'],
  run: (context) => drawSlice(context, context.queue.overlay)
};
