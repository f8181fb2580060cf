import {fromDegrees, toDegrees} from 'farplane';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {countPixels, RED, show} from '../support/scene';
import {METRES_PER_DEGREE, WORLD, createMap, patch} from '../support/flat-map';

describe.each(['2d', 'columbus'])('the camera in %s', (mode) => {
  const expectCentred = (scene, position) => {
    const [x, y] = scene.project(position);
    expect(Math.hypot(x - 64, y - 32)).toBeLessThan(0.01);
  };

  test('stands where a view says', () => {
    const view = {longitude: -180, latitude: 64, height: 5000, heading: 30, roll: 0};
    const scene = createMap({...view, pitch: -40}, {mode});
    const expected = {...view, pitch: mode === '2d' ? -90 : -40};
    const got = scene.camera.getView();
    for (const name in expected) expect(got[name]).toBeCloseTo(expected[name], 6);
    scene.camera.setView({longitude: 190, latitude: 10});
    expect(scene.camera.getView().longitude).toBeCloseTo(-170);
    expectCentred(scene, fromDegrees(-170, 10));
    expect(() => scene.camera.setView({longitude: 10, latitude: 100})).toThrow(/latitude 100/);
  });

  test('takes what toDegrees returns as a view', () => {
    const scene = createMap(WORLD, {mode});
    scene.camera.setView(toDegrees(fromDegrees(25, 70, 5000)));
    expectCentred(scene, fromDegrees(25, 70));
  });

  test('looks at its target', () => {
    const scene = createMap(WORLD, {mode});
    const target = fromDegrees(25, 70, 300);
    scene.camera.lookAt({eye: fromDegrees(24, 69.5, 40_000), target});
    expectCentred(scene, target);
  });

  test('fits a volume, and the whole world', async () => {
    const scene = createMap(WORLD, {mode, height: 128});
    show(scene, patch([0, 55, 10, 60]));
    scene.camera.viewBounds({center: fromDegrees(5, 57.5), radius: 430_000});
    const image = await scene.readPixels();
    const onEdge = ([red], x, y) => red > 0 && (x % 127 === 0 || y % 127 === 0);
    expect(countPixels(image, onEdge)).toBe(0);
    expect(countPixels(image, RED)).toBeGreaterThan(400);

    scene.camera.viewBounds({center: [0, 0, 0], radius: 6.4e6}, {pitch: -40});
    // A tilted view of all of it stands beside the map, and can be stored like any other.
    scene.camera.setView(scene.camera.getView());
    for (const corner of [
      [-179.9, -89],
      [179.9, 89]
    ]) {
      for (const pixel of scene.project(fromDegrees(...corner))) {
        expect(Math.abs(pixel - 64)).toBeLessThan(64);
      }
    }
  });

  test('flies across the map, not over its edge', async () => {
    const scene = createMap({longitude: -170, latitude: 50, height: 1e6}, {mode});
    const longitudes = [];
    scene.on('render', () => longitudes.push(scene.camera.getView().longitude));
    await scene.ready;
    scene.render(0);
    const flight = scene.camera.flyTo({longitude: 170, latitude: 50}, {duration: 0.5});
    await scene.settled();
    expect(await flight).toBe(true);
    expect(longitudes).toEqual(longitudes.toSorted((a, b) => a - b));
    expect(longitudes.some((longitude) => Math.abs(longitude) < 100)).toBe(true);
    expectCentred(scene, fromDegrees(170, 50));
  });
});

describe('a morph', () => {
  const VIEWS = [
    [
      [-179, 0, 9e6],
      [-179, 5]
    ],
    [
      [100, -60, 6e6],
      [100, -85]
    ],
    [
      [11.39, 47.26, 300],
      [11.395, 47.263]
    ]
  ];

  test.each(VIEWS)('from %j keeps its subject, and moves smoothly', async (eye, place) => {
    const scene = createMap();
    const target = fromDegrees(...place);
    const beside = fromDegrees(place[0] + eye[2] / METRES_PER_DEGREE / 10, place[1], eye[2] / 20);
    scene.camera.lookAt({eye: fromDegrees(...eye), target});
    await scene.ready;
    let time = 0;
    let last = scene.project(beside);
    for (const mode of ['columbus', '3d', '2d', 'columbus', '2d', '3d']) {
      const ended = scene.morphTo(mode, {duration: 40});
      for (let step = 0; step <= 40; step++) {
        scene.render(time++);
        const [x, y] = scene.project(target);
        expect(Math.hypot(x - 64, y - 32)).toBeLessThan(0.01);
        const now = scene.project(beside);
        expect(Math.hypot(now[0] - last[0], now[1] - last[1])).toBeLessThan(0.3);
        last = now;
      }
      expect(await ended).toBe(true);
    }
  });

  test('tells primitives how far it has come, and draws its own frames', async () => {
    const scene = createMap();
    const seen = [];
    scene.primitives.add({update: ({mode, morph}) => void seen.push([mode, morph])});
    await scene.ready;
    const ended = scene.morphTo('columbus', {duration: 1});
    expect(scene.mode).toBe('columbus');
    expect(await ended).toBe(true);
    expect(seen.some(([, morph]) => morph > 0 && morph < 1)).toBe(true);
    expect(seen.at(-1)).toEqual(['columbus', 1]);
  });

  test('ends on a hidden canvas, and after an app has stopped its own clock', async () => {
    const scene = createMap();
    await scene.ready;
    scene.render(5);
    expect(await scene.morphTo('2d', {duration: 0.1})).toBe(true);
    scene.canvas.style.display = 'none';
    scene.morphTo('3d', {duration: 0.1});
    await scene.settled();
    expect(scene.camera.orthographicHeight).toBeUndefined();
  });

  test('is waited for by settled()', async () => {
    const scene = createMap();
    scene.morphTo('2d', {duration: 0.3});
    await scene.settled();
    expect(scene.camera.orthographicHeight).toBeCloseTo(2 * WORLD.height, 0);
  });

  test('gives way to the next from where it is, and to destroy()', async () => {
    const scene = createMap();
    await scene.ready;
    const first = scene.morphTo('2d', {duration: 10});
    scene.render(0);
    scene.render(5);
    const before = scene.project(fromDegrees(60, 30));
    const second = scene.morphTo('3d', {duration: 10});
    expect(await first).toBe(false);
    expect(scene.project(fromDegrees(60, 30))[0]).toBeCloseTo(before[0], 4);
    scene.destroy();
    expect(await second).toBe(false);
  });

  test('is instant with no duration, or with reduced motion', () => {
    const scene = createMap();
    scene.morphTo('2d', {duration: 0});
    expect(scene.project(fromDegrees(90, 45))[0]).toBeCloseTo(96);
    vi.stubGlobal('matchMedia', () => ({matches: true}));
    onTestFinished(() => vi.unstubAllGlobals());
    scene.morphTo('3d');
    expect(scene.project(fromDegrees(90, 45))[0]).toBeLessThan(80);
  });

  test('refuses what is no mode or no duration', () => {
    const scene = createMap();
    expect(() => scene.morphTo('2D')).toThrow('Use one of "3d", "2d", "columbus"');
    expect(() => scene.morphTo('2d', {duration: -1})).toThrow('`duration` is -1');
    expect(() => (scene.mode = 'flat')).toThrow('scene.mode is "flat"');
    expect(scene.mode).toBe('3d');
  });
});
