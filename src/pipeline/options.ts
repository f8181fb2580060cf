import {channelsOf, type Color} from '../commands/color';
import {checkChoice, checkNumber, describe} from '../commands/options';
import {MAX_FILTER_TAGS} from '../visibility/tag-filter';

/** What JSON can hold. */
export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
/** A JSON object. */
export interface JsonObject {
  readonly [key: string]: Json;
}

/** One option of a stage: from this follow its check, its place in a file and its control. */
export interface OptionSpec<Value> {
  readonly default: Value;
  /** JSON Schema. */
  readonly schema: JsonObject;
  /** Takes a value or its saved form, and returns what to keep. */
  check(subject: string, value: Value): Value;
  /** Default: the value as it is. */
  save?(value: Value, subject: string): Json;
}

export type OptionSpecs<Options> = {readonly [Key in keyof Options]-?: OptionSpec<Options[Key]>};

export function numberOption(value: number, minimum: number, maximum: number): OptionSpec<number> {
  return {
    default: value,
    schema: {type: 'number', minimum, maximum},
    check: (subject, given) => checkNumber(subject, given, minimum, maximum)
  };
}

/** The first choice is the default. */
export function choiceOption<const Value extends Json>(...choices: Value[]): OptionSpec<Value> {
  return {
    default: choices[0],
    schema: {enum: choices},
    check: (subject, given) => checkChoice(subject, given, choices)
  };
}

export function booleanOption(value: boolean): OptionSpec<boolean> {
  return {...choiceOption(value, !value), schema: {type: 'boolean'}};
}

/** A default of null lets null stand for "as it would be". */
export function colorOption<Value extends Color | null>(value: Value): OptionSpec<Color | Value> {
  const channels = {type: 'array', items: {type: 'number'}, minItems: 3, maxItems: 4};
  return {
    default: value,
    schema: {anyOf: [{type: 'string'}, channels, ...(value === null ? [{type: 'null'}] : [])]},
    check(subject, given) {
      if (given !== null || value !== null) channelsOf(given as Color, subject);
      return given;
    },
    save: (given) => (given && typeof given === 'object' ? Array.from(given) : given)
  };
}

/** Two such lists fit the bits of one filter. */
const MAX_TAGS = MAX_FILTER_TAGS / 2;

export function tagsOption(): OptionSpec<readonly string[]> {
  return {
    default: [],
    schema: {type: 'array', items: {type: 'string'}, maxItems: MAX_TAGS},
    check(subject, given) {
      const isValid = Array.isArray(given) && given.every((each) => typeof each === 'string');
      if (isValid && given.length <= MAX_TAGS) return Object.freeze([...given]);
      throw new TypeError(
        `${subject} is ${describe(given)}. Use an array of up to ${MAX_TAGS} strings.`
      );
    }
  };
}

/** Refuses what is no plain object, or has a name that is not among `known`. */
export function checkKeys(subject: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== 'object' || !value || Array.isArray(value)) {
    throw new TypeError(`${subject} is ${describe(value)}. Use an object.`);
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const cure = known.length > 0 ? `Use ${known.join(', ')}.` : 'It takes none.';
  throw new RangeError(`${subject} has ${describe(unknown)}, which is unknown. ${cure}`);
}
