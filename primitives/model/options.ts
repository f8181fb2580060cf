import type {Color} from 'farplane';
import {check, describe} from '../streaming/checks';
import type {TransformRequest} from '../streaming/request-queue';
import type {PlacementOptions} from './placement';

/** A URL, a file, bytes, or a glTF file together with the files that it names. */
export type ModelSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | ArrayLike<File>;

export interface ModelOptions extends PlacementOptions {
  /** A tint, which does not break a batch. An alpha below 1 fades the model. Default none. */
  color?: Color;
  /** Default true. */
  show?: boolean;
  /** Default true. */
  pickable?: boolean;
  /** Default true. */
  castShadow?: boolean;
  /** Default true. */
  receiveShadow?: boolean;
  /** Whether the file's lights shine into the scene. Default true. */
  lights?: boolean;
  /** The scene of the file to show, by index or name. Default: the file's choice. */
  scene?: number | string;
  /** Any value of yours. Default none. */
  id?: unknown;
}

export interface ModelFetchOptions {
  /** Cancels the load. Default none. */
  signal?: AbortSignal;
  /** The largest file. A model may decode to 8 times as much. Default 256 MiB. */
  maxBytes?: number;
  /** Adds headers or signs URLs, for the model and the files that it names. Default none. */
  transformRequest?: TransformRequest;
  /** What its relative URIs resolve against. Default: its own URL, or else the page's. */
  baseUrl?: string | URL;
}

export interface ModelLoadOptions extends ModelOptions, ModelFetchOptions {}

export const OPTION_NAMES = [
  'longitude',
  'latitude',
  'height',
  'heading',
  'pitch',
  'roll',
  'scale',
  'modelMatrix',
  'clampToGround',
  'minScreenSize',
  'maxEnlargement',
  'color',
  'show',
  'pickable',
  'castShadow',
  'receiveShadow',
  'lights',
  'scene',
  'id'
] as const satisfies (keyof ModelOptions)[];

export function checkOptions(options: ModelOptions): void {
  check(typeof options === 'object' && options, 'Model: the argument', options, 'an object');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || (OPTION_NAMES as readonly string[]).includes(name)) continue;
    throw new RangeError(`Model: there is no option \`${name}\`. Use ${OPTION_NAMES.join(', ')}.`);
  }
}

/** Finds a node, a scene or an animation by its name or its index. */
export function indexOf(
  list: readonly {name: string}[],
  which: string | number,
  kind: string
): number {
  const index = typeof which === 'string' ? list.findIndex(({name}) => name === which) : which;
  if (Number.isInteger(index) && index >= 0 && index < list.length) return index;
  const names = list.flatMap(({name}) => (name ? [describe(name)] : [])).slice(0, 12);
  const choices = [...names, `an index below ${list.length}`].join(', ');
  const cure = list.length > 0 ? `Use ${choices}` : 'The file has none';
  throw new RangeError(`Model: there is no ${kind} ${describe(which)}. ${cure}.`);
}
