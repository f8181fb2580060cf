import {expect, test} from 'vitest';
import {SIZE_BUDGET, weighFirstFrame} from '../../build/first-frame.mjs';

test('a globe fetches at most 200 KB of gzipped code for its first complete frame', async () => {
  const {total, pictures, errors, pixel} = await weighFirstFrame();
  expect(errors).toEqual([]);
  expect(pictures).toBeGreaterThan(0);
  expect(Math.max(...pixel), 'the Earth, against black space').toBeGreaterThan(30);
  expect(total, '`npm run size` says what it is made of').toBeLessThanOrEqual(SIZE_BUDGET);
}, 300_000);
