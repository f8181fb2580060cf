import {isNumbers, type Numbers} from './numbers';

/** `Geometry "pier"`, or just `Geometry`: how an error names its subject. */
export function nameOf(kind: string, label: string | undefined): string {
  return label ? `${kind} "${label}"` : kind;
}

/** A short rendering of a wrong value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (isNumbers(value)) {
    return value.length > 4 ? `${value.length} values` : `[${Array.from(value).join(', ')}]`;
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value) return `an object (${value.constructor?.name})`;
  return String(value);
}

/** Returns the value if it is one of the choices. */
export function checkChoice<T>(subject: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new RangeError(
    `${subject} is ${describe(value)}. Use one of ${choices.map(describe).join(', ')}.`
  );
}

/** Returns the value if it is a number from `min` to `max`. */
export function checkNumber(subject: string, value: number, min: number, max = Infinity): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max >= Number.MAX_VALUE ? `of ${min} or more` : `from ${min} to ${max}`;
  throw new RangeError(`${subject} is ${describe(value)}. Use a number ${range}.`);
}

/** Returns the value if it is a whole number from `min` to `max`. */
export function checkInteger(subject: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(
    `${subject} is ${describe(value)}. Use a whole number from ${min} to ${max}.`
  );
}

/** Returns the value if it has the sixteen entries of a matrix. */
export function checkMatrix<T>(subject: string, value: T): T {
  if (isNumbers(value) && value.length === 16) return value;
  throw new TypeError(`${subject} is ${describe(value)}. Use a Matrix4 or 16 numbers.`);
}

/** Returns the value if it starts with three finite numbers. `owner` has it as its `position`. */
export function checkFinitePosition(owner: string, value: Numbers): Numbers {
  if (isNumbers(value) && Number.isFinite(value[0] + value[1] + value[2])) return value;
  throw new TypeError(
    `${owner}: \`position\` is ${describe(value)}. Use [x, y, z] in metres, as fromDegrees gives.`
  );
}

/** Refuses a name that cannot be declared in a shader beside the engine's own. */
export function checkShaderName(subject: string, name: string): void {
  if (!/^[A-Za-z]\w*$/.test(name) || /^(gl_|fp_|webgl_|frame$)|__/.test(name)) {
    throw new RangeError(
      `${subject}: "${name}" cannot be declared in a shader. Use letters, digits and single ` +
        'underscores; "frame" and names that start with gl_ or fp_ are taken.'
    );
  }
}

/** Returns the value if it is a finite number. */
export function checkFinite(subject: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new RangeError(`${subject} is ${describe(value)}. Use a finite number.`);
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
    if (typeof value !== 'boolean') checkChoice(`${owner}: \`${key}\``, value, [true, false]);
  }
}
