import {beforeAll, expect, test} from 'vitest';
import {savePictures} from './harness.mjs';

/** Software GL compiles some sixty programs for a combination, and again after each loss. */
export const TIMEOUT = 1_800_000;

/** Both paths in all three modes, with and without MSAA. */
export const COMBINATIONS = ['3d', 'columbus', '2d'].flatMap((mode) =>
  ['forward', 'deferred'].flatMap((path) =>
    ['msaa', 'none'].map((antialias) => ({
      name: `${path} ${mode} ${antialias}`,
      path,
      mode,
      antialias
    }))
  )
);

/** Three of those, which have each path and each mode. */
export const SAMPLE = COMBINATIONS.filter(({name}) =>
  ['forward 3d msaa', 'deferred columbus msaa', 'forward 2d none'].includes(name)
);

const brightness = ([red, green, blue]) => red + green + blue;

/** By spot: the colour that the thing there was given, however it is lit. */
const HUES = {
  ground: ([red, green, blue]) => green > red && green > blue + 10,
  kite: ([red, green, blue]) => red > 2 * green && red > 2 * blue,
  house: (color) => Math.min(...color) > 0.7 * Math.max(...color) && brightness(color) > 300,
  pond: ([red, green, blue]) => blue > 1.5 * green && green > red,
  path: ([red, green, blue]) => red > 200 && green > 160 && blue < 100,
  gate: ([red, green, blue]) => red > 200 && green < 100 && blue > 200,
  dome: ([red, green, blue]) => Math.min(green, blue) > red + 60
};

const between = (low, high) => expect.toSatisfy((value) => value >= low && value <= high);

/** Heights are above the valley's floor. The terrain's mesh is coarse, and good to 3 m. */
const PICKS = {
  ground: {part: 'globe', aboveTerrain: between(-3, 3)},
  kite: {part: 'kite', id: 'Kite', height: between(78, 92)},
  house: {part: 'town', id: expect.stringMatching(/Alder Street$/), height: between(3, 30)},
  pond: {part: 'grounds', id: 'Pond', height: between(-3, 3)},
  path: {part: 'grounds', id: 'Path', height: between(-3, 3)},
  gate: {part: 'grounds', id: 'Gate'},
  dome: {part: 'dome', id: 'dome', height: between(20, 42.5)},
  mirror: {part: 'mirror', id: 'mirror', height: between(24, 48.5)}
};

function expectToDraw(found, {path, mode, antialias}) {
  const {colors, bareColors, stages} = found;
  expect(found.errors).toEqual([]);
  for (const [spot, isRight] of Object.entries(HUES)) {
    expect.soft(colors[spot], spot).toSatisfy(isRight);
  }
  const gain = (spot) => brightness(colors[spot]) - brightness(bareColors[spot]);
  expect.soft(bareColors.dome, 'the ground without the dome').toSatisfy(HUES.ground);
  expect.soft(gain('lantern'), "a lantern's light").toBeGreaterThan(30);
  expect.soft(gain('sunShadow'), "the sun's shadow").toBeLessThan(-20);
  expect.soft(gain('lampShadow'), "the floodlight's shadow").toBeLessThan(-20);
  expect.soft(found.lights, 'lights in view').toBeGreaterThan(100);
  expect.soft(found.changedOnMirror, 'pixels that follow the probe').toBeGreaterThan(30);
  for (const [effect, pixels] of Object.entries(found.changedByEffect)) {
    expect.soft(pixels, `pixels that ${effect} changes`).toBeGreaterThan(500);
  }
  expect(stages.includes('gBuffer')).toBe(path === 'deferred');
  expect(stages.includes('fxaa'), 'FXAA for MSAA').toBe(
    path === 'deferred' && antialias === 'msaa'
  );
  if (mode !== '2d') expect(found.frustums).toBeGreaterThan(1);
}

function expectToPick({picks, underDome, inRectangle}, {mode}) {
  expect(picks).toMatchObject(PICKS);
  if (mode !== '2d') {
    // Out there the mesh has a vertex every 300 m.
    const slope = {part: 'globe', height: between(100, 1000), aboveTerrain: between(-60, 60)};
    expect(picks.farGround).toMatchObject(slope);
  }
  expect(underDome).toEqual(['dome', 'globe']);
  const others = inRectangle.filter((part) => part !== 'town').sort();
  expect(others).toEqual(['dome', 'globe', 'grounds', 'grounds', 'grounds', 'kite', 'mirror']);
  expect(inRectangle.length - others.length, 'buildings').toBeGreaterThan(50);
}

/**
 * Declares the tests of the fair in some combinations. `run` is `inChromium` or `inFirefox`, and
 * `loses` says in which the context is lost. Returns what will hold the page's whole result.
 */
export function judgeFair(label, run, {combinations, loses, minimum = false}) {
  const result = {};
  beforeAll(async () => {
    const plan = combinations.map((each) => ({...each, loses: loses(each)}));
    Object.assign(result, await run('examineFair', {combinations: plan, minimum}));
    await savePictures(label, result.findings);
  }, TIMEOUT);

  for (const combination of combinations) {
    const {name} = combination;
    test(`${name}: each part shows`, () => expectToDraw(result.findings[name], combination));
    test(`${name}: each part picks as itself`, () =>
      expectToPick(result.findings[name], combination));
    if (!loses(combination)) continue;
    test(`${name}: it is the same after a lost context`, () => {
      const {changedByLoss, picks, picksAfterLoss} = result.findings[name];
      expect(changedByLoss).toBe(0);
      expect(picksAfterLoss).toEqual(picks);
    });
  }
  return result;
}

/** The same for the scenes of page/extremes.ts. */
export function judgeExtremes(label, run, options = {}) {
  const result = {};
  test('what asks most of a device shows, and is picked', {timeout: TIMEOUT}, async () => {
    Object.assign(result, await run('tryExtremes', options));
    await savePictures(label, result.findings);
    expect(Object.keys(result.findings)).toHaveLength(5);
    const color = expect.toSatisfy(([red, green, blue]) => red > 1.3 * Math.max(green, blue, 50));
    for (const [name, {picture, ...found}] of Object.entries(result.findings)) {
      expect.soft(found, name).toEqual({color, isPicked: true, errors: []});
    }
  });
  return result;
}
