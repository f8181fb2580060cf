import type {DrawCommand, Features, FrameState, Numbers} from 'farplane';
import drape from '../../../shaders/vector/drape.glsl';
import drapedAreas from '../../../shaders/vector/draped-areas.glsl';
import itemTable from '../../../shaders/vector/item-table.glsl';
import texelList from '../../../shaders/vector/texel-list.glsl';
import {ItemTable} from '../collection/item-table';
import type {Path} from '../planar/path';
import {Trace} from '../trace/trace';
import {DrapeLayer} from './drape-layer';

/** Filled areas on the ground. A slot is the feature that a pick gives. */
export class DrapedAreas {
  private readonly layer: DrapeLayer;
  private readonly colors = new ItemTable(1);

  constructor(features: Features) {
    const fragment = [itemTable, texelList, drape, drapedAreas].join('\n');
    this.layer = new DrapeLayer({kind: 'areas', fragment, features});
  }

  /** The rings of each part lie within -180 to 180 degrees and are filled even-odd. They are kept. */
  set(slot: number, parts: readonly (readonly Path[])[], zIndex = 0): void {
    const traces = parts.flatMap((rings) => {
      const part = rings.filter((ring) => ring.length >= 9).map((ring) => new Trace(ring));
      if (part[0]) part[0].startsPart = true;
      return part;
    });
    this.colors.edit(slot);
    this.layer.set({slot, traces, zIndex, pixels: 0, metres: 0, isDashed: false});
  }

  /** sRGB and alpha, from 0 to 1. With an alpha of 0 it is neither seen nor picked. */
  setColor(slot: number, color: Numbers): void {
    const at = this.colors.edit(slot);
    for (let i = 0; i < 4; i++) this.colors.data[at + i] = color[i] ?? 1;
  }

  setZIndex(slot: number, zIndex: number): void {
    const item = this.layer.get(slot);
    if (item && item.zIndex !== zIndex) this.layer.set({...item, zIndex});
  }

  delete(slot: number): void {
    this.layer.delete(slot);
  }

  clear(): void {
    this.layer.clear();
    this.colors.dispose();
  }

  /** Appends its commands. */
  update(frameState: FrameState, commands: DrawCommand[], pickable = true): void {
    this.layer.update(frameState, this.colors.flush(), pickable, commands);
  }
}
