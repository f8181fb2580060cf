import {fromDegrees, toDegrees} from 'farplane';
import {functionTerrain, PolygonCollection, PolylineCollection} from 'farplane/primitives';
import {describe, expect, it} from 'vitest';
import {createGlobeScene, look, rgbAt} from '../../support/globe';
import {
  countDifferences,
  countPixels,
  expectColor,
  seededRandom,
  srgbByte
} from '../../support/scene';

const SIZE = 96;
const MIDDLE = SIZE / 2;
const HALF_WHITE = [1, 1, 1, 0.5];

/** A black globe and one collection. Each scene compiles its shaders, so a test checks much. */
function setUp(defaults, globeOptions = {}, sceneOptions = {}) {
  const {scene, globe} = createGlobeScene(
    {imagery: [], baseColor: 'black', ...globeOptions},
    {width: SIZE, height: SIZE, background: 'black', ...sceneOptions}
  );
  const lines = scene.primitives.add(new PolylineCollection({defaults}));
  /** Shows these lines alone. */
  const draw = (items, view = undefined) => {
    lines.clear();
    lines.addMany(items);
    return look(scene, view);
  };
  return {scene, globe, lines, draw};
}

/** How much of a pixel is white, in linear light. */
function coverAt(image, x, y) {
  const value = rgbAt(image, x, y)[0] / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function sum(count, valueOf) {
  return Array.from({length: count}, (_, i) => valueOf(i)).reduce((a, b) => a + b);
}

const widthInRow = (image, y) => sum(image.width, (x) => coverAt(image, x, y));
const widthInColumn = (image, x) => sum(image.height, (y) => coverAt(image, x, y));
const areaOf = (image) => sum(image.height, (y) => widthInRow(image, y));

/** From here a pixel is 100 m, and `at` gives the places that are so many pixels east and north. */
const ABOVE = {longitude: 0, latitude: 0, height: (100 * MIDDLE) / Math.tan(Math.PI / 6)};
function at(...pixels) {
  return Array.from({length: pixels.length / 2}, (_, i) => [
    pixels[2 * i] / 1113.19,
    pixels[2 * i + 1] / 1105.74
  ]);
}

function meridian(longitude, south, north, height = 0) {
  return [south, north].map((latitude) => [longitude, latitude, height]);
}

function parallel(latitude, west, east) {
  return [west, east].map((longitude) => [longitude, latitude]);
}

describe.each([
  ['a line in space', false],
  ['a draped line', true]
])('%s', (_, draped) => {
  it('has its width, joins, caps, outline and dashes, and is changed and picked', async () => {
    const {scene, lines, draw} = setUp({draped, width: 10, cap: 'butt'});
    const straight = at(-30, 0, 30, 0);
    for (const width of [0.5, 1, 10, 37]) {
      const image = await draw([{positions: straight, width}], ABOVE);
      expect(widthInColumn(image, 40) / width).toBeCloseTo(1, 1);
    }
    const inMetres = await draw([{positions: straight, width: 1200, widthUnit: 'meters'}]);
    expect(widthInColumn(inMetres, 40)).toBeCloseTo(12, 1);
    lines.set(0, {width: 1});
    expect(widthInColumn(await look(scene), 40)).toBeCloseTo(1, 1);

    // Both figures are 60 pixels long and 20 wide, before their caps and their right angle.
    const corner = at(-20, -10, 10, -10, 10, 20);
    const round = 100 * Math.PI;
    for (const [style, more] of [
      [{positions: straight}, 0],
      [{positions: straight, cap: 'square'}, 400],
      [{positions: straight, cap: 'round'}, round],
      [{positions: corner, join: 'miter'}, 0],
      [{positions: corner, join: 'bevel'}, -50],
      [{positions: corner, join: 'round'}, round / 4 - 100]
    ]) {
      const image = await draw([{...style, width: 20, color: HALF_WHITE}]);
      expect(Math.abs(2 * areaOf(image) - 1200 - more), JSON.stringify(style)).toBeLessThan(12);
      expect(countPixels(image, ([red]) => red > srgbByte(0.5) + 2)).toBe(0);
    }
    const square = at(-20, -20, 20, -20, 20, 20, -20, 20);
    const ring = await draw([{positions: square, closed: true, join: 'miter', color: HALF_WHITE}]);
    expect(countPixels(ring, ([red]) => Math.abs(red - srgbByte(0.5)) < 4)).toBe(50 ** 2 - 30 ** 2);

    const outlined = await draw([{positions: straight, outlineWidth: 3, outlineColor: 'blue'}]);
    expect(widthInColumn(outlined, 40)).toBeCloseTo(10, 1);
    expect(countPixels(outlined, ([red, , blue], x) => x === 40 && red < 30 && blue > 250)).toBe(6);
    const dashed = await draw([
      {positions: straight, widthUnit: 'meters', width: 400, dash: [900, 600]}
    ]);
    const row = Array.from({length: 30}, (_, x) => Math.round(coverAt(dashed, 18 + x, MIDDLE)));
    expect(row.join('')).toBe('111111111000000'.repeat(2));

    await draw([
      {positions: straight, id: 'across'},
      {positions: at(0, -30, 0, 30), id: 'up'}
    ]);
    expect(scene.pickSync(25, MIDDLE + 4)).toMatchObject({id: 'across', feature: 0});
    expect(scene.pickSync(25, MIDDLE + 7).primitive).not.toBe(lines);
    expect(Math.abs(toDegrees(scene.pickSync(25, MIDDLE).position).height)).toBeLessThan(60);
    const stacked = (await scene.pickAll(MIDDLE, MIDDLE)).filter((hit) => hit.primitive === lines);
    expect(stacked.map(({id}) => id).sort()).toEqual(['across', 'up']);
    const {origin, direction} = scene.camera.rayAt(5, 5);
    expect(scene.raycast(origin, direction).map((hit) => hit.primitive)).not.toContain(lines);

    scene.render();
    const resting = scene.stats.uploadedBytes;
    lines.set(1, {color: 'red'});
    scene.render();
    expect(scene.stats.uploadedBytes - resting).toBe(32);
    expectColor(rgbAt(await look(scene), MIDDLE, 25), [255, 0, 0]);
    lines.set(1, {show: false});
    expect(areaOf(await look(scene)) / 600).toBeCloseTo(1, 1);
    expect(scene.pickSync(MIDDLE, 25).primitive).not.toBe(lines);

    // A removed line's index goes to the next, and an array may be changed where it lies.
    lines.remove(0);
    const moving = Float64Array.from(at(-30, 20, 30, 20).flatMap((place) => [...place, 0]));
    const index = lines.add({positions: moving, path: 'linear'});
    expect(widthInRow(await look(scene), MIDDLE)).toBe(0);
    moving[1] = moving[4] = -moving[1];
    lines.set(index, {positions: moving});
    const moved = await look(scene);
    expect([28, 68].map((y) => Math.round(widthInRow(moved, y)))).toEqual([0, 60]);
  });

  it('keeps its width at any distance and tilt, across 180 degrees and in every mode', async () => {
    const {scene, draw} = setUp(
      {draped, width: 10, color: HALF_WHITE},
      {},
      {antialias: 'msaa', pixelRatio: 1}
    );
    /** No row or column is thinner by a gap, or thicker by blending twice. */
    function expectEven(image, widthAt, from = 0, to = SIZE) {
      for (let i = from; i < to; i++) expect(2 * widthAt(image, i), `at ${i}`).toBeCloseTo(10, 0);
      expect(countPixels(image, ([red]) => red > srgbByte(0.5) + 3)).toBe(0);
    }

    const long = [{positions: meridian(11.3, -20, 80)}];
    for (const height of [2, 3000, 2e6]) {
      expectEven(await draw(long, {longitude: 11.3, latitude: 47, height}), widthInRow);
      expect(scene.stats.triangles).toBeLessThan(60_000);
    }
    // It comes from behind the eye, and goes through several frustums to the horizon.
    scene.visibility.farToNearRatio = 10;
    const low = await draw(long, {longitude: 11.3, latitude: 47, height: 2, pitch: -20});
    expect(scene.stats.frustums).toBeGreaterThan(2);
    expectEven(low, widthInRow, 22);
    scene.visibility.farToNearRatio = 1000;

    const crossing = [{positions: parallel(0, 160, -160)}];
    const tilted = {longitude: 180, latitude: -0.05, height: 3000, pitch: -30};
    expectEven(await draw(crossing, tilted), widthInColumn);
    const along = [{positions: meridian(180, -20, 20)}];
    expectEven(await draw(along, {longitude: 180, latitude: 0, height: 1e5}), widthInRow);
    const overThePole = [{positions: [...meridian(0, 70, 70).slice(1), [180, 70]]}];
    const polar = await draw(overThePole, {longitude: 0, latitude: 90, height: 2e6, heading: 0});
    for (const y of [10, 30, 66, 86]) expect(2 * widthInRow(polar, y)).toBeCloseTo(10, 0);

    for (const mode of ['columbus', '2d']) {
      scene.mode = mode;
      const view = {longitude: 11.3, latitude: 60, height: 5e4, pitch: -60};
      expectEven(await draw(long, view), widthInRow);
      const ends = await draw(crossing, {longitude: 0, latitude: 0, height: 4e7});
      expect(widthInColumn(ends, MIDDLE)).toBe(0);
      for (const longitude of [-170, 170]) {
        const [x] = scene.project(fromDegrees(longitude, 0));
        expect(2 * widthInColumn(ends, x)).toBeGreaterThan(9);
      }
    }
  });
});

describe('draping', () => {
  const box = (west, south, east, north) => at(west, south, east, south, east, north, west, north);

  it('stays on the ground in every frame while the terrain refines', async () => {
    const height = (longitude, latitude, spacing) =>
      1500 + 900 * Math.sin(longitude * 60) * Math.cos(latitude * 50) * Math.min(1, 300 / spacing);
    const terrain = functionTerrain({height, tileSize: 16, maxZoom: 12});
    const {scene, globe, lines} = setUp({draped: true, width: 6}, {terrain});
    const areas = scene.primitives.add(new PolygonCollection({defaults: {draped: true}}));
    lines.add({positions: meridian(0.02, -1, 1, 9000), color: 'red', id: 'track'});
    areas.add({positions: box(-900, -900, 900, 900), color: 'blue'});
    await look(scene, {longitude: 0.02, latitude: 0, height: 3e6});

    const grounds = new Set();
    scene.camera.setView({longitude: 0.02, latitude: 0, height: 6000, pitch: -70});
    do {
      scene.render();
      const image = await scene.readPixels();
      grounds.add(globe.heightAt(0.02, 0.01));
      expect(
        countPixels(image, ([red, , blue], x) => x === MIDDLE && (red < 250 || blue > 9))
      ).toBe(0);
      expect(countPixels(image, ([red, , blue]) => red + blue < 250)).toBe(0);
      const {id, position} = scene.pickSync(MIDDLE, 40);
      const place = toDegrees(position);
      expect(id).toBe('track');
      expect(Math.abs(place.height - globe.heightAt(place.longitude, place.latitude))).toBeLessThan(
        3
      );
      await new Promise((resolve) => setTimeout(resolve));
    } while (globe.stats.loadingTiles > 0 || scene.needsRender);
    expect(grounds.size).toBeGreaterThan(1);
  });

  it('stacks by zIndex across collections, fills exactly, and needs no globe', async () => {
    const {scene, globe, lines} = setUp({width: 10});
    const areas = scene.primitives.add(new PolygonCollection());
    lines.add({positions: at(-40, 0, 40, 0), color: 'red', id: 'line'});
    areas.addMany([
      {positions: box(-30, -20, -15, 20), color: 'blue', id: 'above', zIndex: 1000},
      {positions: box(-20, -20, 10, 20), color: 'lime', id: 'level'}
    ]);
    const image = await look(scene, ABOVE);
    const colors = [20, 30, 45].map((x) => rgbAt(image, x, MIDDLE).join());
    expect(colors).toEqual(['0,0,255', '0,0,255', '255,0,0']);
    expect(scene.pickSync(30, MIDDLE).id).toBe('above');
    const hits = (await scene.pickAll(30, MIDDLE)).filter(({primitive}) => primitive !== globe);
    expect(hits.map(({id}) => id)).toEqual(['above', 'line', 'level']);

    globe.show = false;
    expect(countDifferences(await look(scene), image, 20)).toBe(0);
    globe.show = true;
    lines.set(0, {zIndex: 1001});
    expectColor(rgbAt(await look(scene), 30, MIDDLE), [255, 0, 0]);

    // A ragged star and the box that has it as a hole fill the box evenly between them.
    lines.clear();
    areas.clear();
    const random = seededRandom(8);
    const pixels = Array.from({length: 90}, (_, i) => {
      const radius = random(12, 38);
      return [radius * Math.cos((i * Math.PI) / 45), radius * Math.sin((i * Math.PI) / 45)];
    });
    const star = at(...pixels.flat());
    const area = sum(
      90,
      (i) => (pixels.at(i - 1)[0] * pixels[i][1] - pixels.at(i - 1)[1] * pixels[i][0]) / 2
    );
    areas.add({positions: star, color: HALF_WHITE});
    expect((2 * areaOf(await look(scene))) / area).toBeCloseTo(1, 1);
    areas.add({positions: box(-40, -40, 40, 40), holes: [star], color: HALF_WHITE});
    expect(countPixels(await look(scene), ([red]) => Math.abs(red - srgbByte(0.5)) < 2)).toBe(
      80 * 80
    );
  });
});
