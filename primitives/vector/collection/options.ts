import {check} from '../../streaming/checks';
import {isRecord} from './fields';

const COMMON_OPTIONS = ['items', 'defaults', 'show', 'pickable'];
const SWITCHES = ['show', 'pickable', 'declutter', 'depthWrite'];

/** Checks the options of any collection, given its fields and the options that only it has. */
export function checkOptions(
  name: string,
  options: object,
  fields: object,
  ownOptions: readonly string[]
): void {
  check(isRecord(options), `${name}: the argument`, options, 'options, such as {items}');
  const known = [...COMMON_OPTIONS, ...ownOptions];
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const subject = `${name}: ${key}`;
    if (!known.includes(key)) {
      const cure = key in fields ? 'Put it in `items` or `defaults`' : `Use ${known.join(', ')}`;
      throw new RangeError(`${subject} is not an option. ${cure}.`);
    }
    if (SWITCHES.includes(key)) check(typeof value === 'boolean', subject, value, 'true or false');
    if (key === 'renderOrder') {
      const isOrder = Number.isInteger(value) && Math.abs(value as number) <= 127;
      check(isOrder, subject, value, 'a whole number from -127 to 127');
    }
  }
}
