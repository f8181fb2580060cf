import {Material, PointLight, SpotLight, Vector3, deferredPipeline, sphereGeometry} from 'farplane';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {createNight} from '../support/lighting';
import {countDifferences, countPixels, pixelAt, seededRandom, show} from '../support/scene';
import {loseContext, Site} from '../support/shadows';

// At the equator the map stretches nothing, so one geometry holds in every mode.
const site = new Site(31, 0);
const geometry = sphereGeometry({segments: 24});
const ball = (center, radius) => site.box(center, 2 * radius, {geometry, castShadow: 'only'});

function addLamp(scene, at, {mapSize = 256, along = undefined, ...options} = {}) {
  const common = {position: site.at(at), intensity: 60, range: 60, castShadow: true, ...options};
  const lamp = along
    ? new SpotLight({direction: site.along(along), ...common})
    : new PointLight(common);
  lamp.shadow.mapSize = mapSize;
  return scene.lights.add(lamp);
}

/** How near the way from a lamp to a point comes to the centre of any ball. */
function clearance(lamp, point, centers) {
  const way = new Vector3(point).subtract(lamp);
  const distances = centers.map((center) => {
    const offset = new Vector3(center).subtract(lamp);
    const share = Math.min(Math.max(offset.dot(way) / way.lengthSquared(), 0), 1);
    return offset.addScaledVector(way, -share).len();
  });
  return Math.min(...distances);
}

/** Points behind a ball must be black, and those clear of all as bright as with no shadow. */
function expectShadows(scene, {shaded, plain}, {at, centers, radius, points}, label) {
  const counts = {dark: 0, lit: 0};
  for (const point of points) {
    const [x, y] = scene.project(site.at(point)) ?? [-1, -1];
    if (!(x >= 0 && y >= 0 && x < plain.width && y < plain.height)) continue;
    const [found, unshaded] = [shaded, plain].map((image) => pixelAt(image, x, y)[0]);
    const share = clearance(at, point, centers) / radius;
    if (unshaded < 20 || Math.abs(share - 1) < 0.25) continue;
    counts[share < 1 ? 'dark' : 'lit']++;
    const error = Math.abs(found - (share < 1 ? 0 : unshaded));
    if (error > 3) expect.fail(`${label}: ${point} is ${found} of ${unshaded}, at ${share} radii.`);
  }
  expect(Math.min(counts.dark, counts.lit), label).toBeGreaterThan(20);
}

describe('the shadow of a lamp', () => {
  test('goes all around a point light with no seam, on both paths and with both filters', async () => {
    const scene = createNight({width: 128, height: 128});
    scene.camera.fovy = 120;
    const random = seededRandom(3);
    const at = [0, 0, 5];
    const around = (length) => {
      const way = new Vector3(random(-1, 1), random(-1, 1), random(-1, 1));
      return way.scale(length(way)).add(at);
    };
    const centers = Array.from({length: 24}, () => around((way) => 3 / way.len()));
    const points = Array.from({length: 3000}, () =>
      around((way) => 5 / Math.max(...way.map(Math.abs)))
    );
    const balls = centers.map((center) => ball(center, 0.7));
    const shade = ball(at, 1);
    const room = site.box(at, 10, {material: new Material({doubleSided: true})});
    const {commands} = show(scene, room);
    const lamp = addLamp(scene, at, {castShadow: false});
    const views = [1, -1].map((side) => () => site.look(scene, at, [side, side, 5 + side]));
    const picture = async (...casters) => {
      commands.splice(1, Infinity, ...casters);
      return (await site.survey(scene)).image;
    };
    const plains = [];
    for (const aim of views) {
      aim();
      plains.push(await picture());
    }

    lamp.castShadow = true;
    const ways = {
      forward: () => {},
      deferred: () => (scene.pipeline = deferredPipeline()),
      variance: () => (scene.shadows.filter = 'variance')
    };
    for (const [name, choose] of Object.entries(ways)) {
      choose();
      for (const [index, plain] of plains.entries()) {
        views[index]();
        // In the room's corners, a tap or two of the filter meet the next wall.
        expect(countDifferences(await picture(), plain, 8), `${name}: bare walls`).toBe(0);
        const leaks = countPixels(await picture(shade), ([red]) => red > 0);
        expect(leaks, `${name}: a closed shade`).toBe(0);
        const shaded = await picture(...balls);
        expectShadows(scene, {shaded, plain}, {at, centers, radius: 0.7, points}, name);
      }
    }
    expect(scene.stats.shadows.maps).toBe(6);
  });

  test('lies behind a ball under a spot light of any width, in every mode', async () => {
    const scene = createNight({width: 96, height: 96});
    const [at, center] = [
      [-4, -1, 6],
      [-2, -0.5, 3]
    ];
    const {commands} = show(scene, site.sheet([0, 0, 0], 100));
    const lamp = addLamp(scene, at, {along: [4, 0, -6], angle: 45});
    const points = Array.from({length: 900}, (_, i) => [(i % 30) / 3 - 5, i / 90 - 5, 0]);
    site.lookDown(scene, [0, 0, 6]);
    for (const [mode, angle, maps] of [
      ['3d', 45, 1],
      ['3d', 100, 6],
      ['columbus', 45, 1],
      ['columbus', 100, 6],
      ['2d', 45, 1]
    ]) {
      scene.mode = mode;
      lamp.angle = angle;
      commands.length = 1;
      const plain = (await site.survey(scene)).image;
      commands.push(ball(center, 1));
      const shaded = (await site.survey(scene)).image;
      const layout = {at, centers: [center], radius: 1, points};
      expectShadows(scene, {shaded, plain}, layout, `${mode}, ${angle}°`);
      expect(scene.stats.shadows.maps).toBe(maps);
    }
  });

  test('is lost first by the least important, and redrawn only where it has changed', async () => {
    const scene = createNight({width: 192, height: 32});
    scene.camera.fovy = 10;
    const xs = [-25, -15, -5, 5, 15, 25];
    const balls = xs.map((x) => ball([x, 0, 2], 0.5));
    show(scene, site.sheet([0, 0, 0], 200), balls);
    const lamps = [10, 80, 160, 20, 320, 40].map((intensity, i) =>
      addLamp(scene, [xs[i], 0, 4], {along: [0, 0, -1], angle: 40, range: 7, intensity})
    );
    site.lookDown(scene, [0, 0, 60]);
    const shadedLamps = async () => {
      const light = await site.survey(scene);
      for (const x of xs) expect(light([x + 1.7, 0, 0]), `beside ${x} m`).toBeGreaterThan(0.05);
      return xs.map((x) => +(light([x, 0, 0]) === 0)).join('');
    };
    const redraws = (change) => {
      change();
      scene.render();
      return scene.stats.shadows.drawnMaps;
    };
    expect(await shadedLamps()).toBe('111111');
    expect(redraws(() => {})).toBe(0);
    expect(redraws(() => site.lookDown(scene, [1, 0, 61]))).toBe(0);
    expect(redraws(() => (lamps[0].color = '#ffe'))).toBe(0);
    expect(redraws(() => (lamps[1].position = site.at([-15, 0, 4.1])))).toBe(1);
    expect(redraws(() => balls[2].modelMatrix.translate([0, 0, 0.1]))).toBe(1);
    lamps[2].shadow.autoUpdate = false;
    expect(redraws(() => balls[2].modelMatrix.translate([0, 0, 0.1]))).toBe(0);
    expect(redraws(() => (lamps[2].shadow.needsUpdate = true))).toBe(1);

    // Four maps of 256 texels fill one mebibyte.
    scene.shadows.memoryBudget = 2 ** 20;
    expect(await shadedLamps()).toBe('011011');
    expect(scene.stats.shadows.memoryBytes).toBe(2 ** 20);
    lamps[0].intensity = 200;
    expect(await shadedLamps()).toBe('111010');
    lamps[2].castShadow = false;
    expect(await shadedLamps()).toBe('110011');

    const before = await scene.readPixels();
    await loseContext(scene);
    expect(countDifferences((await site.survey(scene)).image, before)).toBe(0);

    for (const lamp of lamps) lamp.castShadow = false;
    expect(await shadedLamps()).toBe('000000');
    expect(scene.stats.shadows.memoryBytes).toBe(0);
    lamps[3].castShadow = true;
    expect(await shadedLamps()).toBe('000100');
    const compiles = vi.spyOn(WebGL2RenderingContext.prototype, 'compileShader');
    onTestFinished(() => compiles.mockRestore());
    lamps[0].castShadow = scene.sun.castShadow = true;
    expect(await shadedLamps()).toBe('100100');
    expect(compiles).not.toHaveBeenCalled();
  });
});
