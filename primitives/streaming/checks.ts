/** A short rendering of a wrong value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 100));
  if (Array.isArray(value)) {
    // An array from a file may be nested without end.
    const members = value.slice(0, 6).map((each) => (Array.isArray(each) ? '[…]' : describe(each)));
    return `[${members.join(', ')}]`;
  }
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value ? 'an object' : String(value);
}

/** Throws unless `isValid`, naming the thing, its value and what to use in its place. */
export function check(isValid: unknown, subject: string, value: unknown, cure: string): void {
  if (!isValid) throw new RangeError(`${subject} is ${describe(value)}. Use ${cure}.`);
}

/** Returns the value if it is a number from `min` to `max`. */
export function checkRange(subject: string, value: number, min: number, max = Infinity): number {
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  const isValid = typeof value === 'number' && value >= min && value <= max;
  check(isValid, subject, value, `a number ${range}`);
  return value;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Each option by name. `'other'` leaves the check of its value to the owner. */
export type OptionKinds<Options> = {
  readonly [Key in keyof Options]-?: NonNullable<Options[Key]> extends boolean
    ? 'boolean'
    : 'other';
};

/** Refuses a misspelt option, and a switch that is not true or false. */
export function checkOptions(
  owner: string,
  options: unknown,
  kinds: Readonly<Record<string, string>>
): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || !options) {
    throw new TypeError(`${owner}: the options are ${describe(options)}. Use an object.`);
  }
  for (const key of Object.keys(options)) {
    const value = (options as Record<string, unknown>)[key];
    const kind = kinds[key];
    if (value === undefined || kind === 'other') continue;
    if (kind !== 'boolean') {
      throw new RangeError(
        `${owner}: \`${key}\` is not an option. Use ${Object.keys(kinds).join(', ')}.`
      );
    }
    if (typeof value !== 'boolean') check(false, `${owner}: \`${key}\``, value, 'true or false');
  }
}
