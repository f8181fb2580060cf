import {fromDegrees, WGS84} from 'farplane';
import {PolylineCollection} from 'farplane/primitives';
import {describe, expect, it} from 'vitest';
import {DrapeStack} from '../../../primitives/vector/drape/drape-stack';
import {tracesOf} from '../../../primitives/vector/polyline/course';
import {LineMesher} from '../../../primitives/vector/polyline/line-mesher';
import {Simplifier} from '../../../primitives/vector/trace/simplifier';

const DEGREE = Math.PI / 180;
const GEODESIC = {isGeodesic: true, isClosed: false, arch: 0, needsJoinAtStart: true};
const LINEAR = {...GEODESIC, isGeodesic: false};

function placesOf({points}) {
  return Array.from({length: points.length / 3}, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);
}

function distanceToSegment(point, from, to) {
  const span = to.map((value, i) => value - from[i]);
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const offset = point.map((value, i) => value - from[i]);
  const share = Math.min(Math.max(dot(offset, span) / dot(span, span) || 0, 0), 1);
  return Math.hypot(...offset.map((value, i) => value - share * span[i]));
}

function distanceToPath(point, path) {
  return Math.min(...path.slice(1).map((to, i) => distanceToSegment(point, path[i], to)));
}

/** Integrates the differential equations of a geodesic, and gives a place after each tenth. */
function shoot(longitude, latitude, azimuth, length) {
  const squared = 1 - (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;
  const slope = ([, phi, alpha]) => {
    const w = 1 - squared * Math.sin(phi) ** 2;
    const across = WGS84.equatorialRadius / Math.sqrt(w);
    const east = Math.sin(alpha) / (across * Math.cos(phi));
    return [east, (Math.cos(alpha) * w) / (across * (1 - squared)), east * Math.sin(phi)];
  };
  const step = (from, rates, metres) => from.map((value, i) => value + rates[i] * metres);
  let state = [longitude, latitude, azimuth].map((degrees) => degrees * DEGREE);
  const places = [];
  for (let i = 1; i <= 10_000; i++) {
    state = step(state, slope(step(state, slope(state), length / 20_000)), length / 10_000);
    if (i % 1000 === 0) places.push([state[0] / DEGREE, state[1] / DEGREE, 0]);
  }
  return places;
}

describe('the course of a line', () => {
  it.each([
    ['over the Atlantic', -0.5, 51.5, 288, 5.5e6],
    ['across the equator and 180 degrees', 151, -34, 61, 12e6],
    ['beside the pole', 55, 25, 358, 13e6],
    ['nearly to the antipode', 0, 10, 40, 19e6],
    ['across a city', 11, 47, 70, 8000]
  ])('follows the geodesic %s', (_, longitude, latitude, azimuth, length) => {
    const expected = shoot(longitude, latitude, azimuth, length);
    const traces = tracesOf([longitude, latitude, 0, ...expected[9]], GEODESIC);
    const fine = traces.flatMap(placesOf).flatMap((to, i, all) => {
      const from = i > 0 && Math.abs(all[i - 1][0] - to[0]) < 360 ? all[i - 1] : to;
      return Array.from({length: 16}, (_, k) => [
        ...fromDegrees(...from.map((value, axis) => value + ((to[axis] - value) * (k + 1)) / 16))
      ]);
    });
    for (const place of expected) {
      expect(distanceToPath([...fromDegrees(...place)], fine)).toBeLessThan(1e-4 * length);
    }
    expect(fine.length / 16).toBeLessThan(400);
  });

  it('joins antipodes and crosses a pole with few, finite places', () => {
    for (const path of [
      [0, 0, 0, 180, 0, 0],
      [10, 80, 0, -170, 80, 0],
      [0, 90, 0, 70, -90, 0]
    ]) {
      const places = tracesOf(path, GEODESIC).flatMap(placesOf);
      expect(places.flat().every(Number.isFinite)).toBe(true);
      expect(places.length).toBeLessThan(400);
      expect(fromDegrees(...places.at(-1)).distance(fromDegrees(...path.slice(3)))).toBeLessThan(1);
    }
  });

  it('is cut at 180 degrees, with caps only at its real ends', () => {
    for (const end of [-170, 190]) {
      const traces = tracesOf([170, 0, 0, end, 10, 100], LINEAR);
      expect(traces.map(({points}) => [...points])).toEqual([
        [170, 0, 0, 180, 5, 50],
        [-180, 5, 50, -170, 10, 100]
      ]);
      expect(traces.flatMap((t) => [+t.hasStartCap, +t.hasEndCap])).toEqual([1, 0, 0, 1]);
      expect(traces[1].distances[0]).toBe(traces[0].distances[1]);
    }
    expect([...tracesOf([-180, 20, 0, 180, 20, 0], LINEAR)[0].region]).toEqual([
      -180, 20, 180, 20, 0, 0
    ]);
  });

  it('arches by a share of its length', () => {
    const [{region}] = tracesOf([0, 0, 0, 10, 0, 0], {...GEODESIC, arch: 0.1});
    expect(region[5] / (WGS84.equatorialRadius * 10 * DEGREE)).toBeCloseTo(0.1, 2);
  });

  it('takes repeated places, and has nothing for fewer than two', () => {
    for (const course of [GEODESIC, LINEAR]) {
      expect(tracesOf([1, 2, 0], course)).toEqual([]);
      expect(tracesOf([1, 2, 0, 1, 2, 0, 1, 2, 0], course)).toEqual([]);
      expect(tracesOf([1, 2, 0, 1, 2, 0, 1, 3, 0], course)[0].count).toBe(2);
    }
  });
});

describe('simplifying and meshing', () => {
  it('drops most vertices of a dense line, and stays near all of them', () => {
    const path = Array.from({length: 3000}, (_, i) => [
      i / 30,
      9 * Math.sin(i / 80) + Math.sin(i) / 9,
      0
    ]);
    const simplifier = new Simplifier();
    simplifier.setTolerance(0.2, 0.2, 1);
    simplifier.reserve(path.length).set([...path.keys()]);
    const count = simplifier.run(Float64Array.from(path.flat()), path.length);
    const kept = [...simplifier.indices.subarray(0, count)].map((index) => path[index]);
    expect([kept[0], kept.at(-1)]).toEqual([path[0], path.at(-1)]);
    expect(count).toBeLessThan(600);
    for (const place of path.filter((_, i) => i % 7 === 0)) {
      expect(distanceToPath(place, kept)).toBeLessThan(1.4 * 0.2);
    }
  });

  it('bends an edge as finely as its sag asks, within a bound', () => {
    const [trace] = tracesOf([0, 0, 0, 90, 0, 0], LINEAR);
    const run = {line: {slot: 0}, trace, from: 0, to: 1, region: trace.region};
    const segmentsFor = (tolerance) =>
      new LineMesher(trace.region, tolerance, false).mesh([run]).geometry.indexCount / 6;
    const sagOf = (count) => WGS84.equatorialRadius * (1 - Math.cos(Math.PI / 4 / count));
    expect(sagOf(segmentsFor(1000))).toBeLessThan(1000);
    expect(sagOf(segmentsFor(1000) - 2)).toBeGreaterThan(1000);
    expect(segmentsFor(1e-6)).toBe(256);
  });
});

describe('the stack of draped layers', () => {
  function stack(...layers) {
    const frameState = {signal: {}, frameNumber: 0, passes: {color: true}, waitFor() {}};
    const update = () => {
      frameState.frameNumber++;
      return layers.map((layer) =>
        DrapeStack.of(frameState).bandsOf(layer, layer.levels, frameState)
      );
    };
    return update() && update();
  }

  it('parts a layer only where another lies between its levels', () => {
    const [many, [one]] = stack(
      {kind: 'lines', levels: [9, 1, 2, 700]},
      {kind: 'areas', levels: [9]}
    );
    expect(many.map(({low, high}) => `${low}-${high}`)).toEqual(['1-2', '9-700']);
    expect(many[0].renderOrder).toBeLessThan(one.renderOrder);
    expect(one.renderOrder).toBeLessThan(many[1].renderOrder);
  });

  it('keeps hundreds of layers in order and within its range', () => {
    const layers = Array.from({length: 200}, (_, i) => ({kind: 'lines', levels: [i]}));
    const orders = stack(...layers).map(([band]) => band.renderOrder);
    expect(orders).toEqual(orders.toSorted((a, b) => a - b));
    expect([orders[0], orders.at(-1)]).toEqual([-120, -8]);
  });
});

describe('PolylineCollection', () => {
  const positions = [
    [10, 45],
    [11, 46, 500]
  ];

  it.each([
    [{positions: [positions[0], [45, 100]]}, /positions\[1\] is \[45, 100\]\. Use longitude, then/],
    [{positions: [positions, [[0, NaN]]]}, /positions\[1\]\[0\] is \[0, NaN\]/],
    [{positions: [10, 45, 11, 46]}, /has 4 numbers\. Give 3 for each place/],
    [{positions: [fromDegrees(10, 45), fromDegrees(11, 45)]}, /Use longitude, then latitude/],
    [{positions: 'M 0 0'}, /positions is "M 0 0"\. Use an array/],
    [{positions, width: -1}, /width is -1/],
    [{positions, dash: [4]}, /dash is \[4\]\. Use \[dash, gap\]/],
    [{positions, join: 'mitre'}, /join is "mitre"\. Use one of "round", "miter", "bevel"/],
    [{width: 3}, /positions is missing/]
  ])('refuses %j', (item, message) => {
    const lines = new PolylineCollection();
    expect(() => lines.add(item)).toThrow(message);
    expect(lines.size).toBe(0);
  });

  it.each([
    [{itmes: []}, 'itmes is not an option. Use items, defaults, show, pickable, renderOrder'],
    [{width: 3}, 'width is not an option. Put it in `items` or `defaults`'],
    [{depthWrite: 'yes'}, 'depthWrite is "yes"'],
    [{renderOrder: 1.5}, 'renderOrder is 1.5']
  ])('refuses the options %j', (options, message) => {
    expect(() => new PolylineCollection(options)).toThrow(message);
  });

  it('has a sphere around its lines, in any form and across 180 degrees', () => {
    const flat = Float64Array.from([10, 45, 0, 11, 46, 500]);
    const across = [
      [179.5, 0],
      [-179.5, 0]
    ];
    for (const given of [positions, flat, [flat, positions], across]) {
      const {center, radius} = new PolylineCollection({items: [{positions: given}]}).boundingSphere;
      for (const place of given === across ? across : positions) {
        expect(fromDegrees(...place).distance(center)).toBeLessThan(radius);
      }
      expect(radius).toBeLessThan(100_000);
    }
    expect(new PolylineCollection({items: [{positions: []}]}).boundingSphere).toBeUndefined();
  });
});
