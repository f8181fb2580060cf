import {Matrix4, Vector3, eastNorthUp} from 'farplane';
import {decodeText, startsWith} from '../../streaming/content';
import {childUrl} from '../../streaming/urls';
import {checkCount} from '../metadata/schema';
import {countOfIds, readBatchTable} from './batch-table';
import type {TileSections} from './containers';
import {decodeOctahedral, readPositions} from './encodings';
import {readGltfContent} from './gltf-content';
import type {FeatureIds, Part, Parts, ReadContext} from './part';
import type {Table} from './table';

/** Of all meshes of a tile together. Each takes about 200 bytes. */
const MAX_INSTANCES = 2 ** 22;

function readAxis(table: Table, semantic: string, count: number): ArrayLike<number> | undefined {
  const plain = table.numbers(semantic, 'FLOAT32', 3 * count);
  const folded = plain ? undefined : table.numbers(`${semantic}_OCT32P`, 'UINT16', 2 * count);
  return folded ? decodeOctahedral(folded, 65_535) : plain;
}

/** Each instance's matrix, within a translation to `origin`. */
function readPlacements(table: Table, count: number): {placements: Matrix4[]; origin: number[]} {
  const {positions, origin} = readPositions(table, count);
  const ups = readAxis(table, 'NORMAL_UP', count);
  const rights = readAxis(table, 'NORMAL_RIGHT', count);
  const scales = table.numbers('SCALE', 'FLOAT32', count);
  const stretches = table.numbers('SCALE_NON_UNIFORM', 'FLOAT32', 3 * count);
  const vectorAt = (numbers: ArrayLike<number>, i: number): Vector3 =>
    new Vector3(numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]);

  const placements = Array.from({length: count}, (_, i) => {
    const position = vectorAt(positions, i);
    let matrix = new Matrix4();
    if (ups && rights) {
      const [right, up] = [vectorAt(rights, i), vectorAt(ups, i)];
      matrix.copy([...right, 0, ...up, 0, ...right.clone().cross(up), 0, 0, 0, 0, 1]);
    } else if (table.json.EAST_NORTH_UP) {
      matrix = eastNorthUp(position.clone().add(origin));
    }
    for (let axis = 0; axis < 3; axis++) matrix[12 + axis] = position[axis];
    if (scales) matrix.scale(scales[i]);
    return stretches ? matrix.scale(vectorAt(stretches, i)) : matrix;
  });
  return {placements, origin};
}

/** The header says whether the body is a URI, and so do its first bytes: a GLB's hold zeros. */
function readModel(body: Uint8Array, context: ReadContext): Promise<Parts> {
  const isGlb = startsWith(body, 'glTF') && startsWith(body, '\0\0\0', 5);
  if (isGlb || startsWith(body, '{')) return readGltfContent(body, context);
  const uri = decodeText(body).replaceAll('\0', '').trim();
  if (!uri) throw new Error('it has neither a glTF nor the URI of one');
  return context.readShared(childUrl(uri, context.url), readGltfContent);
}

/** How many copies a part of the model has by itself. */
function copiesOf({instances}: Part): number {
  return instances ? instances.length / 16 : 1;
}

function placeCopies(part: Part, placements: readonly Matrix4[]): Float64Array {
  const own = Array.from({length: copiesOf(part)}, (_, i) => {
    const matrix = part.matrix.clone();
    return part.instances
      ? matrix.multiplyRight(part.instances.subarray(16 * i, 16 * i + 16))
      : matrix;
  });
  const instances = new Float64Array(16 * own.length * placements.length);
  const product = new Matrix4();
  let at = 0;
  for (const placement of placements) {
    for (const matrix of own)
      instances.set(product.copy(placement).multiplyRight(matrix), 16 * at++);
  }
  return instances;
}

/** Reads an i3dm. */
export async function readInstancedModel(tile: TileSections, context: ReadContext): Promise<Parts> {
  const {featureTable, batchTable, body} = tile;
  const count = featureTable.count('INSTANCES_LENGTH', MAX_INSTANCES);
  if (count === 0) return {parts: [], bytes: 0, copyrights: []};
  const {placements, origin} = readPlacements(featureTable, count);
  const batchIds = featureTable.batchIds(count);
  const length = batchIds ? checkCount('the highest BATCH_ID', countOfIds(batchIds)) : count;
  const rows = readBatchTable(batchTable, length);

  const model = await readModel(body, context);
  const total = model.parts.reduce((sum, part) => sum + count * copiesOf(part), 0);
  checkCount('the number of its instances, over all meshes,', total, MAX_INSTANCES);
  const matrix = new Matrix4().translate(origin);
  const parts = model.parts.map((part): Part => {
    const copies = copiesOf(part);
    const idAt = (_: number, i: number): number =>
      batchIds?.[Math.floor(i / copies)] ?? Math.floor(i / copies);
    const ids = copies === 1 ? batchIds : new Uint32Array(count * copies).map(idAt);
    const features: FeatureIds = {by: 'instance', rows, ids};
    return {...part, matrix, instances: placeCopies(part, placements), features};
  });
  return {...model, parts};
}
