/** Each tag that one filter names is a bit of a 32-bit integer. */
export const MAX_FILTER_TAGS = 32;

/** Tests tags against those that are wanted and those that are not, as integers. */
export class TagFilter {
  private readonly bits = new Map<string, number>();
  private readonly wanted: number;
  private readonly unwanted: number;

  /** With no wanted tags, it takes all that have none of the unwanted. */
  constructor(wanted: readonly string[], unwanted: readonly string[] = []) {
    for (const tag of new Set([...wanted, ...unwanted])) this.bits.set(tag, 1 << this.bits.size);
    if (this.bits.size > MAX_FILTER_TAGS) {
      throw new RangeError(
        `${this.bits.size} tags select commands, and ${MAX_FILTER_TAGS} is the most. Let commands share tags.`
      );
    }
    this.wanted = this.maskOf(wanted);
    this.unwanted = this.maskOf(unwanted);
  }

  get takesAll(): boolean {
    return this.bits.size === 0;
  }

  takes(tags: readonly string[] | undefined): boolean {
    const mask = tags ? this.maskOf(tags) : 0;
    return (this.wanted === 0 || (mask & this.wanted) !== 0) && (mask & this.unwanted) === 0;
  }

  private maskOf(tags: readonly string[]): number {
    let mask = 0;
    for (let i = 0; i < tags.length; i++) mask |= this.bits.get(tags[i]) ?? 0;
    return mask;
  }
}
