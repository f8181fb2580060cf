import {Matrix4, type GeometryOptions, type MaterialOptions, type Numbers} from 'farplane';
import {decode} from '../../model/decoders/decode';
import type {NumberList} from '../metadata/numbers';
import {checkCount, mostFeaturesIn} from '../metadata/schema';
import {countOfIds, readBatchTable, type DecodedColumns} from './batch-table';
import type {TileSections} from './containers';
import {decodeOctahedral, readPositions} from './encodings';
import type {FeatureIds, Parts, ReadContext} from './part';
import type {Table} from './table';

interface DracoJson {
  properties?: Record<string, number>;
  byteOffset?: number;
  byteLength?: number;
}

const DRACO = '3DTILES_draco_point_compression';
const DEFAULT_COLOR = [169, 169, 169, 255];

/** The columns that Draco holds: those of the feature table, and those of the batch table. */
async function decodeColumns(
  {featureTable, batchTable}: TileSections,
  count: number,
  signal: AbortSignal | undefined
): Promise<DecodedColumns[]> {
  const draco = featureTable.extension<DracoJson>(DRACO);
  if (!draco) return [{}, {}];
  const {byteOffset = 0, byteLength = Infinity} = draco;
  const lists = [draco, batchTable.extension<DracoJson>(DRACO)].map((json) =>
    Object.entries(json?.properties ?? {})
  );
  // A property may have the name of a semantic, so both go by their ids.
  const attributes = Object.fromEntries(lists.flat().map(([, id]) => [id, id]));
  const bytes = featureTable.binary.subarray(byteOffset, byteOffset + byteLength);
  const cloud = await decode('draco', {bytes, attributes}, signal);
  if (cloud.count !== count) {
    throw new Error(`POINTS_LENGTH is ${count}, and its Draco data has ${cloud.count} points`);
  }
  return lists.map((list) =>
    Object.fromEntries(list.map(([name, id]) => [name, cloud.attributes[id]]))
  );
}

/** sRGB and alpha, a byte each. */
function readColors(table: Table, count: number, decoded: DecodedColumns): Uint8Array | undefined {
  const rgba = decoded.RGBA?.data ?? table.numbers('RGBA', 'UINT8', 4 * count);
  if (rgba) return rgba instanceof Uint8Array ? rgba : Uint8Array.from(rgba);
  const rgb = decoded.RGB?.data ?? table.numbers('RGB', 'UINT8', 3 * count);
  const packed = rgb ? undefined : table.numbers('RGB565', 'UINT16', count);
  if (!rgb && !packed) return undefined;
  const colors = new Uint8ClampedArray(4 * count).fill(255);
  for (let i = 0; i < count; i++) {
    const bits = packed?.[i] ?? 0;
    colors[4 * i] = rgb ? rgb[3 * i] : ((bits >> 11) * 255) / 31;
    colors[4 * i + 1] = rgb ? rgb[3 * i + 1] : (((bits >> 5) & 63) * 255) / 63;
    colors[4 * i + 2] = rgb ? rgb[3 * i + 2] : ((bits & 31) * 255) / 31;
  }
  return new Uint8Array(colors.buffer);
}

function readNormals(table: Table, count: number, decoded: DecodedColumns): Numbers | undefined {
  const plain =
    (decoded.NORMAL?.data as NumberList) ?? table.numbers('NORMAL', 'FLOAT32', 3 * count);
  const folded = plain ? undefined : table.numbers('NORMAL_OCT16P', 'UINT8', 2 * count);
  return folded ? decodeOctahedral(folded, 255) : plain;
}

function hasAlpha(colors: ArrayLike<number>): boolean {
  for (let i = 3; i < colors.length; i += 4) if (colors[i] < 255) return true;
  return false;
}

/** Reads a pnts. */
export async function readPointCloud(tile: TileSections, {signal}: ReadContext): Promise<Parts> {
  const {featureTable: table, batchTable} = tile;
  const count = table.count('POINTS_LENGTH');
  if (count === 0) return {parts: [], bytes: 0, copyrights: []};
  const [decoded, decodedProperties] = await decodeColumns(tile, count, signal);
  const {positions, origin} = readPositions(table, count, decoded.POSITION?.data as NumberList);
  const colors = readColors(table, count, decoded);
  const normals = readNormals(table, count, decoded);
  const geometry: GeometryOptions = {topology: 'point-list', positions, colors, normals};

  const constant = [...(table.numbers('CONSTANT_RGBA', 'UINT8', 4) ?? DEFAULT_COLOR)];
  const material: MaterialOptions = {
    color: colors ? 'white' : constant.map((byte) => byte / 255),
    blend: hasAlpha(colors ?? constant) ? 'blend' : 'opaque'
  };

  // Without ids, a batch table has a row for each point.
  const batchIds = (decoded.BATCH_ID?.data as NumberList) ?? table.batchIds(count);
  let features: FeatureIds | undefined;
  if (batchIds || Object.keys(batchTable.json).length > 0) {
    const featureId = batchIds ?? new Float32Array(count).map((_, i) => i);
    const stated = batchIds && table.numbers('BATCH_LENGTH', 'UINT32', 1)?.[0];
    const most = mostFeaturesIn(count + batchTable.byteLength);
    const length = checkCount('BATCH_LENGTH', stated ?? countOfIds(featureId), most);
    geometry.attributes = {featureId};
    features = {by: 'vertex', rows: readBatchTable(batchTable, length, decodedProperties)};
  }
  return {
    parts: [{geometry, material, matrix: new Matrix4().translate(origin), features}],
    bytes: count * (12 + (colors ? 4 : 0) + (normals ? 12 : 0) + (features ? 4 : 0)),
    copyrights: []
  };
}
