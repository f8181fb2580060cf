import {describe, expect, test} from 'vitest';
import {inChromium} from './harness.mjs';
import {SAMPLE, TIMEOUT, judgeExtremes, judgeFair} from './verdicts';

test('the least device has no extension, and notices each excess', {timeout: TIMEOUT}, async () => {
  const {findings: extensions, excesses} = await inChromium('exceedLimits', {minimum: true});
  expect(extensions).toEqual(['WEBGL_lose_context']);
  expect(excesses).toEqual([
    'texStorage2D takes 2049 of MAX_TEXTURE_SIZE',
    'drawBuffers takes 5 of MAX_DRAW_BUFFERS',
    'linkProgram takes 16 of MAX_VARYING_VECTORS',
    'linkProgram takes 17 of MAX_TEXTURE_IMAGE_UNITS',
    'linkProgram takes 225 of MAX_FRAGMENT_UNIFORM_VECTORS'
  ]);
});

describe('the fair on the least device', () => {
  const loses = ({mode}) => mode === '2d';
  const result = judgeFair('minimum', inChromium, {combinations: SAMPLE, loses, minimum: true});

  test('exceeds no limit', () => expect(result.excesses).toEqual([]));
});

describe('the extremes on the least device', () => {
  const result = judgeExtremes('minimum', inChromium, {minimum: true});

  test('reach its limits, and exceed none', () => {
    expect(result.excesses).toEqual([]);
    expect(result.peaks).toMatchObject({MAX_TEXTURE_SIZE: 2048, MAX_TEXTURE_IMAGE_UNITS: 16});
  });
});
