import type {Hit} from './pick-candidates';

/** Keeps the first hit on each object. A feature is one object in all commands that share it. */
export class DistinctHits {
  readonly hits: Hit[] = [];
  private readonly objects = new Set<number | string>();
  private readonly owners = new Map<unknown, number>();

  /** `object` tells apart the hits that have no feature. */
  add(hit: Hit, object: number): void {
    const {primitive, command, instance, feature} = hit;
    const key =
      feature === undefined
        ? object
        : `${this.numberOf(primitive)} ${this.numberOf(command.features)} ${instance} ${feature}`;
    if (this.objects.has(key)) return;
    this.objects.add(key);
    this.hits.push(hit);
  }

  private numberOf(owner: unknown): number {
    if (!this.owners.has(owner)) this.owners.set(owner, this.owners.size);
    return this.owners.get(owner) as number;
  }
}
