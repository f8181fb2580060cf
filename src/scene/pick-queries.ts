import type {Framing} from '../gpu/frame-uniforms';
import type {PickJob} from '../passes/pick';
import type {Rectangle} from '../visibility/view';
import type {CanvasSize} from './canvas-size';
import {DistinctHits} from './distinct-hits';
import type {Candidates, Hit, PickList} from './pick-candidates';

/** Beyond this many device pixels, a rectangle is sampled once for each CSS pixel. */
const MAX_DEVICE_PIXELS = 1 << 20;

/** A grid of samples on the screen. */
export interface Samples {
  /** What they cover, in CSS pixels. */
  region: Rectangle;
  columns: number;
  rows: number;
  /** Puts the grid at the bottom left of a target. */
  framing: Framing;
}

/** One kind of pick: where it samples, what it has drawn, and what it makes of the pixels. */
export interface PickQuery<Result> {
  /** The answer where there is nothing to pick. */
  readonly nothing: Result;
  /** Set by `decode` where the answer so far calls for another round. */
  readonly isUnfinished?: boolean;
  /** Undefined where it is off the canvas. */
  place(size: CanvasSize): Samples | undefined;
  plan(
    samples: Samples,
    list: PickList,
    candidates: Candidates
  ): {jobs: PickJob[]; decode: (pixels: Uint32Array[]) => Result};
}

function createSamples(size: CanvasSize, ratio: number, grid: Rectangle): Samples {
  const width = Math.max(1, Math.round(size.width * ratio));
  const height = Math.max(1, Math.round(size.height * ratio));
  const scaleX = width / size.width;
  const scaleY = height / size.height;
  return {
    region: {x: grid.x, y: grid.y, width: grid.width / scaleX, height: grid.height / scaleY},
    columns: grid.width,
    rows: grid.height,
    framing: {x: -grid.x * scaleX, y: grid.y * scaleY + grid.height - height, width, height}
  };
}

/** A square of device pixels whose middle one is centred exactly on a point. */
export function samplesAround(size: CanvasSize, x: number, y: number, radius: number) {
  if (x < 0 || y < 0 || x >= size.width || y >= size.height) return undefined;
  const side = 2 * Math.round(radius * size.pixelRatio) + 1;
  return createSamples(size, size.pixelRatio, {
    x: x - (side / 2) * (size.width / size.toDevice(size.width)),
    y: y - (side / 2) * (size.height / size.toDevice(size.height)),
    width: side,
    height: side
  });
}

/**
 * The first word of the pixel nearest the middle of a square that `counts`, within its circle;
 * or -1. The square starts at pixel `first` of rows that are `stride` long.
 */
export function nearestPixel(
  square: {first: number; side: number; stride: number},
  counts: (at: number) => boolean
): number {
  const {first, side, stride} = square;
  const middle = (side - 1) / 2;
  let nearest = -1;
  let least = (middle + 0.5) ** 2;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const at = (first + row * stride + column) * 4;
      const squared = (row - middle) ** 2 + (column - middle) ** 2;
      if (squared >= least || !counts(at)) continue;
      least = squared;
      nearest = at;
    }
  }
  return nearest;
}

function wholeJob({columns, rows}: Samples): PickJob[] {
  return [{width: columns, height: rows, cells: undefined}];
}

/** What shows at a point, or nearest to it within a radius. */
export function pointQuery(x: number, y: number, radius: number): PickQuery<Hit | undefined> {
  return {
    nothing: undefined,
    place: (size) => samplesAround(size, x, y, radius),
    plan: (samples, _, candidates) => ({
      jobs: wholeJob(samples),
      decode([words]) {
        const side = samples.columns;
        const at = nearestPixel({first: 0, side, stride: side}, (pixel) => words[pixel] !== 0);
        return at < 0 ? undefined : candidates.hitAt(words, at);
      }
    })
  };
}

/** Each object that shows in a rectangle, once, nearest first. Its sides may be negative. */
export function rectangleQuery({x, y, width, height}: Rectangle): PickQuery<Hit[]> {
  return {
    nothing: [],
    place(size) {
      const left = Math.max(0, Math.min(x, x + width));
      const top = Math.max(0, Math.min(y, y + height));
      const across = Math.min(size.width, Math.max(x, x + width)) - left;
      const down = Math.min(size.height, Math.max(y, y + height)) - top;
      if (!(across > 0 && down > 0)) return undefined;
      const isHuge = across * down * size.pixelRatio ** 2 > MAX_DEVICE_PIXELS;
      const ratio = isHuge ? Math.min(1, size.pixelRatio) : size.pixelRatio;
      const [columns, rows] = [across, down].map((side) => Math.max(1, Math.round(side * ratio)));
      return createSamples(size, ratio, {x: left, y: top, width: columns, height: rows});
    },
    plan: (samples, _, candidates) => ({
      jobs: wholeJob(samples),
      decode([words]) {
        const seen = new Set<number>();
        const distinct = new DistinctHits();
        for (let at = 0; at < words.length; at += 4) {
          if (words[at] === 0 || (at > 0 && words[at] === words[at - 4])) continue;
          const object = candidates.objectOf(words[at]);
          if (!seen.has(object)) distinct.add(candidates.hitAt(words, at) as Hit, object);
          seen.add(object);
        }
        return distinct.hits.sort((a, b) => a.distance - b.distance);
      }
    })
  };
}
