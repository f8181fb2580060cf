import {describe, expect, test} from 'vitest';
import {cutPath} from '../../../primitives/vector/planar/antimeridian';
import {outlinesOf} from '../../../primitives/vector/planar/outlines';
import {meshPolygon} from '../../../primitives/vector/planar/polygon-mesh';
import {areaOf, box, countLayers, flat, trianglesOf, windsAround} from '../../support/planar';
import {seededRandom} from '../../support/scene';

const pairs = (...numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));
const circle = (latitude) => [0, 90, 180, -90].map((longitude) => [longitude + 20, latitude]);
const mesh = (rings, cell) => meshPolygon(rings.map(flat), cell);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const WORLD = 360 * 180;

/** Name, rings, square degrees, a place inside and one outside. */
const CASES = [
  ['a box with a hole', [box(0, 0, 10, 10), box(2, 2, 4, 4)], 96, [1, 1], [3, 3]],
  ['a box across 180', [box(170, 40, -170, 50)], 200, [-175, 45], [0, 45]],
  ['longitudes beyond 180', [box(170, 40, 190, 50)], 200, [-175, 45], [0, 45]],
  ['longitudes a turn away', [box(-400, 0, -390, 10)], 100, [-35, 5], [35, 5]],
  ['longitudes from 0 to 360', [box(350, 0, 10, 10)], 200, [-5, 5], [170, 5]],
  [
    'a hole across 180',
    [box(170, 40, -170, 60), box(175, 45, -175, 55)],
    300,
    [172, 50],
    [179, 50]
  ],
  [
    'a hole beyond the cut',
    [box(170, 40, 190, 60), box(-175, 45, -173, 55)],
    380,
    [-178, 50],
    [-174, 50]
  ],
  ['a box that ends at 180', [box(170, 0, -180, 10)], 100, [175, 5], [-175, 5]],
  ['a band', [box(-180, 40, 180, 50)], 3600, [0, 45], [0, 55]],
  ['the north cap', [circle(70)], 7200, [0, 89], [0, 60]],
  ['the south cap', [circle(-70)], 7200, [179, -89], [0, -60]],
  ['a cap with a hole across 180', [circle(70), box(175, 75, -175, 80)], 7150, [0, 77], [179, 77]],
  ['a ring around the pole', [circle(60), circle(80)], 7200, [0, 70], [0, 85]],
  [
    'the larger side, where a hole is',
    [circle(-70), box(0, 0, 10, 10)],
    WORLD - 7300,
    [50, 50],
    [0, -80]
  ],
  [
    'an edge along the pole',
    [pairs(-180, -70, 0, -70, 180, -70, 180, -90, -180, -90)],
    7200,
    [0, -80],
    [0, 0]
  ],
  [
    'a wide wedge of the pole',
    [pairs(0, -90, 0, -60, 100, -60, -160, -60, -160, -90)],
    6000,
    [179, -70],
    [-90, -70]
  ],
  ['a mask', [box(-180, -90, 180, 90), box(5, 45, 15, 55)], WORLD - 100, [100, 0], [10, 50]],
  [
    'a mask with a hole across 180',
    [box(-180, -90, 180, 90), box(175, 0, -175, 10)],
    WORLD - 100,
    [0, 5],
    [-179, 5]
  ],
  [
    'a mask with a cap as a hole',
    [box(-180, -90, 180, 90), circle(-70)],
    WORLD - 7200,
    [0, 85],
    [0, -85]
  ],
  [
    'a mask wider than the world',
    [box(-360, -90, 360, 90), box(5, 45, 15, 55)],
    WORLD - 100,
    [100, 0],
    [10, 50]
  ],
  [
    'a mask with a margin',
    [box(-179, -80, 179, 80), box(5, 45, 15, 55)],
    358 * 160 - 100,
    [0, 0],
    [179.5, 0]
  ],
  ['a box of nearly the world', [box(-179.9, -80, 179.9, 80)], 359.8 * 160, [0, 0], [0, 85]],
  [
    'repeated points, unclosed',
    [pairs(0, 0, 0, 0, 10, 0, 10, 10, 10, 10, 0, 10)],
    100,
    [5, 5],
    [11, 5]
  ],
  ['holes in a row', [box(0, 0, 12, 6), box(2, 2, 4, 4), box(6, 2, 8, 4)], 64, [5, 3], [7, 3]]
];

/** The edges that only one triangle has, by where they are on the Earth. */
function openEdges(triangles) {
  const nameOf = ([x, y]) => `${Math.abs(y) === 90 ? 0 : (x + 360) % 360},${y.toFixed(9)}`;
  const open = new Map();
  for (const triangle of triangles) {
    if (new Set(triangle.map(nameOf)).size < 3) continue;
    triangle.forEach((from, i) => {
      const to = triangle[(i + 1) % 3];
      const [a, b] = [nameOf(from), nameOf(to)];
      if (!open.delete(`${b} ${a}`)) open.set(`${a} ${b}`, [from, to]);
    });
  }
  return [...open.values()];
}

/** Degrees. A pole has no longitude. */
function lengthOf(edges) {
  const across = (a, b) => (Math.abs(a[1]) === 90 || Math.abs(b[1]) === 90 ? 0 : b[0] - a[0]);
  return sum(edges.map(([a, b]) => Math.hypot(across(a, b), b[1] - a[1])));
}

describe('meshPolygon', () => {
  test.each(CASES)(
    'fills %s in either winding, with no crack',
    (_, rings, area, inside, outside) => {
      for (const cell of [Infinity, 8]) {
        for (const wound of [rings, rings.map((ring) => ring.toReversed())]) {
          const {places, edges, indices} = mesh(wound, cell);
          const triangles = trianglesOf({places, indices});
          expect(sum(triangles.map((triangle) => Math.abs(areaOf(triangle))))).toBeCloseTo(area, 5);
          expect(Math.min(...triangles.map(areaOf))).toBeGreaterThan(-1e-9);
          expect(countLayers(triangles, inside[0] + 0.013, inside[1] + 0.007)).toBe(1);
          expect(countLayers(triangles, ...outside)).toBe(0);
          expect(triangles.flat().filter(([x]) => Math.abs(x) > 180)).toEqual([]);
          if (cell === Infinity) continue;
          const widths = triangles.map(
            ([a, b, c]) => Math.max(a[0], b[0], c[0]) - Math.min(a[0], b[0], c[0])
          );
          expect(Math.max(...widths)).toBeLessThan(cell + 1e-9);
          // Any crack or T-junction would add to the open edges.
          const placeOf = (vertex) => places.slice(3 * vertex, 3 * vertex + 2);
          const boundary = pairs(...edges).map((edge) => edge.map(placeOf));
          expect(lengthOf(openEdges(triangles))).toBeCloseTo(lengthOf(boundary), 5);
        }
      }
    }
  );

  test('fills random rings by the even-odd rule, once', () => {
    const random = seededRandom(8);
    for (let round = 0; round < 60; round++) {
      const count = 4 + (round % 9);
      const ring = Array.from({length: count}, () => [random(170, 190), random(-10, 10)]);
      const triangles = trianglesOf(mesh([ring], round % 2 ? 4 : Infinity));
      for (let i = 0; i < 60; i++) {
        const [x, y] = [random(170, 190), random(-10, 10)];
        const layers = countLayers(triangles, x > 180 ? x - 360 : x, y);
        expect(layers, `round ${round}`).toBe(Number(windsAround(ring, x, y)));
      }
    }
  });

  test('makes two triangles a cell of the whole world, and interpolates heights', () => {
    const {indices, places} = mesh([box(-180, -90, 180, 90).map(([x, y]) => [x, y, 10 * y])], 4);
    expect(indices.length / 3).toBe(2 * 91 * 46);
    expect(
      places.filter((z, at) => at % 3 === 2 && Math.abs(z - 10 * places[at - 1]) > 1e-9)
    ).toEqual([]);
  });

  test('gives nothing for rings without area, and refuses a scribble', () => {
    for (const ring of [[], pairs(1, 1), pairs(1, 1, 2, 2, 1, 1), pairs(180, 0, 180, 5, -180, 2)]) {
      expect(mesh([ring], 1).indices).toEqual([]);
    }
    const random = seededRandom(1);
    const scribble = Array.from({length: 20_000}, () => [random(), random()]);
    expect(() => mesh([scribble])).toThrow('its rings cross too often');
  });
});

describe('lines', () => {
  test('cutPath cuts at 180 the short way, and keeps a whole parallel', () => {
    expect(cutPath([170, -10, 0, -170, 10, 100])).toEqual([
      [170, -10, 0, 180, 0, 50],
      [-180, 0, 50, -170, 10, 100]
    ]);
    expect(cutPath([-180, 0, 0, 180, 0, 0])).toEqual([[-180, 0, 0, 180, 0, 0]]);
    expect(cutPath(flat(pairs(170, 0, 180, 0, -180, 0, -170, 0))).length).toBe(2);
    expect(cutPath(flat(pairs(180, 0, 180, 5, 170, 5)))).toEqual([
      flat(pairs(180, 0, 180, 5, 170, 5))
    ]);
  });

  test.each([
    ['a box', [[box(0, 0, 10, 10)]], 40],
    ['a box that ends at 180', [[box(170, 0, 180, 10)]], 40],
    ['a box that was cut at 180', [[box(170, 0, 180, 10)], [box(-180, 0, -170, 10)]], 60],
    ['a cap that was cut', [[box(-180, -90, 180, -70)]], 360],
    ['a mask', [[box(-180, -90, 180, 90), box(0, 0, 10, 10)]], 40]
  ])('outlinesOf draws the true border of %s', (_, polygons, degrees) => {
    const edges = outlinesOf(polygons.map((rings) => rings.map(flat))).flatMap((line) =>
      Array.from({length: line.length / 3 - 1}, (_, i) => [
        line.slice(3 * i),
        line.slice(3 * i + 3)
      ])
    );
    expect(lengthOf(edges)).toBeCloseTo(degrees, 6);
    expect(edges.filter(([a, b]) => Math.abs(a[0] - b[0]) >= 180)).toEqual([]);
  });
});
