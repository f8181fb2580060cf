import type {Environment} from '../commands/environment';
import type {Texture} from '../commands/texture';

/** A picture that has to be drawn before the draws that read it. */
export type Demanded = Environment | Texture;

/** Notes what the draws of one frame read, so that the next can draw just that beforehand. */
export class Demands {
  /** What this frame is to draw: each picture after those that it shows. */
  readonly wanted = new Set<Demanded>();
  /** Those of them that are about to be drawn for the first time. */
  readonly blank = new Set<Demanded>();
  /** The picture that is being drawn, unless that is the scene's own. */
  reader: Demanded | undefined;
  /** How often this frame has read something that was not drawn in time for it. */
  misses = 0;
  /** Whether a stage draws what is wanted in this frame. */
  isServed = false;
  /** By reader, what has been read since the frame began. */
  private readonly reads = new Map<Demanded | undefined, Set<Demanded>>();

  /** Fills `wanted` for the next frame. Pictures that only show each other are left out. */
  foresee(environment: Environment | undefined): void {
    const {wanted, reads} = this;
    if (wanted.size > 0) wanted.clear();
    if (!environment && reads.size === 0) return;
    const visited = new Set<Demanded>();
    const visit = (subject: Demanded): void => {
      if (visited.has(subject) || (isDisposed(subject) && subject !== environment)) return;
      visited.add(subject);
      reads.get(subject)?.forEach(visit);
      wanted.add(subject);
    };
    if (environment) visit(environment);
    reads.get(undefined)?.forEach(visit);
  }

  beginFrame(): void {
    if (this.reads.size > 0) this.reads.clear();
    // A primitive may have disposed of one as it updated.
    for (const subject of this.wanted) if (isDisposed(subject)) this.wanted.delete(subject);
    if (this.blank.size > 0) this.blank.clear();
    this.reader = undefined;
    this.misses = 0;
    this.isServed = false;
  }

  note(subject: Demanded): void {
    const {reads, reader} = this;
    reads.set(reader, (reads.get(reader) ?? new Set<Demanded>()).add(subject));
    if (this.isServed && (!this.wanted.has(subject) || this.blank.has(subject))) this.misses++;
  }
}

function isDisposed({holders}: Demanded): boolean {
  return holders.length === 0;
}
