import type {GeometryOptions, MaterialOptions} from 'farplane';
import {decode} from '../decoders/decode';
import type {Jobs} from '../decoders/jobs';
import type {Accessors} from './accessors';
import type {Reading} from './buffer-views';
import {srgbColors} from './colors';
import {listOf, lookUp, remembered, wholeNumber} from './lookup';
import {readMaterial, type Finish, type MaterialChoice, type UvLayout} from './materials';
import type {JsonPrimitive} from './schema';
import type {Textures} from './textures';
import {asList, checkIndices, sequence, TRIANGLES, type Indices} from './topology';
import {countOf, gather, isAllFinite, toFloats, type Values} from './values';

export type Attributes = Record<string, Values>;

/** The vertices of a primitive. Those that differ only in their materials share one. */
interface Shape {
  readonly geometry: GeometryOptions & {positions: Float32Array};
  /** By glTF's names, in step with the geometry's vertices. So are the morph targets. */
  readonly attributes: Attributes;
  readonly targets: readonly Attributes[];
  /** The file's vertex for each of the geometry's, where making tangents has split some. */
  readonly sourceVertices: Uint32Array | undefined;
  readonly label: string;
}

/** One primitive of a mesh. */
export interface Part extends Shape {
  readonly primitive: JsonPrimitive;
  readonly material: MaterialOptions;
  readonly layering: Finish['layering'];
}

/** The most that a vertex grows by when it is restated for the engine. */
const BYTES_PER_VERTEX = 64;

function sizesOf(name: string, isTarget: boolean): number[] | undefined {
  if (name === 'POSITION' || name === 'NORMAL') return [3];
  if (name === 'TANGENT') return [isTarget ? 3 : 4];
  if (name.startsWith('TEXCOORD_')) return [2];
  if (name.startsWith('COLOR_')) return [3, 4];
  return /^(JOINTS|WEIGHTS)_/.test(name) ? [4] : undefined;
}

function checkAttributes(all: Attributes, count: number, isTarget: boolean, subject: string): void {
  for (const [name, values] of Object.entries(all)) {
    const sizes = sizesOf(name, isTarget);
    if (sizes && !sizes.includes(values.size)) {
      throw new Error(`${name} of ${subject} has ${values.size} numbers a vertex, not ${sizes[0]}`);
    }
    if (countOf(values) !== count) {
      throw new Error(
        `${name} of ${subject} has ${countOf(values)} elements for ${count} vertices`
      );
    }
  }
}

function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, name: string) => To
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([name, from]) => [name, change(from, name)])
  );
}

/** Turns primitives into the options of geometries and materials. */
export class Meshes {
  private readonly materials = new Map<MaterialChoice, ReturnType<typeof readMaterial>>();
  private readonly shapes = new Map<string, Promise<Shape | undefined>>();

  constructor(
    private readonly reading: Reading,
    private readonly views: readonly Uint8Array[],
    private readonly accessors: Accessors,
    private readonly textures: Textures
  ) {}

  /** Primitives with nothing to draw are left out. */
  async read(index: number): Promise<Part[]> {
    const {primitives} = lookUp(this.reading.json.meshes, index, 'mesh');
    const parts = await Promise.all(
      listOf(primitives, `\`primitives\` of mesh ${index}`).map((primitive, at) =>
        this.readPart(primitive, `primitive ${at} of mesh ${index}`)
      )
    );
    return parts.filter((part) => part !== undefined);
  }

  private async readPart(primitive: JsonPrimitive, label: string): Promise<Part | undefined> {
    if (primitive?.attributes?.POSITION === undefined) return undefined;
    const choice = primitive.material ?? ('COLOR_0' in primitive.attributes ? 'painted' : 'plain');
    const {layout, finish: finishing} = remembered(this.materials, choice, () =>
      readMaterial(this.reading.json, choice, this.textures)
    );
    const key = JSON.stringify([{...primitive, material: 0}, layout]);
    const [finish, shape] = await Promise.all([
      finishing,
      remembered(this.shapes, key, () => this.readShape(primitive, layout, label))
    ]);
    if (!shape) return undefined;
    const isShaded = shape.geometry.topology === 'triangle-list' || shape.attributes.NORMAL;
    const material = isShaded ? finish.options : finish.unlit;
    return {...shape, primitive, material, layering: finish.layering};
  }

  private async readShape(
    primitive: JsonPrimitive,
    layout: UvLayout,
    label: string
  ): Promise<Shape | undefined> {
    const {budget, signal} = this.reading;
    const vertices = await this.readVertices(primitive, label);
    let {attributes} = vertices;
    let targets = listOf(primitive.targets, `\`targets\` of ${label}`).map((target) =>
      mapValues(target ?? {}, (index) => this.accessors.read(index))
    );
    const count = countOf(attributes.POSITION);
    checkAttributes(attributes, count, false, label);
    for (const target of targets) checkAttributes(target, count, true, `a target of ${label}`);
    if (!isAllFinite(toFloats(attributes.POSITION))) {
      throw new Error(`POSITION of ${label} holds NaN or Infinity`);
    }
    const given = vertices.indices && checkIndices(vertices.indices, count, label);
    const list = asList(vertices.mode, given, count, label);
    let {indices} = list;
    if ((indices?.length ?? count) === 0) return undefined;

    const isSurface = list.topology === 'triangle-list';
    const uvs = attributes[`TEXCOORD_${layout.normalUvSet}`];
    let sourceVertices: Uint32Array | undefined;
    const needsTangents =
      isSurface && !!uvs && 'NORMAL' in attributes && !('TANGENT' in attributes);
    const made = needsTangents ? await makeTangents(attributes, uvs, indices, signal) : undefined;
    if (made) {
      const follow = (all: Attributes): Attributes =>
        mapValues(all, (values) => gather(values, made.sources));
      attributes = {
        ...follow(attributes),
        TANGENT: {data: made.tangents, size: 4, normalized: false}
      };
      targets = targets.map(follow);
      indices = made.indices;
      sourceVertices = made.sources;
    }
    budget.spend(countOf(attributes.POSITION) * BYTES_PER_VERTEX, label);

    const geometry = {...geometryOf(attributes, indices, layout), topology: list.topology, label};
    return {geometry, attributes, targets, sourceVertices, label};
  }

  private async readVertices(
    primitive: JsonPrimitive,
    label: string
  ): Promise<{attributes: Attributes; indices: Values | undefined; mode: number}> {
    const {json, budget, signal} = this.reading;
    const {attributes = {}, indices, mode = TRIANGLES} = primitive;
    const draco = primitive.extensions?.KHR_draco_mesh_compression;
    if (!draco) {
      return {
        attributes: mapValues(attributes, (index) => this.accessors.read(index)),
        indices: indices === undefined ? undefined : this.accessors.read(indices),
        mode
      };
    }
    const bytes = lookUp(this.views, draco.bufferView, 'buffer view');
    const ids = mapValues(draco.attributes ?? {}, (id, name) =>
      wholeNumber(id, `the Draco id of ${name} of ${label}`)
    );
    const decoded = await decode('draco', {bytes, attributes: ids}, signal);
    budget.spend(decoded.indices?.byteLength ?? 0, label);
    return {
      attributes: mapValues(attributes, (index, name) => {
        if (!Object.hasOwn(ids, name)) return this.accessors.read(index);
        const {normalized = false} = lookUp(json.accessors, index, 'accessor');
        budget.spend(decoded.attributes[name].data.byteLength, label);
        return {...decoded.attributes[name], normalized};
      }),
      indices: decoded.indices && {data: decoded.indices, size: 1, normalized: false},
      // Draco gives loose triangles, also for a strip.
      mode: decoded.indices ? TRIANGLES : mode
    };
  }
}

/**
 * Gives none where MikkTSpace cannot run, as on a page that allows no WebAssembly. The engine then
 * takes them from each triangle's UVs, which is close.
 */
async function makeTangents(
  {POSITION, NORMAL}: Attributes,
  uvs: Values,
  indices: Indices | undefined,
  signal: AbortSignal | undefined
): Promise<Jobs['tangents']['output'] | undefined> {
  const input = {
    positions: toFloats(POSITION),
    normals: toFloats(NORMAL),
    uvs: toFloats(uvs),
    indices: indices ? Uint32Array.from(indices) : sequence(countOf(POSITION))
  };
  if (!isAllFinite(input.normals) || !isAllFinite(input.uvs)) return undefined;
  return decode('tangents', input, signal).catch(() => undefined);
}

function geometryOf(
  attributes: Attributes,
  indices: Indices | undefined,
  {uvSets, normalUvSet}: UvLayout
): Shape['geometry'] {
  const floats = (name: string): Float32Array | undefined =>
    attributes[name] && toFloats(attributes[name]);
  const positions = toFloats(attributes.POSITION);
  const isShort = indices instanceof Uint32Array && positions.length / 3 <= 0xffff;
  return {
    positions,
    normals: floats('NORMAL'),
    tangents: attributes.NORMAL && normalUvSet !== undefined ? floats('TANGENT') : undefined,
    uvs: floats(`TEXCOORD_${uvSets[0]}`),
    uvs2: floats(`TEXCOORD_${uvSets[1]}`),
    colors: attributes.COLOR_0 && srgbColors(attributes.COLOR_0),
    indices: isShort ? new Uint16Array(indices) : indices
  };
}
