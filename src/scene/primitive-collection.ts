import {describe} from '../commands/options';
import type {Primitive} from './frame-state';

/** A scene's primitives, in the order in which they were added and are updated. */
export class PrimitiveCollection implements Iterable<Primitive> {
  private readonly members = new Set<Primitive>();
  private snapshot: readonly Primitive[] | undefined;

  /** @internal */
  constructor(private readonly onChange: () => void) {}

  /** How many primitives it has. */
  get size(): number {
    return this.members.size;
  }

  /** Whether a primitive is in it. */
  has(primitive: Primitive): boolean {
    return this.members.has(primitive);
  }

  /** Adds a primitive, unless it is there already, and returns it. */
  add<T extends Primitive>(primitive: T): T {
    if (typeof primitive?.update !== 'function') {
      const cure =
        primitive instanceof Promise
          ? 'Await it first.'
          : 'To show commands, add {update: () => commands}.';
      throw new TypeError(
        `scene.primitives.add: ${describe(primitive)} has no update(frameState) method. ${cure}`
      );
    }
    if (!this.has(primitive)) {
      this.members.add(primitive);
      this.changed();
    }
    return primitive;
  }

  /** Returns whether it was there. */
  remove(primitive: Primitive): boolean {
    const wasThere = this.members.delete(primitive);
    if (wasThere) this.changed();
    return wasThere;
  }

  /** Removes all primitives. */
  clear(): void {
    this.members.clear();
    this.changed();
  }

  /** Its primitives. */
  [Symbol.iterator](): Iterator<Primitive> {
    return this.toArray()[Symbol.iterator]();
  }

  /** @internal The same array until the set changes, and never altered, so a frame can keep it. */
  toArray(): readonly Primitive[] {
    return (this.snapshot ??= [...this.members]);
  }

  private changed(): void {
    this.snapshot = undefined;
    this.onChange();
  }
}
