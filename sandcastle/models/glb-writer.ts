type NumberArray = Float32Array | Uint32Array | Uint16Array | Int16Array | Uint8Array | Int8Array;

const COMPONENT_TYPES = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  null,
  Uint32Array,
  Float32Array
];
const TYPES: Record<number, string> = {1: 'SCALAR', 2: 'VEC2', 3: 'VEC3', 4: 'VEC4', 16: 'MAT4'};

const aligned = (length: number): number => Math.ceil(length / 4) * 4;

/** Just enough to make a GLB file on the spot, so that no model has to be downloaded. */
export class GlbWriter {
  readonly bufferViews: {buffer: number; byteOffset: number; byteLength: number}[] = [];
  readonly accessors: object[] = [];
  private readonly pieces: Uint8Array[] = [];
  private byteLength = 0;

  /** Adds a buffer view, and returns its index. */
  view({buffer, byteOffset, byteLength}: ArrayBufferView, fields: object = {}): number {
    this.pieces.push(new Uint8Array(buffer, byteOffset, byteLength));
    this.bufferViews.push({buffer: 0, byteOffset: this.byteLength, byteLength, ...fields});
    this.byteLength += aligned(byteLength);
    return this.bufferViews.length - 1;
  }

  /** Adds an accessor with `size` numbers an element, and returns its index. */
  accessor(numbers: NumberArray | number[], size: number, fields: object = {}): number {
    const data = Array.isArray(numbers) ? Float32Array.from(numbers) : numbers;
    const extreme = (choose: (a: number, b: number) => number): number[] =>
      Array.from({length: size}, (_, axis) =>
        [...data].filter((_, i) => i % size === axis).reduce((a, b) => choose(a, b))
      );
    this.accessors.push({
      bufferView: this.view(data),
      componentType: 5120 + COMPONENT_TYPES.findIndex((Type) => Type === data.constructor),
      type: TYPES[size],
      count: data.length / size,
      min: extreme(Math.min),
      max: extreme(Math.max),
      ...fields
    });
    return this.accessors.length - 1;
  }

  /** The file, given the rest of its JSON. */
  finish(json: object): Uint8Array<ArrayBuffer> {
    const {accessors, bufferViews, byteLength} = this;
    const all = {asset: {version: '2.0'}, buffers: [{byteLength}], bufferViews, accessors, ...json};
    const text = new TextEncoder().encode(JSON.stringify(all));
    const binaryAt = 28 + aligned(text.length);
    const bytes = new Uint8Array(binaryAt + byteLength).fill(0x20, 20, binaryAt);
    const words = new Uint32Array(bytes.buffer);
    const [GLTF, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
    words.set([GLTF, 2, bytes.length, aligned(text.length), JSON_CHUNK]);
    words.set([byteLength, BINARY_CHUNK], binaryAt / 4 - 2);
    bytes.set(text, 20);
    this.pieces.forEach((piece, i) => bytes.set(piece, binaryAt + bufferViews[i].byteOffset));
    return bytes;
  }
}
