import type {Numbers} from 'farplane';
import type {Hierarchy} from './gltf/nodes';
import {composeMatrix, multiply, WEIGHTS} from './transforms';

const local = /* @__PURE__ */ new Float64Array(16);

/** Where the nodes of one model stand. Write to its inputs, then call `settle`. */
export class Pose {
  /** Input: each node's translation, rotation, scale and morph weights. */
  readonly values: Float64Array;
  /** Input: a matrix that follows a node's own. After setting one, mark the node in `touched`. */
  readonly transforms: (Numbers | undefined)[] = [];
  /** Input: 0 for a node that is hidden, with all below it. Mark it too. */
  readonly visible: Uint8Array;
  readonly touched: Uint8Array;

  /** The glTF scene from each node. */
  readonly matrices: readonly Float64Array[];
  /** 1 for a node that is visible, as are all above it. */
  readonly shown: Uint8Array;
  /** 1 for a node that the last `settle` moved, morphed, hid or showed. */
  readonly changed: Uint8Array;
  private readonly settled: Float64Array;

  constructor(private readonly hierarchy: Hierarchy) {
    const {nodes, rest} = hierarchy;
    const numbers = new Float64Array(nodes.length * 16);
    this.values = rest.slice();
    this.settled = rest.slice();
    this.matrices = nodes.map((_, index) => numbers.subarray(index * 16, index * 16 + 16));
    this.visible = Uint8Array.from(nodes, ({visible}) => Number(visible));
    this.touched = new Uint8Array(nodes.length).fill(1);
    this.shown = new Uint8Array(nodes.length);
    this.changed = new Uint8Array(nodes.length);
    this.settle();
  }

  /** Works out anew the nodes whose inputs have changed, and those below them. */
  settle(): void {
    const {values, settled, matrices, changed, touched, shown} = this;
    const {nodes, order} = this.hierarchy;
    for (let i = 0; i < order.length; i++) {
      const index = order[i];
      const {at, parent, matrix, weightCount} = nodes[index];
      let isChanged = touched[index] | (parent < 0 ? 0 : changed[parent]);
      for (let value = at; value < at + WEIGHTS + weightCount; value++) {
        if (settled[value] !== values[value]) isChanged = 1;
        settled[value] = values[value];
      }
      changed[index] = isChanged;
      touched[index] = 0;
      if (!isChanged) continue;

      const result = matrices[index];
      const transform = this.transforms[index];
      const own = transform ? local : result;
      if (matrix) own.set(matrix);
      else composeMatrix(values, at, own);
      if (transform) multiply(result, own, transform);
      if (parent >= 0) multiply(result, matrices[parent], result);
      shown[index] = this.visible[index] & (parent < 0 ? 1 : shown[parent]);
    }
  }
}
