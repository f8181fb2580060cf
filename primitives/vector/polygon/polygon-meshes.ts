import {Material, type DrawCommand, type Features, type FrameState, type Ground} from 'farplane';
import itemTable from '../../../shaders/vector/item-table.glsl';
import fragment from '../../../shaders/vector/polygon.fragment.glsl';
import vertex from '../../../shaders/vector/polygon.vertex.glsl';
import {regionAround} from '../collection/footprint';
import {ItemTable} from '../collection/item-table';
import {PlaceTree, wrapLongitude} from '../collection/place-tree';
import {cutPolygon} from '../planar/antimeridian';
import type {Path} from '../planar/path';
import {PolygonChunk, cellFor, type Part} from './polygon-chunk';

/** A chunk is rebuilt as a whole when a polygon comes or goes, which this keeps to milliseconds. */
const MAX_WEIGHT = 16_384;
/** What one frame builds of chunks that have never been shown. */
const WEIGHT_A_FRAME = 131_072;
/** Degrees. Small polygons are looked at closely, so theirs are small chunks, good to a centimetre. */
const SMALL_POLYGON = 0.1;
const CHUNK_SIDES = [3, 23];
const GROUND_SAMPLES = 4;

/** How an item looks. Heights are metres. */
export interface MeshStyle {
  /** As `packRgb` gives it, and from 0 to 255. */
  rgb: number;
  alpha: number;
  height: number;
  extrusion: number;
  /** Whether `height` counts from the ground. */
  isGrounded: boolean;
}

interface Entry {
  readonly parts: Part[];
  readonly isExtruded: boolean;
  style: MeshStyle;
  /** The lowest and highest ground below it. */
  ground: number[];
}

function createPart(item: number, rings: readonly Path[]): Part[] {
  const {outers} = cutPolygon(rings);
  if (outers.length === 0) return [];
  const region = regionAround(outers);
  let tightRegion = region;
  if (region[2] - region[0] === 360) {
    const eastwards = outers.map((ring) => {
      const shift = regionAround([ring])[2] < 180 ? 360 : 0;
      return Array.from(ring, (value, at) => (at % 3 ? value : value + shift));
    });
    const shifted = regionAround(eastwards);
    if (shifted[2] - shifted[0] < 360) tightRegion = shifted;
  }
  return [{item, rings, region, tightRegion, cell: Infinity}];
}

/** The polygons of a collection that are not draped: triangles, in chunks by place. */
export class PolygonMeshes {
  private readonly table = new ItemTable(1);
  private readonly entries = new Map<number, Entry>();
  /** Flat and extruded; each for small and for large polygons. */
  private readonly trees = [false, true].flatMap((isExtruded) =>
    CHUNK_SIDES.map((side) => new PlaceTree(() => new PolygonChunk(isExtruded), side))
  );
  /** Each chunk with its tree. One that holds a single very large polygon has none. */
  private readonly chunks = new Map<PolygonChunk, PlaceTree<PolygonChunk> | undefined>();
  /** Flat and extruded; each opaque and translucent. */
  private readonly materials = [false, true].map((isExtruded) =>
    [false, true].map((translucent) => this.createMaterial(isExtruded, translucent))
  );

  constructor(private readonly features: Features) {}

  /** Whether an item is here, with the kind of mesh that a style needs. */
  suits(item: number, style: MeshStyle): boolean {
    const entry = this.entries.get(item);
    // An extrusion that shrinks to nothing, as in an animation, keeps its mesh.
    return !!entry && (entry.isExtruded || style.extrusion === 0);
  }

  add(item: number, polygons: readonly (readonly Path[])[], style: MeshStyle): void {
    const isExtruded = style.extrusion > 0;
    const parts = polygons.flatMap((rings) => createPart(item, rings));
    this.entries.set(item, {parts, isExtruded, style, ground: [0, 0]});
    for (const part of parts) this.file(part, isExtruded);
    this.setStyle(item, style);
  }

  setStyle(item: number, style: MeshStyle): void {
    const entry = this.entries.get(item)!;
    const wasGrounded = entry.style.isGrounded;
    entry.style = style;
    this.writeStyle(item, entry);
    for (const part of entry.parts) {
      if (style.isGrounded && !wasGrounded) part.chunk!.groundRevision = undefined;
      // A solid is cut once, so that its extrusion can be animated.
      if (entry.isExtruded && part.cell < Infinity) continue;
      const cell = cellFor(part, part.region[4] + style.height + style.extrusion);
      if (cell >= part.cell) continue;
      part.cell = cell;
      part.chunk!.needsBuild = true;
    }
  }

  delete(item: number): void {
    for (const part of this.entries.get(item)?.parts ?? []) {
      const chunk = part.chunk!;
      chunk.delete(part);
      if (chunk.parts.size > 0) continue;
      this.chunks.get(chunk)?.delete(chunk);
      this.drop(chunk);
    }
    this.entries.delete(item);
  }

  dispose(): void {
    for (const chunk of this.chunks.keys()) chunk.dispose();
    this.table.dispose();
  }

  /** Builds what has come into view, and appends the commands. */
  update(frameState: FrameState, commands: DrawCommand[], pickable: boolean): void {
    let budget = frameState.passes.color ? WEIGHT_A_FRAME : Infinity;
    let isBehind = false;
    for (const chunk of this.chunks.keys()) {
      if (chunk.needsMeasure) chunk.measure(this.table.data);
      if (this.needsGround(chunk, frameState)) {
        isBehind ||= budget <= 0;
        if (budget > 0) this.standOn(frameState.ground!, chunk);
        budget -= chunk.weight / 2;
      }
      if (chunk.needsBuild) {
        // A building just out of view may cast its shadow into it.
        const mayCast = chunk.isExtruded && frameState.passes.shadow;
        if (!mayCast && !frameState.isVisible(chunk.bounds!)) continue;
        if (budget <= 0 && chunk.commands.length === 0) {
          isBehind = true;
          continue;
        }
        budget -= chunk.weight;
        chunk.build(this.materials[Number(chunk.isExtruded)], this.features, (error) =>
          frameState.reportError(error)
        );
      }
      for (let kind = 0; kind < 2; kind++) {
        if (!chunk.shows[kind]) continue;
        const command = chunk.commands[kind];
        command.boundingVolume = chunk.bounds;
        command.pickable = pickable;
        commands.push(command);
      }
    }
    if (isBehind) frameState.waitFor(Promise.resolve());
    const items = this.table.flush();
    for (const pair of this.materials) for (const {textures} of pair) textures.items = items;
  }

  private createMaterial(isExtruded: boolean, translucent: boolean): Material {
    return new Material({
      lit: isExtruded,
      roughness: 0.8,
      blend: translucent ? 'blend' : 'opaque',
      doubleSided: !isExtruded,
      twoPass: false,
      uniforms: {translucent},
      textures: {items: this.table.flush()},
      glsl: {vertex: `${itemTable}\n${vertex}`, fragment: isExtruded ? fragment : undefined},
      label: 'polygons'
    });
  }

  private file(part: Part, isExtruded: boolean): void {
    const [west, south, east, north] = part.region;
    const extent = Math.max(east - west, north - south);
    const isHuge = extent > CHUNK_SIDES[0] || part.rings[0]?.length > MAX_WEIGHT;
    const index = 2 * Number(isExtruded) + Number(extent > SMALL_POLYGON);
    const tree = isHuge ? undefined : this.trees[index];
    const chunk =
      tree?.chunkAt((west + east) / 2, (south + north) / 2) ?? new PolygonChunk(isExtruded);
    this.chunks.set(chunk, tree);
    chunk.add(part);
    if (chunk.weight <= MAX_WEIGHT || chunk.parts.size === 1 || !tree?.split(chunk)) return;
    this.drop(chunk);
    for (const each of chunk.parts) this.file(each, isExtruded);
  }

  private drop(chunk: PolygonChunk): void {
    chunk.dispose();
    this.chunks.delete(chunk);
  }

  private writeStyle(item: number, {style, ground, parts}: Entry): void {
    const at = this.table.edit(item);
    const {data} = this.table;
    data[at] = style.rgb;
    data[at + 1] = style.alpha;
    // The floor is at the lowest ground, and the roof its extrusion above the highest.
    data[at + 2] = style.height + (style.isGrounded ? ground[0] : 0);
    data[at + 3] = style.extrusion + (style.isGrounded ? ground[1] - ground[0] : 0);
    for (const {chunk} of parts) chunk!.needsMeasure = true;
  }

  private needsGround(chunk: PolygonChunk, frameState: FrameState): boolean {
    const {ground} = frameState;
    if (!chunk.isExtruded || !ground || chunk.groundRevision === (ground.revision ?? 0))
      return false;
    return frameState.isVisible(chunk.boundsOnAnyGround);
  }

  private standOn(ground: Ground, chunk: PolygonChunk): void {
    for (const {item} of chunk.parts) {
      const entry = this.entries.get(item)!;
      const [ring] = entry.parts[0].rings;
      if (!entry.style.isGrounded || !ring) continue;
      let [low, high] = [Infinity, -Infinity];
      const stride = 3 * Math.max(Math.floor(ring.length / 3 / GROUND_SAMPLES), 1);
      for (let at = 0; at < ring.length; at += stride) {
        const height = ground.heightAt(wrapLongitude(ring[at]), ring[at + 1]);
        [low, high] = [Math.min(low, height), Math.max(high, height)];
      }
      if (low === entry.ground[0] && high === entry.ground[1]) continue;
      entry.ground = [low, high];
      this.writeStyle(item, entry);
    }
    chunk.groundRevision = ground.revision ?? 0;
    if (chunk.needsMeasure) chunk.measure(this.table.data);
  }
}
