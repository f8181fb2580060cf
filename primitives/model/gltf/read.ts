import type {Texture} from 'farplane';
import type {Clip} from '../animation/clip';
import {Accessors} from './accessors';
import {Budget} from './budget';
import {readBufferViews, type Reading} from './buffer-views';
import {readClips} from './clips';
import {openContainer} from './container';
import {readUri, type FetchBytes} from './files';
import {lookUp} from './lookup';
import {Meshes, type Part} from './meshes';
import {readHierarchy, type Hierarchy} from './nodes';
import type {GltfJson} from './schema';
import {readSkins, type Skin} from './skins';
import {Textures, type ShareTexture} from './textures';
import type {Values} from './values';

export interface ReadOptions {
  /** What relative URIs resolve against. */
  url: string;
  fetch: FetchBytes;
  signal?: AbortSignal;
  /** The most that it may decode to. Default 1 GiB. */
  maxBytes?: number;
  /** Extensions that the caller handles, so that a file may require them. Default none. */
  extensions?: readonly string[];
  /** May change the JSON before any of it is decoded. Default none. */
  prepare?: (json: GltfJson) => void;
  /** May give the texture that another file made of the same URL. Default: each makes its own. */
  shareTexture?: ShareTexture;
}

/** A decoded file. It holds on to the file's bytes, so take what is needed and let it go. */
export interface Gltf extends Hierarchy {
  readonly json: GltfJson;
  /** The index of the scene to show unless another is chosen. */
  readonly scene: number;
  /** The parts of each mesh that some node has. */
  readonly meshes: ReadonlyMap<number, readonly Part[]>;
  readonly skins: readonly Skin[];
  readonly clips: readonly Clip[];
  readonly budget: Budget;
  /** What its geometry and textures take. */
  readonly byteLength: number;
  bufferView(index: number): Uint8Array;
  accessor(index: number): Values;
  /** A texture of numbers: linear, unfiltered and without mipmaps. */
  dataTexture(index: number): Promise<Texture>;
}

/** About what a command and its bookkeeping take. */
const BYTES_PER_COMMAND = 1024;

function geometryBytes(parts: readonly Part[]): number {
  const arrays = new Set(parts.flatMap(({geometry}): unknown[] => Object.values(geometry)));
  let sum = 0;
  for (const array of arrays) if (ArrayBuffer.isView(array)) sum += array.byteLength;
  return sum;
}

/** Reads a GLB or a glTF with all that it refers to. It rejects with the cause, not the URL. */
export async function readGltf(bytes: Uint8Array, options: ReadOptions): Promise<Gltf> {
  const {url, fetch, signal, maxBytes = 2 ** 30, extensions} = options;
  const {json, binary} = openContainer(bytes, extensions);
  options.prepare?.(json);
  const budget = new Budget(maxBytes);
  const reading: Reading = {
    json,
    binary,
    budget,
    signal,
    readUri: (uri, subject) => readUri(uri, subject, url, fetch)
  };
  const views = await readBufferViews(reading);
  signal?.throwIfAborted();

  const accessors = new Accessors(json, views, budget);
  const hierarchy = readHierarchy(json, accessors);
  const scene = json.scenes?.length ? (json.scene ?? 0) : 0;
  lookUp(hierarchy.scenes, scene, 'scene');
  const skins = readSkins(json, accessors);
  const clips = readClips(json, hierarchy, accessors);

  const uses = hierarchy.nodes.flatMap(({definition}) => definition.mesh ?? []);
  for (const mesh of uses) {
    budget.spend((json.meshes?.[mesh].primitives?.length ?? 0) * BYTES_PER_COMMAND, `mesh ${mesh}`);
  }
  const textures = new Textures(reading, views, options);
  const reader = new Meshes(reading, views, accessors, textures);
  const meshes = new Map(
    await Promise.all(
      [...new Set(uses)].map(async (mesh) => [mesh, await reader.read(mesh)] as const)
    )
  );
  signal?.throwIfAborted();

  const ownBytes = geometryBytes([...meshes.values()].flat());
  return {
    ...hierarchy,
    json,
    scene,
    meshes,
    skins,
    clips,
    budget,
    get byteLength() {
      return ownBytes + textures.byteLength;
    },
    bufferView: (index) => lookUp(views, index, 'buffer view'),
    accessor: (index) => accessors.read(index),
    dataTexture: async (index) => textures.texture(index, 'data')
  };
}
