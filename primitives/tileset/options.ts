import type {Credit, Numbers} from 'farplane';
import {check} from '../streaming/checks';
import type {RequestQueue, RequestQueueOptions} from '../streaming/request-queue';
import type {TilesetStyle} from './feature';
import type {TilesetFetch} from './loading/tileset-source';

export interface TilesetOptions {
  /** Moves the whole tileset, in world space. It is kept, not copied. Default: the identity. */
  modelMatrix?: Numbers;
  /** Default true. A hidden tileset loads nothing. */
  show?: boolean;
  /** The CSS pixels of error above which a tile is refined. Default 16. */
  maxScreenSpaceError?: number;
  /** The bytes above which tiles out of view are freed. Default 512 MiB. */
  memoryBudget?: number;
  /** The bytes that the tiles in view may take before the view is drawn coarser. Default 1 GiB. */
  memoryLimit?: number;
  /** Colours and hides features. Default none. */
  style?: TilesetStyle;
  /** The size of points in CSS pixels; with attenuation, the least. Default 2. */
  pointSize?: number;
  /** Points grow to this share of the gaps between them; true is 1. Default 0: they do not. */
  pointAttenuation?: number | boolean;
  /** The most CSS pixels that attenuation makes a point. Default 12. */
  maxPointSize?: number;
  /** The label or the index of the set of feature ids to use where a mesh has several. Default 0. */
  featureIds?: string | number;
  /** Default true. */
  pickable?: boolean;
  /** Default true. Points cast none. */
  castShadow?: boolean;
  /** Default true. */
  receiveShadow?: boolean;
  /** Shown while any tile is drawn, beside what the data names. Default none. */
  credit?: Credit | string;
  /** Sent with each request to the origin of the tileset.json, and to no other. Default none. */
  headers?: Record<string, string>;
  /** A queue to share, or the options of a new one. Default: a new one. */
  requests?: RequestQueue | RequestQueueOptions;
  /** Sends the requests, for files that come from an archive or are made up. Default: the page's. */
  fetch?: TilesetFetch;
  /** Cancels `Tileset.load`. Default none. */
  signal?: AbortSignal;
}

type Rule = readonly [isValid: (value: never) => boolean, cure: string];

const isOfType =
  (...types: string[]) =>
  (value: unknown): boolean =>
    types.includes(typeof value);
const isWithin =
  (min: number, max: number) =>
  (value: unknown): boolean =>
    typeof value === 'number' && value >= min && value <= max;
const isMatrix = (value: Numbers): boolean =>
  value?.length === 16 && Array.prototype.every.call(value, Number.isFinite);

function createRules(): Record<keyof TilesetOptions, Rule> {
  const flag: Rule = [isOfType('boolean'), 'true or false'];
  const amount: Rule = [isWithin(0, Infinity), 'a number of 0 or more'];
  const pixels: Rule = [isWithin(1, 64), 'a number from 1 to 64'];
  const callback: Rule = [isOfType('function'), 'a function'];
  return {
    modelMatrix: [isMatrix, '16 finite numbers'],
    show: flag,
    maxScreenSpaceError: amount,
    memoryBudget: amount,
    memoryLimit: amount,
    style: callback,
    pointSize: pixels,
    pointAttenuation: [
      (value) => flag[0](value) || amount[0](value),
      `true, false or ${amount[1]}`
    ],
    maxPointSize: pixels,
    featureIds: [isOfType('string', 'number'), 'a label or an index'],
    pickable: flag,
    castShadow: flag,
    receiveShadow: flag,
    credit: [isOfType('string', 'object'), 'a text, or {text, url}'],
    headers: [isOfType('object'), 'an object of names and values'],
    requests: [isOfType('object'), 'a RequestQueue or its options'],
    fetch: callback,
    signal: [isOfType('object'), 'an AbortSignal']
  };
}

const RULES: Record<string, Rule> = /* @__PURE__ */ createRules();

/** Checks the options. One that is undefined is left out. */
export function checkOptions(options: TilesetOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined) checkOption(key, value);
  }
}

/** Checks one option, or the field of that name. */
export function checkOption(key: string, value: unknown, prefix = 'Tileset: '): void {
  if (!Object.hasOwn(RULES, key)) {
    check(false, `${prefix}an option`, key, `one of ${Object.keys(RULES).join(', ')}`);
  }
  const [isValid, cure] = RULES[key];
  check(isValid(value as never), `${prefix}\`${key}\``, value, cure);
}
