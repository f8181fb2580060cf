import {fromDegrees, toDegrees} from 'farplane';
import {GeoJson, PolygonCollection, functionTerrain} from 'farplane/primitives';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {shareGroundScene} from '../../support/ground-scene';
import {box} from '../../support/planar';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countPixels,
  expectColor,
  pixelAt,
  srgbByte
} from '../../support/scene';

const stage = shareGroundScene();
const {add, look, picture, colorAt, pickAt} = stage;
const HALF_RED = [1, 0, 0, 0.5];
const hills = () =>
  functionTerrain({
    height: (x, y) => 2000 + 100 * Math.sin(300 * x + 200 * y),
    tileSize: 16,
    maxZoom: 12
  });

/** Counts what goes to the GPU from now on. */
function watchUploads() {
  const gl = WebGL2RenderingContext.prototype;
  const [buffers, textures] = [vi.spyOn(gl, 'bufferData'), vi.spyOn(gl, 'texStorage2D')];
  onTestFinished(() => vi.restoreAllMocks());
  const isLarge = ([, data]) => (data?.byteLength ?? data) > 4096;
  return () => buffers.mock.calls.filter(isLarge).length + textures.mock.calls.length;
}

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
    expect(polygons).toHaveLength(1);
  });
});

describe('GeoJson', () => {
  const feature = (type, coordinates, properties = {}) => ({
    type: 'Feature',
    properties,
    geometry: {type, coordinates}
  });
  /** An area in the west, a line in the north-east and a point in the south-east. */
  const trio = (x, y, size, properties = []) => [
    feature('Polygon', [box(x - size, y - size, x, y + size)], properties[0]),
    feature(
      'LineString',
      [
        [x + size / 4, y + size / 2],
        [x + size, y + size / 2]
      ],
      properties[1]
    ),
    feature('Point', [x + size / 2, y - size / 2], properties[2])
  ];
  const placesOf = (x, y, size) => [
    [x - size / 2, y],
    [x + size / 2, y + size / 2],
    [x + size / 2, y - size / 2]
  ];

  test.each([
    ['from orbit', 20, 8e6, {}],
    ['in the street', 0.0003, 90, {}],
    ['on terrain', 0.003, 3000, {terrain: true}],
    ['without a globe', 20, 8e6, {globe: false}],
    ['in the street without a globe', 0.0003, 90, {globe: false}]
  ])(
    'with no options, data shows and is picked %s',
    async (_, size, height, {terrain, globe = true}) => {
      stage.globe.show = globe;
      if (terrain) stage.globe.terrain = hills();
      const features = trio(11, 20, size);
      add(await GeoJson.load({type: 'FeatureCollection', features}));
      const image = await look(11, 20, height);
      placesOf(11, 20, size).forEach(([x, y], index) => {
        const place = [x, y, terrain ? stage.globe.heightAt(x, y) : 0];
        const [column, row] = stage.scene.project(fromDegrees(...place));
        const reds = [-1, 0, 1].map((down) => pixelAt(image, column, row + down)[0]);
        expect(Math.max(...reds), `feature ${index}`).toBeGreaterThan(140);
        expect(stage.scene.pickSync(column, row, {radius: 1}).id).toBe(features[index]);
      });
      const outside = [11 + size / 2, 20, terrain ? stage.globe.heightAt(11 + size / 2, 20) : 0];
      expect(colorAt(image, ...outside)).toEqual(globe ? BLUE : BLACK);
      const hits = await stage.scene.pickRectangle(0, 0, 96, 96);
      expect(hits.filter(({id}) => id?.properties)).toHaveLength(3);
    }
  );

  test('options yield to simplestyle, and that to a style function, which needs no rebuild', async () => {
    const own = [
      {fill: '0f0', 'fill-opacity': '1'},
      {stroke: 'nonsense'},
      {'marker-color': '#0f0'}
    ];
    const features = trio(0, 0, 20, own);
    const data = add(await GeoJson.load(features, {fill: 'red', stroke: 'white', strokeWidth: 6}));
    const colors = (image) => placesOf(0, 0, 20).map((place) => colorAt(image, ...place));
    expect(colors(await look(0, 0, 8e6))).toEqual([GREEN, WHITE, GREEN]);

    const uploads = watchUploads();
    let chosen;
    data.style = (each) => (each === chosen ? {show: false} : {fill: 'red', stroke: 'red'});
    expect(colors(await picture())).toEqual([RED, RED, RED]);
    chosen = features[0];
    data.restyle([chosen, undefined]);
    expect(colors(await picture())).toEqual([BLUE, RED, RED]);
    expect(uploads()).toBe(0);
    expect(() => (data.style = () => ({colour: 'red'}))).toThrow(
      'for feature 0, `colour` is not part'
    );
    await expect(GeoJson.load(features, {fill: 'reed'})).rejects.toThrow('`fill` is "reed"');
  });

  test('heights count unless it is told to drape, and labels are drawn', async () => {
    const raised = feature('Polygon', [box(0, 0, 0.1, 0.1).map((place) => [...place, 3000])]);
    for (const [draped, height] of [
      [undefined, 3000],
      [true, 0]
    ]) {
      stage.clear();
      add(await GeoJson.load(raised, {draped}));
      await look(0.05, 0.05, 20_000);
      expect(toDegrees(pickAt(0.05, 0.05).position).height).toBeCloseTo(height, -2);
    }
    stage.clear();
    const data = add(await GeoJson.load(feature('Point', [0.05, 0.05])));
    const isText = ([red], x) => red > 128 && x > 58;
    expect(countPixels(await picture(), isText)).toBe(0);
    data.style = () => ({label: '<b>W'});
    expect(countPixels(await picture(), isText)).toBeGreaterThan(20);
  });

  test('a marker-symbol shows on its dot', async () => {
    const properties = {'marker-symbol': 'm', 'marker-color': '#000', 'marker-size': 'large'};
    add(await GeoJson.load(feature('Point', [0, 0], properties)));
    const isSymbol = ([red], x, y) => red > 128 && Math.hypot(x - 48, y - 48) < 11;
    expect(countPixels(await look(0, 0, 20_000), isSymbol)).toBeGreaterThan(30);
  });

  test('a bad feature is reported once, and bounds fit the rest', async () => {
    const data = add(await GeoJson.load([...trio(180, 0, 1), feature('Point', [0, 100])]));
    stage.scene.camera.viewBounds(data.boundingSphere);
    await picture();
    expect(stage.errors.splice(0)).toEqual([
      expect.stringMatching(/1 of 4 features:\nfeature 3: /)
    ]);
    expect(data.boundingSphere.radius).toBeLessThan(200_000);
    expect(pickAt(179.5, 0).id).toBe(data.features[0]);
    expect(
      data.boundingSphereOf(data.features[2]).center.distance(fromDegrees(180.5, -0.5))
    ).toBeLessThan(1);
  });
});
