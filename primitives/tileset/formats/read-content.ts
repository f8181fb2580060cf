import {describe} from '../../streaming/checks';
import {decodeText, recognize, refuseErrorPage, startsWith} from '../../streaming/content';
import {mostFeaturesIn} from '../metadata/schema';
import {readBatchTable} from './batch-table';
import {formatOf, splitComposite, splitTile, type TileSections} from './containers';
import {readGltfContent} from './gltf-content';
import {readInstancedModel} from './instanced-model';
import type {Parts, ReadContext} from './part';
import {readPointCloud} from './point-cloud';

const MAX_COMPOSITE_DEPTH = 8;

function readBatchedModel(tile: TileSections, context: ReadContext): Promise<Parts> {
  const {featureTable, batchTable, body} = tile;
  featureTable.json.BATCH_LENGTH ??= 0;
  const count = featureTable.count(
    'BATCH_LENGTH',
    mostFeaturesIn(batchTable.byteLength + body.length)
  );
  const rows = count > 0 ? readBatchTable(batchTable, count) : undefined;
  return readGltfContent(body, context, {rows, center: featureTable.vector('RTC_CENTER')});
}

async function readComposite(
  bytes: Uint8Array,
  context: ReadContext,
  depth: number
): Promise<Parts> {
  if (depth >= MAX_COMPOSITE_DEPTH) {
    throw new Error(`its composites are nested more than ${MAX_COMPOSITE_DEPTH} deep`);
  }
  const inner = await Promise.all(
    splitComposite(bytes).map((tile) => readContent(tile, context, depth + 1))
  );
  return {
    parts: inner.flatMap(({parts}) => parts),
    bytes: inner.reduce((sum, each) => sum + each.bytes, 0),
    copyrights: inner.flatMap(({copyrights}) => copyrights)
  };
}

export function isJson(bytes: Uint8Array): boolean {
  return !formatOf(bytes) && /^\s*\{/.test(decodeText(bytes.subarray(0, 1024)));
}

/** Reads whatever a tile may draw, going by its first bytes. */
export async function readContent(
  bytes: Uint8Array,
  context: ReadContext,
  depth = 0
): Promise<Parts> {
  const format = formatOf(bytes);
  if (format === 'cmpt') return readComposite(bytes, context, depth);
  if (format) {
    const read = {b3dm: readBatchedModel, i3dm: readInstancedModel, pnts: readPointCloud}[format];
    return read(splitTile(bytes, format), context);
  }
  if (startsWith(bytes, 'glTF') || isJson(bytes)) return readGltfContent(bytes, context);
  refuseErrorPage(bytes);
  const kind = recognize(bytes);
  const found =
    kind === 'unknown'
      ? `it starts with ${describe(String.fromCharCode(...bytes.subarray(0, 4)))}`
      : `it is a ${kind.toUpperCase()} file`;
  throw new Error(`${found}, and is no b3dm, i3dm, pnts, cmpt, glTF or tileset`);
}
