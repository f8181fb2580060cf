import type {FrameState, GroundPatch} from 'farplane';
import {METRES_PER_DEGREE} from '../collection/extent';

/** How many pixels a simplified line strays when it is made, and the range in which it is kept. */
const STRAY = {made: 0.35, most: 0.6, least: 0.1};

/** The tolerance to simplify with, for a pixel of so many metres. */
export function toleranceFor(metresPerPixel: number): number {
  return STRAY.made * metresPerPixel;
}

/** Whether a line that was simplified with a tolerance is neither too coarse nor needlessly fine. */
export function isToleranceApt(tolerance: number, metresPerPixel: number): boolean {
  return tolerance <= STRAY.most * metresPerPixel && tolerance >= STRAY.least * metresPerPixel;
}

const middle = {center: [0, 0, 0], radius: 0};

/** Metres from the camera that no point of a box is beyond. */
export function farthestOf(box: GroundPatch['boundingVolume'], frameState: FrameState): number {
  const {center, halfAxes, region} = box;
  if (frameState.morph > 0) {
    const degrees = Math.hypot(region[2] - region[0], region[3] - region[1]);
    return frameState.distanceTo(box) + degrees * METRES_PER_DEGREE + region[5] - region[4];
  }
  let squared = 0;
  for (let i = 0; i < 9; i++) squared += halfAxes[i] ** 2;
  for (let i = 0; i < 3; i++) middle.center[i] = center[i];
  return frameState.distanceTo(middle) + Math.sqrt(squared);
}

/** How many metres a CSS pixel covers at a distance. Unlike `screenSpaceError`, it ignores fog. */
export function metresPerPixel(frameState: FrameState, distance: number): number {
  const {near, orthographicHeight} = frameState.camera;
  const atNear = 1 / frameState.screenSpaceError(1, near);
  return orthographicHeight === undefined ? atNear * Math.max(distance / near, 1) : atNear;
}
