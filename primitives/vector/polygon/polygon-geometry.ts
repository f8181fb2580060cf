import {Geometry, fromDegrees} from 'farplane';
import {DEGREE} from '../collection/extent';
import {writeOffset} from '../collection/places';
import type {PolygonMesh} from '../planar/polygon-mesh';

/** A polygon's triangles, and whose they are. */
export interface ItemMesh extends PolygonMesh {
  item: number;
}

/** Writes the way up from the place at `at`, to the same index. */
function writeUp(places: readonly number[], at: number, ups: Float32Array): void {
  const fromAxis = Math.cos(places[at + 1] * DEGREE);
  ups[at] = fromAxis * Math.cos(places[at] * DEGREE);
  ups[at + 1] = fromAxis * Math.sin(places[at] * DEGREE);
  ups[at + 2] = Math.sin(places[at + 1] * DEGREE);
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
    const [offsets, ups] = [positions.subarray(3 * floor), normals.subarray(3 * floor)];
    for (let at = 0; at < places.length; at += 3) {
      writeOffset(places, at, origin, offsets);
      writeUp(places, at, ups);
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
