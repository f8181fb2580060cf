import type {Trace} from '../trace/trace';

/** Areas are filled even-odd, and lie below the lines of the same `zIndex`. */
export type DrapeKind = 'areas' | 'lines';

/** One line or area on the ground. */
export interface DrapeItem {
  readonly slot: number;
  readonly traces: readonly Trace[];
  /** Around all its traces. */
  readonly region: Float64Array;
  readonly zIndex: number;
  /** How far its paint reaches from the traces: so many pixels and, if its width is in metres, so many of those. */
  readonly pixels: number;
  readonly metres: number;
  readonly isDashed: boolean;
}

// A tile's content is a list of texels, in the patch's `uv`. A line or a polygon is a header and points:
//
//   header | slot | number of points | zIndex                     | margin in metres
//   point  | u    | v                | metres along it, or CAPPED | metres since the last point,
//                                      at its end                   or MOVE, or CAPPED at its start
//
// In a cell, the last header has -1 - slot; its margin is in pixels, or else negative and in metres;
// and an area with no points covers everything.

/** The point begins another chain. */
export const MOVE = -1;
/** The line ends here. */
export const CAPPED = -2;
