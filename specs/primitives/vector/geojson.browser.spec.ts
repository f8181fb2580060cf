import {deferredPipeline, forwardPipeline, fromDegrees, toDegrees} from 'farplane';
import {GeoJson, functionTerrain} from 'farplane/primitives';
import {describe, expect, onTestFinished, test} from 'vitest';
import {shareGroundScene, watchUploads} from '../../support/ground-scene';
import {box} from '../../support/planar';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  countPixels,
  pixelAt
} from '../../support/scene';

const stage = shareGroundScene();
const {add, look, picture, colorAt, pickAt} = stage;
const hills = () =>
  functionTerrain({
    height: (x, y) => 2000 + 100 * Math.sin(300 * x + 200 * y),
    tileSize: 16,
    maxZoom: 12
  });
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: {type, coordinates}
});

describe('GeoJson', () => {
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
    const hidden = new Set();
    data.style = (each) => (hidden.has(each) ? {show: false} : {fill: 'red', stroke: 'red'});
    expect(colors(await picture())).toEqual([RED, RED, RED]);
    hidden.add(features[0]);
    data.restyle([features[0], undefined]);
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

  test('polygons of one feature that overlap do not cancel out', async () => {
    const geometries = [box(-1, -1, 0.5, 0.5), box(-0.5, -0.5, 1, 1)].map((ring) => ({
      type: 'Polygon',
      coordinates: [ring]
    }));
    add(
      await GeoJson.load({type: 'GeometryCollection', geometries}, {fill: 'red', strokeWidth: 0})
    );
    const image = await look(0, 0, 250_000);
    expect([-0.8, 0, 0.8, 1.2].map((at) => colorAt(image, at, at))).toEqual([RED, RED, RED, BLUE]);
    const hits = await stage.scene.pickAll(50, 50);
    expect(hits.filter(({id}) => id?.properties)).toHaveLength(1);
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

describe('every kind of feature', () => {
  const YELLOW = [255, 255, 0, 255];
  const raised = (places) => places.map((place) => [...place, 2000]);
  const across = (west, east, latitude) => [west, east].map((longitude) => [longitude, latitude]);

  /** One of each kind, with a place on it and its colour there. */
  const KINDS = [
    [feature('Polygon', [box(-1, 0.4, -0.4, 1)], {fill: 'red'}), [-0.7, 0.7], RED],
    [feature('Polygon', [raised(box(0.4, 0.4, 1, 1))], {fill: 'lime'}), [0.7, 0.7], GREEN],
    [
      feature('LineString', across(-1, -0.4, 0), {stroke: 'white', strokeWidth: 6}),
      [-0.7, 0],
      WHITE
    ],
    [
      feature('LineString', raised(across(0.4, 1, 0)), {stroke: 'red', strokeWidth: 6}),
      [0.7, 0],
      RED
    ],
    [feature('Point', [0.7, -0.7], {markerColor: 'yellow'}), [0.7, -0.7], YELLOW]
  ];

  async function showAll() {
    const features = KINDS.map(([each]) => each);
    const style = ({properties}) => properties;
    add(await GeoJson.load(features, {strokeWidth: 0, style}));
    return look(0, 0, 250_000);
  }

  function expectAll(image) {
    for (const [each, place, color] of KINDS) {
      expect(colorAt(image, ...place), `${place}`).toEqual(color);
      expect(pickAt(...place).id === each, `${place}`).toBe(true);
    }
    expect(colorAt(image, 0, 0)).toEqual(BLUE);
  }

  test('comes back after a lost context, with what changed meanwhile', async () => {
    const {scene} = stage;
    const before = await showAll();
    expectAll(before);
    const happens = (event) => new Promise((resolve) => onTestFinished(scene.on(event, resolve)));
    const context = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    context.loseContext();
    await happens('contextlost');
    const data = [...scene.primitives].at(-1);
    data.style = (each) => ({...each.properties, fill: 'white'});
    await new Promise((resolve) => setTimeout(resolve));
    context.restoreContext();
    await happens('contextrestored');
    expect(colorAt(await picture(), -0.7, 0.7)).toEqual(WHITE);
    data.style = (each) => each.properties;
    expect(countDifferences(await picture(), before, 1)).toBe(0);
  });

  test('is drawn by the deferred pipeline as by the forward one', async () => {
    const forward = await showAll();
    stage.scene.pipeline = deferredPipeline();
    onTestFinished(() => void (stage.scene.pipeline = forwardPipeline()));
    const deferred = await picture();
    expectAll(deferred);
    expect(countDifferences(deferred, forward, 3)).toBe(0);
  });
});
