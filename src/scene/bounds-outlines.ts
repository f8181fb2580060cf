import {DrawCommand} from '../commands/draw-command';
import {Geometry} from '../commands/geometry';
import {Material} from '../commands/material';
import {isBox, transformBox, writeBox} from '../visibility/bounds';
import {BUNDLE} from '../visibility/flags';
import type {VisibleItems} from '../visibility/visible-items';
import type {Frame} from './frame';

const CIRCLE_SEGMENTS = 32;

/** Three unit circles, one about each axis. */
function sphereOutline(): Geometry {
  const positions: number[] = [];
  for (let axis = 0; axis < 3; axis++) {
    for (let end = 0; end < 2 * CIRCLE_SEGMENTS; end++) {
      const angle = (((end + 1) >> 1) / CIRCLE_SEGMENTS) * 2 * Math.PI;
      const point = [0, Math.cos(angle), Math.sin(angle)];
      positions.push(point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3]);
    }
  }
  return new Geometry({positions, topology: 'line-list'});
}

/** The twelve edges of the cube from -1 to 1. */
function boxOutline(): Geometry {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7];
  const bits = [1, 2, 4];
  return new Geometry({
    positions: corners.flatMap((corner) => bits.map((bit) => (corner & bit ? 1 : -1))),
    indices: corners.flatMap((from) =>
      bits.flatMap((bit) => (from & bit ? [] : [from, from | bit]))
    ),
    topology: 'line-list'
  });
}

/** The debug view of bounding volumes: yellow spheres and cyan boxes around what is visible. */
export class BoundsOutlines {
  private readonly sphere = sphereOutline();
  private readonly box = boxOutline();
  private readonly material = new Material({lit: false});
  private readonly commands: DrawCommand[] = [];
  private readonly volume = new Float64Array(12);

  /** Adds the outlines to a frame that has been culled, and culls it again. */
  addTo({list, visible, gathered}: Frame): void {
    const {items, view} = visible;
    let count = 0;
    for (let item = 0, end = visible.unbundle(view.planes); item < end; item++) {
      const isShown = !items.occluded[item] && !(items.flags[item] & BUNDLE);
      if (isShown && items.spheres[item * 4 + 3] < Infinity) this.outline(items, item, count++);
    }
    this.commands.length = count;
    // They belong to no primitive, so picks pass through them.
    list.add(this.commands, gathered.length, false);
    visible.invalidate();
    visible.build();
    visible.invalidate();
  }

  private outline(items: VisibleItems, item: number, index: number): void {
    const {volume, material} = this;
    const {placement} = items.spaceOf(item);
    const {boundingVolume} = placement
      ? items.commandOf(item)
      : items.list.commands[items.members[item]];
    const command = (this.commands[index] ??= new DrawCommand({geometry: this.box, material}));
    const hasBox = isBox(boundingVolume);
    if (hasBox) {
      writeBox(boundingVolume, volume);
      if (placement) transformBox(volume, placement.matrix);
    } else {
      volume.fill(0);
      for (let i = 0; i < 3; i++) {
        volume[i] = items.spheres[item * 4 + i];
        volume[3 + 4 * i] = items.spheres[item * 4 + 3];
      }
    }
    const matrix = command.modelMatrix;
    for (let i = 0; i < 12; i++) matrix[((Math.floor(i / 3) + 3) % 4) * 4 + (i % 3)] = volume[i];
    command.geometry = hasBox ? this.box : this.sphere;
    command.color = hasBox ? 'cyan' : 'yellow';
  }
}
