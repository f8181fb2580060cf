import type {Asset, Piece} from './asset';
import {addBox, clearBox, type Box} from './box';
import {Deformation, type DeformedPiece} from './deformation/deformation';
import {Pose} from './pose';
import {IDENTITY} from './transforms';

/** A pose with all that follows from it. Copies share one for as long as they are at rest. */
export class Posture {
  readonly pose: Pose;
  /** By node. */
  private readonly deformations = new Map<number, Deformation>();

  constructor(asset: Omit<Asset, 'restPosture'>) {
    this.pose = new Pose(asset);
    for (const {index, skin, pieces} of asset.deformedNodes) {
      const deformation = new Deformation(this.pose, index, asset.nodes[index], skin, pieces);
      this.deformations.set(index, deformation);
    }
  }

  settle(): void {
    this.pose.settle();
    for (const deformation of this.deformations.values()) deformation.update();
  }

  /** Undefined for a piece with neither a skin nor morph targets. */
  deformed(piece: Piece): DeformedPiece | undefined {
    return piece.reach && this.deformations.get(piece.node)?.pieces.get(piece);
  }

  /** Whether the last `settle` did anything to a piece. */
  hasChanged({node, reach}: Piece): boolean {
    return reach ? !!this.deformations.get(node)?.changed : this.pose.changed[node] === 1;
  }

  /** The box in the glTF scene's space around those of the pieces that are shown. */
  measure(pieces: readonly Piece[]): Box {
    const box = clearBox();
    for (const piece of pieces) {
      if (!this.pose.shown[piece.node]) continue;
      const deformed = this.deformed(piece);
      if (deformed) addBox(box, deformed.box, IDENTITY);
      else addBox(box, piece.box, this.pose.matrices[piece.node]);
    }
    return box;
  }
}
