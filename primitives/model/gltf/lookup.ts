import {describe} from '../../streaming/checks';

/** The object that an index in the file stands for. */
export function lookUp<T>(list: readonly T[] | undefined, index: unknown, kind: string): T {
  const found = Number.isInteger(index) ? list?.[index as number] : undefined;
  if (found !== undefined && found !== null) return found;
  throw new Error(`it refers to ${kind} ${describe(index)}, and has ${list?.length ?? 0} of them`);
}

/** An array in the file, which may be left out. */
export function listOf<T>(list: T[] | undefined, subject: string): T[] {
  if (Array.isArray(list ?? [])) return list ?? [];
  throw new Error(`${subject} is ${describe(list)}, not an array`);
}

/** An array of objects in the file, which may be left out. */
export function objectsOf<T>(list: T[] | undefined, name: string): T[] {
  const members = listOf(list, `\`${name}\``);
  const at = members.findIndex((member) => typeof member !== 'object' || !member);
  if (at < 0) return members;
  throw new Error(`\`${name}[${at}]\` is ${describe(members[at])}, not an object`);
}

/** A count, an offset or a length in the file. */
export function wholeNumber(value: unknown, subject: string): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw new Error(`${subject} is ${describe(value)}, not a whole number`);
}

/** A number in the file, brought into its range: exporters round past the ends. */
export function numberOr(
  value: unknown,
  fallback: number,
  subject: string,
  max = Infinity
): number {
  if (Number.isFinite(value ?? fallback)) {
    return Math.min(Math.max((value ?? fallback) as number, 0), max);
  }
  throw new Error(`${subject} is ${describe(value)}, not a number`);
}

/** As many numbers as the fallback has. */
export function numbersOr(value: unknown, fallback: readonly number[], subject: string): number[] {
  const numbers = value ?? fallback;
  if (Array.isArray(numbers) && numbers.length === fallback.length) {
    if (numbers.every(Number.isFinite)) return numbers as number[];
  }
  throw new Error(`${subject} is ${describe(value)}, not ${fallback.length} numbers`);
}

/** The value that a map holds for a key, made on first use. */
export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}
