import {Matrix4} from 'farplane';
import {describe, messageOf} from '../../streaming/checks';
import {parseJson} from '../../streaming/content';
import {childUrl, withoutQuery} from '../../streaming/urls';
import type {ReadContext} from '../formats/part';
import {readEntity, type Entity, type Schema} from '../metadata/schema';
import type {ContentLink, TileDescription, TilesetFile} from './description';
import {describeImplicitRoot, type ImplicitTilingJson} from './implicit-tiling';
import {checkVolume, isNumberList, type VolumeJson} from './volumes';

interface ContentJson {
  uri?: string;
  /** Its name before 1.0. */
  url?: string;
  group?: number;
  metadata?: Entity;
}

interface TileJson {
  boundingVolume?: VolumeJson;
  viewerRequestVolume?: VolumeJson;
  geometricError?: number;
  refine?: string;
  transform?: number[];
  content?: ContentJson;
  contents?: ContentJson[];
  children?: TileJson[];
  metadata?: Entity;
  implicitTiling?: ImplicitTilingJson;
  extensions?: {
    '3DTILES_implicit_tiling'?: ImplicitTilingJson;
    '3DTILES_multiple_contents'?: {contents?: ContentJson[]; content?: ContentJson[]};
  };
}

export interface TilesetJson {
  asset?: {
    version?: string;
    gltfUpAxis?: string;
    copyright?: string;
    extras?: {cesium?: {credits?: {html?: string}[]}};
  };
  geometricError?: number;
  root?: TileJson;
  schema?: Schema;
  schemaUri?: string;
  metadata?: Entity;
  groups?: Entity[];
  extensionsRequired?: string[];
  extensions?: {'3DTILES_metadata'?: {schema?: Schema}};
  extras?: unknown;
}

/** The extensions that a tileset may require. */
const EXTENSIONS = [
  '3DTILES_batch_table_hierarchy',
  '3DTILES_content_gltf',
  '3DTILES_draco_point_compression',
  '3DTILES_implicit_tiling',
  '3DTILES_metadata',
  '3DTILES_multiple_contents'
];

const MAX_NESTED_TILESETS = 32;

const Z_UP_FROM: Record<string, number[]> = {
  X: [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1],
  Y: [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1],
  Z: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
};

function listOf<Member>(list: Member[] | undefined, name: string): Member[] {
  if (Array.isArray(list ?? [])) return list ?? [];
  throw new Error(`its \`${name}\` is ${describe(list)}, not an array`);
}

/** Before 1.0 these were in lower case. */
function choiceOf<Choice extends string>(
  stated: string | undefined,
  choices: readonly Choice[],
  name: string
): Choice | undefined {
  const choice = choices.find((each) => each === String(stated).trim().toUpperCase());
  if (choice || !stated) return choice;
  throw new Error(`its \`${name}\` is ${describe(stated)}, not ${choices.join(' or ')}`);
}

function linksOf(json: TileJson, file: TilesetFile): ContentLink[] {
  const draft = json.extensions?.['3DTILES_multiple_contents'];
  const several = json.contents ?? draft?.contents ?? draft?.content;
  return listOf(several ?? [json.content], 'contents').flatMap((content) => {
    const uri = content?.uri ?? content?.url;
    if (!content || !uri) return [];
    if (typeof uri !== 'string') throw new Error(`the \`uri\` of its content is ${describe(uri)}`);
    const group = file.groups[content.group ?? -1];
    return [{uri, metadata: {...group, ...readEntity(content.metadata, file.schema)}}];
  });
}

function describeChildren(
  children: TileJson[],
  file: TilesetFile,
  parentError: number,
  report: (error: Error) => void
): TileDescription[] {
  return children.flatMap((child) => {
    try {
      return [describeTile(child, file, parentError)];
    } catch (cause) {
      const message = `a tile of ${withoutQuery(file.url)} is left out: ${messageOf(cause)}`;
      report(new Error(message, {cause}));
      return [];
    }
  });
}

function describeTile(json: TileJson, file: TilesetFile, parentError: number): TileDescription {
  if (typeof json !== 'object' || !json) throw new Error(`it is ${describe(json)}, not an object`);
  const {transform, viewerRequestVolume: requestVolume} = json;
  const geometricError = Number(json.geometricError ?? parentError);
  if (!(geometricError >= 0)) {
    throw new Error(`its \`geometricError\` is ${describe(json.geometricError)}, not 0 or more`);
  }
  if (transform && !isNumberList(transform, 16)) {
    throw new Error(`its \`transform\` is ${describe(transform)}, not 16 numbers`);
  }
  const children = listOf(json.children, 'children');
  const tile: TileDescription = {
    file,
    geometricError,
    transform,
    volume: checkVolume(json.boundingVolume, 'boundingVolume'),
    requestVolume: requestVolume && checkVolume(requestVolume, 'viewerRequestVolume'),
    refine: choiceOf(json.refine, ['ADD', 'REPLACE'] as const, 'refine'),
    contents: linksOf(json, file),
    metadata: json.metadata && readEntity(json.metadata, file.schema),
    children:
      children.length > 0
        ? (report) => describeChildren(children, file, geometricError, report)
        : undefined
  };
  const tiling = json.implicitTiling ?? json.extensions?.['3DTILES_implicit_tiling'];
  return tiling ? describeImplicitRoot(tile, tiling) : tile;
}

function checkTileset(json: TilesetJson | null): void {
  if (!json?.root) {
    const isGltf = /^2/.test(String(json?.asset?.version));
    throw new Error(
      isGltf
        ? 'it is a glTF. Load it with Model.load'
        : 'it is JSON, but no tileset: it has no `root`'
    );
  }
  const {version = '1.0'} = json.asset ?? {};
  if (!/^[01](\.|$)/.test(String(version))) {
    throw new Error(`it is 3D Tiles ${describe(version)}, and only 1.0 and 1.1 are read`);
  }
  const unknown = listOf(json.extensionsRequired, 'extensionsRequired').filter(
    (name) => !EXTENSIONS.includes(name)
  );
  if (unknown.length > 0) {
    const names = unknown.slice(0, 8).map(describe).join(' and ');
    throw new Error(`it requires ${names}, which Farplane does not support`);
  }
}

function checkNesting(url: string, parent: TilesetFile | undefined): void {
  for (let file = parent, depth = 1; file; file = file.parent, depth++) {
    if (file.url === url) throw new Error('it is a tileset that contains itself');
    if (depth >= MAX_NESTED_TILESETS) {
      throw new Error(`tilesets are nested more than ${MAX_NESTED_TILESETS} deep`);
    }
  }
}

/** Checks a tileset.json and gives its root. An external one has the `parent` that named it. */
export async function readTileset(
  json: TilesetJson,
  context: Pick<ReadContext, 'url' | 'readShared'>,
  parent?: TilesetFile
): Promise<TileDescription> {
  const {url} = context;
  checkTileset(json);
  checkNesting(url, parent);
  const schema = json.schemaUri
    ? ((await context.readShared(childUrl(json.schemaUri, url), parseJson)) as Schema)
    : (json.schema ?? json.extensions?.['3DTILES_metadata']?.schema ?? parent?.schema);
  const upAxis = choiceOf(json.asset?.gltfUpAxis, Object.keys(Z_UP_FROM), 'gltfUpAxis');
  const file: TilesetFile = {
    url,
    parent,
    schema,
    zUpFromGltf: new Matrix4(upAxis ? Z_UP_FROM[upAxis] : (parent?.zUpFromGltf ?? Z_UP_FROM.Y)),
    metadata: {...parent?.metadata, ...readEntity(json.metadata, schema)},
    groups: listOf(json.groups, 'groups').map((group) => readEntity(group, schema))
  };
  try {
    return describeTile(json.root as TileJson, file, json.geometricError ?? 0);
  } catch (cause) {
    throw new Error(`its root tile is wrong: ${messageOf(cause)}`, {cause});
  }
}
