import type {Hit} from './pick-candidates';

/**
 * Keeps the first hit on each object. A feature is one object in all commands that share it, and
 * so are features whose id is the same object, such as a polygon and its outline. What is no
 * feature in such commands is one object for each id, as the globe is in all of its tiles.
 */
export class DistinctHits {
  readonly hits: Hit[] = [];
  private readonly objects = new Set<unknown>();
  private readonly owners = new Map<unknown, number>();

  /** `object` tells apart the hits on commands that have no features. */
  add(hit: Hit, object: number): void {
    const {primitive, command, instance, feature, id} = hit;
    const part = feature ?? `id ${this.numberOf(id)}`;
    const key = command.features
      ? `${this.numberOf(primitive)} ${this.numberOf(command.features)} ${instance} ${part}`
      : object;
    const identity =
      feature !== undefined && instance === undefined && id && typeof id === 'object' ? id : key;
    if (this.objects.has(key) || this.objects.has(identity)) return;
    this.objects.add(key).add(identity);
    this.hits.push(hit);
  }

  private numberOf(owner: unknown): number {
    if (!this.owners.has(owner)) this.owners.set(owner, this.owners.size);
    return this.owners.get(owner) as number;
  }
}
