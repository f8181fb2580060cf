import {clamp, Vector3} from '@math.gl/core';
import {carry, Chart, EARTH, METRES_PER_DEGREE, onEarth, type Place} from '../geo/chart';
import {DEGREE} from '../geo/coordinates';
import {isNearCentre, writeRegionAround} from '../geo/region';
import {WGS84} from '../geo/wgs84';
import type {MapState} from './map-state';
import {attitudeOf, poseFromAttitude, type Attitude, type Pose} from './pose';
import {completeView, type CameraView} from './view';

/*
 * On the map the camera stays where it is on the Earth, and the chart is pinned under it. So the
 * eye, the sun and the sky need no conversion, and only a pose that is worked out against the
 * chart has to be taken back to the Earth.
 */

/** An Earth-fixed pose that knows its place, which for an eye beside the map says more. */
export interface PlacedPose extends Pose {
  readonly place?: Place;
}

/** The flat map in its own space: +X east, +Y north and +Z up. */
export const FLAT_MAP = new Chart(1);

/** The only attitude that 2D has, but for the heading. */
export const STRAIGHT_DOWN = {pitch: -90, roll: 0};

/** The Earth-fixed pose that shows what a pose shows of a chart. */
export function poseFromChart(chart: Chart, {position, direction, up}: Pose): PlacedPose {
  const place = chart.placeOf(position);
  const [from, to] = [chart.frameAt(place), EARTH.frameAt(onEarth(place))];
  return {
    place,
    position: to.origin,
    direction: carry(direction, from, to),
    up: carry(up, from, to)
  };
}

/** The inverse of `poseFromChart`. */
export function poseOnChart(chart: Chart, {direction, up}: Pose, place: Place): Pose {
  const [from, to] = [EARTH.frameAt(onEarth(place)), chart.frameAt(place)];
  return {position: to.origin, direction: carry(direction, from, to), up: carry(up, from, to)};
}

/** The pose of a view, which may lie beside the map. */
export function poseFromMapView(view: Required<CameraView>): PlacedPose {
  const place = [view.longitude, view.latitude, view.height];
  const frame = EARTH.frameAt(onEarth(place));
  return {...poseFromAttitude(frame.origin, frame, view), place};
}

/** The inverse of `poseFromMapView`. */
export function viewFromMapPose(pose: Pose, place: Place): Required<CameraView> {
  const attitude = attitudeOf(pose, EARTH.frameAt(onEarth(place)));
  return {longitude: place[0], latitude: place[1], height: place[2], ...attitude};
}

/** Whether a longitude (edge 180) or a latitude (edge 90) is on the map, or faces back to it. */
export function canStand(
  degrees: number,
  edge: 90 | 180,
  {heading, pitch}: Pick<Attitude, 'heading' | 'pitch'>
): boolean {
  const ahead = (edge === 90 ? Math.cos : Math.sin)(heading * DEGREE);
  return Math.abs(degrees) <= edge || (pitch > -90 && ahead * degrees < 0);
}

/**
 * `completeView` for the map. A tilted view may stand beyond an edge if it faces back, as that of
 * the whole map has to. Otherwise longitudes go round, and latitudes end, as on the globe.
 */
export function completeMapView(
  method: string,
  given: CameraView,
  {place, isPlan}: MapState
): Required<CameraView> {
  const {heading = 0, pitch = -90, latitude} = given ?? {};
  const angles = {heading, pitch: isPlan ? -90 : pitch};
  const isBeside =
    Number.isFinite(latitude) && Math.abs(latitude) > 90 && canStand(latitude, 90, angles);
  const view = completeView(method, isBeside ? {...given, latitude: 0} : given, place[2]);
  const {longitude} = view;
  const turns = canStand(longitude, 180, angles) ? 0 : Math.round(longitude / 360);
  return {...view, latitude, longitude: longitude - 360 * turns, ...(isPlan && STRAIGHT_DOWN)};
}

/** The lowest eye of a 2D view, whose scale goes by its height. */
const LOWEST_PLAN = 0.01;

/** A pose as 2D allows it: over the map and looking straight down, with the heading that it had. */
export function planPose(pose: PlacedPose): PlacedPose {
  const given = pose.place ?? EARTH.placeOf(pose.position);
  const place = onEarth([given[0], given[1], Math.max(given[2], LOWEST_PLAN)]);
  const {origin, up: vertical} = EARTH.frameAt(place);
  const rise = pose.direction.dot(vertical);
  const ahead = Math.abs(rise) > 1 - 1e-9 ? pose.up.clone().scale(-rise) : pose.direction;
  return {place, position: origin, direction: vertical.negate(), up: ahead.clone()};
}

/** The pose that looks at a sphere's part of the map, and the radius that it has to fit. */
export function frameOnMap(
  sphere: {center: Vector3; radius: number},
  attitude: Attitude,
  aspect: number
): {pose: Pose; radius: number} {
  const box = new Float64Array(12);
  const region = new Float64Array(6);
  box.set(sphere.center);
  writeRegionAround(box, sphere.radius, region);
  // A sphere on the antimeridian is shown at one edge. One around a pole spans the whole width.
  const spansMap = region[2] - region[0] >= 360;
  const limits = [spansMap ? 180 : Infinity, 90];
  const [west, south, east, north] = region.map(
    (value, i) => clamp(value, -limits[i % 2], limits[i % 2]) * METRES_PER_DEGREE
  );
  const [halfWidth, halfHeight] = [(east - west) / 2, (north - south) / 2];
  // The middle of a sphere around a large area lies deep underground.
  const height = Math.max(EARTH.placeOf(sphere.center)[2], Math.min(sphere.radius - 12_000, 0));
  const target = new Vector3(west + halfWidth, south + halfHeight, height);

  // The map stretches it from west to east, which a wide picture has room for.
  const [sine, cosine] = [Math.sin, Math.cos].map((f) => f(attitude.heading * DEGREE));
  const across = Math.hypot(halfWidth * cosine, halfHeight * sine) / Math.max(aspect, 1);
  const down = Math.hypot(halfWidth * sine, halfHeight * cosine) * Math.min(aspect, 1);
  // The whole map has corners, and a tilt brings two of them closer.
  const corners = spansMap ? (halfHeight / 2) * Math.cos(attitude.pitch * DEGREE) : 0;
  return {
    pose: poseFromAttitude(target, FLAT_MAP.frameAt([0, 0, 0]), attitude),
    radius: Math.max(across + corners, down, Math.min(sphere.radius, WGS84.polarRadius))
  };
}

/** The pose of an eye that faces a target as a chart draws it, which the map's stretch shifts. */
export function aimOnMap(pose: Pose, target: Vector3, {morph, isPlan}: MapState): PlacedPose {
  if (isNearCentre(target)) return pose;
  const chart = new Chart(morph);
  const {position, up} = poseOnChart(chart, pose, EARTH.placeOf(pose.position));
  const aim = chart.fromEarth(target);
  const direction = aim.clone().subtract(position).normalize();
  if (isPlan) position.set(aim.x, aim.y, Math.max(position.z, position.distance(aim)));
  return poseFromChart(chart, {position, direction, up});
}
