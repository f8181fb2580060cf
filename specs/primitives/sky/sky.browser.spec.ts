import {boxGeometry, DrawCommand, eastNorthUp, fromDegrees, Material, Vector3} from 'farplane';
import {createGlobeViewer, Sky} from 'farplane/primitives';
import {describe, expect, onTestFinished, test} from 'vitest';
import {createGlobeScene, holesIn, look} from '../../support/globe';
import {countDifferences, countPixels, expectColor, pixelAt, show} from '../../support/scene';

const HERE = {longitude: 11, latitude: 47};
const MAGENTA = [255, 0, 255, 255];
const linear = (byte) => (byte < 10.3 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4);

function createSkyScene(skyOptions = {}, globeOptions = {}) {
  const {scene, globe} = createGlobeScene({imagery: [], baseColor: '#554433', ...globeOptions});
  return {scene, globe, sky: scene.primitives.add(new Sky(skyOptions))};
}

/** Puts the sun in the east, this many degrees up. */
function raiseSun(scene, degrees) {
  const angle = (degrees * Math.PI) / 180;
  const frame = eastNorthUp(fromDegrees(HERE.longitude, HERE.latitude));
  scene.sun.direction = new Vector3(Math.cos(angle), 0, Math.sin(angle)).transformAsVector(frame);
}

const lookFromGround = (scene, view) => look(scene, {...HERE, height: 10, ...view});

function cube(height, size, material) {
  const modelMatrix = eastNorthUp(fromDegrees(HERE.longitude, HERE.latitude, height)).scale(size);
  return new DrawCommand({geometry: boxGeometry(), material: new Material(material), modelMatrix});
}

describe('by default', () => {
  test('it is a blue day wherever the camera looks', async () => {
    const {scene} = createSkyScene();
    for (const view of [{pitch: 90}, {pitch: 25}, {pitch: 40, roll: 180, latitude: -90}]) {
      const image = await lookFromGround(scene, view);
      const [red, green, blue] = pixelAt(image);
      expect(blue).toBeGreaterThan(Math.max(green + 20, 100));
      expect(green).toBeGreaterThan(red);
      expect(countPixels(image, ([r, g]) => r > g + 60)).toBe(0);
    }
  });

  test('an unlit globe keeps its exact colour, and space shows the background', async () => {
    const {scene} = createSkyScene();
    for (const [height, pitch] of [
      [2e3, 0],
      [5e4, -10],
      [4e5, -20],
      [1e7, -90],
      [4e7, -90]
    ]) {
      const image = await look(scene, {...HERE, height, pitch});
      expect(holesIn(scene, image)).toEqual([]);
      expect(pixelAt(image, 80, height > 1e6 ? 60 : 110)).toEqual([0x55, 0x44, 0x33, 255]);
      if (height > 1e5) expect(countPixels(image, MAGENTA)).toBeGreaterThan(160 * 40);
    }
  });

  test('from orbit a blue limb goes all around the Earth, and there are stars', async () => {
    const {scene, sky} = createSkyScene();
    scene.background = 'black';
    const starry = await look(scene, {...HERE, height: 1e7});
    sky.stars = 0;
    const image = await look(scene);
    expect(countDifferences(starry, image, 20)).toBeGreaterThan(30);
    for (const [east, south] of [
      [1, 1],
      [1, -1],
      [-1, 1],
      [-1, -1]
    ]) {
      const ray = Array.from({length: 50}, (_, i) => pixelAt(image, 80 + east * i, 60 + south * i));
      expect(ray.some(([red, , blue]) => blue > 90 && blue > red + 30)).toBe(true);
      expect(ray.at(-1)).toEqual([0, 0, 0, 255]);
    }
  });

  test('a globe viewer has a sky, unless told otherwise', async () => {
    for (const [sky, isBlue] of [
      [undefined, true],
      [{aerosols: 1}, true],
      [false, false]
    ]) {
      const element = document.body.appendChild(document.createElement('div'));
      element.style.cssText = 'width: 64px; height: 64px';
      const viewer = createGlobeViewer(element, {
        sky,
        imagery: [],
        view: {...HERE, height: 99, pitch: 45}
      });
      onTestFinished(() => (viewer.destroy(), element.remove()));
      expect(pixelAt(await look(viewer.scene))[2] > 100).toBe(isBlue);
      expect(viewer.sky.show).toBe(isBlue);
    }
  });
});

describe('as the sun sets', () => {
  test('the horizon reddens, the sky darkens, and the stars come out', async () => {
    const {scene, sky} = createSkyScene();
    let before = Infinity;
    for (const degrees of [30, 0, -5, -20]) {
      raiseSun(scene, degrees);
      sky.stars = 1;
      const image = await lookFromGround(scene, {heading: 100, pitch: 0});
      const [red, , blue] = pixelAt(image, 80, 57);
      if (degrees === 0 || degrees === -5) expect(red).toBeGreaterThan(blue + 40);
      sky.stars = 0;
      const starless = await look(scene);
      const stars = countDifferences(image, starless, 30);
      if (degrees >= 0) expect(stars).toBe(0);
      if (degrees === -20) expect(stars).toBeGreaterThan(10);
      expect(pixelAt(starless, 150, 5)[2]).toBeLessThan(before);
      before = pixelAt(starless, 150, 5)[2];
    }
  });

  test('its disc is where the scene says, half a degree wide, and gone below the horizon', async () => {
    const {scene, globe} = createSkyScene({brightness: 0});
    scene.camera.fovy = 2;
    scene.exposure.ev100 = 20;
    raiseSun(scene, 40);
    const image = await lookFromGround(scene, {heading: 90, pitch: 40});
    const isDisc = ([red]) => red > 190;
    expect((2 * Math.sqrt(countPixels(image, isDisc) / Math.PI)) / 60).toBeCloseTo(0.533, 1);
    expect(isDisc(pixelAt(image))).toBe(true);
    globe.show = false;
    scene.background = 'black';
    raiseSun(scene, -3);
    expect(pixelAt(await lookFromGround(scene, {heading: 90, pitch: -3}))[0]).toBe(0);
  });

  test("sunlight on a custom primitive follows Kasten and Young's air mass", async () => {
    const {scene, sky} = createSkyScene({adaptation: 0, aerosols: 0});
    const wall = cube(10, 10, {toneMapped: false});
    show(scene, wall);
    scene.ambient.illuminance = 0;
    const view = {longitude: 11.0003, heading: 270, pitch: 0};
    for (const degrees of [30, 10, 5]) {
      raiseSun(scene, degrees);
      sky.show = false;
      const bare = pixelAt(await lookFromGround(scene, view));
      sky.show = true;
      const through = pixelAt(await look(scene));
      const mass =
        1 / (Math.sin((degrees * Math.PI) / 180) + 0.50572 * (degrees + 6.07995) ** -1.6364);
      // Blue is hardly touched by ozone: Rayleigh scattering of 0.03 a kilometre, over 8 km.
      const depth = -Math.log(linear(through[2]) / linear(bare[2]));
      expect(depth / (0.24 * (mass - 1))).toBeCloseTo(1, 1);
      expect(through[0]).toBeGreaterThan(through[2]);
    }
    raiseSun(scene, -3);
    expectColor(pixelAt(await look(scene)), [0, 0, 0]);
  });

  test("a satellite is lit past sunset on the ground, until it enters the Earth's shadow", async () => {
    const {scene} = createSkyScene();
    show(scene, cube(4e5, 10, {}));
    const view = {longitude: 11.0003, height: 4e5, heading: 270, pitch: 0};
    // From 400 km the horizon dips by 19.8 degrees.
    raiseSun(scene, -15);
    expect(pixelAt(await lookFromGround(scene, view))[0]).toBeGreaterThan(200);
    raiseSun(scene, -22);
    expect(pixelAt(await look(scene))[0]).toBeLessThan(50);
  });

  test('ambient light fades with the sky, down to the night light', async () => {
    const {scene, sky} = createSkyScene({adaptation: 0, nightLight: 0});
    show(scene, cube(10, 10, {toneMapped: false}));
    const levels = [];
    for (const degrees of [60, 10, 0, -20]) {
      raiseSun(scene, degrees);
      const view = {longitude: 10.9997, heading: 90, pitch: 0};
      levels.push(pixelAt(await lookFromGround(scene, view))[1]);
    }
    expect(levels).toEqual([...new Set(levels)].sort((a, b) => b - a));
    expect([levels[0] > 90, levels[3]]).toEqual([true, 0]);
    sky.nightLight = 0.2;
    expect(pixelAt(await look(scene))[2]).toBeGreaterThan(40);
  });
});

describe('the distance', () => {
  /** The share of a glowing wall's green that reaches the eye from so many metres. */
  async function transmittanceOver(scene, metres) {
    const wall = cube(metres / 40, metres / 10, {
      color: 'black',
      emissive: 'lime',
      toneMapped: false
    });
    const owner = show(scene, wall);
    const longitude = HERE.longitude + (1.05 * metres) / 76_056;
    const view = {longitude, height: metres / 40, heading: 270, pitch: 0};
    const glowing = pixelAt(await lookFromGround(scene, view))[1];
    scene.primitives.remove(owner);
    return linear(glowing);
  }

  test("clear air dims by Beer and Lambert's law, and fog leaves 2% at its visibility", async () => {
    const {scene, sky} = createSkyScene({aerosols: 0});
    scene.sun.illuminance = scene.ambient.illuminance = 0;
    const expected = Math.exp(-0.0136 * 40 * Math.exp(-1 / 8));
    expect(Math.abs((await transmittanceOver(scene, 40_000)) - expected)).toBeLessThan(0.015);
    sky.fog = {visibility: 500};
    expect(await transmittanceOver(scene, 500)).toBeCloseTo(0.02, 2);
  });

  test('a lit globe turns bluer towards the horizon, and meets the sky', async () => {
    const {scene} = createSkyScene({}, {lit: true});
    const image = await look(scene, {...HERE, height: 10_000, pitch: -3.2});
    const blues = [119, 80, 66].map((y) => pixelAt(image, 80, y)[2]);
    expect(blues[1]).toBeGreaterThan(blues[0] + 10);
    expect(blues[2]).toBeGreaterThan(blues[1] + 10);
    scene.camera.fovy = 2;
    const close = await look(scene);
    expectColor(pixelAt(close, 80, 62), pixelAt(close, 80, 57).slice(0, 3), 14);
  });

  test('fog draws fewer tiles, and the sky fills in unseen beyond the far plane', async () => {
    const imagery = [
      {tiling: 'geographic', tileSize: 256, maxZoom: 16, loadTile: () => new ImageData(256, 256)}
    ];
    const {scene, sky, globe} = createSkyScene({}, {lit: true, imagery, maxScreenSpaceError: 0.25});
    await look(scene, {...HERE, height: 800, pitch: -10});
    const clearTiles = globe.stats.drawnTiles;
    sky.fog = {visibility: 3000, height: 9000};
    const image = await look(scene);
    expect(globe.stats.drawnTiles).toBeLessThan(0.7 * clearTiles);
    for (let y = 21; y < 65; y++) {
      expectColor(pixelAt(image, 80, y), pixelAt(image, 80, y - 1).slice(0, 3), 4);
    }
  });
});

test('a slow gradient is dithered, so that it has no bands', async () => {
  const {scene} = createSkyScene();
  scene.camera.fovy = 2;
  const image = await lookFromGround(scene, {pitch: 40});
  const rowMean = (y) =>
    Array.from({length: 160}, (_, x) => pixelAt(image, x, y)[2]).reduce((a, b) => a + b) / 160;
  expect(Math.abs(rowMean(0) - rowMean(119))).toBeGreaterThan(1);
  for (let y = 1; y < 120; y++) expect(Math.abs(rowMean(y) - rowMean(y - 1))).toBeLessThan(0.25);
});

test('tables are drawn again only when the height, the sun or the air has changed', async () => {
  const {scene, globe, sky} = createSkyScene({sunDisc: false});
  globe.show = false;
  raiseSun(scene, 30);
  await lookFromGround(scene, {height: 1000});
  const tablesDrawn = (view) => {
    scene.camera.setView({...HERE, height: 1000, ...view});
    scene.render();
    return scene.stats.drawCalls - 1;
  };
  expect(tablesDrawn({heading: 123, pitch: 20})).toBe(0);
  expect(tablesDrawn({latitude: 47.001})).toBe(0);
  expect(tablesDrawn({height: 2000})).toBe(1);
  sky.aerosols = 9;
  expect(tablesDrawn({height: 2000})).toBe(3);
});

test('it fades as the world flattens, and is gone on the map', async () => {
  const {scene} = createGlobeScene({show: false}, {background: 'black'});
  const sky = new Sky();
  const mode = {mode: '3d', morph: 0};
  scene.primitives.add({
    update: (frameState) => sky.update(Object.assign(Object.create(frameState), mode))
  });
  const blueAt = async (change) => {
    Object.assign(mode, change);
    return linear(pixelAt(await lookFromGround(scene, {pitch: 30}))[2]);
  };
  const full = await blueAt({});
  expect((await blueAt({morph: 0.5})) / full).toBeCloseTo(0.5, 1);
  expect(await blueAt({mode: 'columbus', morph: 1})).toBe(0);
});

test('bad options are refused by name', () => {
  expect(() => new Sky({aerosols: -1})).toThrow(/Sky: `aerosols` is -1/);
  expect(() => new Sky({fog: {}})).toThrow(/`fog.visibility` is undefined/);
  expect(() => new Sky({fog: true})).toThrow(/Use {visibility}/);
  expect(() => (new Sky().stars = NaN)).toThrow(/`stars` is NaN/);
});
