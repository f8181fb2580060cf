import {describe} from '../../streaming/checks';
import type {NumberArray} from '../decoders/jobs';
import type {Budget} from './budget';
import {lookUp, remembered, wholeNumber} from './lookup';
import type {GltfJson, JsonAccessor, JsonElements} from './schema';
import {isAllFinite, toFloats, type Values} from './values';

type ArrayType = (new (length: number) => NumberArray) & {BYTES_PER_ELEMENT: number};

const COMPONENT_TYPES: Record<number, ArrayType> = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5124: Int32Array,
  5125: Uint32Array,
  5126: Float32Array
};

/** Rows and columns. */
const SHAPES: Record<string, number[]> = {
  SCALAR: [1, 1],
  VEC2: [2, 1],
  VEC3: [3, 1],
  VEC4: [4, 1],
  MAT2: [2, 2],
  MAT3: [3, 3],
  MAT4: [4, 4]
};

/** No mesh packs more vertices into a byte of its file, and even a tiny file may have the second. */
const ZEROS_PER_BYTE = 64;
const FREE_ZEROS = 2 ** 16;

type Layout = JsonElements & Pick<JsonAccessor, 'componentType' | 'type' | 'count'>;

/** Reads accessors into arrays of their own, so that nothing keeps the file's bytes alive. */
export class Accessors {
  private readonly known = new Map<number, Values>();

  constructor(
    private readonly json: GltfJson,
    private readonly views: readonly Uint8Array[],
    readonly budget: Budget
  ) {}

  read(index: number): Values {
    return remembered(this.known, index, () => {
      const accessor = lookUp(this.json.accessors, index, 'accessor');
      const data = this.unpack(accessor, `accessor ${index}`);
      const [rows, columns] = SHAPES[accessor.type];
      const values = {data, size: rows * columns, normalized: accessor.normalized === true};
      if (accessor.sparse) this.substitute(values, accessor, accessor.sparse, `accessor ${index}`);
      return values;
    });
  }

  /** Finite numbers, `size` to an element. */
  readFloats(index: number, size: number, subject: string): Float32Array {
    const values = this.read(index);
    if (values.size !== size) {
      throw new Error(`${subject} has ${values.size} numbers an element, not ${size}`);
    }
    const floats = toFloats(values);
    if (!isAllFinite(floats)) throw new Error(`${subject} holds NaN or Infinity`);
    return floats;
  }

  /** Copies byte by byte, which is right for any stride and any alignment. */
  private unpack(layout: Layout, subject: string): NumberArray {
    const {componentType, type, bufferView} = layout;
    if (!Object.hasOwn(COMPONENT_TYPES, componentType) || !Object.hasOwn(SHAPES, type)) {
      throw new Error(`${subject} has the unknown type ${describe([type, componentType])}`);
    }
    const Type = COMPONENT_TYPES[componentType];
    const [rows, columns] = SHAPES[type];
    const count = wholeNumber(layout.count, `the \`count\` of ${subject}`);
    const columnBytes = rows * Type.BYTES_PER_ELEMENT;
    const allocate = (): NumberArray => {
      this.budget.spend(count * columns * columnBytes, subject);
      if (bufferView === undefined) this.checkZeros(count, subject);
      return new Type(count * columns * rows);
    };
    if (bufferView === undefined || count === 0) return allocate();

    const source = lookUp(this.views, bufferView, 'buffer view');
    const start = wholeNumber(layout.byteOffset ?? 0, `the \`byteOffset\` of ${subject}`);
    // Each column of a matrix starts on a multiple of four bytes.
    const columnStride = columns > 1 ? Math.ceil(columnBytes / 4) * 4 : columnBytes;
    const stride = wholeNumber(
      this.json.bufferViews?.[bufferView].byteStride || columns * columnStride,
      `the \`byteStride\` of buffer view ${bufferView}`
    );
    const end = start + (count - 1) * stride + (columns - 1) * columnStride + columnBytes;
    if (end > source.length) {
      throw new Error(
        `${subject} needs ${end} bytes of buffer view ${bufferView}, which has ${source.length}`
      );
    }

    const data = allocate();
    const target = new Uint8Array(data.buffer);
    if (stride === columns * columnBytes) {
      target.set(source.subarray(start, start + target.length));
      return data;
    }
    for (let element = 0, to = 0; element < count; element++) {
      for (let column = 0; column < columns; column++) {
        const from = start + element * stride + column * columnStride;
        for (let i = 0; i < columnBytes; i++) target[to++] = source[from + i];
      }
    }
    return data;
  }

  /** An accessor without a buffer view is all zeros, so no length in the file bounds its count. */
  private checkZeros(count: number, subject: string): void {
    if (count <= FREE_ZEROS) return;
    const bytes = this.views.reduce((sum, {length}) => sum + length, 0);
    if (count <= ZEROS_PER_BYTE * bytes) return;
    throw new Error(`${subject} has ${count} elements, and the file only ${bytes} bytes of data`);
  }

  private substitute(
    {data, size}: Values,
    accessor: JsonAccessor,
    {count, indices, values}: NonNullable<JsonAccessor['sparse']>,
    owner: string
  ): void {
    const subject = `the sparse part of ${owner}`;
    const {componentType, type} = accessor;
    const places = this.unpack({...indices, type: 'SCALAR', count}, subject);
    const substitutes = this.unpack({...values, componentType, type, count}, subject);
    for (let at = 0; at < count; at++) {
      if (places[at] >= accessor.count) {
        throw new Error(`${subject} replaces element ${places[at]} of ${accessor.count}`);
      }
      for (let i = 0; i < size; i++) data[places[at] * size + i] = substitutes[at * size + i];
    }
  }
}
