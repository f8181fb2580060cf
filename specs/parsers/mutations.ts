// Ways to damage a file. A mutation is plain data, so that a failure prints how to repeat it.
import fc from 'fast-check';

const DEPTH = 20_000;
/** These stand for values that `JSON.stringify` cannot write. */
const SPELLED = {
  '<deep array>': '['.repeat(DEPTH) + ']'.repeat(DEPTH),
  '<deep object>': '{"a":'.repeat(DEPTH) + '0' + '}'.repeat(DEPTH),
  '<infinity>': '1e999'
};

const ODD_VALUES = [
  ...[undefined, null, true, false, [], [null], [[]], [1, 2], {}, {a: null}, [{}]],
  ...['', 'x', '12', 'constructor', '__proto__', 'length', 'http://[', ...Object.keys(SPELLED)],
  ...[0, 1, 2, 3, -1, 0.5, 1e-30, 40, 255, 65_536, 2 ** 24, 5e7, 2 ** 32, 1e15, -1e15, 1e300]
];
/** Counts and lengths, and the bits of NaN, infinity and the largest float. */
const ODD_WORDS = [0, 1, 0xffff, 2 ** 24, 2 ** 31, 2 ** 32 - 1, 0x7fc00000, 0x7f800000, 0x7f7fffff];

const place = fc.noBias(fc.nat(2 ** 24));
const kind = (name, fields = {}) => fc.record({kind: fc.constant(name), at: place, ...fields});

export const byteMutations = fc.oneof(
  kind('flip a bit', {bit: fc.nat(7)}),
  kind('cut off'),
  kind('splice', {from: place, length: fc.nat(24), removed: fc.nat(24)}),
  kind('set a word', {word: fc.constantFrom(...ODD_WORDS), isInHeader: fc.boolean()})
);
const jsonMutations = fc.oneof(
  {weight: 8, arbitrary: kind('set a value', {value: fc.noBias(fc.constantFrom(...ODD_VALUES))})},
  // An index that lands in another place makes a cycle or a second parent.
  {weight: 1, arbitrary: kind('copy a value', {from: place})},
  {weight: 1, arbitrary: kind('nest in itself')}
);

export const mutations = fc.array(
  fc.oneof({weight: 1, arbitrary: byteMutations}, {weight: 3, arbitrary: jsonMutations}),
  {minLength: 1, maxLength: 2}
);

/** Each member at any depth, as its owner and key. Of a list of numbers, the first few will do. */
function placesIn(value, seen = new Set()) {
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || seen.has(value))
    return [];
  seen.add(value);
  return Object.keys(value)
    .slice(0, typeof value[0] === 'number' ? 2 : undefined)
    .flatMap((key) => [[value, key], ...placesIn(value[key], seen)]);
}

/** A changed copy. Only an object that is handed over as it is can hold a true cycle. */
export function mutateJson(json, changes, allowsCycles) {
  const copy = structuredClone(json);
  for (const change of changes) {
    const places = placesIn(copy);
    if (places.length === 0) break;
    const [owner, key] = places[change.at % places.length];
    if (change.kind === 'set a value') {
      const {value} = change;
      const isSpelled = allowsCycles && typeof value === 'string' && Object.hasOwn(SPELLED, value);
      owner[key] = isSpelled ? JSON.parse(SPELLED[value]) : structuredClone(value);
      if (isSpelled) break;
    } else if (change.kind === 'copy a value') {
      const [source, name] = places[change.from % places.length];
      owner[key] = structuredClone(source[name]);
    } else if (change.kind === 'nest in itself') {
      const outer = places.find(([above, name]) => above[name] === owner)?.[0] ?? owner;
      owner[key] = allowsCycles ? outer : structuredClone(outer);
    }
  }
  return copy;
}

export function mutateBytes(bytes, changes) {
  let copy = Uint8Array.from(bytes);
  for (const change of changes) {
    if (copy.length < 4) break;
    const at = change.at % copy.length;
    if (change.kind === 'flip a bit') copy[at] ^= 1 << change.bit;
    if (change.kind === 'cut off') copy = copy.slice(0, at);
    if (change.kind === 'splice') {
      const piece = copy.subarray(change.from % copy.length).subarray(0, change.length);
      copy = Uint8Array.from([
        ...copy.subarray(0, at),
        ...piece,
        ...copy.subarray(at + change.removed)
      ]);
    }
    if (change.kind === 'set a word') {
      const words = Math.min(copy.length >> 2, change.isInHeader ? 8 : Infinity);
      new DataView(copy.buffer).setUint32(4 * (change.at % words), change.word, true);
    }
  }
  return copy;
}

/** JSON as bytes, padded to whole words, with the values that only text can hold spelled out. */
export function jsonBytes(json) {
  const text = (JSON.stringify(json) ?? '').replace(
    /"(<[a-z ]+>)"/g,
    (all, name) => SPELLED[name] ?? all
  );
  const utf8 = new TextEncoder();
  return utf8.encode(text + ' '.repeat(-utf8.encode(text).length & 3));
}
