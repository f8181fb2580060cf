import {fromDegrees, PointLight} from 'farplane';
import {functionTerrain, Globe, Sky} from 'farplane/primitives';
import {expect, test, vi} from 'vitest';
import {countDifferences, show} from '../../support/scene';
import {createShadowScene, Site} from '../../support/shadows';

const site = new Site(10, 0);
const METRES_A_DEGREE = 111_319;
const white = {imagery: [], baseColor: 'white'};

test('shadows darken a globe that is not lit by day, and a set sun lights nothing', async () => {
  const scene = createShadowScene({width: 64, height: 64, mapSize: 256});
  const globe = scene.primitives.add(new Globe(white));
  show(scene, site.box([0, 0, 10], [4, 20, 20]), site.box([0, 0, 9000], [4, 2000, 2000]));
  site.look(scene, [-30, -40, 40], [0, 0, 0]);
  scene.sun.direction = site.sun(45);
  let light = await site.survey(scene);
  expect([light([12, -8, 0]), light([-12, 0, 0])]).toEqual([expect.closeTo(0.35, 1.7), 1]);
  globe.receiveShadow = false;
  expect((await site.survey(scene))([12, -8, 0])).toBe(1);
  globe.receiveShadow = true;

  // The wall faces the sun, and there is no terrain that could shade it.
  const sky = scene.primitives.add(new Sky({show: false}));
  for (const castShadow of [true, false]) {
    scene.sun.castShadow = castShadow;
    scene.sun.direction = site.sun(1);
    expect((await site.survey(scene))([-2, 0, 10])).toBeGreaterThan(0.5);
    scene.sun.direction = site.sun(-1);
    light = await site.survey(scene);
    expect([light([-2, 0, 10]), light([12, -8, 0])]).toEqual([0, 1]);
  }
  sky.show = true;
  expect((await site.survey(scene))([-2, 0, 10])).toBeLessThan(0.01);
  sky.show = false;

  // From 9 km up the horizon dips by 3 degrees.
  site.look(scene, [-3000, 0, 9000], [0, 0, 9000]);
  expect((await site.survey(scene))([-2, 0, 9000])).toBeGreaterThan(0.5);
  scene.sun.direction = site.sun(-4);
  expect((await site.survey(scene))([-2, 0, 9000])).toBe(0);
});

test('a ridge casts from off screen with no request, and skirts cast nothing', async () => {
  const scene = createShadowScene({width: 96, height: 96});
  const ridge = (longitude) => 1000 - Math.abs((longitude - 10) * METRES_A_DEGREE);
  const source = functionTerrain({height: (x) => Math.max(ridge(x), 0), maxZoom: 13});
  const globe = scene.primitives.add(new Globe({...white, terrain: source, lit: true}));
  let requests = 0;
  const watch = scene.on('render', () => (requests += globe.stats.loadingTiles));
  scene.sun.direction = site.sun(14.04);
  site.lookDown(scene, [2000, 0, 7000]);
  let light = await site.survey(scene);
  // A quarter of its length high.
  expect(light([3500, 0, 0])).toBeLessThan(0.01);
  expect(light([4300, 0, 0])).toBeGreaterThan(0.1);

  scene.sun.castShadow = false;
  site.lookDown(scene, [3800, 0, 1500]);
  const unshaded = await site.survey(scene);
  expect(unshaded([3500, 0, 0])).toBeGreaterThan(0.1);
  requests = 0;
  scene.sun.castShadow = true;
  light = await site.survey(scene);
  expect(scene.project(fromDegrees(10, 0, 1000))[0]).toBeLessThan(-100);
  expect(light([3500, 0, 0])).toBeLessThan(0.01);
  expect(light([4300, 0, 0])).toBeGreaterThan(0.1);
  expect(requests).toBe(0);
  watch();

  globe.castShadow = false;
  expect(countDifferences((await site.survey(scene)).image, unshaded.image)).toBe(0);

  // A lamp on the far side lights the ground in view only if the ridge lets it.
  const lamp = {position: site.at([-1500, 0, 400]), intensity: 2e13, range: 20_000};
  const bulb = scene.lights.add(new PointLight({...lamp, castShadow: true}));
  bulb.shadow.mapSize = 256;
  Object.assign(scene.sun, {castShadow: false, illuminance: 0});
  expect((await site.survey(scene))([3500, 0, 0])).toBeGreaterThan(0.1);
  globe.castShadow = true;
  expect((await site.survey(scene))([3500, 0, 0])).toBeLessThan(0.01);
  scene.lights.remove(bulb);
  Object.assign(scene.sun, {castShadow: true, illuminance: 100_000});

  // Just below the ground, only skirts could stand between a plate and a level sun.
  site.lookDown(scene, [4000, 0, 3000]);
  await scene.settled();
  const update = vi.spyOn(globe, 'update');
  scene.render();
  const casters = update.mock.results[0].value.filter(({castShadow}) => castShadow === 'only');
  scene.primitives.remove(globe);
  show(scene, casters, site.box([5500, 0, -6], [1, 2, 2]));
  scene.sun.direction = site.sun(0);
  site.look(scene, [5495, 0, -6], [5500, 0, -6]);
  expect((await site.survey(scene))([5499.5, 0, -6])).toBeGreaterThan(0.5);
  expect(scene.stats.shadows.casters).toBeGreaterThan(2);
});
