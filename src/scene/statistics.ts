import type {Counters} from '../gpu/device';
import type {LightStats} from '../lighting/lights/scene-lights';
import type {ShadowStats} from '../lighting/shadows/scene-shadows';
import type {Plan} from '../pipeline/plan';
import {BACKDROP, OVERLAY} from '../visibility/flags';
import {evenEdge} from '../visibility/frustum-splits';
import type {Frame} from './frame';

/** Figures of the last frame drawn. A pick changes none of them. */
export interface SceneStats {
  /** Frames drawn so far. */
  frames: number;
  /** Draw commands that the primitives returned, with the members of groups. */
  commands: number;
  /** Those that passed every test. */
  visibleCommands: number;
  /** Those that passed all but occlusion culling. */
  occludedCommands: number;
  frustums: number;
  /** The edges of the frustums in metres, from near to far: one more than there are frustums. */
  splits: number[];
  /** At index n: how many commands were drawn in n frustums. Overlays and backdrops are in none. */
  commandsByFrustumCount: number[];
  /** How often a command was drawn again because a split cuts it. */
  redraws: number;
  /** How many more there would be if the splits were evenly spaced. */
  redrawsAvoided: number;
  /** Whether the frame kept the splits of the one before, and how many frames have done so. */
  splitsReused: boolean;
  framesReusingSplits: number;
  /** Whether the frame kept the sorted list of the one before. */
  listReused: boolean;
  /** Draws of commands. A multi-draw counts as one. */
  drawCalls: number;
  /** Draws that fill a target: effects, and the one that puts the picture on the canvas. */
  screenDraws: number;
  /** The stages that ran, in order. Those of one list shared a draw, or took turns in each frustum. */
  stages: string[][];
  lights: LightStats;
  /** Their draws and triangles count among the others. */
  shadows: ShadowStats;
  triangles: number;
  uploadedBytes: number;
  /** Main-thread time for updating primitives; culling, sorting and batching; and drawing. */
  milliseconds: {update: number; cull: number; submit: number};
  /** What the GPU holds now. `targets` are those that the stages of a frame share. */
  resources: {geometries: number; textures: number; shaders: number; targets: number};
}

/** What must be noted while a frame is made. The rest of the statistics is worked out on demand. */
export class FrameRecord {
  plan: Plan | undefined;
  private readonly counts = {
    frames: 0,
    commands: 0,
    visibleCommands: 0,
    occludedCommands: 0,
    splitsReused: false,
    framesReusingSplits: 0,
    listReused: false
  };
  private readonly milliseconds = {update: 0, cull: 0, submit: 0};
  private lapStart = 0;

  constructor(
    readonly counters: Counters,
    private readonly lights: LightStats,
    private readonly shadows: ShadowStats
  ) {}

  begin(): void {
    this.lapStart = performance.now();
  }

  lap(phase: keyof SceneStats['milliseconds']): void {
    const now = performance.now();
    this.milliseconds[phase] = now - this.lapStart;
    this.lapStart = now;
  }

  noteVisibility({list, visible}: Frame): void {
    const {counts} = this;
    counts.frames++;
    counts.commands = list.total;
    const {items, order, orderCount} = visible;
    const {bundles} = items;
    let drawn = orderCount;
    for (let i = 0; bundles.itemCount > 0 && i < orderCount; i++) {
      drawn += bundles.sizeOf(order[i]) - 1;
    }
    counts.visibleCommands = drawn;
    counts.occludedCommands = items.count - bundles.itemCount + bundles.memberCount - drawn;
    counts.splitsReused = visible.splits.reused;
    counts.framesReusingSplits += +visible.splits.reused;
    counts.listReused = visible.reused;
  }

  summarize(frame: Frame, resources: SceneStats['resources']): SceneStats {
    const {edges, count} = frame.visible.splits;
    const splits = [...edges.subarray(0, count + 1)];
    const byCount = countByFrustums(frame, splits);
    const isEmpty = byCount.every((commands) => commands === 0);
    const even = splits.map((_, index) => evenEdge(edges, count, index));
    const {drawCalls, screenDraws, triangles, uploadedBytes} = this.counters;
    return {
      ...this.counts,
      frustums: isEmpty ? 0 : count,
      splits: isEmpty ? [] : splits,
      commandsByFrustumCount: byCount,
      redraws: redrawsIn(byCount),
      redrawsAvoided: redrawsIn(countByFrustums(frame, even)) - redrawsIn(byCount),
      drawCalls,
      screenDraws,
      stages: this.plan?.steps.map(({tasks}) => tasks.map(({name}) => name)) ?? [],
      lights: {...this.lights},
      shadows: {...this.shadows},
      triangles,
      uploadedBytes,
      milliseconds: {...this.milliseconds},
      resources
    };
  }
}

function countByFrustums({visible, gathered}: Frame, edges: number[]): number[] {
  const {items, order, orderCount} = visible;
  const counts = edges.map(() => 0);
  for (let i = 0; i < orderCount; i++) {
    const item = order[i];
    if (items.flags[item] & (OVERLAY | BACKDROP)) continue;
    // The outlines of the debug view belong to no primitive.
    if (!gathered[items.ownerOf(item)]) continue;
    let frustums = 1;
    for (let edge = 1; edge < edges.length - 1; edge++) {
      const isCut =
        items.depths[item * 3 + 1] <= edges[edge] && items.depths[item * 3 + 2] >= edges[edge];
      if (isCut) frustums++;
    }
    counts[frustums] += items.bundles.sizeOf(item);
  }
  return counts;
}

function redrawsIn(byCount: number[]): number {
  return byCount.reduce((sum, commands, frustums) => sum + commands * Math.max(0, frustums - 1), 0);
}
