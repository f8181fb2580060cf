import {readUri} from '../../model/gltf/files';
import {objectsOf} from '../../model/gltf/lookup';
import {describe} from '../../streaming/checks';
import {parseJson, startsWith} from '../../streaming/content';
import {cutOff, wordAt} from '../formats/containers';
import type {ReadContext} from '../formats/part';
import {parsePaddedJson} from '../formats/table';
import {bitAt, readNumbers} from '../metadata/numbers';
import {readPropertyTable, type PropertyTableJson} from '../metadata/property-table';
import {propertiesOfClass, type Properties, type Schema} from '../metadata/schema';

interface AvailabilityJson {
  constant?: number;
  bitstream?: number;
  /** The name of `bitstream` before 1.1. */
  bufferView?: number;
}

interface SubtreeJson {
  buffers?: {uri?: string}[];
  bufferViews?: {buffer: number; byteOffset?: number; byteLength: number}[];
  propertyTables?: (Omit<PropertyTableJson, 'count'> & {count?: number})[];
  tileAvailability?: AvailabilityJson;
  contentAvailability?: AvailabilityJson | AvailabilityJson[];
  childSubtreeAvailability?: AvailabilityJson;
  tileMetadata?: number;
  contentMetadata?: number[];
  extensions?: {'3DTILES_multiple_contents'?: {contentAvailability?: AvailabilityJson[]}};
}

/** Which of some tiles, contents or subtrees exist, level by level in Morton order. */
export interface Availability {
  has(index: number): boolean;
  /** The metadata of one that exists: by name, and by semantic. */
  metadataOf(index: number): {properties: Properties; semantics: Properties} | undefined;
}

export interface Subtree {
  readonly tiles: Availability;
  readonly contents: readonly Availability[];
  readonly children: Availability;
}

const HEADER_BYTES = 24;

function split(bytes: Uint8Array): {json: SubtreeJson; binary?: Uint8Array} {
  if (!startsWith(bytes, 'subt')) return {json: {...(parseJson(bytes) as object)}};
  const version = wordAt(bytes, 4);
  if (version !== 1) throw new Error(`it is subtree version ${version}, and only 1 is read`);
  const lengthAt = (at: number): number => wordAt(bytes, at) + wordAt(bytes, at + 4) * 2 ** 32;
  const start = HEADER_BYTES + lengthAt(8);
  if (start + lengthAt(16) > bytes.length) throw cutOff(bytes.length, start + lengthAt(16));
  const json = parsePaddedJson(bytes.subarray(HEADER_BYTES, start), 'JSON');
  return {json, binary: bytes.subarray(start)};
}

/** Counts the set bits before an index: metadata has rows only for what exists. */
function rankerOf(bits: Uint8Array): (index: number) => number {
  const ones = (byte: number): number => (byte ? (byte & 1) + ones(byte >> 1) : 0);
  const before = new Uint32Array(bits.length);
  for (let i = 1; i < bits.length; i++) before[i] = before[i - 1] + ones(bits[i - 1]);
  return (index) => before[index >>> 3] + ones(bits[index >>> 3] & ((1 << (index % 8)) - 1));
}

/** Reads a subtree, binary or JSON, that has room for so many tiles and child subtrees. */
export async function readSubtree(
  bytes: Uint8Array,
  context: ReadContext,
  room: {tiles: number; children: number},
  schema: Schema | undefined
): Promise<Subtree> {
  const {json, binary} = split(bytes);
  const buffers = await Promise.all(
    objectsOf(json.buffers, 'buffers').map(async ({uri}, i) =>
      uri === undefined ? binary : readUri(uri, `buffer ${i}`, context.url, context.fetch)
    )
  );
  const bufferView = (index: number): Uint8Array => {
    const {buffer = -1, byteOffset = 0, byteLength = 0} = json.bufferViews?.[index] ?? {};
    const source = Number.isInteger(buffer) && buffers[buffer];
    if (!source) throw new Error(`it has no buffer view ${describe(index)}`);
    return source.subarray(byteOffset, byteOffset + byteLength);
  };

  const open = (
    name: string,
    stated: AvailabilityJson | undefined,
    count: number,
    table = -1
  ): Availability => {
    if (!stated) throw new Error(`it has no \`${name}\`, and so is no subtree`);
    const view = stated.bitstream ?? stated.bufferView;
    const bits =
      view === undefined
        ? undefined
        : (readNumbers(
            bufferView(view),
            'UINT8',
            Math.ceil(count / 8),
            `\`${name}\``
          ) as Uint8Array);
    const has = (index: number): boolean => (bits ? bitAt(bits, index) : !!stated.constant);
    const tableJson = json.propertyTables?.[table];
    if (!tableJson) return {has, metadataOf: () => undefined};

    const rankOf = bits && rankerOf(bits);
    // Some writers leave out a table's count, which the availability implies.
    const available = rankOf ? rankOf(count - 1) + Number(has(count - 1)) : has(0) ? count : 0;
    const rows = readPropertyTable({count: available, ...tableJson}, schema, bufferView);
    const definitions = propertiesOfClass(schema, tableJson.class);
    const metadataOf: Availability['metadataOf'] = (index) => {
      const row = rankOf?.(index) ?? index;
      if (row >= rows.count) return undefined;
      const properties = rows.rowAt(row);
      const named = definitions.map(([id, {semantic}]) => [semantic, properties[id]]);
      return {properties, semantics: Object.fromEntries(named) as Properties};
    };
    return {has, metadataOf};
  };

  const draft = json.extensions?.['3DTILES_multiple_contents'];
  return {
    tiles: open('tileAvailability', json.tileAvailability, room.tiles, json.tileMetadata),
    contents: [draft?.contentAvailability ?? json.contentAvailability ?? []]
      .flat()
      .map((each, i) => open('contentAvailability', each, room.tiles, json.contentMetadata?.[i])),
    children: open('childSubtreeAvailability', json.childSubtreeAvailability, room.children)
  };
}
