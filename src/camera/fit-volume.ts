import type {BoundingVolume} from '../commands/draw-command';
import {DEGREE} from '../geo/coordinates';
import type {Camera} from './camera';
import {enclosingSphere} from './enclosing-sphere';
import {FLAT_MAP, frameOnMap, poseFromChart, STRAIGHT_DOWN, type PlacedPose} from './map-pose';
import {poseFromAttitude} from './pose';
import {checkFinite, uprightAxes} from './view';

/** From which side `Camera.viewBounds` looks, in degrees. */
export interface ViewBoundsOptions {
  /** Clockwise from north. Default 0. */
  heading?: number;
  /** Default -35, and steeper for a volume so large that the Earth's curve would hide part of it. */
  pitch?: number;
}

const MARGIN = 1.05;

/** @internal The pose, and an orthographic view's height, at which a volume fills the narrower side. */
export function fitVolume(
  {map, viewport, fovy, near}: Camera,
  volume: BoundingVolume,
  options: ViewBoundsOptions
): {pose: PlacedPose; viewHeight: number} {
  const sphere = enclosingSphere(volume);
  const {heading = 0, pitch = -Math.min(35 + sphere.radius / 20_000, 90)} = options;
  checkFinite('viewBounds', {heading, pitch});
  const attitude = {heading, pitch, roll: 0, ...(map.isPlan && STRAIGHT_DOWN)};
  const aspect = viewport.width / viewport.height;
  const onMap = map.morph > 0 ? frameOnMap(sphere, attitude, aspect) : undefined;
  // A single point has no size to fit, so it gets a neighbourhood.
  const radius = ((onMap ?? sphere).radius || 100) * MARGIN;
  const narrowing = Math.min(1, aspect);
  const halfAngle = Math.atan(Math.tan((fovy * DEGREE) / 2) * narrowing);
  const distance = Math.max(radius / Math.sin(halfAngle), radius + near);

  const pose = onMap?.pose ?? poseFromAttitude(sphere.center, uprightAxes(sphere.center), attitude);
  pose.position.addScaledVector(pose.direction, -distance);
  if (map.isPlan) pose.position.z = radius / Math.tan(halfAngle);
  return {
    pose: onMap ? poseFromChart(FLAT_MAP, pose) : pose,
    viewHeight: (2 * radius) / narrowing
  };
}
