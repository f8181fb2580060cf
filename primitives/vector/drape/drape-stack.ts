import type {FrameState} from 'farplane';
import type {DrapeKind} from './drape-item';

/** Draped things come before all other translucent ones: their `renderOrder` is -64 ± 56. */
const MIDDLE_ORDER = -64;
const ORDER_RANGE = 56;

/** The items of one layer, between two `zIndex`, that nothing of another layer lies between. */
export interface Band {
  low: number;
  high: number;
  renderOrder: number;
}

/** What a stack knows of a layer. It holds none of the layer's data. */
interface Member {
  readonly kind: DrapeKind;
  levels: readonly number[];
  bands: Band[];
  lastFrame: number;
}

const stacks = /* @__PURE__ */ new WeakMap<AbortSignal, DrapeStack>();

/** Orders what all the layers of one scene drape, in as few draws as that takes. */
export class DrapeStack {
  private readonly byLayer = new WeakMap<object, Member>();
  private readonly members = new Set<Member>();

  static of({signal}: FrameState): DrapeStack {
    const stack = stacks.get(signal) ?? new DrapeStack();
    stacks.set(signal, stack);
    return stack;
  }

  /** `levels` are the `zIndex` values in use: the same array for as long as they are the same. */
  bandsOf(
    layer: {readonly kind: DrapeKind},
    levels: readonly number[],
    frameState: FrameState
  ): readonly Band[] {
    let member = this.byLayer.get(layer);
    if (!member) {
      this.byLayer.set(layer, (member = {kind: layer.kind, levels, bands: [], lastFrame: 0}));
    }
    member.lastFrame = frameState.frameNumber;
    if (member.levels === levels && this.members.has(member)) return member.bands;

    member.levels = levels;
    this.members.add(member);
    for (const other of this.members) {
      if (other.lastFrame < frameState.frameNumber - 1) this.members.delete(other);
    }
    this.restack();
    // Layers that have updated already may have to part for this one.
    if (this.members.size > 1 && frameState.passes.color) frameState.waitFor(Promise.resolve());
    return member.bands;
  }

  private restack(): void {
    const entries = [...this.members].flatMap((member) => {
      member.bands = [];
      return member.levels.map((level) => ({member, level, above: +(member.kind === 'lines')}));
    });
    type Entry = (typeof entries)[number];
    const compare = (a: Entry, b: Entry): number => a.level - b.level || a.above - b.above;
    entries.sort(compare);

    // Layers that tie share a rank, and so are drawn in the order of their primitives.
    const ties = (i: number): boolean =>
      i > 0 && i < entries.length && compare(entries[i - 1], entries[i]) === 0;
    let rank = -1;
    entries.forEach(({member, level}, i) => {
      if (entries[i - 1]?.member === member && !ties(i - 1) && !ties(i + 1)) {
        member.bands[member.bands.length - 1].high = level;
      } else {
        member.bands.push({low: level, high: level, renderOrder: ties(i) ? rank : ++rank});
      }
    });

    // Ranks are two apart and centred, so that a newcomer falls between the old orders of its
    // neighbours: those that have updated already in this frame still have these.
    const spacing = Math.min(1, ORDER_RANGE / Math.max(rank, 1));
    for (const band of [...this.members].flatMap(({bands}) => bands)) {
      band.renderOrder = MIDDLE_ORDER + Math.round((2 * band.renderOrder - rank) * spacing);
    }
  }
}
