import type {CommandGroup} from '../commands/command-group';
import {describe} from '../commands/options';
import {CommandList} from '../visibility/command-list';
import type {GroupIndex} from '../visibility/group-index';
import type {DrawableTest} from '../visibility/occlusion';
import type {VisibilitySettings} from '../visibility/visibility-settings';
import type {VisibleItems} from '../visibility/visible-items';
import {VisibleSet} from '../visibility/visible-set';
import type {Faults} from './faults';
import type {FrameContext} from './frame-context';
import type {Passes, Primitive} from './frame-state';
import {Offers} from './offers';

/** The CPU's part of one frame: what the primitives returned, and what the camera sees of it. */
export class Frame {
  readonly list: CommandList;
  readonly visible: VisibleSet;
  readonly offers = new Offers();
  /** Missing until the first frame, and once the frame no longer describes the scene. */
  primitives: readonly Primitive[] | undefined;
  /** What went wrong in this frame, by the index of the primitive. */
  readonly ownerFaults = new Map<number, unknown>();
  /** And by item, for those that the GPU could not draw. */
  readonly itemFaults = new Map<number, unknown>();
  private owners: readonly Primitive[] = [];

  constructor(
    readonly settings: VisibilitySettings,
    private readonly faults: Faults,
    indexes: WeakMap<CommandGroup, GroupIndex>,
    isDrawable: DrawableTest
  ) {
    this.list = new CommandList((owner, error) => this.onOwnerFault(owner, error), indexes);
    this.visible = new VisibleSet(this.list, settings, isDrawable);
  }

  /** The primitives that it was gathered from, whether or not the scene still has them. */
  get gathered(): readonly Primitive[] {
    return this.owners;
  }

  /** Calls `update` on each primitive. One that throws costs only itself. */
  gather(primitives: readonly Primitive[], frameState: FrameContext, passes: Passes): void {
    const {list, offers, visible} = this;
    const {culler} = visible;
    this.primitives = this.owners = primitives;
    if (this.ownerFaults.size > 0) this.ownerFaults.clear();
    if (this.itemFaults.size > 0) this.itemFaults.clear();
    offers.begin();
    list.begin(frameState.camera.map.chart);
    frameState.begin(passes, primitives, offers);
    const {camera, viewport} = frameState;
    visible.view.set(camera.map.lens, viewport.width, viewport.height);
    visible.begin();
    for (let owner = 0; owner < primitives.length; owner++) {
      frameState.owner = owner;
      try {
        const commands = primitives[owner].update(frameState);
        if (Array.isArray(commands)) list.add(commands, owner);
        else if (commands) throw notAnArray(commands);
      } catch (error) {
        this.onOwnerFault(owner, error);
      }
      culler.keepUp();
    }
    frameState.owner = -1;
    list.end();
    offers.end();
    frameState.end();
  }

  cull({camera, viewport}: FrameContext): void {
    const {view} = this.visible;
    view.farLimit = this.offers.farLimit;
    view.set(camera.map.lens, viewport.width, viewport.height);
    view.setHorizon(this.list.chart ? undefined : this.offers.minimumHeight);
    this.visible.build();
  }

  /** Lets go of what only earlier frames held. A scene at rest would keep it for ever. */
  trim(): void {
    this.list.trim();
    this.visible.items.trim();
  }

  /** Makes it a frame of nothing. */
  empty(): void {
    if (this.owners.length === 0) return;
    this.primitives = undefined;
    this.owners = [];
    this.offers.begin();
    this.list.begin();
    this.list.end();
    this.visible.invalidate();
    this.visible.build();
    this.trim();
  }

  readonly onItemFault = (items: VisibleItems, item: number, error: unknown): void => {
    if (items === this.visible.items) this.itemFaults.set(item, error);
    const owner = this.owners[items.ownerOf(item)];
    if (owner) this.faults.reportOnce(error, owner);
  };

  readonly onAtmosphereFault = (error: unknown): void => {
    const owner = this.offers.atmosphereOwner;
    if (owner) this.faults.reportOnce(error, owner);
  };

  private onOwnerFault(owner: number, error: unknown): void {
    this.ownerFaults.set(owner, error);
    this.faults.reportOnce(error, this.owners[owner]);
  }
}

function notAnArray(value: unknown): Error {
  const cure =
    value instanceof Promise
      ? 'It cannot be async: pass loading work to frameState.waitFor.'
      : 'Return an array of commands, or undefined.';
  return new TypeError(`update() returned ${describe(value)}. ${cure}`);
}
