import {beforeAll, expect, test} from 'vitest';
import {inChromium} from './harness.mjs';
import {TIMEOUT} from './verdicts';

const KIB = 1024;
let found;

beforeAll(async () => {
  found = (await inChromium('endure', {rounds: 17})).findings;
}, TIMEOUT);

test('2,000 frames draw all that comes and goes, without an error', () => {
  expect(found.frames).toBeGreaterThanOrEqual(2000);
  expect(found.errors).toEqual([]);
  expect(Object.values(found.drawn)).toEqual(Array(14).fill(true));
});

test('GL has as many objects and bytes afterwards as before', () => {
  const {before, after} = found;
  // Tables grow in steps, and keep their largest size.
  const isLevel = (bytes) => bytes <= before.gl['Texture bytes'] + 48 * KIB;
  expect(after.gl).toEqual({...before.gl, 'Texture bytes': expect.toSatisfy(isLevel)});
});

test('while it goes on, they level off', () => {
  // What is dropped lasts for five or six rounds, so the counts climb until then.
  const [early, late] = [found.during.slice(5, 11), found.during.slice(11)];
  for (const kind of Object.keys(late[0])) {
    const peakOf = (counts) => Math.max(...counts.map((count) => count[kind]));
    expect.soft(peakOf(late), kind).toBeLessThanOrEqual(1.1 * peakOf(early));
  }
});

test('the heap is level', () => {
  const {before, after} = found;
  expect(after.heap.objects - before.heap.objects).toBeLessThan(300 * KIB);
  expect(after.heap.arrays - before.heap.arrays).toBeLessThan(300 * KIB);
});

test('nothing that has left is still held', () => {
  expect(found.held).toEqual([]);
});
