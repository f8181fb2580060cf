import {intersectEllipsoid, toDegrees} from 'farplane';
import {xyzImagery} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {faultyData} from '../support/faulty-data';
import {createGlobeScene, difference, look, rgbAt} from '../support/globe';
import {mercatorPlace, readTile} from '../support/tile-reading';

const BLUE_MARBLE = 'imagery/blue-marble-xyz';
const NATURAL_EARTH = 'imagery/natural-earth-ii-tms';
const SIZE = {width: 256, height: 256};

/** How far the picture is, on average, from the tiles read `shift` texels to the east and south. */
async function meanError(scene, image, colorAt, shift) {
  let [sum, count] = [0, 0];
  for (let y = 4.5; y < 256; y += 6) {
    for (let x = 4.5; x < 256; x += 6) {
      const {longitude, latitude} = toDegrees(intersectEllipsoid(scene.camera.rayAt(x, y)));
      sum += difference(await colorAt(longitude, latitude, shift), rgbAt(image, x, y));
      count++;
    }
  }
  return sum / count;
}

async function expectInPlace(scene, view, colorAt) {
  const image = await look(scene, view);
  const error = await meanError(scene, image, colorAt, [0, 0]);
  expect(error).toBeLessThan(2);
  for (const shift of [
    [0.5, 0],
    [-0.5, 0],
    [0, 0.5],
    [0, -0.5]
  ]) {
    expect(await meanError(scene, image, colorAt, shift)).toBeGreaterThan(error);
  }
}

test.each([
  [{longitude: 12, latitude: 42, height: 1_200_000}, 4],
  [{longitude: 178, latitude: -40, height: 1_200_000}, 4],
  [{longitude: -72, latitude: -52, height: 900_000, heading: 70}, 4],
  [{longitude: 11.39, latitude: 47.27, height: 60_000}, 8]
])('the Blue Marble tiles lie within half a texel of their place, from %o', async (view, z) => {
  const imagery = [xyzImagery({url: `/data/${BLUE_MARBLE}/{z}/{x}/{y}.jpeg`, maxZoom: z})];
  const {scene} = createGlobeScene({imagery, maxScreenSpaceError: 1}, SIZE);
  await expectInPlace(scene, view, (longitude, latitude, [east, south]) => {
    const [x, y] = mercatorPlace(longitude, latitude, z);
    const url = (column, row) => `/data/${BLUE_MARBLE}/${z}/${column % 2 ** z}/${row}.jpeg`;
    return readTile(url, Math.abs(x + east / 256), y + south / 256);
  });
});

test('geographic TMS tiles lie within half a texel of their place', async () => {
  const url = `/data/${NATURAL_EARTH}/{z}/{x}/{y}.jpg`;
  const imagery = [xyzImagery({url, tiling: 'geographic', tms: true, maxZoom: 2})];
  const {scene} = createGlobeScene({imagery, maxScreenSpaceError: 1}, SIZE);
  const view = {longitude: 12, latitude: 42, height: 2_000_000};
  await expectInPlace(scene, view, (longitude, latitude, [east, south]) =>
    readTile(
      (column, row) => `/data/${NATURAL_EARTH}/2/${column}/${3 - row}.jpg`,
      (longitude + 180) / 45 + east / 256,
      (90 - latitude) / 45 + south / 256
    )
  );
});

test('after 429s, 503s and broken connections the picture is the one from a sound server', async () => {
  const {url, requests} = faultyData({share: 0.6, faults: [429, 503, 'drop'], times: 2});
  const pictures = [];
  for (const root of ['/data', url]) {
    const template = `${root}/${BLUE_MARBLE}/{z}/{x}/{y}.jpeg?key=k`;
    const imagery = [xyzImagery({url: template, headers: {'X-Token': 't'}})];
    const {scene} = createGlobeScene({imagery, requests: {retryDelay: 0.01}});
    pictures.push((await look(scene, {longitude: 11, latitude: 47, height: 1_000_000})).data);
  }
  expect(pictures[1].every((value, i) => value === pictures[0][i])).toBe(true);
  const log = await requests();
  expect(log.filter(({fault}) => fault).length).toBeGreaterThan(1);
  expect(log.every(({query, headers}) => query === '?key=k' && headers['x-token'] === 't')).toBe(
    true
  );
});
