/** Hands out small whole numbers, and takes them back in constant time. Nothing is ever moved. */
export class Slots {
  /** How many are taken. */
  count = 0;
  /** One more than the highest that is taken. */
  end = 0;
  /** 1 for each that is taken. Its length is the capacity, which only `clear` lowers. */
  taken = new Uint8Array(0);
  /** Freed slots, the latest last. Some may have been taken as part of a run since. */
  private free: number[] = [];

  has(slot: number): boolean {
    return typeof slot === 'number' && this.taken[slot] === 1;
  }

  /** Takes `count` slots in a row, and returns the first. */
  take(count = 1): number {
    const first = count === 1 ? this.findOne() : this.findRun(count);
    this.end = Math.max(this.end, first + count);
    if (this.end > this.taken.length) {
      const taken = new Uint8Array(Math.max(this.end, 16, Math.ceil(1.5 * this.taken.length)));
      taken.set(this.taken);
      this.taken = taken;
    }
    for (let slot = first; slot < first + count; slot++) this.taken[slot] = 1;
    this.count += count;
    return first;
  }

  release(slot: number): void {
    this.taken[slot] = 0;
    this.count--;
    // Runs take slots without asking the list, which would otherwise grow for ever.
    if (this.free.length > 2 * this.taken.length) {
      this.free = [...new Set(this.free)].filter((each) => !this.taken[each]);
    }
    this.free.push(slot);
    while (this.end > 0 && !this.taken[this.end - 1]) this.end--;
  }

  clear(): void {
    this.count = this.end = 0;
    this.taken = new Uint8Array(0);
    this.free = [];
  }

  private findOne(): number {
    for (let slot = this.free.pop(); slot !== undefined; slot = this.free.pop()) {
      if (slot < this.end && !this.taken[slot]) return slot;
    }
    return this.end;
  }

  private findRun(count: number): number {
    if (count === 0 || this.end - this.count < count) return this.end;
    for (let slot = 0, run = 0; slot < this.end; slot++) {
      run = this.taken[slot] ? 0 : run + 1;
      if (run === count) return slot + 1 - count;
    }
    return this.end;
  }
}
