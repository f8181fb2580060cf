import {describe, expect, test} from 'vitest';
import {inChromium, shareChanged} from './harness.mjs';
import {COMBINATIONS, judgeFair} from './verdicts';

describe.each(['3d', 'columbus', '2d'])('the fair in %s', (mode) => {
  const combinations = COMBINATIONS.filter((each) => each.mode === mode);
  const result = judgeFair('chromium', inChromium, {combinations, loses: () => true});
  const pictureOf = (path, antialias) => result.findings[`${path} ${mode} ${antialias}`].picture;

  test('both paths give the same picture', async () => {
    const share = await shareChanged(
      pictureOf('forward', 'none'),
      pictureOf('deferred', 'none'),
      12
    );
    expect(share).toBeLessThan(0.02);
  });

  test.each(['forward', 'deferred'])('%s: asking for MSAA changes only edges', async (path) => {
    const share = await shareChanged(pictureOf(path, 'msaa'), pictureOf(path, 'none'), 12);
    expect(share).toBeGreaterThan(0.005);
    expect(share).toBeLessThan(0.25);
  });
});
