import fc from 'fast-check';
import {DirectionalLight, EnvironmentMap, Material, PointLight, Probe, SpotLight} from 'farplane';
import {expect, test} from 'vitest';
import {LightClusters} from '../../src/lighting/lights/light-clusters';
import {LightCollection} from '../../src/lighting/lights/light-collection';
import {LightIndex} from '../../src/lighting/lights/light-index';
import {VisibleLights} from '../../src/lighting/lights/visible-lights';
import {View} from '../../src/visibility/view';

const between = (min, max) => fc.double({min, max, noNaN: true});
const spread = (min, max) =>
  fc.integer({min: 0, max: 1e6}).map((i) => min + ((max - min) * i) / 1e6);
const AXES = {position: [0, 0, 0], direction: [0, 0, -1], up: [0, 1, 0], right: [1, 0, 0]};

function viewOf(lens = {}) {
  const view = new View();
  view.set({...AXES, fovy: 70, near: 0.1, far: 1e9, ...lens}, 160, 90);
  return view;
}

function listsFor(lights, view, grid) {
  const [index, visible, clusters] = [new LightIndex(), new VisibleLights(), new LightClusters()];
  index.update(lights, [], undefined);
  visible.find(index, view, Infinity);
  clusters.assign(visible, view, grid);
  const lightsAt = (u, v, depth) => {
    const tile = Math.floor(v * grid[1]) * grid[0] + Math.floor(u * grid[0]);
    const at = 2 * (clusters.slices.at(depth) * grid[0] * grid[1] + tile);
    const [start, count] = clusters.clusters.subarray(at, at + 2);
    const {lists, sharedCount} = clusters;
    const slots = [...lists.subarray(0, sharedCount), ...lists.subarray(start, start + count)];
    return slots.map((slot) => index.placed[slot].light);
  };
  return {lightsAt, clusters};
}

test('each light that reaches a point is in that point’s list once, from centimetres to orbit', () => {
  const point = fc.record({
    uv: fc.tuple(between(0, 0.999), between(0, 0.999)),
    logDepth: spread(-0.9, 7),
    logRange: spread(-2.5, 0.7),
    offset: fc.tuple(spread(-0.57, 0.57), spread(-0.57, 0.57), spread(-0.57, 0.57)),
    angle: fc.option(spread(1, 180))
  });
  const grid = fc.tuple(
    fc.integer({min: 12, max: 40}),
    fc.integer({min: 6, max: 30}),
    fc.integer({min: 4, max: 20})
  );
  const property = fc.property(
    fc.array(point, {minLength: 1}),
    grid,
    fc.boolean(),
    (points, cells, isFlat) => {
      const view = viewOf(isFlat ? {orthographicHeight: 500} : {});
      const lights = points.map(({uv, logDepth, logRange, offset, angle}) => {
        const [depth, range] = [10 ** logDepth, 10 ** (logDepth + logRange)];
        const scale = isFlat ? 1 : depth;
        const lit = [
          (2 * uv[0] - 1) * view.halfWidth * scale,
          (2 * uv[1] - 1) * view.halfHeight * scale,
          -depth
        ];
        const options = {
          position: lit.map((value, i) => value + offset[i] * range),
          range,
          intensity: 1
        };
        const direction = offset.map((value) => 1e-12 - value);
        return angle ? new SpotLight({...options, direction, angle}) : new PointLight(options);
      });
      const {lightsAt} = listsFor(lights, view, cells);
      points.forEach(({uv, logDepth}, i) => {
        expect(lightsAt(...uv, 10 ** logDepth).filter((light) => light === lights[i])).toHaveLength(
          1
        );
      });
    }
  );
  fc.assert(property, {seed: 5, numRuns: 150});
});

test('slices follow the lights, so that a column of them is divided as well from orbit', () => {
  for (const away of [20, 400_000]) {
    const lights = Array.from(
      {length: 160},
      (_, i) => new PointLight({position: [0, 0, -away - 4 * i], intensity: 1, range: 2})
    );
    expect(listsFor(lights, viewOf(), [12, 6, 16]).clusters.longestList).toBeLessThan(35);
  }
});

test('lists that are full lose no light', () => {
  const lights = Array.from(
    {length: 300},
    () => new PointLight({position: [0, 0, -10], intensity: 1, range: 3})
  );
  const {clusters, lightsAt} = listsFor(lights, viewOf(), [128, 128, 64]);
  expect(clusters.sharedCount).toBeGreaterThan(100);
  expect(new Set(lightsAt(0.5, 0.5, 10)).size).toBe(300);
});

test('the tree finds the lights in view through any run of moves, additions and removals', () => {
  const step = fc.record({
    which: fc.nat(199),
    x: spread(-200, 200),
    kind: fc.constantFrom('move', 'toggle', 'hide')
  });
  const property = fc.property(fc.array(step, {size: 'medium'}), (steps) => {
    const view = viewOf({orthographicHeight: 90});
    const lights = Array.from(
      {length: 200},
      (_, i) => new PointLight({position: [2 * i - 200.5, 0, -9], intensity: 1, range: 1})
    );
    const [collection, index, visible] = [
      new LightCollection(() => {}),
      new LightIndex(),
      new VisibleLights()
    ];
    lights.forEach((light) => collection.add(light));
    for (const {which, x, kind} of steps) {
      const light = lights[which];
      if (kind === 'move') light.position.x = x;
      else if (kind === 'hide') light.show = !light.show;
      else if (!collection.remove(light)) collection.add(light);
      index.update(collection.toArray(), [], undefined);
      visible.find(index, view, Infinity);
      const found = [...visible.slots.subarray(0, visible.count)].map((slot) =>
        lights.indexOf(index.placed[slot].light)
      );
      const expected = lights.flatMap((each, i) =>
        collection.has(each) && each.show && Math.abs(each.position.x) <= 81 ? [i] : []
      );
      expect(found.sort((a, b) => a - b)).toEqual(expected);
    }
  });
  fc.assert(property, {seed: 2, numRuns: 10});
});

test('a light whose position is made NaN in place goes dark, and the others stay', () => {
  const lights = [0, 1].map(() => new PointLight({position: [0, 0, -9], intensity: 1, range: 1}));
  lights[0].position[1] = NaN;
  expect(listsFor(lights, viewOf(), [12, 6, 4]).lightsAt(0.5, 0.5, 9)).toEqual([lights[1]]);
});

test('wrong values are refused by name, and change nothing', () => {
  const good = {position: [1, 2, 3], intensity: 1, range: 1};
  const light = new SpotLight({...good, direction: [0, 0, 1], angle: 30});
  expect(() => new PointLight()).toThrow('PointLight: the options are undefined');
  expect(() => new PointLight({...good, position: [1, 2]})).toThrow('`position` is [1, 2]');
  expect(() => new PointLight({...good, intensity: -1})).toThrow('`intensity` is -1');
  expect(() => new DirectionalLight({direction: [0, 0, 0], illuminance: 1})).toThrow(
    'not all zero'
  );
  expect(() => (light.angle = 200)).toThrow('SpotLight: `angle` is 200');
  expect(() => (light.color = 'warm')).toThrow('`color` is "warm"');
  expect(light).toMatchObject({angle: 30, innerAngle: 22.5, color: 'white'});
  const collection = new LightCollection(() => {});
  expect(() => collection.add(good)).toThrow('Use a PointLight');
  expect(() => (collection.grid = [8, 6, 4])).toThrow('scene.lights.grid[0] is 8');
  expect(() => new Probe({position: [0, 0, 0], size: 100})).toThrow('`size` is 100');
  expect(() => new Probe({position: [0, 0, 0], tags: 'city'})).toThrow('`tags` is "city"');
  expect(() => new EnvironmentMap({})).toThrow('`texture` is undefined');
  expect(() => new Material({environment: 'sky'})).toThrow('Use an EnvironmentMap or a Probe');
});
