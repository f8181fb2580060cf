import {widenRegion} from '../collection/extent';
import {regionOf, type Trace} from '../trace/trace';

/** The shape of an item. A change of shape makes a new one. */
export interface Line {
  readonly slot: number;
  readonly traces: readonly Trace[];
  readonly isDashed: boolean;
  isRemoved: boolean;
}

/** A stretch of a trace. `from` and `to` count vertices, and have a fraction within an edge. */
export interface Run {
  readonly line: Line;
  readonly trace: Trace;
  readonly from: number;
  readonly to: number;
  readonly region: Float64Array;
}

/** One of `width` numbers that a trace has for each vertex, at or between vertices. */
export function valueAt(values: ArrayLike<number>, width: number, at: number, axis = 0): number {
  const vertex = Math.floor(at);
  const value = values[width * vertex + axis];
  return at === vertex
    ? value
    : value + (at - vertex) * (values[width * (vertex + 1) + axis] - value);
}

function runOf({line, trace}: Run, from: number, to: number): Run {
  const {points} = trace;
  const region = regionOf(points, Math.ceil(from), Math.floor(to));
  for (const at of [from, to]) {
    widenRegion(
      region,
      valueAt(points, 3, at),
      valueAt(points, 3, at, 1),
      valueAt(points, 3, at, 2)
    );
  }
  return {line, trace, from, to, region};
}

/** A run is always cut within an edge, where the two parts can meet with no join. */
function middleOf({trace: {points}, from, to}: Run): number {
  if (to - from > 3) return Math.floor((from + to) / 2) + 0.5;
  let [middle, longest] = [0, -1];
  for (let edge = Math.floor(from); edge < to; edge++) {
    const [start, end] = [Math.max(edge, from), Math.min(edge + 1, to)];
    const east = Math.abs(points[3 * edge + 3] - points[3 * edge]);
    const length =
      (end - start) * Math.max(east, Math.abs(points[3 * edge + 4] - points[3 * edge + 1]));
    if (length > longest) [middle, longest] = [(start + end) / 2, length];
  }
  return middle;
}

/** Cuts a run into pieces that span no more than `side` degrees. */
export function cutRun(run: Run, side: number, visit: (piece: Run) => void): void {
  const {region} = run;
  if (region[2] - region[0] <= side && region[3] - region[1] <= side) return visit(run);
  const middle = middleOf(run);
  cutRun(runOf(run, run.from, middle), side, visit);
  cutRun(runOf(run, middle, run.to), side, visit);
}
