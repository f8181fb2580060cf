import {Geometry, WGS84, fromDegrees, type Vector3} from 'farplane';
import type {PolygonMesh} from '../planar/polygon-mesh';

const DEGREE = Math.PI / 180;

/** A polygon's triangles, and whose they are. */
export interface ItemMesh extends PolygonMesh {
  item: number;
}

/** Writes each vertex's offset from `origin`, and the way up from it. */
function placeOnEarth(
  places: readonly number[],
  origin: Vector3,
  positions: Float32Array,
  ups: Float32Array
): void {
  const flattening = (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;
  for (let at = 0; at < places.length; at += 3) {
    const fromAxis = Math.cos(places[at + 1] * DEGREE);
    const x = fromAxis * Math.cos(places[at] * DEGREE);
    const y = fromAxis * Math.sin(places[at] * DEGREE);
    const z = Math.sin(places[at + 1] * DEGREE);
    const radius = WGS84.equatorialRadius / Math.sqrt(1 - (1 - flattening) * z * z);
    const height = places[at + 2];
    positions[at] = (radius + height) * x - origin[0];
    positions[at + 1] = (radius + height) * y - origin[1];
    positions[at + 2] = (radius * flattening + height) * z - origin[2];
    ups[at] = x;
    ups[at + 1] = y;
    ups[at + 2] = z;
  }
}

/**
 * One geometry for some polygons, with the world's axes and its origin at `[longitude, latitude]`.
 * Extruded ones have each vertex twice, for the floor and for the roof, which the shader lifts.
 */
export function createPolygonGeometry(
  meshes: readonly ItemMesh[],
  [longitude, latitude]: readonly number[],
  isExtruded: boolean
): Geometry {
  const layers = isExtruded ? 2 : 1;
  let [layerSize, indexCount] = [0, 0];
  for (const {places, indices, edges} of meshes) {
    layerSize += places.length / 3;
    indexCount += layers * indices.length + (isExtruded ? 3 * edges.length : 0);
  }
  const [positions, normals, onMap] = [0, 1, 2].map(() => new Float32Array(3 * layers * layerSize));
  const corner = new Float32Array(layers * layerSize);
  const indices = new (corner.length > 0xffff ? Uint32Array : Uint16Array)(indexCount);
  const origin = fromDegrees(longitude, latitude);

  let written = 0;
  let floor = 0;
  const triangle = (a: number, b: number, c: number): void => {
    indices[written++] = floor + a;
    indices[written++] = floor + b;
    indices[written++] = floor + c;
  };
  for (const {item, places, indices: fill, edges} of meshes) {
    const count = places.length / 3;
    placeOnEarth(places, origin, positions.subarray(3 * floor), normals.subarray(3 * floor));
    for (let at = 0; at < places.length; at += 3) {
      onMap[3 * floor + at] = places[at] - longitude;
      onMap[3 * floor + at + 1] = places[at + 1] - latitude;
      onMap[3 * floor + at + 2] = places[at + 2];
    }
    corner.fill(2 * item, floor, floor + count);
    const roof = isExtruded ? layerSize : 0;
    for (let i = 0; i < fill.length; i += 3) {
      triangle(roof + fill[i], roof + fill[i + 1], roof + fill[i + 2]);
      if (isExtruded) triangle(fill[i], fill[i + 2], fill[i + 1]);
    }
    for (let i = 0; isExtruded && i < edges.length; i += 2) {
      triangle(edges[i], edges[i + 1], roof + edges[i + 1]);
      triangle(edges[i], roof + edges[i + 1], roof + edges[i]);
    }
    if (isExtruded) corner.fill(2 * item + 1, roof + floor, roof + floor + count);
    floor += count;
  }
  if (isExtruded) for (const data of [positions, normals, onMap]) data.copyWithin(3 * layerSize, 0);
  return new Geometry({
    positions,
    normals,
    indices,
    attributes: {corner: {data: corner, size: 1}},
    map: {origin: [longitude, latitude, 0], positions: onMap},
    label: 'polygons'
  });
}
