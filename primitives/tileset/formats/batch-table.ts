import {objectsOf} from '../../model/gltf/lookup';
import {describe} from '../../streaming/checks';
import {elementsOf, sizeOf, type NumberList} from '../metadata/numbers';
import {
  checkCount,
  rowsOf,
  type Column,
  type Properties,
  type PropertyRows
} from '../metadata/schema';
import type {BinaryReference, Table} from './table';

interface HierarchyJson {
  classes?: {length: number; instances?: Record<string, unknown>}[];
  instancesLength?: number;
  classIds?: unknown;
  parentCounts?: unknown;
  parentIds?: unknown;
}

/** Columns that a decoder has read in the table's place. */
export type DecodedColumns = Record<string, {data: ArrayLike<number>; size: number}>;

const NO_PROPERTIES = ['extensions', 'extras', 'HIERARCHY'];

function columnsOf(
  table: Table,
  members: Record<string, unknown>,
  count: number,
  decoded: DecodedColumns = {}
): Column[] {
  return Object.entries(members).flatMap(([name, member]): Column[] => {
    if (NO_PROPERTIES.includes(name) || typeof member !== 'object' || !member) return [];
    if (Array.isArray(member)) return [[name, (index): unknown => member[index]]];
    if (Object.hasOwn(decoded, name)) {
      return [[name, elementsOf(decoded[name].data, decoded[name].size)]];
    }
    const subject = `the property ${describe(name)}`;
    const {type, componentType} = member as BinaryReference;
    const size = sizeOf(type, subject);
    return [[name, elementsOf(table.read(subject, member, componentType, count * size), size)]];
  });
}

/**
 * Gives each feature the properties of its class and of all its ancestors; the nearest wins. The
 * library's reader nests them by class instead, and never returns from a cycle.
 */
function readHierarchy(table: Table, json: HierarchyJson): (index: number) => Properties {
  const count = checkCount('`instancesLength`', json.instancesLength);
  const read = (name: keyof HierarchyJson, length: number): NumberList => {
    const {componentType = 'UINT16'} = (json[name] ?? {}) as BinaryReference;
    return table.read(`\`${name}\``, json[name], componentType, length);
  };
  const classes = objectsOf(json.classes, 'classes').map(({length, instances}) =>
    rowsOf(length, columnsOf(table, instances ?? {}, checkCount('the `length` of a class', length)))
  );
  const classIds = read('classIds', count);
  const parentCounts = json.parentCounts === undefined ? undefined : read('parentCounts', count);

  const seenOfClass = classes.map(() => 0);
  const rowInClass = new Uint32Array(count);
  const firstParent = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) {
    if (!classes[classIds[i]]) throw new Error(`its hierarchy has no class ${classIds[i]}`);
    rowInClass[i] = seenOfClass[classIds[i]]++;
    firstParent[i + 1] =
      firstParent[i] + checkCount('one of `parentCounts`', parentCounts?.[i] ?? 1);
  }
  const parentIds =
    json.parentIds === undefined ? undefined : read('parentIds', firstParent[count]);

  return (index) => {
    let properties: Properties = {};
    // A set visits what is added to it on the way, and nothing twice.
    const lineage = new Set([index]);
    for (const at of lineage) {
      if (!(at in rowInClass)) continue;
      properties = {...classes[classIds[at]].rowAt(rowInClass[at]), ...properties};
      for (const parent of parentIds?.subarray(firstParent[at], firstParent[at + 1]) ?? []) {
        lineage.add(parent);
      }
    }
    return properties;
  };
}

/** The properties of `count` features. */
export function readBatchTable(
  table: Table,
  count: number,
  decoded?: DecodedColumns
): PropertyRows {
  const rows = rowsOf(count, columnsOf(table, table.json, count, decoded), 2 * table.byteLength);
  const hierarchy =
    table.extension<HierarchyJson>('3DTILES_batch_table_hierarchy') ??
    (table.json.HIERARCHY as HierarchyJson | undefined);
  if (!hierarchy) return rows;
  const inherited = readHierarchy(table, hierarchy);
  return {...rows, rowAt: (index) => ({...inherited(index), ...rows.rowAt(index)})};
}

/** How many features some ids stand for: one more than the highest. */
export function countOfIds(ids: ArrayLike<number>): number {
  let highest = -1;
  for (let i = 0; i < ids.length; i++) if (ids[i] > highest) highest = ids[i];
  return Math.floor(highest) + 1;
}
