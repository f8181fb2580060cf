import {DrawCommand, Material, type Features, type GroundPatch, type Texture} from 'farplane';
import vertex from '../../../shaders/vector/drape.vertex.glsl';
import {DEGREE, METRES_PER_DEGREE} from '../collection/extent';
import {TexelList} from '../trace/texel-list';
import {BarePatch} from './bare-ground';
import {CellTree} from './cell-tree';
import type {DrapeItem, DrapeKind} from './drape-item';
import type {Band} from './drape-stack';
import {TileClipper, touches} from './tile-clipper';
import type {TileSpace} from './tile-space';

const work = /* @__PURE__ */ new TexelList();
const tree = /* @__PURE__ */ new TexelList();

/** What all the tiles of a layer are drawn with. */
export interface DrapeLook {
  readonly kind: DrapeKind;
  /** A fragment hook, which follows shaders/vector/drape.glsl. */
  readonly fragment: string;
  readonly features: Features;
}

/** What they share in one update. */
export interface DrapePass {
  readonly bands: readonly Band[];
  /** The styles, by slot. */
  readonly items: Texture;
  readonly pickable: boolean;
  readonly morph: number;
}

/** What one layer has on the region of one patch. It outlasts the patch's mesh. */
export class DrapeTile {
  /** Undefined where there is nothing. */
  readonly cells: Texture | undefined;
  lastUsed = 0;
  isDisposed = false;
  private lowest = Infinity;
  private highest = -Infinity;
  private readonly commands: DrawCommand[] = [];

  constructor(
    private readonly look: DrapeLook,
    readonly scene: number,
    readonly space: TileSpace,
    items: readonly (DrapeItem | undefined)[]
  ) {
    const near = items.filter((item): item is DrapeItem => !!item && touches(item, space));
    if (near.length === 0) return;
    near.sort((a, b) => b.zIndex - a.zIndex || b.slot - a.slot);
    this.highest = near[0].zIndex;
    this.lowest = near[near.length - 1].zIndex;
    work.count = 0;
    const clipper = new TileClipper(look.kind, space, work);
    for (const item of near) clipper.add(item);
    space.fitTo(work.count);
    const {data} = work;
    for (let header = 0; header < work.count; header += 1 + data[4 * header + 1]) {
      data[4 * header + 3] = space.marginOf(items[data[4 * header]] as DrapeItem);
    }
    if (new CellTree(look.kind, space, items, work, tree).build()) {
      this.cells = tree.toTexture('drape');
    }
  }

  /** Lets go of the working memory that a round of new tiles has shared. */
  static tidy(): void {
    work.clear();
    tree.clear();
  }

  /** Appends a command for each band that it has something of. */
  draw(patch: GroundPatch, pass: DrapePass, commands: DrawCommand[]): void {
    const {bands, items, pickable, morph} = pass;
    let used = 0;
    for (const {low, high, renderOrder} of bands) {
      if (!this.cells || low > this.highest || high < this.lowest) continue;
      const command = (this.commands[used++] ??= this.createCommand(patch, this.cells, items));
      command.geometry = patch.geometry;
      command.modelMatrix = patch.modelMatrix;
      command.boundingVolume = patch.boundingVolume;
      command.renderOrder = renderOrder;
      command.pickable = pickable;
      const {textures, uniforms} = command.material;
      textures.items = items;
      uniforms.morph = morph;
      uniforms.lowest = low;
      uniforms.highest = high;
      commands.push(command);
    }
  }

  dispose(): void {
    this.cells?.dispose();
    this.isDisposed = true;
  }

  private createCommand(patch: GroundPatch, cells: Texture, items: Texture): DrawCommand {
    const {geometry, uv} = patch;
    const {north, width, height, coarsest} = this.space;
    const material = new Material({
      label: `draped ${this.look.kind}`,
      lit: false,
      blend: 'blend',
      coating: !(patch instanceof BarePatch),
      textures: {cells, items},
      uniforms: {
        morph: 0,
        lowest: 0,
        highest: 0,
        coarsest,
        tileSize: [width * METRES_PER_DEGREE, height * METRES_PER_DEGREE],
        latitudes: [north * DEGREE, (north - height) * DEGREE]
      },
      glsl: {
        vertex: `#define GROUND_UV ${uv}\n${vertex}`,
        fragment: this.look.fragment
      }
    });
    const {features} = this.look;
    const passive = {castShadow: false, receiveShadow: false, hitByRays: false};
    return new DrawCommand({geometry, material, features, ...passive});
  }
}
