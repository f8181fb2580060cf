import {Camera, formatView, fromDegrees, parseView} from 'farplane';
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

function mapCameraAt(view) {
  const camera = new Camera();
  camera.map.morph = 1;
  camera.setView(view);
  return camera;
}

test.each([
  {longitude: 180.006, latitude: 10, height: 9.7e7, heading: 270, pitch: -89.997},
  {longitude: 10, latitude: -90.006, height: 9.7e7, pitch: -89.997},
  {longitude: 180.019, latitude: 823, height: 2.2e7, heading: 180.0015, pitch: -15},
  {longitude: -300, latitude: 90.01, height: 2.2e7, heading: 90.002, pitch: -15}
])('a view that only just faces back to the map stays beside it: %o', (view) => {
  const read = parseView(formatView({...view, mode: 'columbus'}));
  expect(mapCameraAt(read).getView()).toMatchObject({
    longitude: view.longitude,
    latitude: view.latitude
  });
});

test('a camera beyond a pole that is turned away from the map is written at the pole', () => {
  const view = {longitude: 5, latitude: 231, height: 900, heading: 70, pitch: -8, mode: 'columbus'};
  expect(formatView(view)).toBe('5,90,900,heading:70,pitch:-8,mode:columbus');
});

test('reads a place beyond a pole exactly when a camera can take it', () => {
  for (const latitude of [-95, 90, 95]) {
    for (const heading of [0, 89, 90, 91, 180, 270, -90]) {
      for (const pitch of [-100, -90, -89, 30]) {
        const read = parseView(
          `11,${latitude},900,heading:${heading},pitch:${pitch},mode:columbus`
        );
        const take = () => mapCameraAt({longitude: 11, latitude, height: 900, heading, pitch});
        if (read) expect(take).not.toThrow();
        else expect(take).toThrow(/latitude/);
      }
    }
  }
});

test('skips a value that only begins like one that it knows', () => {
  expect(parseView('1,2,3,heading:5:30,mode:2d:mercator')).toMatchObject({heading: 0, mode: '3d'});
});
