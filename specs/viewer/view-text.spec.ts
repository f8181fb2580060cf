import {formatView, fromDegrees, parseView} from 'farplane';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {WRITTEN} from './view-links-v1';

const between = (min, max) => fc.double({min, max, noNaN: true});

test.each(WRITTEN)('writes and reads %s', (hash, values) => {
  const [longitude, latitude, height, heading, pitch, roll, mode] = values;
  const view = {longitude, latitude, height, heading, pitch, roll, mode};
  expect(`#view=${formatView(view)}`).toBe(hash);
  expect(parseView(hash.slice('#view='.length))).toEqual(view);
});

test('a view comes back within 2 cm, or a ten-thousandth of a great height', () => {
  const views = fc.record({
    longitude: between(-180, 180),
    latitude: between(-90, 90),
    height: fc.integer({min: 0, max: 800}).map((power) => 10 ** (power / 100)),
    pitch: between(-90, 90)
  });
  const eyeOf = ({longitude, latitude, height}) => fromDegrees(longitude, latitude, height);
  const roundTrip = fc.property(views, (view) => {
    const text = formatView(view);
    expect(text).toMatch(/^[-\d.,]+(pitch:[-\d.]+)?$/);
    const read = parseView(text);
    const allowed = view.height < 20_000 ? 0.02 : view.height / 10_000;
    expect(eyeOf(read).distance(eyeOf(view))).toBeLessThan(allowed);
    expect(Math.abs(read.pitch - view.pitch)).toBeLessThan(0.0051);
  });
  fc.assert(roundTrip, {seed: 1, numRuns: 500});
});

test('any text gives undefined or a view that can be written again', () => {
  const pieces = ['1', '-', '.', '9e9', ',', ',', ',4', ':', ',pitch:', ',mode:', '2d', ' ', 'x'];
  let views = 0;
  const texts = fc.array(fc.constantFrom(...pieces)).map((parts) => `1,2${parts.join('')}`);
  const isSound = fc.property(texts, (text) => {
    const view = parseView(text);
    if (!view) return;
    views++;
    expect(parseView(formatView(view)).mode).toBe(view.mode);
  });
  fc.assert(isSound, {seed: 1, numRuns: 2000});
  expect(views).toBeGreaterThan(50);
});

test('refuses to write what could not be read', () => {
  const view = {longitude: 1, latitude: 2, height: 3};
  expect(() => formatView({...view, height: undefined})).toThrow(/`height` is undefined/);
  expect(() => formatView({...view, latitude: 91})).toThrow(/`latitude` is 91/);
  expect(() => formatView({...view, heading: NaN})).toThrow(/`heading` is NaN/);
  expect(() => formatView({...view, mode: '3D'})).toThrow(/`mode` is "3D"/);
  expect(() => parseView(null)).toThrow(/Pass a string/);
});
