import {Matrix4} from 'farplane';
import {readGltf, staticParts, type StaticPart} from '../../model/gltf';
import {describe} from '../../streaming/checks';
import type {PropertyRows} from '../metadata/schema';
import {isNumberList} from '../tree/volumes';
import {GltfFeatures} from './gltf-features';
import type {Part, Parts, ReadContext} from './part';
import {replaceTechniques} from './techniques';

/** What a tile's glTF may require, beyond what any model may. */
const EXTENSIONS = [
  'CESIUM_RTC',
  'EXT_instance_features',
  'EXT_mesh_features',
  'EXT_structural_metadata',
  'KHR_blend',
  'KHR_techniques_webgl'
];

/** What a b3dm adds to its glTF. */
interface Batch {
  center?: number[];
  rows?: PropertyRows;
}

/** Scans come with a texture and no normals, and often fail to say that their light is in it. */
function isPhotographed({attributes, material}: StaticPart): boolean {
  return !attributes.NORMAL && material.maps?.color !== undefined;
}

/** Reads a glTF, by itself or from inside a tile, into the tile's space. */
export async function readGltfContent(
  bytes: Uint8Array,
  context: ReadContext,
  batch: Batch = {}
): Promise<Parts> {
  const {url, fetch, signal, shareTexture} = context;
  const gltf = await readGltf(bytes, {
    url,
    fetch,
    signal,
    shareTexture,
    extensions: EXTENSIONS,
    prepare: replaceTechniques
  });
  const {asset, extensions} = gltf.json;

  const center = (extensions?.CESIUM_RTC as Batch | undefined)?.center ?? [0, 0, 0];
  if (!isNumberList(center, 3)) {
    throw new Error(`its centre is ${describe(center)}, not three numbers`);
  }
  const tileFromGltf = new Matrix4()
    .translate(batch.center ?? [0, 0, 0])
    .translate(center)
    .multiplyRight(context.zUpFromGltf);
  const features = await GltfFeatures.open(gltf, context, batch.rows);
  const parts: Part[] = [];
  for (const part of staticParts(gltf)) {
    const {instances} = part;
    const material = isPhotographed(part) ? {...part.material, lit: false} : part.material;
    const matrix = tileFromGltf.clone().multiplyRight(part.matrix);
    parts.push({material, instances, matrix, ...(await features.of(part))});
  }
  const copyrights = typeof asset?.copyright === 'string' ? [asset.copyright] : [];
  return {parts, bytes: gltf.byteLength, copyrights};
}
