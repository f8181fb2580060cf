import type {Framing} from '../gpu/frame-uniforms';
import type {TargetDescription} from '../gpu/render-target';
import {PICK_PASS} from '../gpu/shader-pass';
import type {FeatureIds} from '../gpu/submitter';
import type {DrawContext} from '../pipeline/context';
import type {Slice} from '../visibility/draw-queue';
import type {Rectangle} from '../visibility/view';

/** One entry, or one instance of it, with a part of the pick target to itself. */
export interface PickCell {
  slice: Slice;
  entry: number;
  /** -1 for an entry without instances. */
  instance: number;
  /** Which of its features to draw, if it has any. */
  features: FeatureIds | undefined;
  /** Whether it gets the position that is drawn, after `vertex.lift`, rather than a hit's. */
  showsLift?: boolean;
  framing: Framing;
  scissor: Rectangle;
}

/** What a pick wants drawn. */
export interface PickJob {
  /** The size of the target. */
  width: number;
  height: number;
  /** With cells, nothing hides anything else, and one read tells all that lies under a point. */
  cells: readonly PickCell[] | undefined;
  /** By entry, for those that have features. */
  features?: ReadonlyMap<number, FeatureIds>;
}

interface PickContext extends DrawContext {
  readonly pick: PickJob;
}

/** Each pixel gets an id, and the position from the eye of the fragment that wrote it. */
const PICK_TARGET: TargetDescription = {colors: ['rgba32uint'], depth: true};

/** Most picks are a few pixels, and should not resize the target. */
const MIN_SIZE = 32;

function drawSlice(context: PickContext, slice: Slice): void {
  const {gpu, view, framing} = context;
  for (const cell of context.pick.cells ?? []) {
    if (cell.slice !== slice) continue;
    gpu.setScissor(cell.scissor);
    gpu.uniforms.apply(view, slice, cell.framing);
    gpu.submitter.drawOne(context, slice, cell.entry, cell.instance, cell.features, cell.showsLift);
  }
  if (context.pick.cells || slice.endBatch === slice.firstBatch) return;
  gpu.uniforms.apply(view, slice, framing);
  // Each command with features has ids of its own, so a batch with one is drawn entry by entry.
  const features = context.pick.features;
  const {batchStarts} = context.queue;
  let undrawn = slice.firstBatch;
  for (let batch = undrawn; features?.size && batch < slice.endBatch; batch++) {
    const end = batchStarts[batch + 1];
    let entry = batchStarts[batch];
    while (entry < end && !features.has(entry)) entry++;
    if (entry === end) continue;
    gpu.submitter.drawBatches(context, slice, PICK_PASS, undrawn, batch);
    for (entry = batchStarts[batch]; entry < end; entry++) {
      gpu.submitter.drawOne(context, slice, entry, -1, features.get(entry));
    }
    undrawn = batch + 1;
  }
  gpu.submitter.drawBatches(context, slice, PICK_PASS, undrawn, slice.endBatch);
}

/** Draws the ids of the world, frustum by frustum as the picture was drawn, then of overlays. */
export function drawPick(context: PickContext): void {
  const {gpu, queue} = context;
  const {width, height, cells} = context.pick;
  gpu.upload(context);
  gpu.target(PICK_TARGET, Math.max(MIN_SIZE, width), Math.max(MIN_SIZE, height)).bind();
  gpu.setScissor({x: 0, y: 0, width, height});
  gpu.clearWords();
  if (cells) gpu.clearDepthAndStencil();
  for (const slice of queue.slices) {
    if (!cells) gpu.clearDepthAndStencil();
    if (!cells && slice.clearColor !== undefined) gpu.clearWords();
    drawSlice(context, slice);
  }
  drawSlice(context, queue.overlay);
}
