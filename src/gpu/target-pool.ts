import type {Backend} from './backend';
import {RenderTarget, type TargetDescription} from './render-target';

/** Targets that are needed for a part of a frame. One that is given back serves the next to ask. */
export class TargetPool {
  private all: RenderTarget[] = [];
  private readonly isTaken: boolean[] = [];

  constructor(private readonly backend: Backend) {}

  get size(): number {
    return this.all.length;
  }

  /** A target that holds anything. Take it before binding another. */
  take(description: TargetDescription, width: number, height: number): RenderTarget {
    const {all, isTaken} = this;
    let index = 0;
    for (; index < all.length; index++) {
      const target = all[index];
      const fits = target.description === description && target.width === width;
      if (fits && target.height === height && !isTaken[index]) break;
    }
    const target = (all[index] ??= new RenderTarget(this.backend, description).resize(
      width,
      height
    ));
    target.lastUsed = this.backend.frame;
    isTaken[index] = true;
    return target;
  }

  giveBack(target: RenderTarget): void {
    this.isTaken[this.all.indexOf(target)] = false;
  }

  /** Takes all back, and frees those last used before a frame; by default, everything. */
  sweep(before = Infinity): void {
    this.isTaken.fill(false);
    let isAnyStale = false;
    for (const target of this.all) isAnyStale ||= target.lastUsed < before;
    if (!isAnyStale) return;
    for (const target of this.all) if (target.lastUsed < before) target.destroy();
    this.all = this.all.filter((target) => target.lastUsed >= before);
  }
}
