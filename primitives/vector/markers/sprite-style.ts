import type {Numbers} from 'farplane';
import fragment from '../../../shaders/vector/sprite.fragment.glsl';
import vertex from '../../../shaders/vector/sprite.vertex.glsl';
import {choiceColumn, vectorColumn} from '../collection/columns';
import type {Sprite} from './atlas';
import {markerColumns, type Marker, type MarkerKind} from './marker-collection';

const ANCHORS: readonly MarkerAnchor[] = [
  'center',
  'top',
  'bottom',
  'left',
  'right',
  'top-left',
  'top-right',
  'bottom-left',
  'bottom-right'
];
/** For each of those, how far across and down it is. */
const ANCHOR_SHARES = [0.5, 0.5, 0.5, 0, 0.5, 1, 0, 0.5, 1, 0.5, 0, 0, 1, 0, 0, 1, 1, 1];

/** A part of a billboard or a label. */
export type MarkerAnchor =
  | 'center'
  | 'top'
  | 'bottom'
  | 'left'
  | 'right'
  | 'top-left'
  | 'top-right'
  | 'bottom-left'
  | 'bottom-right';

/** What billboards and labels have in common. */
export interface AnchoredMarker extends Marker {
  /** The part of it that lies at its position: `'bottom'` for a pin. Default `'center'`. */
  anchor?: MarkerAnchor;
  /** CSS pixels to the right and down. Default `[0, 0]`. */
  offset?: Numbers;
}

/** The columns of `AnchoredMarker`. */
export function spriteColumns() {
  return {...markerColumns(), anchor: choiceColumn(ANCHORS), offset: vectorColumn([0, 0])};
}

export function spriteKind(name: string, renderOrder: number): MarkerKind {
  return {name, vertex, fragment, texelsPerItem: 4, chunkSize: 32_768, renderOrder};
}

/** How far across (0) or down (1) a marker its anchor is, from 0 to 1. */
export function anchorShare(anchors: Uint8Array, index: number, axis: 0 | 1): number {
  return ANCHOR_SHARES[2 * anchors[index] + axis];
}

/** How a sprite is shown. */
export interface SpritePose {
  /** CSS pixels from the marker's place to what it turns about. */
  readonly offset: Numbers;
  /** Radians, clockwise. */
  readonly rotation: number;
  /** Left, top, width and height of the whole sprite, in CSS pixels from what it turns about. */
  readonly box: readonly number[];
}

/** Writes the rest of a style that starts at `at`, and returns how far the sprite reaches. */
export function writeSprite(data: Float32Array, at: number, sprite: Sprite, pose: SpritePose) {
  const {offset, rotation, box} = pose;
  const {x, y, width, height} = sprite;
  data.set([offset[0], offset[1], rotation, 0, ...box, x, y, width, height], at + 4);
  const across = Math.max(-box[0], box[0] + box[2]);
  const down = Math.max(-box[1], box[1] + box[3]);
  return Math.hypot(offset[0], offset[1]) + Math.hypot(across, down);
}
