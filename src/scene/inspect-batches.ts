import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';
import type {Primitive} from './frame-state';
import type {Scene} from './scene';

/** Commands that followed each other after the sort, and were drawn as one. */
export interface BatchReport {
  /** The owner of its first command. */
  primitive: Primitive;
  geometry: Geometry;
  material: Material;
  /** How many copies it drew: its commands, or the instances of its one command. */
  count: number;
  /** Counted from the nearest, as in `scene.stats.splits`. An overlay or a backdrop is in none. */
  frustum: number | undefined;
}

/** The batches of the camera's view in the last frame, in drawing order. It draws nothing. */
export function inspectBatches(scene: Scene): BatchReport[] {
  const {gathered, visible} = scene.shownFrame;
  const {items, queue} = visible;
  const reports: BatchReport[] = [];
  for (const slice of [queue.backdrop, ...queue.slices, queue.overlay]) {
    for (let batch = slice.firstBatch; batch < slice.endBatch; batch++) {
      const item = queue.itemOf(batch);
      const primitive = gathered[items.ownerOf(item)];
      // The outlines of the debug view belong to no primitive.
      if (!primitive) continue;
      const commands = queue.batchStarts[batch + 1] - queue.batchStarts[batch];
      reports.push({
        primitive,
        geometry: items.geometries[item],
        material: items.materials[item],
        count: items.spaceOf(item).instances?.count ?? commands,
        frustum: slice.kind === 'frustum' ? slice.frustum : undefined
      });
    }
  }
  return reports;
}
