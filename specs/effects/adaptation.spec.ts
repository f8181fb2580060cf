import fc from 'fast-check';
import {expect, test} from 'vitest';
import {Adaptation} from '../../src/effects/exposure/adaptation';
import {GRID, LightMeter} from '../../src/effects/exposure/light-meter';

const SPEEDS = {speedUp: 3, speedDown: 1};
const METERING = {method: 'histogram', lowPercentile: 50, highPercentile: 90, centerWeight: 0};

/** The samples of a picture of even stripes, each of a log2 luminance. */
const stripes = (levels) =>
  Uint32Array.from({length: GRID * GRID}, (_, i) => {
    return 0xffff0000 + Math.round((levels[i % levels.length] / 64 + 0.5) * 0xffff);
  });

test('a picture of even walls is metered without jumps as the light changes', () => {
  const meter = new LightMeter();
  const level = fc.double({min: -3, max: -1, noNaN: true});
  const check = (levels) => {
    const errorAt = (gain) => meter.read(stripes(levels.map((x) => x + gain)), METERING) - gain;
    const errors = Array.from({length: 51}, (_, i) => errorAt(i / 100));
    const jumps = errors.slice(1).map((error, i) => Math.abs(error - errors[i]));
    expect(Math.max(...jumps)).toBeLessThan(0.015);
  };
  fc.assert(fc.property(fc.array(level, {minLength: 2, maxLength: 4}), check), {
    seed: 1,
    numRuns: 12,
    examples: [[[-2.2, -2.45]]]
  });
});

test.each([1 / 60, 5])('it comes to rest between two steps of a picture, %f s a frame', (delay) => {
  const adaptation = new Adaptation();
  // No exposure is right: just under 10 it is 0.02 too low, and from there on 0.04 too high.
  const targetAt = (ev100) =>
    Math.abs(ev100 - 10) < 0.03 ? ev100 + (ev100 < 10 ? 0.02 : -0.04) : 10.02;
  let ev100 = 9.5;
  const wereOff = Array.from({length: 300}, (_, frame) => {
    ev100 = adaptation.at(frame * delay, SPEEDS) ?? ev100;
    return adaptation.aim(targetAt(ev100), ev100, frame * delay);
  });
  expect(wereOff.slice(-20)).not.toContain(true);
  expect(ev100).toBeCloseTo(10, 1);
});
