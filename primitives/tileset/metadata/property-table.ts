import {objectsOf} from '../../model/gltf/lookup';
import {describe} from '../../streaming/checks';
import {bitAt, elementsOf, readNumbers, readWideNumbers, sizeOf} from './numbers';
import {
  checkCount,
  interpreterOf,
  propertiesOfClass,
  rowsOf,
  type ClassProperty,
  type Column,
  type PropertyRows,
  type Scaling,
  type Schema
} from './schema';

interface StoredProperty extends Scaling {
  values: number;
  arrayOffsets?: number;
  stringOffsets?: number;
  arrayOffsetType?: string;
  stringOffsetType?: string;
}

/** A table in the binary format of 3D Metadata, as glTF files and subtrees hold it. */
export interface PropertyTableJson {
  class: string;
  count: number;
  properties?: Record<string, StoredProperty>;
}

type BufferViews = (index: number) => Uint8Array;
type Reader = (index: number) => unknown;

const decoder = /* @__PURE__ */ new TextDecoder();

/** Gives the name of each value of an enum. */
export function namesOfEnum(
  schema: Schema | undefined,
  property: ClassProperty
): Map<number, string> {
  const values = schema?.enums?.[property.enumType ?? '']?.values;
  if (!values) throw new Error(`its metadata schema has no enum ${describe(property.enumType)}`);
  return new Map(objectsOf(values, 'values').map(({name, value}) => [value, name]));
}

/** Where each of `count` runs starts, and where the last ends. */
function readOffsets(
  bytes: Uint8Array,
  type = 'UINT32',
  count: number,
  name: string
): Float64Array {
  const stored: ArrayLike<number | bigint> = readWideNumbers(bytes, type, count + 1, name);
  const offsets = new Float64Array(stored.length);
  for (let i = 0; i <= count; i++) {
    offsets[i] = Number(stored[i]);
    if (!(offsets[i] >= (offsets[i - 1] ?? 0))) throw new Error(`${name} has offsets out of order`);
  }
  return offsets;
}

/** Reads single elements, of which there are `total` in all rows together. */
function openElements(
  name: string,
  property: ClassProperty,
  stored: StoredProperty,
  total: number,
  schema: Schema | undefined,
  views: BufferViews
): Reader {
  const values = views(stored.values);
  switch (property.type) {
    case 'BOOLEAN': {
      const bits = readNumbers(values, 'UINT8', Math.ceil(total / 8), name) as Uint8Array;
      return (index) => bitAt(bits, index);
    }
    case 'STRING': {
      const starts = readOffsets(
        views(stored.stringOffsets ?? -1),
        stored.stringOffsetType,
        total,
        name
      );
      const text = readNumbers(values, 'UINT8', starts[total], name);
      return (index) => decoder.decode(text.subarray(starts[index], starts[index + 1]));
    }
    case 'ENUM': {
      const names = namesOfEnum(schema, property);
      const valueType = schema?.enums?.[property.enumType ?? '']?.valueType ?? 'UINT16';
      const numbers = readWideNumbers(values, valueType, total, name);
      return (index) => names.get(Number(numbers[index]));
    }
    default: {
      const size = sizeOf(property.type, name);
      return elementsOf(readWideNumbers(values, property.componentType, total * size, name), size);
    }
  }
}

/** What it returns must not close over `views`, which hold the whole file. */
function openColumn(
  name: string,
  property: ClassProperty,
  stored: StoredProperty | undefined,
  count: number,
  schema: Schema | undefined,
  views: BufferViews
): Reader {
  if (!stored) return () => property.default;
  const interpret = interpreterOf(property, stored);
  const length = property.array ? checkCount(`the \`count\` of ${name}`, property.count ?? 0) : 1;
  const starts = length
    ? undefined
    : readOffsets(views(stored.arrayOffsets ?? -1), stored.arrayOffsetType, count, name);
  const startOf = (row: number): number => starts?.[row] ?? row * length;
  const elementAt = openElements(name, property, stored, startOf(count), schema, views);
  if (!property.array) return (row) => interpret(elementAt(row));
  const arrayAt: Reader = (row) =>
    Array.from({length: startOf(row + 1) - startOf(row)}, (_, i) => elementAt(startOf(row) + i));
  return (row) => interpret(arrayAt(row));
}

/** Checks a table against its buffers at once, so that reading a row cannot fail. */
export function readPropertyTable(
  table: PropertyTableJson,
  schema: Schema | undefined,
  bufferView: BufferViews
): PropertyRows {
  const count = checkCount('the `count` of a property table', table.count);
  let bytes = 0;
  const views: BufferViews = (index) => {
    const view = bufferView(index);
    bytes += view.length;
    return view;
  };

  const columns = propertiesOfClass(schema, table.class).flatMap(([id, property]): Column[] => {
    const stored = table.properties?.[id];
    if (!stored && property.default === undefined) return [];
    return [
      [id, openColumn(`the property ${describe(id)}`, property, stored, count, schema, views)]
    ];
  });
  return rowsOf(count, columns, bytes);
}
