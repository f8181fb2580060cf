import type {FrameState, Numbers} from 'farplane';

/** How many pixels a simplified line strays when it is made, and the range in which it is kept. */
const STRAY = {made: 0.3, most: 0.55, least: 0.08};

/** The tolerance to simplify with, for a pixel of so many metres. */
export function toleranceFor(metresPerPixel: number): number {
  return STRAY.made * metresPerPixel;
}

/** Whether a line that was simplified with a tolerance is neither too coarse nor needlessly fine. */
export function isToleranceApt(tolerance: number, metresPerPixel: number): boolean {
  return tolerance <= STRAY.most * metresPerPixel && tolerance >= STRAY.least * metresPerPixel;
}

/** The length of a box's diagonal, or a sphere's diameter. */
export function diameterOf(volume: object): number {
  const {halfAxes, radius = 0} = volume as {halfAxes?: Numbers; radius?: number};
  let squared = 0;
  for (let i = 0; halfAxes && i < 9; i++) squared += halfAxes[i] ** 2;
  return 2 * (halfAxes ? Math.sqrt(squared) : radius);
}

/** How many metres a CSS pixel covers at a distance. Unlike `screenSpaceError`, it ignores fog. */
export function metresPerPixel(frameState: FrameState, distance: number): number {
  const {near, orthographicHeight} = frameState.camera;
  const atNear = 1 / frameState.screenSpaceError(1, near);
  return orthographicHeight === undefined ? atNear * Math.max(distance / near, 1) : atNear;
}
