import {DrawCommand, Material, Matrix4, Scene, planeGeometry} from 'farplane';
import {expect, onTestFinished} from 'vitest';
import {probeCode} from '../../src/passes/probes/probes';
import {shadowCode} from '../../src/passes/shadows';

// A page fetches these once, so a spec that counts frames would otherwise depend on those before it.
await Promise.all([probeCode.load(), shadowCode.load()]);

export const BLACK = [0, 0, 0, 255];
export const WHITE = [255, 255, 255, 255];
export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];

const reported = new WeakMap();
const square = planeGeometry();
const plain = unlit();

/** A canvas on the page, for the length of the test. */
export function createCanvas(width = 64, height = 64) {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
  document.body.append(canvas);
  onTestFinished(() => canvas.remove());
  return canvas;
}

/**
 * A 64 x 64 scene without antialiasing, destroyed when the test ends. The camera looks from the
 * origin down -Z with +Y up and a 90 degree view, so (x, y, -d) is at pixel (32 + 32x/d, 32 - 32y/d).
 * The test fails on a GL error, and on a scene error that `takeErrors` did not take.
 */
export function createScene({width = 64, height = 64, canvas = undefined, ...options} = {}) {
  const scene = new Scene(canvas ?? createCanvas(width, height), {
    pixelRatio: 1,
    antialias: 'none',
    ...options
  });
  scene.camera.fovy = 90;
  lookFrom(scene, [0, 0, 0]);
  reported.set(scene, []);
  scene.on('error', (event) => reported.get(scene).push(event));
  onTestFinished(() => {
    const gl = scene.canvas.getContext('webgl2');
    const glError = gl.isContextLost() ? 0 : gl.getError();
    scene.destroy();
    expect(takeErrors(scene).map(({error}) => error.message)).toEqual([]);
    expect(glError, 'the GL error').toBe(0);
  });
  return scene;
}

/** Moves the camera, which goes on looking down -Z. */
export function lookFrom({camera}, [x, y, z]) {
  camera.lookAt({eye: [x, y, z], target: [x, y, z - 1], up: [0, 1, 0]});
}

/** The `error` events since the last call. */
export function takeErrors(scene) {
  return reported.get(scene).splice(0);
}

/** Adds a primitive that returns its `commands`, which the test may change. */
export function show(scene, ...commands) {
  return scene.primitives.add({
    commands: commands.flat(),
    update() {
      return this.commands;
    }
  });
}

/** A material that comes out in exactly its colour. */
export function unlit(options = {}) {
  return new Material({lit: false, ...options});
}

/** An unlit square that faces +Z, `size` wide, centred `at` a place. */
export function plate({at = [0, 0, -10], size = 10, ...options} = {}) {
  return new DrawCommand({
    geometry: square,
    material: plain,
    modelMatrix: new Matrix4().translate(at).scale(size),
    ...options
  });
}

/** `[r, g, b, a]` of an `ImageData`, by default in its middle. */
export function pixelAt({data, width, height}, x = width / 2, y = height / 2) {
  const at = (Math.floor(y) * width + Math.floor(x)) * 4;
  return [...data.subarray(at, at + 4)];
}

/** Draws a frame and reads one device pixel, by default the middle one. */
export async function readPixel(scene, x = undefined, y = undefined) {
  return pixelAt(await scene.readPixels(), x, y);
}

/** How many pixels have a colour, or pass a test of `([r, g, b, a], x, y)`. */
export function countPixels(image, wanted) {
  const test = Array.isArray(wanted) ? (pixel) => pixel.every((v, i) => v === wanted[i]) : wanted;
  let count = 0;
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) if (test(pixelAt(image, x, y), x, y)) count++;
  }
  return count;
}

/** How many pixels of two pictures differ by more than `tolerance` in some channel. */
export function countDifferences(a, b, tolerance = 0) {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  return countPixels(a, (pixel, x, y) =>
    pixelAt(b, x, y).some((value, i) => Math.abs(value - pixel[i]) > tolerance)
  );
}

/** Asserts the first channels of a pixel, each to within `tolerance` levels. */
export function expectColor(pixel, expected, tolerance = 1) {
  const near = expected.map((value, i) =>
    Math.abs(value - pixel[i]) <= tolerance ? value : pixel[i]
  );
  expect(near).toEqual(expected);
}

/** The byte that IEC 61966-2-1 gives a linear value. */
export function srgbByte(linear) {
  return 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
}

/** A repeatable source of numbers from `low` (0) up to `high` (1). */
export function seededRandom(seed) {
  let state = seed;
  return (low = 0, high = 1) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + (((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * (high - low);
  };
}
