import {Matrix4, Quaternion} from 'farplane';
import {composeMatrix, ROTATION, SCALE, TRANSLATION, WEIGHTS} from '../transforms';
import type {Accessors} from './accessors';
import {listOf, lookUp, numbersOr} from './lookup';
import type {GltfJson, JsonNode} from './schema';

export interface GltfNode {
  readonly definition: JsonNode;
  readonly name: string;
  /** -1 for a root. */
  parent: number;
  /** Parent from node, where the file gives a matrix. It then stands in for the pose's values. */
  matrix: readonly number[] | undefined;
  /** Where its values start in a pose: translation, rotation, scale and morph weights. */
  readonly at: number;
  readonly weightCount: number;
  /** Node from instance, 16 numbers each. */
  readonly instances: Float64Array | undefined;
  readonly visible: boolean;
}

export interface Hierarchy {
  readonly nodes: readonly GltfNode[];
  /** Every node, each after its parent. */
  readonly order: readonly number[];
  /** The values of all nodes, as the file has them. */
  readonly rest: Float64Array;
  /** The nodes of each scene, each after its parent. There is at least one scene. */
  readonly scenes: readonly {name: string; nodes: readonly number[]}[];
}

const AT_REST = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1];

export function nameOf({name}: {name?: unknown}): string {
  return typeof name === 'string' ? name : '';
}

function readInstances(
  node: JsonNode,
  accessors: Accessors,
  subject: string
): Float64Array | undefined {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const [first] = Object.values(attributes);
  if (first === undefined || node.mesh === undefined) return undefined;
  const {data, size} = accessors.read(first);
  const count = data.length / size;
  const layout = [
    ['TRANSLATION', TRANSLATION, 3],
    ['ROTATION', ROTATION, 4],
    ['SCALE', SCALE, 3]
  ] as const;
  const columns = layout
    .filter(([name]) => attributes[name] !== undefined)
    .map(([name, at, size]) => {
      const floats = accessors.readFloats(attributes[name], size, `${name} of ${subject}`);
      if (floats.length === count * size) return {floats, at, size};
      throw new Error(`${name} of ${subject} has ${floats.length / size} elements, not ${count}`);
    });
  // A matrix here, and a record on the GPU.
  accessors.budget.spend(count * 192, subject);
  const matrices = new Float64Array(count * 16);
  const values = Float64Array.from(AT_REST);
  const matrix = new Float64Array(16);
  for (let instance = 0; instance < count; instance++) {
    for (const {floats, at, size} of columns) {
      for (let i = 0; i < size; i++) values[at + i] = floats[instance * size + i];
    }
    composeMatrix(values, 0, matrix);
    matrices.set(matrix, instance * 16);
  }
  return matrices;
}

/** The nodes under some roots, breadth first: no depth of nesting can overflow the stack. */
function descend(nodes: readonly GltfNode[], roots: readonly number[]): number[] {
  const found = new Set(roots);
  for (const index of found) {
    for (const child of lookUp(nodes, index, 'node').definition.children ?? []) found.add(child);
  }
  return [...found];
}

function link(nodes: readonly GltfNode[]): void {
  nodes.forEach(({definition}, index) => {
    for (const child of listOf(definition.children, `\`children\` of node ${index}`)) {
      const node = lookUp(nodes, child, 'node');
      if (node.parent >= 0 && node.parent !== index) {
        throw new Error(`node ${child} is a child of both node ${node.parent} and node ${index}`);
      }
      node.parent = index;
    }
  });
}

export function readHierarchy(json: GltfJson, accessors: Accessors): Hierarchy {
  const rest: number[] = [];
  const nodes = (json.nodes ?? []).map((definition, index): GltfNode => {
    const subject = `node ${index}`;
    const field = (name: 'translation' | 'rotation' | 'scale' | 'matrix', fallback: number[]) =>
      numbersOr(definition[name], fallback, `the \`${name}\` of ${subject}`);
    const mesh = definition.mesh === undefined ? {} : lookUp(json.meshes, definition.mesh, 'mesh');
    const weightCount = listOf(mesh.primitives, `\`primitives\` of mesh ${definition.mesh}`).reduce(
      (most, primitive) => Math.max(most, listOf(primitive?.targets, '`targets`').length),
      0
    );
    accessors.budget.spend(weightCount * 32, subject);
    const weights = definition.weights ?? mesh.weights;
    const at = rest.length;
    rest.push(...field('translation', [0, 0, 0]), ...field('rotation', [0, 0, 0, 1]));
    rest.push(...field('scale', [1, 1, 1]));
    for (let i = 0; i < weightCount; i++) rest[at + WEIGHTS + i] = Number(weights?.[i]) || 0;
    return {
      definition,
      name: nameOf(definition),
      parent: -1,
      matrix: definition.matrix && field('matrix', new Matrix4()),
      at,
      weightCount,
      instances: readInstances(definition, accessors, `the instances of ${subject}`),
      visible: definition.extensions?.KHR_node_visibility?.visible !== false
    };
  });
  link(nodes);

  const roots = [...nodes.keys()].filter((index) => nodes[index].parent < 0);
  const order = descend(nodes, roots);
  if (order.length < nodes.length) throw new Error('its nodes form a cycle');
  const scenes = (json.scenes?.length ? json.scenes : [{nodes: roots}]).map((scene, index) => {
    const members = new Set(descend(nodes, listOf(scene.nodes, `\`nodes\` of scene ${index}`)));
    accessors.budget.spend(order.length * 8, `scene ${index}`);
    return {name: nameOf(scene), nodes: order.filter((node) => members.has(node))};
  });
  return {nodes, order, rest: Float64Array.from(rest), scenes};
}

/** glTF forbids a matrix on an animated node, but some exporters write one. */
export function decompose(node: GltfNode, rest: Float64Array): void {
  if (!node.matrix) return;
  const matrix = new Matrix4([...node.matrix]);
  const scale = matrix.getScale();
  if (matrix.determinant() < 0) scale[0] *= -1;
  matrix.scale(scale.map((factor) => 1 / (factor || 1)));
  rest.set(matrix.getTranslation(), node.at + TRANSLATION);
  rest.set(new Quaternion().fromMatrix3(matrix.getRotationMatrix3()), node.at + ROTATION);
  rest.set(scale, node.at + SCALE);
  node.matrix = undefined;
}
