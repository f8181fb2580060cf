import {fromDegrees} from 'farplane';
import {expect} from 'vitest';
import {countPixels, createScene} from './scene';

export const ABOVE = {longitude: 10, latitude: 45, height: 10_000};
export const HERE = [10, 45];

/** 100 x 100, with no globe, looking down on `HERE`. */
export function sceneWith(collection, options = {}) {
  const scene = createScene({width: 100, height: 100, ...options});
  scene.camera.setView(ABOVE);
  scene.primitives.add(collection);
  return scene;
}

/** The middle and the size of what passes a test, in device pixels. */
export function measure(image, isInk = ([r, g, b]) => r + g + b > 0) {
  const [xs, ys] = [[], []];
  const count = countPixels(image, (pixel, x, y) => isInk(pixel) && xs.push(x) && ys.push(y));
  const mean = (values) => values.reduce((sum, value) => sum + value + 0.5, 0) / count;
  const span = (values) => Math.max(...values) - Math.min(...values) + 1;
  return {count, x: mean(xs), y: mean(ys), width: span(xs), height: span(ys)};
}

/** More than half covered, in linear light. */
export const isRed = ([r, g]) => r > 187 && g < 100;

export function expectAt(scene, image, place, tolerance = 0.25) {
  const {x, y} = measure(image, isRed);
  const [wantedX, wantedY] = scene.project(fromDegrees(...place));
  expect(Math.hypot(x - wantedX, y - wantedY)).toBeLessThan(tolerance);
}
