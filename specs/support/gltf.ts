import {GlbWriter} from '../../sandcastle/models/glb-writer';

export {GlbWriter};

/** The corners of a square from -1 to 1 that faces +Z, as a fan, and its UVs. */
export const SQUARE = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0];
export const SQUARE_UVS = [0, 1, 1, 1, 1, 0, 0, 0];
export const SQUARE_NORMALS = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1];

/** Undoes a model's turn from +Y up to +Z up, so that the world's axes are the file's. */
export const AS_IN_FILE = [-1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

/** A primitive for the square, with further `attributes` and other fields. */
export function square(writer, {attributes = {}, ...fields} = {}) {
  return {attributes: {POSITION: writer.accessor(SQUARE, 3), ...attributes}, mode: 6, ...fields};
}

/** A material that comes out in exactly this linear colour. */
export function flat(baseColorFactor, {baseColorTexture = undefined, ...fields} = {}) {
  return {
    pbrMetallicRoughness: {baseColorFactor, baseColorTexture},
    extensions: {KHR_materials_unlit: {}},
    ...fields
  };
}

/**
 * A GLB file with one node that holds the square. `describe(writer)` returns JSON to put in place
 * of that, or `primitive` for further fields of the square.
 */
export function glb(describe = (_writer) => ({})) {
  const writer = new GlbWriter();
  const {primitive = undefined, ...json} = describe(writer);
  return writer.finish({
    nodes: [{mesh: 0}],
    meshes: json.meshes ?? [{primitives: [square(writer, primitive)]}],
    ...json
  });
}

/** The JSON and the binary chunk of a well-formed GLB. */
export function splitGlb(bytes) {
  const end = 20 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  const json = JSON.parse(new TextDecoder().decode(bytes.subarray(20, end)));
  return {json, binary: bytes.slice(end + 8)};
}

/** An animation with one channel. */
export function animation(writer, {name = undefined, node = 0, path, times, values, ...sampler}) {
  const size = {rotation: 4, weights: 1}[path] ?? 3;
  return {
    name,
    samplers: [
      {input: writer.accessor(times, 1), output: writer.accessor(values, size), ...sampler}
    ],
    channels: [{sampler: 0, target: {node, path}}]
  };
}
