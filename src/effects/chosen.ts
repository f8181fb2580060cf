import type {DrawCommand} from '../commands/draw-command';
import {withCapacity} from '../commands/numbers';
import type {RenderTarget} from '../gpu/render-target';
import type {StageContext} from '../pipeline/context';
import {DrawQueue, type Slice} from '../visibility/draw-queue';
import {BACKDROP, BUNDLE, OVERLAY} from '../visibility/flags';

/** Draws the things that have certain ids, as a pick would: each pixel gets its position. */
export class Chosen {
  private queue: DrawQueue | undefined;
  private order = new Uint32Array(0);

  draw(ids: ReadonlySet<unknown>, all: StageContext, target: RenderTarget): void {
    const {gpu, view, visible, framing, world} = all;
    const {items} = visible;
    const end = visible.unbundle(view.planes);
    const isWhole = (item: number): boolean => {
      const command = items.commandOf(item);
      return (
        ids.has(command.id) || ids.has(command) || ids.has(world.primitives[items.ownerOf(item)])
      );
    };
    this.order = withCapacity(this.order, end);
    let count = 0;
    for (let item = 0; item < end; item++) {
      if (items.flags[item] & (BACKDROP | BUNDLE | OVERLAY)) continue;
      const {instances, features} = items.commandOf(item);
      if (instances || features?.indexOf || isWhole(item)) this.order[count++] = item;
    }
    const queue = (this.queue ??= new DrawQueue(visible));
    visible.sortByKeys(this.order, count);
    queue.build(this.order, count);

    const context = {...all, queue};
    gpu.upload(context);
    target.bind();
    gpu.clearWords();
    for (const slice of queue.slices) {
      gpu.clearDepthAndStencil();
      gpu.uniforms.apply(view, slice, framing);
      const last = queue.batchStarts[slice.endBatch];
      for (let entry = queue.batchStarts[slice.firstBatch]; entry < last; entry++) {
        const item = queue.entryItems[entry];
        if (isWhole(item)) gpu.submitter.drawOne(context, slice, entry, -1);
        else drawParts(ids, items.commandOf(item), {context, slice, entry});
      }
    }
  }
}

function drawParts(
  ids: ReadonlySet<unknown>,
  {instances, features}: DrawCommand,
  {context, slice, entry}: {context: StageContext; slice: Slice; entry: number}
): void {
  const {submitter} = context.gpu;
  for (let i = 0; instances && i < instances.count; i++) {
    if (ids.has(instances.idOf(i))) submitter.drawOne(context, slice, entry, i);
  }
  if (!features?.indexOf) return;
  for (const id of ids) {
    const part = features.indexOf(id) + 1;
    if (part > 0)
      submitter.drawOne(context, slice, entry, -1, [1, features.count + 1, part, part + 1]);
  }
}
