import {CommandGroup, DrawCommand, parseColor, type Color, type Material} from 'farplane';
import type {Asset, Piece} from './asset';
import type {Box} from './box';
import type {Pose} from './pose';
import {Posture} from './posture';

/** What all commands of a model have in common. */
export interface Look {
  color: Color | undefined;
  pickable: boolean;
  castShadow: boolean;
  receiveShadow: boolean;
}

/** Copies that fade share these, and so still batch where their order allows. */
const translucentTwins = /* @__PURE__ */ new WeakMap<Material, Material>();

function translucent(material: Material): Material {
  if (material.translucent) return material;
  const twin = translucentTwins.get(material) ?? material.clone({blend: 'blend'});
  translucentTwins.set(material, twin);
  return twin;
}

/** The commands of one copy of a model, in the space of its glTF scene. */
export class Figure {
  readonly group = new CommandGroup([], {rigid: true});
  readonly look: Look = {color: undefined, pickable: true, castShadow: true, receiveShadow: true};
  private posture: Posture;
  private pieces: readonly Piece[] = [];
  private commands: DrawCommand[] = [];

  constructor(
    private readonly asset: Asset,
    private readonly idOf: (node: number) => unknown
  ) {
    this.posture = asset.restPosture;
  }

  /** To read. It may be shared. */
  get pose(): Pose {
    return this.posture.pose;
  }

  /** The pose to change. Call `settle` afterwards. */
  editPose(): Pose {
    if (this.posture === this.asset.restPosture) {
      this.posture = new Posture(this.asset);
      this.dress();
    }
    return this.posture.pose;
  }

  showScene(scene: number): void {
    const {scenes, pieces} = this.asset;
    this.pieces = scenes[scene].nodes.flatMap((node) => pieces[node]);
    this.commands = this.pieces.map(
      ({geometry, material, instances, node, reach}) =>
        new DrawCommand({geometry, material, instances, id: this.idOf(node), hitByRays: !reach})
    );
    this.group.clear();
    this.dress();
  }

  /** Brings every command into line with the look and the posture. */
  dress(): void {
    const {look, posture, group} = this;
    const isFaded = look.color !== undefined && parseColor(look.color)[3] < 1;
    this.pieces.forEach((piece, at) => {
      const command = Object.assign(this.commands[at], look);
      const deformed = posture.deformed(piece);
      const {material} = deformed ?? piece;
      command.material = isFaded ? translucent(material) : material;
      command.modelMatrix = deformed?.modelMatrix ?? posture.pose.matrices[piece.node];
      command.boundingVolume = deformed?.volume;
      if (posture.pose.shown[piece.node]) group.add(command);
    });
    group.invalidate();
  }

  /** Passes on what has been written to the pose. */
  settle(): void {
    const {pieces, commands, posture, group} = this;
    posture.settle();
    for (let at = 0; at < pieces.length; at++) {
      if (!posture.hasChanged(pieces[at])) continue;
      if (!posture.pose.shown[pieces[at].node]) group.remove(commands[at]);
      else if (group.has(commands[at])) group.invalidate(commands[at]);
      else group.add(commands[at]);
    }
  }

  /** The box around what is shown. */
  measure(): Box {
    return this.posture.measure(this.pieces);
  }

  /** The same at rest, which does not pulse with an animation. */
  measureAtRest(): Box {
    return this.asset.restPosture.measure(this.pieces);
  }
}
