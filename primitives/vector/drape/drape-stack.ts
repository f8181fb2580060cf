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
  /** The last frame that it drew in, and the bands that it had then. */
  lastFrame: number;
  drawn: Band[];
}

let nextSerial = 0;
const stacks = /* @__PURE__ */ new WeakMap<AbortSignal, DrapeStack>();

/** Orders what all the layers of one scene drape, in as few draws as that takes. */
export class DrapeStack {
  /** Tells its scene from others. */
  readonly serial = nextSerial++;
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
      this.byLayer.set(
        layer,
        (member = {kind: layer.kind, levels, bands: [], lastFrame: 0, drawn: []})
      );
    }
    member.lastFrame = frameState.frameNumber;
    const isKnown = member.levels === levels && this.members.has(member);
    if (!isKnown) {
      member.levels = levels;
      this.members.add(member);
      for (const other of this.members) {
        if (other.lastFrame < frameState.frameNumber - 1) this.members.delete(other);
      }
      this.restack();
    }
    member.drawn = member.bands;
    if (!isKnown && frameState.passes.color && !this.isInOrder(frameState.frameNumber)) {
      frameState.waitFor(Promise.resolve());
    }
    return member.bands;
  }

  /** Whether the layers that drew before the last restack lie as they would have after it. */
  private isInOrder(frame: number): boolean {
    const members = [...this.members];
    const drawn = members.filter(({lastFrame}) => lastFrame === frame);
    if (drawn.some((member) => member.drawn.length !== member.bands.length)) return false;
    if (drawn.length < members.length) return false;
    return drawn
      .flatMap(({bands, drawn}) => bands.map((band, i) => [band.renderOrder, drawn[i].renderOrder]))
      .sort((a, b) => a[0] - b[0])
      .every(([now, then], i, all) => {
        return i === 0 || Math.sign(now - all[i - 1][0]) === Math.sign(then - all[i - 1][1]);
      });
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
