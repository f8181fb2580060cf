/** A JSON object. */
export type Members = Record<string, unknown>;

export function isMembers(value: unknown): value is Members {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A member whose name may be in another case, as some serialisers write `Type` and `Features`. */
export function memberOf(object: Members, name: string): unknown {
  if (object[name] !== undefined) return object[name];
  for (const key in object) {
    if (key.length === name.length && key.toLowerCase() === name) return object[key];
  }
  return undefined;
}

/** An object's `type` in lower case, or an empty string. */
export function typeOf(object: Members): string {
  const type = memberOf(object, 'type');
  return typeof type === 'string' ? type.trim().toLowerCase() : '';
}

/** A number, also from a string that spells one. Anything else gives NaN. */
export function numberOf(value: unknown): number {
  if (typeof value === 'number') return value;
  const text = typeof value === 'string' && value.length < 400 ? value.trim() : '';
  return /^[\d.e+\u2212-]+$/i.test(text) ? Number(text.replace('\u2212', '-')) : NaN;
}

/** A short rendering of a value from a file, however deep it nests. */
export function quote(value: unknown, depth = 0): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (isMembers(value)) return 'an object';
  if (!Array.isArray(value))
    return typeof value === 'function' ? 'a function' : `${value as number}`;
  const shown = depth > 2 ? [] : value.slice(0, Array.isArray(value[0]) ? 1 : 4);
  const parts = shown.map((each) => quote(each, depth + 1));
  return `[${[...parts, ...(shown.length < value.length ? ['…'] : [])].join(', ')}]`;
}

/** A fault of the whole file, which leaving out a feature does not cure. */
export class FileFault extends Error {}
