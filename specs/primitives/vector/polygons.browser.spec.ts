import {fromDegrees, toDegrees} from 'farplane';
import {PolygonCollection, functionTerrain} from 'farplane/primitives';
import {describe, expect, test} from 'vitest';
import {shareGroundScene, watchUploads} from '../../support/ground-scene';
import {box} from '../../support/planar';
import {BLUE, GREEN, RED, WHITE, countPixels, expectColor, srgbByte} from '../../support/scene';

const stage = shareGroundScene();
const {add, look, picture, colorAt, pickAt} = stage;
const HALF_RED = [1, 0, 0, 0.5];

describe('PolygonCollection', () => {
  test.each([
    ['draped', {}],
    ['at a height', {height: 30_000}]
  ])('%s: holes, 180 degrees and a pole, in each mode', async (_, defaults) => {
    const cap = [0, 90, 180, -90].map((longitude) => [longitude, 70]);
    const items = [
      {
        id: 'across',
        positions: box(160, 0, -160, 30),
        holes: [box(175, 10, 185, 20)],
        color: 'red'
      },
      {id: 'cap', positions: cap, color: 'lime'}
    ];
    add(new PolygonCollection({items, defaults}));
    const image = await look(180, 45, 8e6);
    const places = [
      [170, 15],
      [-170, 15],
      [180, 26],
      [180, 15],
      [150, 15],
      [0, 88],
      [120, 78]
    ];
    expect(places.map((place) => colorAt(image, ...place))).toEqual([
      RED,
      RED,
      RED,
      BLUE,
      BLUE,
      GREEN,
      GREEN
    ]);
    expect([pickAt(-170, 15).id, pickAt(0, 88).id, pickAt(180, 15).primitive]).toEqual([
      'across',
      'cap',
      stage.globe
    ]);
    expect(toDegrees(pickAt(170, 15).position).height).toBeCloseTo(defaults.height ?? 0, -4);

    for (const mode of ['2d', 'columbus']) {
      stage.scene.mode = mode;
      const map = await look(-150, 40, 1.2e7);
      const seen = [
        [-170, 15],
        [-178, 15],
        [-140, 15],
        [-140, 80]
      ].map((place) => colorAt(map, ...place));
      expect(seen, mode).toEqual([RED, BLUE, BLUE, GREEN]);
      expect(pickAt(-170, 15).id).toBe('across');
    }
  });

  test.each([
    ['draped', {}],
    ['at a height', {height: 20_000}]
  ])('%s: a translucent mask of the world blends every pixel once', async (_, defaults) => {
    const positions = [box(-180, -90, 180, 90), box(0, -40, 30, -10)];
    add(new PolygonCollection({items: [{positions, color: HALF_RED}], defaults}));
    for (const view of [
      [180, 0.4, 2e6],
      [180, 89, 2e6],
      [100.38, 30.38, 60_000]
    ]) {
      const image = await look(...view);
      const blended = colorAt(image, view[0], view[1]);
      expectColor(blended, [srgbByte(0.5), 0, srgbByte(0.5)], 2);
      // At a pole, triangles are thinner than the steps in which a rasteriser places their corners.
      expect(96 * 96 - countPixels(image, blended), `${view}`).toBeLessThan(view[1] > 80 ? 5 : 1);
    }
    expect(colorAt(await look(15, -25, 2e6), 15, -25)).toEqual(BLUE);
    stage.scene.mode = '2d';
    for (const longitude of [90, 90.03, 90.06]) {
      const map = await look(longitude, 45, 2e6);
      expect(countPixels(map, colorAt(map, 95, 40))).toBe(96 * 96);
    }
  });

  test('a solid has lit walls and its roof at its height, and grows without a new mesh', async () => {
    const positions = [box(10, 45, 10.002, 45.002), box(10.0008, 45.0008, 10.0012, 45.0012)];
    const polygons = add(new PolygonCollection({items: [{positions, height: 5, extrusion: 100}]}));
    stage.scene.sun.direction = fromDegrees(10, 20).normalize();
    const image = await look(10.001, 44.997, 400, {pitch: -40});
    const [roof, wall] = [
      [10.0004, 45.001, 105],
      [10.001, 45, 50]
    ];
    for (const place of [roof, wall]) {
      expect(fromDegrees(...place).distance(pickAt(...place).position)).toBeLessThan(6);
    }
    // The sun stands 25 degrees south of the zenith.
    expect(colorAt(image, ...roof)[0]).toBeGreaterThan(colorAt(image, ...wall)[0] + 20);
    expect(colorAt(image, ...wall)[0]).toBeGreaterThan(100);

    const uploads = watchUploads();
    polygons.set(0, {extrusion: 150, color: 'red'});
    expect(colorAt(await picture(), 10.0004, 45.001, 155)[2]).toBeLessThan(80);
    expect(toDegrees(pickAt(10.0004, 45.001, 155).position).height).toBeCloseTo(155, 0);
    expect(uploads()).toBe(0);
  });

  test('a solid without a height stands on the terrain', async () => {
    stage.globe.terrain = functionTerrain({height: () => 2000, tileSize: 4, maxZoom: 8});
    add(new PolygonCollection({items: [{positions: box(10, 45, 10.002, 45.002), extrusion: 50}]}));
    await look(10.001, 45.001, 2500);
    expect(toDegrees(pickAt(10.001, 45.001, 2050).position).height).toBeCloseTo(2050, 0);
  });

  test('among thousands, one changes, hides, goes and is replaced by itself', async () => {
    const items = Array.from({length: 3600}, (_, i) => {
      const [x, y] = [(i % 60) / 100, Math.floor(i / 60) / 100];
      return {positions: box(x, y, x + 0.01, y + 0.01), color: 'red'};
    });
    const polygons = add(new PolygonCollection({items, defaults: {height: 10}}));
    const [index, place] = [30 * 60 + 30, [0.305, 0.305]];
    await look(0.3, 0.3, 80_000);
    await look(...place, 4000);
    const {commands} = stage.scene.explain(polygons);
    expect(Object.keys(commands).length).toBeGreaterThan(1);
    expect(pickAt(...place)).toMatchObject({id: index, feature: index});

    const uploads = watchUploads();
    polygons.set(index, {color: 'lime'});
    expect(colorAt(await picture(), ...place)).toEqual(GREEN);
    polygons.set(index, {show: false});
    expect(colorAt(await picture(), ...place)).toEqual(BLUE);
    expect(uploads()).toBe(0);

    polygons.remove(index);
    expect(polygons.add({positions: box(5, 5, 6, 6)})).toBe(index);
    const image = await picture();
    expect([colorAt(image, ...place), colorAt(image, 0.315, 0.305)]).toEqual([BLUE, RED]);
    polygons.set(index, {positions: items[index].positions, height: 0});
    expect(colorAt(await picture(), ...place)).toEqual(WHITE);
  });

  test('a carpet of polygons far smaller than a pixel stays whole, and blends once', async () => {
    const side = 0.004;
    const items = Array.from({length: 100 * 100}, (_, i) => {
      const [x, y] = [(i % 100) - 50, Math.floor(i / 100) - 50];
      return {positions: box(x * side, y * side, (x + 1) * side, (y + 1) * side)};
    });
    add(new PolygonCollection({items, defaults: {color: [1, 0, 0, 0.5]}}));
    // From here the carpet is 20 pixels wide.
    const image = await look(0, 0, (0.4 * 111_000 * 48) / 20 / Math.tan(Math.PI / 6));
    const isHalfRed = ([red]) => Math.abs(red - srgbByte(0.5)) < 3;
    const isInside = (x, y) => Math.max(Math.abs(x - 47.5), Math.abs(y - 47.5)) < 9;
    expect(countPixels(image, (pixel, x, y) => isInside(x, y) && isHalfRed(pixel))).toBe(18 * 18);
    expect(countPixels(image, ([red]) => red > 0)).toBeLessThanOrEqual(22 * 22);
    const {id} = pickAt(0.1, 0.1);
    expect(Math.hypot((id % 100) - 75, id / 100 - 75)).toBeLessThan(8);
  });

  test('bounds hold across 180 degrees, and bad input is named', () => {
    const polygons = new PolygonCollection();
    expect(polygons.boundingSphere).toBeUndefined();
    polygons.add({positions: box(179, 0, -179, 2)});
    const far = polygons.add({positions: box(0, 0, 1, 1)});
    expect(polygons.boundingSphere.radius).toBeGreaterThan(6e6);
    polygons.remove(far);
    const {center, radius} = polygons.boundingSphere;
    expect(radius).toBeLessThan(170_000);
    expect(fromDegrees(-179, 2).distance(center)).toBeLessThan(radius);

    expect(() =>
      polygons.add({
        positions: [
          [
            [0, 0],
            [1, 95],
            [2, 0]
          ]
        ]
      })
    ).toThrow('positions[0][1] is [1, 95]');
    expect(() => polygons.add({positions: [0, 0, 1, 1, 2, 0]})).toThrow(
      'Use an array of [longitude'
    );
    expect(() => polygons.set(0, {extrusion: -1})).toThrow('extrusion is -1');
    expect(polygons.size).toBe(1);
  });
});
