import {Geometry, WGS84, toDegrees, type GeometryOptions, type Matrix4} from 'farplane';

/**
 * A geometry that bends onto the flat map. Moved whole, neighbouring tiles would part wherever the
 * map stretches. There is none for what lies at the Earth's centre, and so has no place on a map.
 */
export function createMapGeometry(
  options: GeometryOptions,
  worldFromModel: Matrix4
): Geometry | undefined {
  const {positions} = options;
  const point = [0, 0, 0];
  const worldAt = (at: number): number[] => {
    for (let i = 0; i < 3; i++) point[i] = positions[at + i];
    worldFromModel.transformAsPoint(point, point);
    return point;
  };
  if (positions.length === 0 || Math.hypot(...worldAt(0)) < WGS84.polarRadius / 2) return undefined;

  const origin = toDegrees(worldAt(0));
  const offsets = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const {longitude, latitude, height} = toDegrees(worldAt(at));
    // What reaches over the antimeridian stays in one piece.
    const east = longitude - origin.longitude;
    offsets[at] = east - 360 * Math.round(east / 360);
    offsets[at + 1] = latitude - origin.latitude;
    offsets[at + 2] = height - origin.height;
  }
  const map = {origin: [origin.longitude, origin.latitude, origin.height], positions: offsets};
  return new Geometry({...options, map});
}
