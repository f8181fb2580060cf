import type {Material} from '../commands/material';
import {isNumbers} from '../commands/numbers';
import {RECORD_WORDS} from '../commands/records';
import {Texture} from '../commands/texture';
import type {VisibleItems} from './visible-items';

// Nothing tells a scene that a command was changed in place. So all that decides a shadow map's
// texels is hashed, and the map is redrawn when the hash differs.

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);
const serials = /* @__PURE__ */ new WeakMap<object, number>();
let nextSerial = 0;

/** What a material's text says of its shadow. */
interface Habits {
  /** Whether its values can move a vertex or drop a fragment. */
  readonly isShaped: boolean;
  readonly readsTime: boolean;
}

const habits = /* @__PURE__ */ new WeakMap<Material, Habits>();

/** Mixes a 32-bit word into a hash. */
export function mix(hash: number, word: number): number {
  return Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);
}

/** Whether a material's colours, uniforms and textures have a say in its shadow. */
export function isShaped(material: Material): boolean {
  return habitsOf(material).isShaped;
}

/** Hashes what an item shares with its batch: geometry, material and space. */
export function hashBatch(items: VisibleItems, item: number, time: number): number {
  const geometry = items.geometries[item];
  const material = items.materials[item];
  const {placement, instances, matrix, tint} = items.spaceOf(item);
  const {isShaped, readsTime} = habitsOf(material);
  let hash = mix(mix(material.serial + 1, geometry.serial), geometry.changes.version);
  if (placement) hash = mixValue(hash, matrix);
  if (instances) hash = mix(mix(hash, serialOf(instances)), instances.records.changes.version);
  if (!isShaped) return hash;
  hash = mixValue(mixValue(hash, material.color), material.alphaCutoff);
  hash = mixValue(mixValue(hash, material.uniforms), material.textures);
  hash = mixValue(hash, material.maps);
  return mixValue(mixValue(hash, tint), readsTime ? time : 0);
}

/** Hashes a record into its batch's hash. Its tint comes last, and counts only `withTint`. */
export function hashRecord(
  batch: number,
  words: Uint32Array,
  record: number,
  withTint: boolean
): number {
  const first = record * RECORD_WORDS;
  const end = first + RECORD_WORDS - (withTint ? 0 : 1);
  let hash = batch;
  for (let at = first; at < end; at++) hash = mix(hash, words[at]);
  // Hashes are summed, so each bit has to reach the low ones too.
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) ^ (hash >>> 13);
}

function habitsOf(material: Material): Habits {
  let known = habits.get(material);
  if (known) return known;
  const {vertex = '', fragment = ''} = material.glsl;
  const discards = material.blend !== 'opaque' || /\bdiscard\b/.test(fragment);
  known = {
    isShaped: discards || vertex !== '',
    readsTime: /\bframe\s*\.\s*time\b/.test(discards ? vertex + fragment : vertex)
  };
  habits.set(material, known);
  return known;
}

function serialOf(object: object): number {
  if (!serials.has(object)) serials.set(object, ++nextSerial);
  return serials.get(object) as number;
}

/** Takes anything that a material may hold, right or wrong. A texture may read itself, by mistake. */
function mixValue(hash: number, value: unknown, depth = 0): number {
  if (typeof value === 'string') {
    for (let i = 0; i < value.length; i++) hash = mix(hash, value.charCodeAt(i));
  } else if (typeof value === 'number' || typeof value === 'boolean') {
    float[0] = +value;
    hash = mix(mix(hash, floatWords[0]), floatWords[1]);
  } else if (isNumbers(value)) {
    for (let i = 0; i < value.length; i++) {
      float[0] = value[i];
      hash = mix(mix(hash, floatWords[0]), floatWords[1]);
    }
  } else if (value instanceof Texture) {
    hash = mix(mix(hash, serialOf(value)), value.changes.version);
    hash = mixValue(hash, value.shader?.textures, depth + 1);
  } else if (typeof value === 'object' && depth < 8) {
    for (const key in value) hash = mixValue(hash, value[key as keyof object], depth + 1);
  }
  return hash;
}
