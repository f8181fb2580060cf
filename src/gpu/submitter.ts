import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';
import {isMirrored} from '../commands/numbers';
import type {DrawQueue, Slice} from '../visibility/draw-queue';
import {CALLS_BACK, MIRRORED, PICKABLE, UNSHADOWED} from '../visibility/flags';
import type {Space, VisibleItems} from '../visibility/visible-items';
import type {Backend} from './backend';
import type {Caches} from './caches';
import {ENTRIES_UNIT, RECORDS_UNIT} from './device';
import {callBack} from './draw-callbacks';
import type {FrameUniforms} from './frame-uniforms';
import {CLOCKWISE, CULL_BACK, CULL_FRONT} from './gl-state';
import type {MaterialProgram} from './material-program';
import type {Mesh} from './mesh';
import {stateOf} from './pass-state';
import type {ProgramChoice} from './program-family';
import {RangeList} from './range-list';
import {COLOR_PASS, PICK_PASS, SEAM_PASS, type ShaderPass} from './shader-pass';
import {
  DRAW_INSTANCES,
  DRAW_SKIP_MIRRORED,
  DRAW_SKIP_UNMIRRORED,
  DRAW_UNSHADOWED
} from './shader-source';
import {SpaceUniforms} from './space-uniforms';
import type {VertexLayout} from './vertex-layout';

/** Fewer instances than this are not worth a sheet of copies. */
const MIN_SHEET_INSTANCES = 16;
const NO_END = 2 ** 30 - 1;

/**
 * How a pick numbers a command's features. Each instance has `parts` ids: one for what belongs to
 * no feature, and then one for each. Only the parts `first..end` are drawn.
 */
export type FeatureIds = readonly [firstId: number, parts: number, first: number, end: number];
const NO_FEATURES: FeatureIds = [0, 0, 0, 0];

/** How a run of batches is drawn. */
export interface DrawOptions extends ProgramChoice {
  readonly queue: DrawQueue;
  /** Whether static geometries share buffers and draws. */
  readonly merge: boolean;
  /** Gives the material to draw with in place of a command's own. */
  readonly restyle?: (own: Material) => Material;
  /** Told of each item that cannot be drawn. */
  onFault(items: VisibleItems, item: number, error: unknown): void;
}

/** The inner loop: walks batches, changes only the state that differs, and draws. */
export class Submitter {
  private options!: DrawOptions;
  private pass = COLOR_PASS;
  private slice!: Slice;
  private readonly ranges: RangeList;
  private readonly spaceUniforms = new SpaceUniforms();

  // What the last batch left bound. `program` is missing where that batch could not be drawn.
  private material: Material | undefined;
  private layout: VertexLayout | undefined;
  private program: MaterialProgram | undefined;
  private fault: unknown;
  private space: Space | undefined;
  private flags = 0;
  private isCut = false;
  private stateBits = 0;
  private features = NO_FEATURES;
  private showsLift = false;

  constructor(
    private readonly backend: Backend,
    private readonly caches: Caches,
    private readonly uniforms: FrameUniforms
  ) {
    this.ranges = new RangeList(backend);
  }

  /** Draws the batches `first..end` of a slice. */
  drawBatches(options: DrawOptions, slice: Slice, pass: ShaderPass, first: number, end: number) {
    const {queue} = options;
    const {items} = queue.source;
    this.begin(options, slice, pass);
    for (let batch = first; batch < end; batch++) {
      const start = queue.batchStarts[batch];
      const item = queue.entryItems[start];
      const {instances} = items.spaceOf(item);
      const callsBack = (items.flags[item] & CALLS_BACK) !== 0;
      if (callsBack) this.callBack('onBeforeDraw', item);
      if (instances) this.draw(start, 0, instances.count);
      else this.draw(start, start, queue.batchStarts[batch + 1] - start);
      if (callsBack) this.callBack('onAfterDraw', item);
    }
    this.flush();
  }

  /** Draws one entry for a pick: one of its instances or, for -1, all of it. */
  drawOne(
    options: DrawOptions,
    slice: Slice,
    entry: number,
    instance: number,
    features = NO_FEATURES,
    showsLift = false
  ): void {
    const {instances} = options.queue.source.items.spaceOf(options.queue.entryItems[entry]);
    this.begin(options, slice, PICK_PASS);
    this.features = features;
    this.showsLift = showsLift;
    if (instances && instance < 0) this.draw(entry, 0, instances.count);
    else this.draw(entry, instance < 0 ? entry : instance, 1);
    this.flush();
  }

  private begin(options: DrawOptions, slice: Slice, pass: ShaderPass): void {
    this.options = options;
    this.pass = pass;
    this.slice = slice;
    this.features = NO_FEATURES;
    this.showsLift = false;
    this.material = this.program = this.space = undefined;
    const entries = this.caches.entries.get(options.queue);
    this.backend.state.bindTexture(ENTRIES_UNIT, entries.texture?.handle ?? null);
  }

  /** What waits is drawn first, and the material is bound anew, as the callback may change it. */
  private callBack(name: 'onBeforeDraw' | 'onAfterDraw', item: number): void {
    const {role} = this.pass;
    if (role !== 'color' && role !== 'shadow') return;
    this.flush();
    this.material = undefined;
    callBack(name, role, this.options, item);
  }

  private flush(): void {
    if (!this.program || !this.ranges.buffers) return;
    this.setDraw(0, NO_END, 0);
    this.ranges.flush(this.program);
  }

  /** Draws the slots `first..first + count`: entries, or else the instances of `entry`. */
  private draw(entry: number, first: number, count: number): void {
    const {queue, merge, restyle} = this.options;
    const {items} = queue.source;
    const item = queue.entryItems[entry];
    const material = restyle ? restyle(items.materials[item]) : items.materials[item];
    const geometry = items.geometries[item];
    const space = items.spaceOf(item);
    const flags = items.flags[item] & (MIRRORED | PICKABLE | UNSHADOWED);
    const mesh = this.caches.meshes.get(geometry);

    const isCut =
      material.translucent &&
      !material.coating &&
      this.pass === COLOR_PASS &&
      queue.isCut(this.slice, entry, space.instances ? 1 : count);
    const isBound =
      material === this.material && mesh.layout === this.layout && isCut === this.isCut;
    this.isCut = isCut;
    if (!isBound || space !== this.space || flags !== this.flags) this.flush();
    if (!isBound) {
      this.bindMaterial(material, mesh.layout);
      if (mesh.layout.isOnMap) this.bindMap(items, item);
    }
    const {program} = this;
    if (!program) return this.skip(entry, space.instances ? 1 : count);
    if (space !== this.space && !this.bindSpace(program, space)) return;
    this.flags = flags;
    this.backend.state.set(this.stateBits | (flags & MIRRORED ? CLOCKWISE : 0), material.stencil);

    // Moving a mesh can free the pool that the waiting ranges lie in.
    const pools = merge ? this.caches.pools : undefined;
    if (!mesh.isCurrent(pools)) {
      if (mesh.buffers) this.flush();
      mesh.synchronize(pools);
    }
    this.countTriangles(geometry, count);
    const isTwoPass = material.twoPass && this.pass === COLOR_PASS;
    if (count === 1 && !space.instances && !isTwoPass) {
      if (this.ranges.isFull || mesh.buffers !== this.ranges.buffers) this.flush();
      this.ranges.add(mesh, first);
      return;
    }
    this.flush();
    if (isTwoPass) this.drawHanded(mesh, first, count, this.stateBits | CULL_FRONT);
    this.drawHanded(mesh, first, count, this.stateBits | (isTwoPass ? CULL_BACK : 0));
  }

  /** Mirrored and plain instances wind in opposite ways, so a mix takes a draw for each. */
  private drawHanded(mesh: Mesh, first: number, count: number, bits: number): void {
    const {state} = this.backend;
    const {instances, matrix} = this.space as Space;
    const {stencil} = this.material as Material;
    if (!instances || instances.mirrored === 0 || instances.mirrored === instances.count) {
      const mirrored = instances
        ? isMirrored(matrix) !== instances.mirrored > 0
        : this.flags & MIRRORED;
      state.set(bits | (mirrored ? CLOCKWISE : 0), stencil);
      this.drawInstanced(mesh, first, count, instances ? DRAW_INSTANCES : 0);
      return;
    }
    state.set(bits, stencil);
    this.drawInstanced(mesh, first, count, DRAW_INSTANCES | DRAW_SKIP_MIRRORED);
    state.set(bits | CLOCKWISE, stencil);
    this.drawInstanced(mesh, first, count, DRAW_INSTANCES | DRAW_SKIP_UNMIRRORED);
  }

  private drawInstanced(mesh: Mesh, first: number, count: number, drawFlags: number): void {
    const {gl, state, counters} = this.backend;
    const sheet = count >= MIN_SHEET_INSTANCES ? mesh.getSheet() : undefined;
    const {vertexArray, mode, indexType, indexBytes} = sheet ?? mesh.buffers;
    // The copies are spread evenly over the instances, so that few are left over for the shader to drop.
    const instances = sheet ? Math.ceil(count / sheet.partCount) : count;
    const copies = Math.ceil(count / instances);
    const offset = sheet ? 0 : mesh.firstIndex * indexBytes;
    state.bindVertexArray(vertexArray);
    this.setDraw(copies, first + count, drawFlags);
    gl.uniform4i((this.program as MaterialProgram).bases, first - (sheet ? 0 : mesh.part), 0, 0, 0);
    gl.drawElementsInstanced(mode, mesh.geometry.indexCount * copies, indexType, offset, instances);
    counters.drawCalls++;
  }

  private setDraw(copies: number, end: number, drawFlags: number): void {
    const firstId = this.flags & PICKABLE ? (this.space as Space).firstPickId : 0;
    if (this.flags & UNSHADOWED) drawFlags |= DRAW_UNSHADOWED;
    (this.program as MaterialProgram).setDraw(copies, end, firstId, drawFlags);
  }

  private bindMaterial(material: Material, layout: VertexLayout): void {
    const {pass, caches, backend} = this;
    const last = this.program;
    this.material = material;
    this.layout = layout;
    this.program = this.fault = undefined;
    const family = caches.programs.get(material.shaderKey);
    let program = family.get(material, layout, pass, this.options);
    if (this.isCut && program.status === 'ready') {
      // Until this one has compiled, a faint line at the seam is better than a blink.
      const seam = family.get(material, layout, SEAM_PASS, this.options);
      if (seam.status === 'pending') backend.counters.pendingDraws++;
      else program = seam;
    }
    const {status} = program;
    if (program !== last) this.space = undefined;
    if (status === 'pending') return;
    try {
      if (status === 'failed') throw program.failureOf(material);
      backend.state.useProgram(program.handle);
      if (program !== last && program.atmosphere) this.bindAtmosphere(program);
      program.setMaterial(material, caches);
      if (pass === PICK_PASS) {
        backend.gl.uniform4ui(program.location('fp_features'), ...this.features);
        backend.gl.uniform1i(program.location('fp_showsLift'), Number(this.showsLift));
      }
      this.program = program;
      this.stateBits = stateOf(material, pass, this.slice.kind);
    } catch (error) {
      this.fault = error;
    }
  }

  private bindMap(items: VisibleItems, item: number): void {
    const {program, backend} = this;
    const {map, values} = this.uniforms;
    // Each geometry that spans the map has uniforms of its own, so the next has to bind anew.
    this.layout = undefined;
    if (!program) return;
    map.set(items, item, values.sunDirection);
    backend.gl.uniformMatrix4fv(program.location('fp_modelFromLocal'), false, map.modelFromLocal);
    backend.gl.uniform4fv(program.location('fp_map'), map.vectors);
  }

  private bindAtmosphere(program: MaterialProgram): void {
    try {
      program.setAtmosphere(this.caches.textures);
    } catch (error) {
      this.options.onAtmosphereFault(error);
    }
  }

  private bindSpace(program: MaterialProgram, space: Space): boolean {
    const {gl, state} = this.backend;
    const {texture, version} = this.caches.records.get(space.records);
    if (!texture || version < 0) return false;
    this.space = space;
    this.spaceUniforms.set(space, this.uniforms.eye);
    gl.uniform4fv(program.space, this.spaceUniforms.vectors);
    gl.uniform3iv(program.anchorCell, this.spaceUniforms.anchorCell);
    state.bindTexture(RECORDS_UNIT, texture.handle);
    return true;
  }

  private skip(first: number, count: number): void {
    const {queue} = this.options;
    if (!this.fault) this.backend.counters.pendingDraws++;
    for (let entry = first; this.fault && entry < first + count; entry++) {
      this.options.onFault(queue.source.items, queue.entryItems[entry], this.fault);
    }
  }

  private countTriangles({topology, indexCount}: Geometry, copies: number): void {
    const {counters} = this.backend;
    if (topology === 'triangle-list') counters.triangles += (indexCount / 3) * copies;
    if (topology === 'triangle-strip') counters.triangles += Math.max(0, indexCount - 2) * copies;
  }
}
