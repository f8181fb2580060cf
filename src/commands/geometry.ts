import {ChangeLog} from './change-log';
import {checkMap, type GeometryMap} from './map-geometry';
import {isNumbers, type Numbers} from './numbers';
import {
  checkChoice,
  checkInteger,
  checkOptions,
  checkShaderName,
  describe,
  nameOf,
  type OptionKinds
} from './options';
import {Resource} from './resource';
import {
  createAttribute,
  type VertexAttribute,
  type VertexAttributeOptions
} from './vertex-attribute';

const TOPOLOGIES: readonly Topology[] = [
  'triangle-list',
  'triangle-strip',
  'line-list',
  'line-strip',
  'point-list'
];
const SHORT_TOPOLOGIES = {
  triangles: 'triangle-list',
  lines: 'line-list',
  points: 'point-list'
} as const;
const STANDARD_ATTRIBUTES = ['positions', 'normals', 'uvs', 'colors', 'tangents', 'uvs2'];
/** WebGL2 promises 16 attributes, and the engine keeps 6. `uvs2` and `tangents` are among the rest. */
const MAX_CUSTOM_ATTRIBUTES = 10;

/** How vertices join into shapes. */
export type Topology =
  'triangle-list' | 'triangle-strip' | 'line-list' | 'line-strip' | 'point-list';

export interface GeometryOptions {
  /** x, y, z for each vertex, in model space. They become float32, so keep them near the origin. */
  positions: Numbers;
  /** x, y, z for each vertex. Without them, faces are shaded flat. */
  normals?: Numbers;
  /** u, v for each vertex; (0, 0) is a texture's top left. */
  uvs?: Numbers;
  /** A second set, for maps with `uvSet: 1`. */
  uvs2?: Numbers;
  /** x, y, z and handedness, as in glTF. Without them, a normal map follows the `uvs`. */
  tangents?: Numbers;
  /** sRGB or sRGB and alpha for each vertex: 0..1, or the whole range of an integer array. */
  colors?: Numbers;
  /** Without them, vertices are used in order. Front faces wind anticlockwise. */
  indices?: Numbers;
  /** Default `'triangle-list'`. `'triangles'`, `'lines'` and `'points'` are short for the lists. */
  topology?: Topology | 'triangles' | 'lines' | 'points';
  /** Further values for each vertex, declared by name in the vertex hook as `float` or `vecN`. */
  attributes?: Record<string, VertexAttributeOptions>;
  /**
   * Where its vertices lie on the flat map. Give it for geometry so large that it has to bend with
   * the Earth in 2D and Columbus view. Default none: it is moved as a whole.
   */
  map?: GeometryMap;
  /** Names the geometry in errors. */
  label?: string;
}

const OPTIONS: OptionKinds<GeometryOptions> = {
  positions: 'other',
  normals: 'other',
  tangents: 'other',
  uvs: 'other',
  uvs2: 'other',
  colors: 'other',
  indices: 'other',
  topology: 'other',
  attributes: 'other',
  map: 'other',
  label: 'other'
};

/** A run of values that changed in one attribute, or in `'indices'`. */
export interface GeometryChange {
  name: string;
  start: number;
  end: number;
}

/** Vertices and indices. Typed arrays are kept, not copied: change them through `update`. */
export class Geometry extends Resource {
  /** @internal Centre (3), half-size (3) and radius about that centre; NaN with no vertices. */
  readonly bounds = new Float64Array(7);
  /**
   * @internal Given when it is first seen, which is also the order of upload. Geometries that
   * sort side by side therefore lie side by side in shared buffers, and join into one draw.
   */
  serial = -1;
  /** How many indices are drawn: the vertex count where there are none. */
  readonly indexCount: number;
  readonly vertexCount: number;
  readonly topology: Topology;
  readonly positions: Float32Array;
  readonly indices: Uint16Array | Uint32Array | undefined;
  /** Every attribute by its option's name: `positions`, `normals`, `uvs` and so on, and your own. */
  readonly attributes: Readonly<Record<string, VertexAttribute>>;
  readonly label: string | undefined;
  /** @internal */
  readonly changes = new ChangeLog<GeometryChange>();
  readonly map: GeometryMap | undefined;
  /** @internal What is drawn in its place on the map, once that has been shown. */
  mapTwin: Geometry | undefined = undefined;
  /** @internal Set on such a twin. */
  mapOrigin: Numbers | undefined = undefined;

  constructor(options: GeometryOptions) {
    super();
    this.label = options?.label;
    const name = nameOf('Geometry', this.label);
    checkOptions(name, options, OPTIONS);
    const {positions, indices, topology = 'triangle-list'} = options ?? {};
    if (!isNumbers(positions) || positions.length % 3 !== 0) {
      throw new TypeError(
        `${name}: \`positions\` is ${describe(positions)}. Give a flat array of x, y, z for each vertex.`
      );
    }
    this.topology = checkChoice(
      `${name}: \`topology\``,
      SHORT_TOPOLOGIES[topology as keyof typeof SHORT_TOPOLOGIES] ?? topology,
      TOPOLOGIES
    );
    this.vertexCount = positions.length / 3;
    this.positions = positions instanceof Float32Array ? positions : Float32Array.from(positions);
    this.checkPositions(this.positions);
    this.attributes = this.createAttributes(options);
    this.map = options.map && checkMap(name, options.map, this.vertexCount);
    this.indices = indices && this.createIndices(indices);
    this.indexCount = this.indices?.length ?? this.vertexCount;
    const corners = {'triangle-list': 3, 'line-list': 2}[this.topology as string] ?? 1;
    if (this.indexCount % corners !== 0) {
      throw new RangeError(
        `${name}: a ${this.topology} needs a multiple of ${corners} ` +
          `${indices ? 'indices' : 'vertices'}, and has ${this.indexCount}. Check \`topology\`.`
      );
    }
    this.measure();
  }

  /**
   * Overwrites part of some attributes, from `firstVertex` on. Only that part is uploaded. An array
   * given as `map.positions` goes by the name `mapPositions`.
   * @example geometry.update({positions: [0, 0, 5], colors: [1, 0, 0]}, 12)
   */
  update(values: Record<string, Numbers>, firstVertex = 0): void {
    const subject = nameOf('Geometry', this.label);
    checkInteger(`${subject}: \`firstVertex\``, firstVertex, 0, this.vertexCount);
    const entries = Object.entries(values);
    const attributes: Record<string, Pick<VertexAttribute, 'data' | 'size'>> = {...this.attributes};
    const mapPositions = this.map?.positions;
    if (mapPositions instanceof Float32Array)
      attributes.mapPositions = {data: mapPositions, size: 3};
    for (const [name, data] of entries) {
      checkChoice(`${subject}: the attribute to update`, name, Object.keys(attributes));
      const {size} = attributes[name];
      const count = isNumbers(data) ? data.length / size : NaN;
      if (!Number.isInteger(count) || firstVertex + count > this.vertexCount) {
        throw new RangeError(
          `${subject}: \`${name}\` is ${describe(data)}, which does not fit from vertex ${firstVertex} ` +
            `of ${this.vertexCount}. Give ${size} values a vertex; a new count needs a new Geometry.`
        );
      }
    }
    if (values.positions) this.checkPositions(values.positions);
    if (values.mapPositions) this.checkPositions(values.mapPositions, 'mapPositions');
    for (const [name, data] of entries) {
      const attribute = attributes[name];
      const start = firstVertex * attribute.size;
      attribute.data.set(data, start);
      this.changes.add({name, start, end: start + data.length});
    }
    if (values.positions) this.measure();
  }

  /** Overwrites part of the indices, from `firstIndex` on. */
  updateIndices(indices: Numbers, firstIndex = 0): void {
    const subject = nameOf('Geometry', this.label);
    const length = this.indices?.length ?? 0;
    checkInteger(`${subject}: \`firstIndex\``, firstIndex, 0, length);
    this.checkIndices(indices);
    if (!this.indices || firstIndex + indices.length > length) {
      throw new RangeError(
        `${subject}: ${indices.length} indices do not fit from ${firstIndex} of ${length}. ` +
          'A new count needs a new Geometry.'
      );
    }
    this.indices.set(indices, firstIndex);
    this.changes.add({name: 'indices', start: firstIndex, end: firstIndex + indices.length});
  }

  override dispose(): void {
    super.dispose();
    this.mapTwin?.dispose();
  }

  private createAttributes(options: GeometryOptions): Record<string, VertexAttribute> {
    const subject = nameOf('Geometry', this.label);
    const attributes: Record<string, VertexAttribute> = {};
    const add = (name: string, data: VertexAttributeOptions, sizes: number[]): void => {
      attributes[name] = createAttribute(`${subject}: \`${name}\``, data, this.vertexCount, sizes);
    };
    add('positions', this.positions, [3]);
    if (options.normals) add('normals', {data: options.normals, normalized: true}, [3]);
    if (options.uvs) add('uvs', {data: options.uvs, normalized: true}, [2]);
    if (options.uvs2) add('uvs2', {data: options.uvs2, normalized: true}, [2]);
    if (options.tangents) add('tangents', {data: options.tangents, normalized: true}, [4]);
    if (options.colors) add('colors', {data: options.colors, normalized: true}, [4, 3]);

    const custom = Object.entries(options.attributes ?? {});
    const count = custom.length + +!!options.uvs2 + +!!options.tangents;
    checkInteger(`${subject}: the number of attributes`, count, 0, MAX_CUSTOM_ATTRIBUTES);
    for (const [name, data] of custom) {
      checkShaderName(subject, name);
      if (STANDARD_ATTRIBUTES.includes(name) || name === 'indices') {
        throw new RangeError(`${subject}: pass \`${name}\` beside \`attributes\`, not inside it.`);
      }
      add(name, data, [1, 2, 3, 4]);
    }
    return attributes;
  }

  private createIndices(indices: Numbers): Uint16Array | Uint32Array {
    this.checkIndices(indices);
    // WebGL2 reads index 65,535 of a 16-bit list as the end of a strip.
    if (indices instanceof Uint32Array) return indices;
    if (this.vertexCount > 0xffff) return Uint32Array.from(indices);
    return indices instanceof Uint16Array ? indices : Uint16Array.from(indices);
  }

  private checkIndices(indices: Numbers): void {
    const subject = nameOf('Geometry', this.label);
    if (!isNumbers(indices)) {
      throw new TypeError(`${subject}: \`indices\` is ${describe(indices)}. Use a flat array.`);
    }
    for (let i = 0; i < indices.length; i++) {
      const index = indices[i];
      if (index >>> 0 !== index || index >= this.vertexCount) {
        throw new RangeError(
          `${subject}: index ${describe(index)} is out of range for ${this.vertexCount} vertices. ` +
            'Check that `indices` belongs to these `positions`.'
        );
      }
    }
  }

  private checkPositions(positions: Numbers, name = 'positions'): void {
    for (let i = 0; i < positions.length; i++) {
      if (!Number.isFinite(positions[i])) {
        throw new RangeError(
          `${nameOf('Geometry', this.label)}: \`${name}[${i}]\` is ${describe(positions[i])}. ` +
            'Give a flat array of finite numbers.'
        );
      }
    }
  }

  private measure(): void {
    const {positions, bounds} = this;
    for (let axis = 0; axis < 3; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = axis; i < positions.length; i += 3) {
        if (positions[i] < min) min = positions[i];
        if (positions[i] > max) max = positions[i];
      }
      bounds[axis] = (min + max) / 2;
      bounds[axis + 3] = (max - min) / 2;
    }
    let radiusSquared = 0;
    for (let i = 0; i < positions.length; i += 3) {
      const x = positions[i] - bounds[0];
      const y = positions[i + 1] - bounds[1];
      const z = positions[i + 2] - bounds[2];
      radiusSquared = Math.max(radiusSquared, x * x + y * y + z * z);
    }
    bounds[6] = Math.sqrt(radiusSquared);
  }
}
