import {DrawCommand, Material, WGS84, type Features, type FrameState, type Texture} from 'farplane';
import itemTable from '../../../shaders/vector/item-table.glsl';
import lineFragment from '../../../shaders/vector/line.fragment.glsl';
import lineVertex from '../../../shaders/vector/line.vertex.glsl';
import strokePaint from '../../../shaders/vector/stroke-paint.glsl';
import stroke from '../../../shaders/vector/stroke.glsl';
import texelList from '../../../shaders/vector/texel-list.glsl';
import {METRES_PER_DEGREE} from '../collection/extent';
import {widestParallel, type Trace} from '../trace/trace';
import {farthestOf, isToleranceApt, metresPerPixel, toleranceFor} from '../trace/view-scale';
import {LineMesher, type LineMesh} from './line-mesher';
import {LineNode} from './line-node';
import type {Line} from './run';

/** A node is drawn whole up to this size, which keeps its vertices precise and its detail even. */
const MAX_PIXELS = 1024;
/** With more runs than this it is split sooner, so that a change has less to mesh again. */
const MANY_RUNS = 8192;
const MAX_CROWDED_PIXELS = 192;
/** Degrees. The box of anything wider holds most of the Earth, and is never culled. */
const MAX_SPAN = 140;
/** About 5 m. */
const LEAST_SIDE = 360 / 2 ** 23;
/** A miter's tip, and the lean towards the eye, go up to this many times a line's reach. */
const MARGIN_PER_REACH = 8;
/** What no update has needed for so many is freed. */
const KEPT_UPDATES = 120;

/** What the lines of a tree share in one update. */
export interface LineLook {
  styles: Texture;
  pickable: boolean;
  renderOrder: number;
  /** The greatest reach of any line, among those in pixels and among those in metres. */
  pixels: number;
  metres: number;
}

/** Lines in space, split by place and meshed for the view. */
export class LineTree {
  private root = new LineNode();
  private lines: (Line | undefined)[] = [];
  private updates = 0;
  private removals = 0;

  constructor(
    private readonly features: Features,
    private readonly depthWrite: boolean
  ) {}

  get(slot: number): Line | undefined {
    return this.lines[slot];
  }

  /** Adds a line, or replaces the one in its slot. */
  set(slot: number, traces: readonly Trace[], isDashed: boolean): void {
    this.delete(slot);
    const line = {slot, traces, isDashed, isRemoved: false};
    while (this.lines.length < slot) this.lines.push(undefined);
    this.lines[slot] = line;
    for (const trace of traces) {
      this.root.add({line, trace, from: 0, to: trace.count - 1, region: trace.region});
    }
  }

  delete(slot: number): void {
    const line = this.lines[slot];
    if (!line) return;
    line.isRemoved = true;
    this.lines[slot] = undefined;
    this.removals++;
  }

  clear(): void {
    this.root.dropMesh();
    this.root.dropChildren();
    this.root = new LineNode();
    this.lines = [];
  }

  /** Appends its commands. */
  update(frameState: FrameState, look: LineLook, commands: DrawCommand[]): void {
    this.updates++;
    this.visit(this.root, frameState, look, commands);
    if (this.updates % KEPT_UPDATES === 0)
      this.root.prune(this.updates - KEPT_UPDATES, this.removals);
  }

  /** Only a node that is drawn or has no children looks for removed lines, so a removal costs no search. */
  private visit(node: LineNode, frame: FrameState, look: LineLook, commands: DrawCommand[]): void {
    node.lastVisited = this.updates;
    if (!node.children) node.catchUp(this.removals);
    if (node.runs.length === 0) return;
    const distance = frame.distanceTo(node.box);
    const coarsest = metresPerPixel(frame, farthestOf(node.box, frame));
    const margin = MARGIN_PER_REACH * ((look.pixels + 2) * coarsest + look.metres);
    const box = node.boxWithMargin(margin);
    if (!frame.isVisible(box)) return;

    const isOnMap = frame.morph > 0;
    const finest = metresPerPixel(frame, distance);
    if (shouldSplit(node, finest, isOnMap)) {
      for (const child of node.children ?? node.split()) {
        if (child) this.visit(child, frame, look, commands);
      }
      return;
    }

    node.catchUp(this.removals);
    if (node.runs.length === 0) return;
    let {mesh} = node;
    if (mesh?.isOnMap !== isOnMap || !isToleranceApt(mesh.tolerance, finest)) {
      node.dropMesh();
      mesh = node.mesh = new LineMesher(node.region, toleranceFor(finest), isOnMap).mesh(node.runs);
    }
    const command = (node.command ??= this.createCommand(mesh, look));
    command.boundingVolume = box;
    command.pickable = look.pickable;
    command.renderOrder = look.renderOrder;
    command.material.textures.items = look.styles;
    node.lastDrawn = this.updates;
    commands.push(command);
  }

  private createCommand({geometry, points, modelMatrix}: LineMesh, look: LineLook): DrawCommand {
    const material = new Material({
      label: 'lines',
      lit: false,
      blend: 'blend',
      doubleSided: true,
      twoPass: false,
      depthWrite: this.depthWrite,
      textures: {points, items: look.styles},
      glsl: {
        vertex: [itemTable, texelList, stroke, lineVertex].join('\n'),
        fragment: [itemTable, stroke, strokePaint, lineFragment].join('\n')
      }
    });
    const passive = {castShadow: false, receiveShadow: false, hitByRays: false};
    return new DrawCommand({geometry, material, modelMatrix, features: this.features, ...passive});
  }
}

function shouldSplit({region, side, runs}: LineNode, pixelSize: number, isOnMap: boolean): boolean {
  const width = region[2] - region[0];
  const degrees = Math.max(width * widestParallel(region, isOnMap), region[3] - region[1]);
  const magnified = 1 + Math.max(region[5], 0) / WGS84.equatorialRadius;
  const pixels = (degrees * METRES_PER_DEGREE * magnified) / pixelSize;
  const limit = runs.length > MANY_RUNS ? MAX_CROWDED_PIXELS : MAX_PIXELS;
  return side > LEAST_SIDE && (degrees > MAX_SPAN || pixels > limit);
}
