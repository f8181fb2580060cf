import type {Numbers} from 'farplane';
import type {Gltf, StaticPart} from '../../model/gltf';
import {listOf, numbersOr, objectsOf} from '../../model/gltf/lookup';
import type {JsonTextureInfo} from '../../model/gltf/schema';
import {toFloats} from '../../model/gltf/values';
import {describe} from '../../streaming/checks';
import {parseJson} from '../../streaming/content';
import {childUrl} from '../../streaming/urls';
import {elementsOf} from '../metadata/numbers';
import {namesOfEnum, readPropertyTable, type PropertyTableJson} from '../metadata/property-table';
import {
  MAX_BARE_IDS,
  checkCount,
  interpreterOf,
  mostFeaturesIn,
  propertiesOfClass,
  rowsOf,
  type Column,
  type PropertyRows,
  type Scaling,
  type Schema
} from '../metadata/schema';
import {countOfIds} from './batch-table';
import type {Part, ReadContext} from './part';

interface IdSetJson {
  label?: string;
  nullFeatureId?: number;
  attribute?: number;
  texture?: JsonTextureInfo & {channels?: number[]};
  propertyTable?: number;
}

interface MetadataJson {
  schema?: Schema;
  schemaUri?: string;
  propertyTables?: PropertyTableJson[];
  propertyAttributes?: {
    class: string;
    properties?: Record<string, Scaling & {attribute: string}>;
  }[];
}

type Featured = Pick<Part, 'geometry' | 'features'>;

const counting = (count: number): Float32Array => new Float32Array(count).map((_, i) => i);

/** Texture coordinates after a KHR_texture_transform. */
function transformUvs(uvs: Float32Array, {extensions}: JsonTextureInfo): Float32Array {
  if (!extensions?.KHR_texture_transform) return uvs;
  const {rotation = 0, ...stated} = extensions.KHR_texture_transform;
  const offset = numbersOr(stated.offset, [0, 0], 'the `offset` of a feature texture');
  const scale = numbersOr(stated.scale, [1, 1], 'the `scale` of a feature texture');
  const [cosine, sine] = [Math.cos(rotation), Math.sin(rotation)];
  return uvs.map((_, i) => {
    const [u, v] = [uvs[i & ~1] * scale[0], uvs[i | 1] * scale[1]];
    return offset[i & 1] + (i & 1 ? cosine * v - sine * u : cosine * u + sine * v);
  });
}

/** Reads `_BATCHID`, EXT_mesh_features, EXT_instance_features and EXT_structural_metadata. */
export class GltfFeatures {
  private readonly tables = new Map<number, PropertyRows>();
  /** Features that have an id and nothing else. It grows to hold the ids of every part. */
  private readonly bare = {count: 0, bytes: 0, rowAt: () => ({})};
  /** A mesh that several nodes use stays one geometry. */
  private readonly meshes = new Map<Part['geometry'], Featured>();

  private constructor(
    private readonly gltf: Gltf,
    private readonly metadata: MetadataJson,
    private readonly choice: string | number,
    private readonly batch: PropertyRows | undefined
  ) {}

  static async open(gltf: Gltf, context: ReadContext, batch?: PropertyRows): Promise<GltfFeatures> {
    const metadata: MetadataJson = {...(gltf.json.extensions?.EXT_structural_metadata as object)};
    if (metadata.schemaUri) {
      const url = childUrl(metadata.schemaUri, context.url);
      metadata.schema ??= (await context.readShared(url, parseJson)) as Schema;
    }
    return new GltfFeatures(gltf, metadata, context.featureIds, batch);
  }

  /** A part's features, and its geometry with what a shader needs to tell them apart. */
  async of(part: StaticPart): Promise<Featured> {
    const {geometry, instances, node} = part;
    const set = instances && this.choose(node.extensions?.EXT_instance_features);
    if (set) {
      const accessors = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
      const stored =
        set.attribute === undefined
          ? counting(instances.length / 16)
          : this.gltf.accessor(accessors?.[`_FEATURE_ID_${set.attribute}`] ?? -1).data;
      return {geometry, features: {by: 'instance', ...this.resolve(set, stored)}};
    }
    const featured = this.meshes.get(geometry) ?? (await this.ofMesh(part));
    this.meshes.set(geometry, featured);
    return featured;
  }

  private async ofMesh(part: StaticPart): Promise<Featured> {
    const {geometry, attributes, primitive} = part;
    const byVertex = ({ids, rows}: {ids: Numbers; rows: PropertyRows}): Featured => ({
      geometry: {...geometry, attributes: {featureId: ids}},
      features: {by: 'vertex', rows}
    });
    const batchIds = (attributes._BATCHID ?? attributes.BATCHID)?.data;
    if (batchIds && this.batch) return byVertex({ids: batchIds, rows: this.batch});

    const vertexCount = geometry.positions.length / 3;
    const set = this.choose(primitive.extensions?.EXT_mesh_features);
    if (set?.texture) return this.ofTexture(part, set, set.texture);
    if (set) {
      const ids =
        set.attribute === undefined
          ? (part.sourceVertices ?? counting(vertexCount))
          : attributeOf(part, `_FEATURE_ID_${set.attribute}`).data;
      return byVertex(this.resolve(set, ids));
    }
    const rows =
      geometry.topology === 'point-list' && this.readPropertyAttributes(part, vertexCount);
    return rows ? byVertex({ids: counting(vertexCount), rows}) : {geometry};
  }

  private async ofTexture(
    part: StaticPart,
    set: IdSetJson,
    info: NonNullable<IdSetJson['texture']>
  ): Promise<Featured> {
    const {index, extensions} = info;
    const channels = listOf(info.channels ?? [0], '`channels`');
    const weights = [0, 1, 2, 3].map((i) =>
      channels.includes(i) ? 256 ** channels.indexOf(i) : 0
    );
    const none = set.nullFeatureId ?? -1;
    // A canvas cannot tell which ids there are: it loses the colour of a transparent texel.
    const rows = this.tableOf(set) ?? this.bareRows(256 ** channels.length);
    const uvSet = extensions?.KHR_texture_transform?.texCoord ?? info.texCoord ?? 0;
    const featureUv = transformUvs(toFloats(attributeOf(part, `TEXCOORD_${uvSet}`)), info);
    return {
      geometry: {...part.geometry, attributes: {featureUv}},
      features: {by: 'texture', rows, texture: await this.gltf.dataTexture(index), weights, none}
    };
  }

  /** The set with the wanted label or index, or else the first. */
  private choose(extension: unknown): IdSetJson | undefined {
    const sets = objectsOf(
      (extension as {featureIds?: IdSetJson[]} | undefined)?.featureIds,
      'featureIds'
    );
    return sets.find(({label}, i) => label === this.choice || i === this.choice) ?? sets[0];
  }

  /** Finds the rows of some ids, and makes the id of no feature negative. */
  private resolve(set: IdSetJson, stored: Numbers): {ids: Numbers; rows: PropertyRows} {
    const none = set.nullFeatureId;
    const ids =
      none === undefined ? stored : Float32Array.from(stored, (id) => (id === none ? -1 : id));
    return {ids, rows: this.tableOf(set) ?? this.bareRows(countOfIds(ids))};
  }

  private bareRows(count: number): PropertyRows {
    this.bare.count = Math.min(Math.max(this.bare.count, count), MAX_BARE_IDS);
    return this.bare;
  }

  private tableOf({propertyTable: index}: IdSetJson): PropertyRows | undefined {
    if (index === undefined) return undefined;
    const {gltf, metadata} = this;
    const json = metadata.propertyTables?.[index];
    if (!json) throw new Error(`it has no property table ${describe(index)}`);
    const rows =
      this.tables.get(index) ?? readPropertyTable(json, metadata.schema, (i) => gltf.bufferView(i));
    checkCount(`the \`count\` of property table ${index}`, rows.count, mostFeaturesIn(rows.bytes));
    this.tables.set(index, rows);
    return rows;
  }

  /** Properties that each point of a cloud carries as attributes. */
  private readPropertyAttributes(part: StaticPart, count: number): PropertyRows | undefined {
    const {schema, propertyAttributes: all} = this.metadata;
    const used = part.primitive.extensions?.EXT_structural_metadata as
      {propertyAttributes?: number[]} | undefined;
    const columns = listOf(used?.propertyAttributes, '`propertyAttributes`').flatMap((index) =>
      propertiesOfClass(schema, all?.[index]?.class).flatMap(([name, property]): Column[] => {
        const stored = all?.[index]?.properties?.[name];
        if (!stored) return [];
        const {data, size} = attributeOf(part, stored.attribute);
        const names = property.type === 'ENUM' && namesOfEnum(schema, property);
        const elementAt = names ? (i: number) => names.get(data[i]) : elementsOf(data, size);
        const interpret = interpreterOf(property, stored);
        return [[name, (i) => interpret(elementAt(i))]];
      })
    );
    return columns.length > 0 ? rowsOf(count, columns) : undefined;
  }
}

function attributeOf({attributes}: StaticPart, name: string): StaticPart['attributes'][string] {
  if (Object.hasOwn(attributes, name)) return attributes[name];
  throw new Error(`its features need the attribute ${name}, which a mesh lacks`);
}
