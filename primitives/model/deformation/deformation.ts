import type {Material, Texture} from 'farplane';
import type {Piece} from '../asset';
import {addBox, boxOfCopies, clearBox, type Box} from '../box';
import type {GltfNode} from '../gltf/nodes';
import type {Skin} from '../gltf/skins';
import type {Pose} from '../pose';
import {IDENTITY, isMirrored, multiply, WEIGHTS} from '../transforms';
import type {Reach} from './deformable';
import {createTable} from './table';

/** A piece as one pose has it. Its arrays are rewritten in place. */
export interface DeformedPiece {
  readonly material: Material;
  readonly modelMatrix: Float64Array;
  /** In the glTF scene's space, as is `volume`, which is the same box for the engine. */
  readonly box: Box;
  readonly volume: {center: Float64Array; halfAxes: Float64Array};
}

const shift = /* @__PURE__ */ new Float64Array(6);
const morphed = /* @__PURE__ */ new Float64Array(6);
const single = /* @__PURE__ */ new Float64Array(6);
const copies = /* @__PURE__ */ new Float64Array(6);

/** The joints and morph weights of one node in one pose, for the shaders of its pieces. */
export class Deformation {
  readonly pieces = new Map<Piece, DeformedPiece>();
  /** Whether the last `update` found a change. */
  changed = false;
  private readonly texture: Texture;
  private readonly texels: Float32Array;
  /** The scene from the mesh, through each joint. */
  private readonly joints: Float64Array[];
  /** What a skinned piece is drawn with: glTF places it by its joints alone. */
  private readonly skinMatrix = Float64Array.from(IDENTITY);

  constructor(
    private readonly pose: Pose,
    private readonly index: number,
    private readonly node: GltfNode,
    private readonly skin: Skin | undefined,
    pieces: readonly Piece[]
  ) {
    this.joints = (skin?.joints ?? []).map(() => new Float64Array(16));
    const firstWeight = this.joints.length * 3;
    const {texture, data} = createTable(
      firstWeight + node.weightCount + 1,
      `pose of node ${index}`
    );
    this.texture = texture;
    this.texels = data;
    for (const piece of pieces) {
      this.pieces.set(piece, {
        material: piece.material.clone({
          uniforms: {firstWeight: {type: 'int', value: firstWeight}},
          textures: {pose: texture}
        }),
        modelMatrix: piece.reach?.isSkinned ? this.skinMatrix : pose.matrices[index],
        box: clearBox(),
        volume: {center: new Float64Array(3), halfAxes: new Float64Array(9)}
      });
    }
    this.write();
  }

  /** Follows the pose, after it has settled. */
  update(): void {
    const {changed} = this.pose;
    this.changed = changed[this.index] === 1 || !!this.skin?.joints.some((joint) => changed[joint]);
    if (this.changed) this.write();
  }

  private write(): void {
    if (this.skin) this.writeJoints(this.skin);
    this.writeWeights();
    this.texture.update(this.texels);
    for (const [{reach}, deformed] of this.pieces) if (reach) this.bound(reach, deformed);
  }

  private writeJoints({joints: nodes, inverseBinds}: Skin): void {
    const {joints, texels, pose} = this;
    for (let joint = 0; joint < joints.length; joint++) {
      multiply(joints[joint], pose.matrices[nodes[joint]], inverseBinds[joint]);
    }
    // The engine turns faces round for a mirrored command, so a mirror moves into its matrix.
    const mirror = joints.length > 0 && isMirrored(joints[0]) && !this.node.instances ? -1 : 1;
    this.skinMatrix[0] = mirror;
    for (let joint = 0, at = 0; joint < joints.length; joint++) {
      for (let row = 0; row < 3; row++) {
        const sign = row === 0 ? mirror : 1;
        for (let column = 0; column < 4; column++) {
          texels[at++] = sign * joints[joint][column * 4 + row];
        }
      }
    }
  }

  /** Only targets that have a weight are listed, so a face with hundreds costs what is in use. */
  private writeWeights(): void {
    const {texels, node} = this;
    let at = this.joints.length * 12;
    for (let target = 0; target < node.weightCount; target++) {
      texels[at] = target;
      texels[at + 1] = this.pose.values[node.at + WEIGHTS + target];
      if (texels[at + 1] !== 0) at += 4;
    }
    texels[at + 1] = 0;
  }

  private bound({boxes, shifts, isSkinned}: Reach, {box, volume}: DeformedPiece): void {
    const {node, pose} = this;
    shift.fill(0);
    for (let target = 0; target < shifts.length; target++) {
      const weight = pose.values[node.at + WEIGHTS + target];
      for (let i = 0; i < 6; i++) shift[i] += weight * shifts[target][weight < 0 ? (i + 3) % 6 : i];
    }
    clearBox(single);
    for (let joint = 0; joint < boxes.length; joint++) {
      for (let i = 0; i < 6; i++) morphed[i] = boxes[joint][i] + shift[i];
      addBox(single, morphed, isSkinned ? this.joints[joint] : IDENTITY);
    }
    const all = node.instances ? boxOfCopies(single, node.instances, copies) : single;
    addBox(clearBox(box), all, isSkinned ? IDENTITY : pose.matrices[this.index]);
    for (let i = 0; i < 3; i++) {
      volume.center[i] = (box[i] + box[3 + i]) / 2;
      volume.halfAxes[i * 4] = (box[3 + i] - box[i]) / 2;
    }
  }
}
