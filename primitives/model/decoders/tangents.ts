import type {Decoder, Jobs} from './jobs';

/** The exports of the `mikktspace` package's WebAssembly. */
interface MikkTSpace {
  memory: WebAssembly.Memory;
  /** Takes a pointer and a length for each array, frees them, and writes such a pair to `result`. */
  generateTangents(result: number, ...arrays: number[]): void;
  __wbindgen_malloc(byteLength: number): number;
  __wbindgen_free(pointer: number, byteLength: number): void;
}

/** MikkTSpace takes loose triangles. Returns the pointer and the length of their copy. */
function writeCorners(
  mikk: MikkTSpace,
  values: Float32Array,
  size: number,
  indices: Uint32Array
): number[] {
  const length = indices.length * size;
  const pointer = mikk.__wbindgen_malloc(length * 4) >>> 0;
  const corners = new Float32Array(mikk.memory.buffer, pointer, length);
  for (let corner = 0; corner < indices.length; corner++) {
    for (let i = 0; i < size; i++) corners[corner * size + i] = values[indices[corner] * size + i];
  }
  return [pointer, length];
}

/** Joins the corners of a vertex again wherever they have the same tangent. */
function weld(
  corners: Float32Array,
  given: Uint32Array,
  count: number
): Jobs['tangents']['output'] {
  const tangents = new Float32Array(corners.length);
  const indices = new Uint32Array(given.length);
  const sources = new Uint32Array(given.length);
  // The copies of each given vertex, as a linked list.
  const latest = new Int32Array(count).fill(-1);
  const earlier = new Int32Array(given.length);
  let made = 0;
  for (let corner = 0; corner < given.length; corner++) {
    const source = given[corner];
    const [x, y, z] = [corners[corner * 4], corners[corner * 4 + 1], corners[corner * 4 + 2]];
    // glTF's v runs down the picture, and MikkTSpace's up.
    const w = -corners[corner * 4 + 3];
    let vertex = latest[source];
    for (; vertex >= 0; vertex = earlier[vertex]) {
      const at = vertex * 4;
      const isSame = tangents[at] === x && tangents[at + 1] === y && tangents[at + 2] === z;
      if (isSame && tangents[at + 3] === w) break;
    }
    if (vertex < 0) {
      vertex = made++;
      tangents.set([x, y, z, w], vertex * 4);
      sources[vertex] = source;
      earlier[vertex] = latest[source];
      latest[source] = vertex;
    }
    indices[corner] = vertex;
  }
  return {tangents: tangents.slice(0, made * 4), indices, sources: sources.slice(0, made)};
}

export async function start(wasm: Uint8Array<ArrayBuffer>): Promise<Decoder<'tangents'>> {
  const fail = (): never => {
    throw new Error('MikkTSpace refuses the mesh');
  };
  const {instance} = await WebAssembly.instantiate(wasm, {
    './mikktspace_module_bg.js': {__wbindgen_string_new: fail, __wbindgen_rethrow: fail}
  });
  const mikk = instance.exports as unknown as MikkTSpace;
  const result = mikk.__wbindgen_malloc(16);
  return ({positions, normals, uvs, indices}) => {
    mikk.generateTangents(
      result,
      ...writeCorners(mikk, positions, 3, indices),
      ...writeCorners(mikk, normals, 3, indices),
      ...writeCorners(mikk, uvs, 2, indices)
    );
    const [pointer, length] = new Uint32Array(mikk.memory.buffer, result, 2);
    const corners = new Float32Array(mikk.memory.buffer, pointer, length);
    const output = weld(corners, indices, positions.length / 3);
    mikk.__wbindgen_free(pointer, length * 4);
    return output;
  };
}
