import {Scene, fromDegrees} from 'farplane';
import {Globe} from 'farplane/primitives';
import {afterAll, afterEach, beforeAll, expect, onTestFinished, vi} from 'vitest';
import {pixelAt} from './scene';

/**
 * One scene with a blue globe on black for all the tests of a file, as a new one would compile every
 * shader again. What a test adds is removed after it, and it fails on an error that it did not take.
 */
export function shareGroundScene(side = 96) {
  const added = [];
  const stage = {
    scene: undefined,
    globe: undefined,
    errors: [],
    add(primitive) {
      added.push(primitive);
      return stage.scene.primitives.add(primitive);
    },
    clear() {
      for (const primitive of added.splice(0)) stage.scene.primitives.remove(primitive);
    },
    /** Moves the camera, by default to look straight down, and gives the finished picture. */
    async look(longitude, latitude, height, rest = {}) {
      stage.scene.camera.setView({longitude, latitude, height, ...rest});
      return stage.picture();
    },
    async picture() {
      await stage.scene.settled();
      return stage.scene.readPixels();
    },
    colorAt: (image, ...place) => pixelAt(image, ...stage.scene.project(fromDegrees(...place))),
    pickAt: (...place) => stage.scene.pickSync(...stage.scene.project(fromDegrees(...place)))
  };
  beforeAll(() => {
    const canvas = document.body.appendChild(document.createElement('canvas'));
    canvas.style.cssText = `display: block; width: ${side}px; height: ${side}px`;
    stage.scene = new Scene(canvas, {pixelRatio: 1, antialias: 'none', background: 'black'});
    stage.scene.camera.fovy = 60;
    stage.scene.on('error', ({error}) => stage.errors.push(error.message));
    stage.globe = stage.scene.primitives.add(new Globe({imagery: [], baseColor: 'blue'}));
  });
  afterEach(() => {
    stage.clear();
    stage.scene.mode = '3d';
    stage.globe.show = true;
    if (stage.globe.terrain) stage.globe.terrain = undefined;
    expect(stage.errors.splice(0)).toEqual([]);
  });
  afterAll(() => {
    stage.scene.destroy();
    stage.scene.canvas.remove();
  });
  return stage;
}

/** Counts what goes to the GPU from now on. */
export function watchUploads() {
  const gl = WebGL2RenderingContext.prototype;
  const [buffers, textures] = [vi.spyOn(gl, 'bufferData'), vi.spyOn(gl, 'texStorage2D')];
  onTestFinished(() => vi.restoreAllMocks());
  const isLarge = ([, data]) => (data?.byteLength ?? data) > 4096;
  return () => buffers.mock.calls.filter(isLarge).length + textures.mock.calls.length;
}
