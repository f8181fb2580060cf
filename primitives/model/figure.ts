import {
  CommandGroup,
  DrawCommand,
  Matrix4,
  parseColor,
  type Color,
  type Command,
  type Material
} from 'farplane';
import type {Asset, Piece} from './asset';
import type {Box} from './box';
import type {Pose} from './pose';
import {Posture} from './posture';
import {multiply} from './transforms';

/** What all commands of a model have in common. */
export interface Look {
  color: Color | undefined;
  pickable: boolean;
  castShadow: boolean;
  receiveShadow: boolean;
}

/** Up to this many commands cost less one by one, even out of view, than a group around them. */
const MAX_UNGROUPED = 8;

/** Copies that fade share these, and so still batch where their order allows. */
const translucentTwins = /* @__PURE__ */ new WeakMap<Material, Material>();

function translucent(material: Material): Material {
  if (material.translucent) return material;
  const twin = translucentTwins.get(material) ?? material.clone({blend: 'blend'});
  translucentTwins.set(material, twin);
  return twin;
}

/** The commands of one copy of a model: in world space, or in a group in its glTF scene's. */
export class Figure {
  readonly look: Look = {color: undefined, pickable: true, castShadow: true, receiveShadow: true};
  private posture: Posture;
  private pieces: readonly Piece[] = [];
  private commands: DrawCommand[] = [];
  private group: CommandGroup | undefined = undefined;
  private needsGroup = false;
  /** The group, or else the commands that are shown. */
  private drawn: Command[] = [];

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
    // The bounds of a skin or a morph are in the scene's space.
    this.needsGroup = this.pieces.length > MAX_UNGROUPED || this.pieces.some(({reach}) => reach);
    this.regroup(this.needsGroup);
  }

  /** What draws it at a place. On the map only a rigid group keeps its parts together. */
  place(worldFromScene: Matrix4, isOnGlobe: boolean): readonly Command[] {
    const isGrouped = this.needsGroup || !isOnGlobe;
    if (isGrouped !== (this.group !== undefined)) this.regroup(isGrouped);
    if (this.group) {
      this.group.modelMatrix = worldFromScene;
    } else {
      const {pieces, commands} = this;
      const {matrices} = this.posture.pose;
      for (let at = 0; at < pieces.length; at++) {
        multiply(commands[at].modelMatrix, worldFromScene, matrices[pieces[at].node]);
      }
    }
    return this.drawn;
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
      if (!group) return;
      command.modelMatrix = deformed?.modelMatrix ?? posture.pose.matrices[piece.node];
      command.boundingVolume = deformed?.volume;
    });
    group?.invalidate();
  }

  /** Passes on what has been written to the pose. */
  settle(): void {
    const {pieces, commands, posture, group} = this;
    posture.settle();
    if (!group) return this.listShown();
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

  private regroup(isGrouped: boolean): void {
    // A command that has been in a group holds the pose's matrix, which is not its own to write.
    if (this.group) for (const command of this.commands) command.modelMatrix = new Matrix4();
    this.group?.clear();
    this.listShown();
    this.group = isGrouped ? new CommandGroup(this.drawn, {rigid: true}) : undefined;
    if (this.group) this.drawn = [this.group];
    this.dress();
  }

  private listShown(): void {
    const {pieces, commands, drawn} = this;
    const {shown} = this.posture.pose;
    let count = 0;
    for (let at = 0; at < pieces.length; at++) {
      if (shown[pieces[at].node]) drawn[count++] = commands[at];
    }
    drawn.length = count;
  }
}
