import {Matrix4, type GeometryOptions, type MaterialOptions} from 'farplane';
import {Pose} from '../pose';
import {multiply, WEIGHTS} from '../transforms';
import type {Attributes, Part} from './meshes';
import type {Gltf} from './read';
import type {JsonNode, JsonPrimitive} from './schema';
import {influencesOf, skinFor, type Influences} from './skins';
import {toFloats} from './values';

/** A primitive of a node's mesh, at rest. Options are the same objects wherever they can be. */
export interface StaticPart {
  geometry: GeometryOptions;
  material: MaterialOptions;
  /** The scene, with +Y up, from the mesh. */
  matrix: Matrix4;
  /** 16 numbers each, within `matrix`. */
  instances?: Float64Array;
  node: JsonNode;
  primitive: JsonPrimitive;
  /** By glTF's names, in step with the geometry's vertices. */
  attributes: Attributes;
  /** The file's vertex for each of the geometry's, where making tangents has split some. */
  sourceVertices?: Uint32Array;
}

const MOVING = [
  {key: 'positions', name: 'POSITION', size: 3},
  {key: 'normals', name: 'NORMAL', size: 3},
  {key: 'tangents', name: 'TANGENT', size: 4}
] as const;

function morph(values: Float32Array, size: number, deltas: Float32Array, weight: number): void {
  for (let i = 0; i < deltas.length; i++) {
    values[Math.floor(i / 3) * size + (i % 3)] += weight * deltas[i];
  }
}

function bend(
  values: Float32Array,
  size: number,
  w: number,
  {joints, weights, size: each}: Influences,
  matrices: Float64Array[]
): void {
  for (let vertex = 0, at = 0; at < values.length; vertex++, at += size) {
    const [x, y, z] = values.subarray(at, at + 3);
    values.fill(0, at, at + 3);
    for (let influence = vertex * each; influence < (vertex + 1) * each; influence++) {
      const m = matrices[joints[influence]];
      for (let i = 0; i < 3; i++) {
        values[at + i] +=
          weights[influence] * (m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i] * w);
      }
    }
  }
}

/** Applies a node's morph weights and skin to the vertices themselves. */
function bake(
  gltf: Gltf,
  pose: Pose,
  index: number,
  part: Part
): Pick<StaticPart, 'geometry' | 'matrix'> {
  const {definition, at} = gltf.nodes[index];
  const weights = part.targets.map((_, target) => gltf.rest[at + WEIGHTS + target]);
  const influences = definition.skin === undefined ? undefined : influencesOf(part);
  const matrix = influences ? new Matrix4() : new Matrix4([...pose.matrices[index]]);
  if (!influences && weights.every((weight) => weight === 0))
    return {geometry: part.geometry, matrix};

  const skin = influences && skinFor(gltf.skins, definition.skin ?? 0, influences, part);
  const matrices = (skin?.joints ?? []).map((joint, i) =>
    multiply(new Float64Array(16), pose.matrices[joint], skin?.inverseBinds[i] ?? matrix)
  );
  const geometry: GeometryOptions = {...part.geometry};
  for (const {key, name, size} of MOVING) {
    const given = geometry[key];
    if (!given) continue;
    gltf.budget.spend(given.length * 4, part.label);
    const values = (geometry[key] = Float32Array.from(given));
    part.targets.forEach((target, i) => {
      if (target[name] && weights[i] !== 0) morph(values, size, toFloats(target[name]), weights[i]);
    });
    if (influences) bend(values, size, key === 'positions' ? 1 : 0, influences, matrices);
  }
  return {geometry, matrix};
}

/** The default scene as it stands before any animation, with no need of shader hooks. */
export function staticParts(gltf: Gltf): StaticPart[] {
  const pose = new Pose(gltf);
  return gltf.scenes[gltf.scene].nodes.flatMap((index) => {
    const {definition: node, instances} = gltf.nodes[index];
    const parts = pose.shown[index] ? gltf.meshes.get(node.mesh ?? -1) : undefined;
    return (parts ?? []).map((part) => {
      const {material, primitive, attributes, sourceVertices} = part;
      const placed = bake(gltf, pose, index, part);
      return {...placed, material, instances, node, primitive, attributes, sourceVertices};
    });
  });
}
