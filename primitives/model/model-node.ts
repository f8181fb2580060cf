import {Matrix4, type Numbers} from 'farplane';
import {check} from '../streaming/checks';
import type {GltfNode} from './gltf/nodes';
import type {Model} from './model';
import {multiply, WEIGHTS} from './transforms';

function isFiniteList(value: unknown, length: number): boolean {
  const list = value as Numbers | undefined;
  return (
    typeof list === 'object' && list?.length === length && Array.from(list).every(Number.isFinite)
  );
}

/** A node of one copy of a model. It is the `id` that a pick gives. */
export class ModelNode {
  /** Empty if the file gives none. */
  readonly name: string;

  private constructor(
    /** The copy that it belongs to. */
    readonly model: Model,
    /** Its place among the file's nodes. */
    readonly index: number,
    private readonly node: GltfNode
  ) {
    this.name = node.name;
  }

  /** @internal */
  static create(model: Model, index: number, node: GltfNode): ModelNode {
    return new ModelNode(model, index, node);
  }

  /** Its `extras` in the file, and its `name`. */
  get properties(): Record<string, unknown> {
    const {extras} = this.node.definition;
    return {name: this.name, ...(typeof extras === 'object' && extras)};
  }

  /** Undefined for a root. */
  get parent(): ModelNode | undefined {
    return this.node.parent < 0 ? undefined : this.model.node(this.node.parent);
  }

  /** With false, neither it nor anything below it is drawn. Default true. */
  get show(): boolean {
    return this.model.readPose().visible[this.index] === 1;
  }
  set show(value: boolean) {
    check(typeof value === 'boolean', 'ModelNode: `show`', value, 'true or false');
    this.model.editPose(this.index).visible[this.index] = Number(value);
  }

  /**
   * Moves it and all below it within its own axes, on top of any animation. It is copied, so set it
   * again after a change. Default none.
   */
  get transform(): Numbers | undefined {
    return this.model.readPose().transforms[this.index];
  }
  set transform(value: Numbers | undefined) {
    const isValid = value === undefined || isFiniteList(value, 16);
    check(isValid, 'ModelNode: `transform`', value, 'a Matrix4, 16 numbers or undefined');
    this.model.editPose(this.index).transforms[this.index] = value && Float64Array.from(value);
  }

  /** A copy of its morph weights. Those that are set hold wherever no animation drives them. */
  get weights(): number[] {
    const first = this.node.at + WEIGHTS;
    return [...this.model.readPose().values.subarray(first, first + this.node.weightCount)];
  }
  set weights(value: Numbers) {
    const {at, weightCount} = this.node;
    const cure = `${weightCount} numbers, one for each morph target`;
    check(isFiniteList(value, weightCount), 'ModelNode: `weights`', value, cure);
    this.model.editRestValues().set(value, at + WEIGHTS);
  }

  /** The world from the node as it stands now, without any enlargement. Attach things with it. */
  get worldMatrix(): Matrix4 {
    const {model} = this;
    return multiply(new Matrix4(), model.worldFromScene(), model.readPose().matrices[this.index]);
  }
}
