import {Vector3} from '@math.gl/core';
import type {Numbers} from '../commands/numbers';
import {describe} from '../commands/options';
import {fromDegrees, toDegrees} from '../geo/coordinates';
import {localAxes, type LocalAxes} from '../geo/east-north-up';
import {WGS84} from '../geo/wgs84';
import {attitudeOf, poseFromAttitude, type Pose} from './pose';

/** A camera's place and attitude, in degrees and metres. */
export interface CameraView {
  /** Degrees east. */
  longitude: number;
  /** Degrees north, from -90 to 90. */
  latitude: number;
  /** Metres above the ellipsoid. Default: the camera's present height. */
  height?: number;
  /** Clockwise from north. Default 0. */
  heading?: number;
  /** Above the horizontal. Default -90, straight down. */
  pitch?: number;
  /** Positive banks to the right. Default 0. */
  roll?: number;
}

/** Fills in a view's defaults, and refuses what is not a view in the name of `method`. */
export function completeView(
  method: string,
  view: CameraView,
  presentHeight: number
): Required<CameraView> {
  if (typeof view !== 'object' || view === null) {
    throw new TypeError(
      `Camera.${method}: the view is missing. Pass {longitude, latitude, height}.`
    );
  }
  const {longitude, latitude, height = presentHeight, heading = 0, pitch = -90, roll = 0} = view;
  const complete = {longitude, latitude, height, heading, pitch, roll};
  checkFinite(method, complete);
  if (Math.abs(latitude) > 90) {
    throw new RangeError(
      `Camera.${method}: latitude ${latitude} is outside -90 to 90. Check that it is not the longitude.`
    );
  }
  return complete;
}

/** Refuses any of the named values that is not a finite number. */
export function checkFinite(method: string, values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isFinite(value)) continue;
    const shown = typeof value === 'string' ? `the string "${String(value)}"` : value;
    throw new RangeError(`Camera.${method}: ${name} is ${shown}. Pass a finite number.`);
  }
}

/** A copy of a vector that has three finite components. */
export function checkedVector(subject: string, value: Numbers): Vector3 {
  if ([0, 1, 2].every((index) => Number.isFinite(value?.[index])))
    return new Vector3(value[0], value[1], value[2]);
  throw new RangeError(`Camera.${subject} is ${describe(value)}. Pass three finite numbers.`);
}

export function poseFromView(view: Required<CameraView>): Pose {
  const position = fromDegrees(view.longitude, view.latitude, view.height);
  return poseFromAttitude(position, localAxes(position), view);
}

export function viewFromPose(pose: Pose): Required<CameraView> {
  const {longitude, latitude, height} = toDegrees(pose.position);
  return {longitude, latitude, height, ...attitudeOf(pose, localAxes(pose.position))};
}

/** Whether a position is so deep inside the Earth that it must belong to a scene built about the origin. */
export function isNearOrigin(position: Vector3): boolean {
  return position.len() < WGS84.polarRadius / 2;
}

/** The axes that an upright camera goes by: the Earth's, or X, Y and Z near the origin. */
export function uprightAxes(position: Vector3): LocalAxes {
  return localAxes(isNearOrigin(position) ? [0, 0, 0] : position);
}
