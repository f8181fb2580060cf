import {Material} from '../commands/material';
import {isNumbers} from '../commands/numbers';
import {describe} from '../commands/options';
import {Resource} from '../commands/resource';
import type {Json, OptionSpec} from './options';

/** Options and uniforms as JSON. Throws on a texture. */
export function plainJsonOf(values: object, subject: string): Json {
  const text = JSON.stringify(values, (_, value: unknown) => {
    if (value instanceof Resource) {
      throw new TypeError(
        `${subject} has a texture or an environment, which a file cannot hold. Make the stage through registerStage.`
      );
    }
    return ArrayBuffer.isView(value) && isNumbers(value) ? Array.from(value) : value;
  });
  return JSON.parse(text) as Json;
}

/** A material, or null. A file holds its options. */
export function materialOption(): OptionSpec<Material | null> {
  return {
    default: null,
    schema: {type: ['object', 'null']},
    check(subject, value) {
      if (value === null || value instanceof Material) return value;
      if (typeof value === 'object' && !Array.isArray(value)) {
        return new Material(value);
      }
      throw new TypeError(`${subject} is ${describe(value)}. Use a Material, or null.`);
    },
    save: (value, subject) => value && plainJsonOf(value.presentOptions, subject)
  };
}
