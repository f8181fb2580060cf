import {boxGeometry, DrawCommand, eastNorthUp, fromDegrees, Geometry, Matrix4} from 'farplane';
import {createScene, unlit} from './scene';

export const METRES_PER_DEGREE = (6378137 * Math.PI) / 180;
export const WORLD = {longitude: 0, latitude: 0, height: 10_018_754};
export const cube = boxGeometry();
export const plain = unlit();

/** 128 x 64 with a 90 degree view. From `WORLD` the map fills it exactly. */
export function createMap(view = WORLD, options = {}) {
  const scene = createScene({width: 128, height: 64, ...options});
  scene.camera.setView(view);
  return scene;
}

/** Leaves the scene in a mode, or on the way there. */
export async function enter(scene, stage) {
  const [mode, share = 1] = stage.split(' at ');
  await scene.ready;
  scene.morphTo(mode, {duration: 1000});
  scene.render(0);
  scene.render(1000 * share);
}

export const standing = (longitude, latitude, size) =>
  eastNorthUp(fromDegrees(longitude, latitude)).scale([size, size, size / 100]);

export const slab = (longitude, latitude, size, options = {}) =>
  new DrawCommand({
    ...{geometry: cube, material: plain, color: 'red', id: 'slab'},
    modelMatrix: standing(longitude, latitude, size),
    ...options
  });

/** A grid on the ellipsoid that spans the map. */
export function patch([west, south, east, north], options = {}) {
  const origin = [(west + east) / 2, (south + north) / 2];
  const centre = fromDegrees(...origin);
  const [positions, normals, places, indices] = [[], [], [], []];
  for (let i = 0; i < 33 * 33; i++) {
    const [column, row] = [i % 33, Math.floor(i / 33)];
    const place = [west + ((east - west) * column) / 32, south + ((north - south) * row) / 32];
    positions.push(...fromDegrees(...place).subtract(centre));
    normals.push(...fromDegrees(...place, 1).subtract(fromDegrees(...place)));
    places.push(place[0] - origin[0], place[1] - origin[1], 0);
    if (column < 32 && row < 32) indices.push(i, i + 1, i + 34, i, i + 34, i + 33);
  }
  return new DrawCommand({
    geometry: new Geometry({positions, normals, indices, map: {origin, positions: places}}),
    modelMatrix: new Matrix4().translate(centre),
    ...{material: plain, color: 'red', id: 'patch', ...options}
  });
}
