import {Scene} from 'farplane';
import {Model} from 'farplane/primitives';
import {afterAll, afterEach, beforeAll, beforeEach, expect} from 'vitest';
import {AS_IN_FILE, flat, glb} from './gltf';
import {lookFrom, pixelAt} from './scene';

export let scene;

/** Makes one scene serve all cases of a file. From 4 m, (x, y, 0) is at pixel (32 + 8x, 32 - 8y). */
export function shareScene() {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = 'width: 64px; height: 64px';
  const errors = [];
  let daylight;
  beforeAll(() => {
    scene = new Scene(document.body.appendChild(canvas), {pixelRatio: 1, antialias: 'none'});
    daylight = [scene.sun.illuminance, scene.ambient.illuminance];
    scene.on('error', ({error}) => errors.push(error.message));
    scene.camera.fovy = 90;
  });
  beforeEach(() => {
    scene.primitives.clear();
    scene.mode = '3d';
    scene.sun.direction = undefined;
    [scene.sun.illuminance, scene.ambient.illuminance] = daylight;
    lookFrom(scene, [0, 0, 4]);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => {
    scene.destroy();
    canvas.remove();
  });
}

export async function add(describe, options = {}) {
  return scene.primitives.add(
    await Model.load(glb(describe), {modelMatrix: AS_IN_FILE, ...options})
  );
}

export async function picture() {
  await scene.settled();
  return scene.readPixels();
}

export const at = (image, x, y) => pixelAt(image, 32 + 8 * x, 32 - 8 * y);
const plain = (color) => ({primitive: {material: 0}, materials: [flat(color)]});
export const white =
  (fields = {}) =>
  () => ({...plain([1, 1, 1, 1]), ...fields});
