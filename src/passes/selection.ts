import {withCapacity} from '../commands/numbers';
import type {Planning, StageIo} from '../pipeline/behaviour';
import type {StageContext} from '../pipeline/context';
import {tagsOption, type OptionSpecs} from '../pipeline/options';
import {DrawQueue, type Slice} from '../visibility/draw-queue';
import {HAS_TAGS} from '../visibility/flags';
import {TagFilter} from '../visibility/tag-filter';
import type {VisibleSet} from '../visibility/visible-set';

/** Which cameras and commands a drawing stage takes. */
export interface SelectionOptions {
  /** It takes commands that have one of these. Default none: it takes all. */
  tags: readonly string[];
  /** It leaves out commands that have one of these. Default none. */
  withoutTags: readonly string[];
  /** It runs for cameras that have one of these. Default none: it runs for all. */
  cameraTags: readonly string[];
}

export function selectionOptions(): OptionSpecs<SelectionOptions> {
  return {tags: tagsOption(), withoutTags: tagsOption(), cameraTags: tagsOption()};
}

class Subset {
  readonly queues = new WeakMap<VisibleSet, DrawQueue>();
  order = new Uint32Array(0);
}

const createSubset = (): Subset => new Subset();

/** A drawing stage's share of what a camera sees. */
export class Selection {
  private readonly commands: TagFilter;
  private readonly cameras: TagFilter;

  constructor({tags, withoutTags, cameraTags}: SelectionOptions) {
    this.commands = new TagFilter(tags, withoutTags);
    this.cameras = new TagFilter(cameraTags);
  }

  readonly isActive = ({cameraTags}: Planning): boolean => this.cameras.takes(cameraTags);

  /** Batches and uploads its commands, where those are not all. */
  readonly run = (context: StageContext, io: StageIo): void => {
    if (this.commands.takesAll) return;
    const {visible} = context;
    const {items} = visible;
    const subset = io.state(createSubset);
    const queue = subset.queues.get(visible) ?? new DrawQueue(visible);
    subset.queues.set(visible, queue);
    const order = (subset.order = withCapacity(subset.order, visible.orderCount));
    let count = 0;
    for (let i = 0; i < visible.orderCount; i++) {
      const item = visible.order[i];
      const tags = items.flags[item] & HAS_TAGS ? items.commandOf(item).tags : undefined;
      if (this.commands.takes(tags)) order[count++] = item;
    }
    queue.build(order, count);
    context.gpu.upload({...context, queue});
  };

  /** The context with its own queue. */
  narrow(context: StageContext, io: StageIo): StageContext {
    if (this.commands.takesAll) return context;
    return {...context, queue: io.state(createSubset).queues.get(context.visible) as DrawQueue};
  }
}

/** A queue's slice for the same frustum and layer as another's, unless it has nothing there. */
export function sliceIn({slices}: DrawQueue, {frustum, layer}: Slice): Slice | undefined {
  for (const slice of slices) if (slice.frustum === frustum && slice.layer === layer) return slice;
  return undefined;
}

/**
 * Where the plain opaque batches of a slice end. A technique with tests of its own relies on the
 * order of drawing, so neither a pre-pass nor a G-buffer goes past the first of them.
 */
export function endOfPlainBatches(queue: DrawQueue, slice: Slice): number {
  const {materials} = queue.source.items;
  let end = slice.firstBatch;
  for (; end < slice.firstTranslucentBatch; end++) {
    const {stencil, colorWrite, depthTest, depthWrite} = materials[queue.itemOf(end)];
    if (stencil || !colorWrite || !depthTest || !depthWrite) break;
  }
  return end;
}
