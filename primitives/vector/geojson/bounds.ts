import {BoundingSphere, WGS84} from 'farplane';
import {Footprint} from '../collection/footprint';
import {wrapLongitude} from '../collection/place-tree';
import {cutPath, cutPolygon} from '../planar/antimeridian';
import {partsOf, type Shapes} from './shapes';

/** Metres. A single point has no size, and a camera that fits it would end in the ground. */
const MIN_RADIUS = 50;

/** A sphere around some shapes, or around the Earth where they are empty. */
export function sphereAroundShapes(shapes: readonly Shapes[]): BoundingSphere {
  const footprint = new Footprint();
  for (const each of shapes) {
    for (const rings of partsOf(each, 'Polygon')) {
      for (const outer of cutPolygon(rings).outers) footprint.add(outer);
    }
    for (const [line] of partsOf(each, 'LineString')) {
      const pieces = cutPath(line);
      // A line of no length has no pieces.
      for (const piece of pieces.length > 0 ? pieces : [line]) footprint.add(piece);
    }
    for (const [[longitude, latitude, height]] of partsOf(each, 'Point')) {
      footprint.add([wrapLongitude(longitude), latitude, height]);
    }
  }
  const sphere = footprint.sphere ?? new BoundingSphere([0, 0, 0], WGS84.equatorialRadius);
  sphere.radius = Math.max(sphere.radius, MIN_RADIUS);
  return sphere;
}
