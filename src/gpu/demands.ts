import type {Environment} from '../commands/environment';
import type {Texture} from '../commands/texture';

/** A picture that has to be drawn before the draws that read it. */
export type Demanded = Environment | Texture;

/** Notes what the draws of one frame read, so that the next can draw just that beforehand. */
export class Demands {
  /** What has been read so far in this frame. */
  read = new Set<Demanded>();
  /** What the frame before read. */
  wanted = new Set<Demanded>();
  /** How often this frame has read something that a stage would have drawn, had it known. */
  misses = 0;
  /** Whether a stage draws what is wanted in this frame. */
  isServed = false;

  beginFrame(): void {
    const {read, wanted} = this;
    if (wanted.size > 0) wanted.clear();
    this.read = wanted;
    this.wanted = read;
    this.misses = 0;
    this.isServed = false;
  }

  note(subject: Demanded): void {
    this.read.add(subject);
    if (this.isServed && !this.wanted.has(subject)) this.misses++;
  }
}
