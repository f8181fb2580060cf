import {describe} from '../../streaming/checks';
import {
  decodeText,
  parseJson,
  recognize,
  refuseErrorPage,
  startsWith
} from '../../streaming/content';
import {LAYER_EXTENSIONS} from './layers';
import {listOf, objectsOf} from './lookup';
import type {GltfJson} from './schema';

/** The extensions that a file may require. */
const EXTENSIONS = [
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_lights_punctual',
  'KHR_materials_emissive_strength',
  'KHR_materials_unlit',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_basisu',
  'KHR_texture_transform',
  ...LAYER_EXTENSIONS
];

const LISTS = [
  'buffers',
  'bufferViews',
  'accessors',
  'materials',
  'meshes',
  'nodes',
  'skins',
  'animations',
  'scenes'
] as const;

/** What people take for glTF, by its first bytes. */
const LOOK_ALIKES: [signature: RegExp, cause: string][] = [
  [/^PK/, 'it is a ZIP archive. Unpack it first'],
  [/^(b3dm|i3dm|pnts|cmpt)/, 'it is a 3D Tiles tile. Load its tileset.json with Tileset.load'],
  [/^(Kaydara FBX|; FBX)/, 'it is an FBX file. Export it as glTF 2.0'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer. Fetch the file with `git lfs pull`']
];

const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export interface Container {
  json: GltfJson;
  /** The binary chunk of a GLB. */
  binary?: Uint8Array;
}

function oldVersion(version: unknown): Error {
  return new Error(`it is glTF ${String(version)}, and only glTF 2.0 is read. Convert it to 2.0`);
}

function cutOff(has: number, needs: number): Error {
  return new Error(`it is cut off: it has ${has} of ${needs} bytes`);
}

/** Writers pad the JSON with spaces, as they should, or with zeros. */
function withoutPadding(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return bytes.subarray(0, end);
}

function splitGlb(bytes: Uint8Array): Container {
  const least = HEADER_BYTES + CHUNK_HEADER_BYTES;
  if (bytes.length < least) throw cutOff(bytes.length, least);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(4, true);
  if (version !== 2) throw oldVersion(`${version}.0`);
  const length = view.getUint32(8, true);
  if (length > bytes.length) throw cutOff(bytes.length, length);
  if (!startsWith(bytes, 'JSON', 16)) throw new Error('its first chunk is not JSON');

  const chunkAt = (at: number): Uint8Array => {
    const end = at + CHUNK_HEADER_BYTES + view.getUint32(at, true);
    if (end > bytes.length) throw cutOff(bytes.length, end);
    return bytes.subarray(at + CHUNK_HEADER_BYTES, end);
  };
  const text = chunkAt(HEADER_BYTES);
  // Some writers pad a chunk to four bytes without counting the padding.
  const next = [least + text.length, least + Math.ceil(text.length / 4) * 4].find((at) =>
    startsWith(bytes, 'BIN\0', at + 4)
  );
  const json = parseJson(withoutPadding(text)) as GltfJson;
  return {json, binary: next === undefined ? undefined : chunkAt(next)};
}

function parseText(bytes: Uint8Array): Container {
  if (bytes.length === 0) throw new Error('it is empty');
  refuseErrorPage(bytes);
  const head = decodeText(bytes.subarray(0, 1024)).trimStart();
  if (head === '' || head.startsWith('{')) return {json: parseJson(bytes) as GltfJson};
  const kind = recognize(bytes);
  if (kind !== 'unknown') throw new Error(`it is a ${kind.toUpperCase()} file, not glTF`);
  const cause = LOOK_ALIKES.find(([signature]) => signature.test(head))?.[1];
  throw new Error(
    cause ?? `it is neither GLB nor glTF: it starts with ${describe(head.slice(0, 16))}`
  );
}

function checkVersion(json: GltfJson): void {
  if (json && 'geometricError' in json) {
    throw new Error('it is a 3D Tiles tileset. Load it with Tileset.load');
  }
  // Before 2.0, lists were objects with named members, and `asset` could be left out.
  const isOld = typeof json?.meshes === 'object' && !Array.isArray(json.meshes);
  const version = json?.asset?.minVersion ?? json?.asset?.version ?? (isOld ? '1.0' : undefined);
  if (version === undefined) throw new Error('it is JSON, but not glTF: it has no `asset.version`');
  const isReadable = json.asset?.minVersion ? /^2(\.0)?$/ : /^2(\.|$)/;
  if (!isReadable.test(String(version))) throw oldVersion(version);
}

/** Opens a GLB or a glTF, going by its first bytes, and refuses what cannot be drawn as it asks. */
export function openContainer(bytes: Uint8Array, handled: readonly string[] = []): Container {
  const container = startsWith(bytes, 'glTF') ? splitGlb(bytes) : parseText(bytes);
  const {json} = container;
  checkVersion(json);
  const unknown = listOf(json.extensionsRequired, '`extensionsRequired`').filter(
    (name) => !EXTENSIONS.includes(name) && !handled.includes(name)
  );
  if (unknown.length > 0) {
    throw new Error(
      `it requires ${unknown.slice(0, 8).map(describe).join(' and ')}, which Farplane does not ` +
        'support. Export it without that, or with that as optional'
    );
  }
  for (const name of LISTS) objectsOf<unknown>(json[name], name);
  return container;
}
