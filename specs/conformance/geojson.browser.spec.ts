import {intersectEllipsoid, toDegrees} from 'farplane';
import {GeoJson, PolygonCollection} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {shareGroundScene} from '../support/ground-scene';
import {covers, distanceToBorder, nearnessTo, polygonsIn} from '../support/planar';
import {countPixels, pixelAt, seededRandom} from '../support/scene';

const SIDE = 128;
const stage = shareGroundScene(SIDE);
const {add, look, pickAt} = stage;

const FILES = Object.keys(import.meta.glob('../../../shared/data/geojson/**/*.{json,geojson}')).map(
  (path) => path.split('/data/geojson/')[1]
);
const COUNTRIES = 'natural-earth/ne_110m_admin_0_countries.geojson';
const urlOf = (file) => `/data/geojson/${file}`;
const parse = async (file) => (await fetch(urlOf(file))).json();
const nameOf = (file) => file.replace(/^.*\/|\.\w+$/g, '');

/** The files that are refused, with their cause. */
const REFUSED = {
  invalid_incorrect_geometry_data_type: 'Check the type, and the depth of the brackets',
  invalid_feature_geometry_is_string: 'geometry is "is_a_string"',
  invalid_feature_properties_is_int: 'properties is 2',
  invalid_feature_wrong_geometry_key: 'geometry is missing',
  invalid_featurecollection_feature_nullfeature: 'feature 0 is null',
  invalid_featurecollection_features_is_object: '`features` is an object',
  invalid_featurecollection_no_features_member: '`features` is missing',
  invalid_featurecollection_nulltype: '`type` is null',
  invalid_featurecollection_unknown_type: '`type` is "notafc"',
  invalid_geometry_coordinates_1d: 'coordinates[0] is 5',
  invalid_geometry_coordinates_empty_position: 'coordinates[0][2] is []',
  invalid_geometry_coordinates_missing: 'coordinates is missing',
  invalid_geometry_depth_deep_point: 'where its type has a position',
  invalid_geometry_depth_deep_polygon: 'where its type has a position',
  invalid_geometry_depth_shallow_linestring: 'where its type has an array',
  invalid_geometry_depth_shallow_multipolygon: 'where its type has an array',
  invalid_geometry_depth_shallow_polygon: 'where its type has an array',
  invalid_geometry_mislabeled_point: 'not an array of rings',
  invalid_geometry_missing_type: '`type` is missing',
  invalid_geometry_wrong_geometry_type: '`type` is "SomeThingElse"',
  problematic_crs_defined: 'EPSG::32632'
};

/** The place in the middle of a pixel, with how many degrees lie between it and the next. */
function placeAt(x, y) {
  const points = [
    [0, 0],
    [1, 0],
    [0, 1]
  ].map(([right, down]) =>
    intersectEllipsoid(stage.scene.camera.rayAt(x + 0.5 + right, y + 0.5 + down))
  );
  if (!points.every(Boolean)) return undefined;
  const [[longitude, latitude], ...next] = points.map((point) => toDegrees(point));
  const spans = next.map(([a, b]) => Math.hypot(((a - longitude + 540) % 360) - 180, b - latitude));
  return {longitude, latitude, pixel: Math.max(...spans)};
}

/** Compares the red of a picture with what some geometries cover, away from their borders. */
function compareFill(image, geometries, step = 5) {
  const wrong = [];
  const isClose = geometries.map(nearnessTo);
  let inside = 0;
  for (let y = 2; y < SIDE; y += step) {
    for (let x = 2; x < SIDE; x += step) {
      const {longitude, latitude, pixel} = placeAt(x, y) ?? {};
      if (!pixel) continue;
      const close = geometries.filter((_, i) => isClose[i](longitude, latitude, 2 * pixel));
      const isInside = close.some((geometry) => covers(geometry, longitude, latitude));
      inside += isInside;
      if (isInside === pixelAt(image, x, y)[0] > 128) continue;
      const isNear = (geometry) => distanceToBorder(geometry, longitude, latitude) < 2 * pixel;
      if (!close.some(isNear)) wrong.push([longitude, latitude]);
    }
  }
  return {wrong, inside};
}

function flatten(geometry) {
  return geometry?.geometries?.flatMap(flatten) ?? (geometry ? [geometry] : []);
}

async function frame({center, radius}) {
  stage.scene.camera.viewBounds({center, radius}, {heading: 0, pitch: -90});
  return stage.picture();
}

test('every file is drawn as its coordinates say, or refused with its cause', async () => {
  expect(FILES.length).toBeGreaterThan(100);
  // The plane does not say what these cover. Those with a twin are compared with it below.
  const isAcross = /antimeridian\/input|crosses_antimeridian|outside_lat_lon/;
  for (const file of FILES) {
    const loading = GeoJson.load(urlOf(file), {fill: 'red', stroke: 'lime', strokeWidth: 1});
    if (REFUSED[nameOf(file)]) {
      await expect(loading, file).rejects.toThrow(REFUSED[nameOf(file)]);
      continue;
    }
    const data = await loading;
    expect(data.problems, file).toEqual([]);
    const geometries = data.features.flatMap(({geometry}) => flatten(geometry));
    if (geometries.length === 0 || file.startsWith('antimeridian/input')) continue;
    stage.clear();
    const image = await frame(add(data).boundingSphere);
    const drawn = countPixels(image, ([red, green]) => red + green > 40);
    if (!file.includes('zero_length')) expect(drawn, file).toBeGreaterThan(0);
    const isAreas = geometries.every((geometry) => polygonsIn(geometry).length > 0);
    if (isAreas && !isAcross.test(file)) {
      expect(compareFill(image, geometries, 9).wrong, file).toEqual([]);
    }
  }
});

/**
 * The twins were cut where a great circle meets the antimeridian. In RFC 7946 an edge is straight in
 * longitude and latitude, so those vertices move to the straight line between their neighbours.
 */
function straighten(twin, input) {
  const crossings = polygonsIn(input)
    .flat()
    .flatMap((ring) =>
      ring.slice(1).flatMap(([x, y], i) => {
        const [from, to] = [ring[i][0], x].map((longitude) => (longitude + 360) % 360);
        const share = (180 - from) / (to - from);
        return share > 0 && share < 1 && Math.abs(to - from) < 180
          ? [ring[i][1] + share * (y - ring[i][1])]
          : [];
      })
    );
  for (const place of polygonsIn(twin).flat(2)) {
    if (Math.abs(place[0]) !== 180 || Math.abs(place[1]) === 90 || crossings.length === 0) continue;
    place[1] = crossings.toSorted((a, b) => Math.abs(a - place[1]) - Math.abs(b - place[1]))[0];
  }
  return twin;
}

test('each antimeridian input covers the ground of its twin, draped and as triangles', async () => {
  const twins = FILES.filter((file) => file.startsWith('antimeridian/output'));
  expect(twins).toHaveLength(15);
  for (const file of twins) {
    const inputFile = file.replace('output/spherical', 'input');
    const [input, twin] = await Promise.all([inputFile, file].map(parse));
    const data = await GeoJson.load(urlOf(inputFile), {
      fill: 'red',
      strokeWidth: input.type === 'LineString' ? 4 : 0
    });
    stage.clear();
    // The sphere around a third of the Earth is the Earth's own, and does not say where to look.
    const {radius} = add(data).boundingSphere;
    const image = await (radius < 6e6 ? frame(data.boundingSphere) : look(180, 0, 9e6));
    if (input.type === 'LineString') {
      for (const place of twin.coordinates.flat()) {
        expect(pickAt(place[0] * 0.999, place[1] * 0.98).id).toBe(data.features[0]);
      }
      continue;
    }
    // This twin has lost one of its input's two holes.
    if (nameOf(file) === 'issues-171') twin.coordinates.push(input.coordinates[1]);
    straighten(twin, input);
    stage.clear();
    add(
      new PolygonCollection({items: [{positions: input.coordinates, color: 'red', height: 600}]})
    );
    for (const picture of [image, await stage.picture()]) {
      const {wrong, inside} = compareFill(picture, [twin], 3);
      expect(wrong, file).toEqual([]);
      expect(inside, file).toBeGreaterThan(5);
    }
  }
});

test('picks at 500 random places agree with a point-in-polygon test', async () => {
  const {features} = await parse(COUNTRIES);
  const countries = add(await GeoJson.load(urlOf(COUNTRIES)));
  const isClose = features.map(({geometry}) => nearnessTo(geometry));
  const random = seededRandom(500);
  const views = [
    [20, 5],
    [15, 45],
    [95, 40],
    [135, -20],
    [180, 55],
    [-100, 40],
    [-60, -15],
    [0, -85],
    [60, 10],
    [-40, 70]
  ];
  let onLand = 0;
  for (const view of views) {
    await look(...view, 5e6);
    for (let count = 0; count < 50;) {
      const [x, y] = [Math.floor(random(0, SIDE)), Math.floor(random(0, SIDE))];
      const {longitude, latitude, pixel} = placeAt(x, y) ?? {};
      const isNear = ({geometry}) => distanceToBorder(geometry, longitude, latitude) < 2 * pixel;
      const close = features.filter((_, i) => isClose[i](longitude, latitude, 2 * pixel));
      if (!pixel || close.some(isNear)) continue;
      const found = close.find(({geometry}) => covers(geometry, longitude, latitude));
      const expected = features.indexOf(found);
      const hit = stage.scene.pickSync(x + 0.5, y + 0.5);
      expect(countries.indexOf(hit.id), `${longitude}, ${latitude}`).toBe(expected);
      onLand += expected >= 0;
      count++;
    }
  }
  expect(onLand).toBeGreaterThan(150);
});

test.each([COUNTRIES, 'world-atlas'])(
  'Antarctica, Fiji, Russia and Lesotho are right in %s',
  async (file) => {
    const url = file === COUNTRIES ? urlOf(file) : '/node_modules/world-atlas/countries-50m.json';
    add(await GeoJson.load(url, {fill: 'red', stroke: 'lime', strokeWidth: 2}));
    for (const [name, longitude, latitude, height] of [
      ['Antarctica', 0, -90, 1e6],
      ['Antarctica', 180, -87, 2e5],
      ['Fiji', 178, -17.8, 3e5],
      ['Fiji', 179.3, -16.6, 1e5],
      ['Russia', 180, 67.6, 1e5],
      ['Russia', -175, 66.3, 2e5],
      ['Lesotho', 28.3, -29.5, 5e5],
      ['South Africa', 25, -30, 5e5],
      [undefined, 0, 67, 1e6],
      [undefined, 0, -16.5, 1e6]
    ]) {
      const image = await look(longitude, latitude, height);
      const {properties} = pickAt(longitude, latitude).id ?? {};
      expect(properties?.name ?? properties?.NAME).toBe(name);
      // No outline runs along the cut.
      if (longitude === 180) expect(countPixels(image, ([red]) => red === 255)).toBe(SIDE * SIDE);
      if (name !== 'Lesotho') continue;
      const hits = await stage.scene.pickAll(SIDE / 2, SIDE / 2);
      expect(hits.filter(({id}) => id?.properties)).toHaveLength(1);
    }
  }
);
