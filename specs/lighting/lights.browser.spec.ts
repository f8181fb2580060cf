import {
  DirectionalLight,
  DrawCommand,
  Material,
  Matrix4,
  PointLight,
  SpotLight,
  deferredPipeline,
  eastNorthUp,
  forwardPipeline,
  fromDegrees,
  planeGeometry,
  sphereGeometry
} from 'farplane';
import {expect, test, vi} from 'vitest';
import {createNight, linearOf, loopOverAll, luminanceOf} from '../support/lighting';
import {
  countDifferences,
  countPixels,
  lookFrom,
  pixelAt,
  plate,
  readPixel,
  seededRandom,
  show,
  srgbByte
} from '../support/scene';

const white = new Material();
const wall = (material = white) => plate({size: 40, material});

/** Point and spot lights of any colour, wherever `place` puts them. */
function randomLights(count, place) {
  const random = seededRandom(7);
  return Array.from({length: count}, (_, i) => {
    const color = [random(), random(), random()];
    const {position, range} = place(random);
    const options = {position, range, color, intensity: random(0.02, 0.12) * range * range};
    const direction = [random(-1, 1), random(-1, 1), random(-1, 1)];
    const light =
      i % 3
        ? new PointLight(options)
        : new SpotLight({...options, direction, angle: random(15, 120)});
    return Object.assign(light, {channels: color.map((value) => linearOf(255 * value))});
  });
}

/** How many pixels differ by more than 1/255 from a loop over all lights. */
function countWrong(image, lights, surfaceAt) {
  return countPixels(image, (pixel, x, y) => {
    const surface = surfaceAt((2 * x + 1) / image.width - 1, 1 - (2 * y + 1) / image.height);
    if (!surface) return false;
    return luminanceOf(lights, surface).some(
      (value, i) => Math.abs(srgbByte(Math.min(value, 1)) - pixel[i]) > 1
    );
  });
}

const isLit = ([r, g, b]) => r + g + b > 60 && r + g + b < 700;

test('a grey plane under a point light follows the inverse-square law', async () => {
  const scene = createNight();
  show(scene, wall(new Material({color: [0.6, 0.6, 0.6]})));
  const light = scene.lights.add(new PointLight({position: [0, 0, 0], intensity: 8, range: 100}));
  await scene.settled();
  for (const distance of [1, 2, 3]) {
    // The centre of the pixel that is read.
    light.position = [10 / 64, -10 / 64, distance - 10];
    const expected = (linearOf(0.6 * 255) * 8) / distance ** 2 / Math.PI;
    expect(linearOf((await readPixel(scene))[0]) / expected).toBeGreaterThan(0.97);
    expect(linearOf((await readPixel(scene))[0]) / expected).toBeLessThan(1.03);
  }
});

test('1,000 clustered lights equal a loop over all, across frustums and on any grid', async () => {
  const scene = createNight({width: 80, height: 80});
  scene.visibility.farToNearRatio = 4;
  const floor = new Matrix4()
    .translate([0, -2, -90])
    .rotateX(-Math.PI / 2)
    .scale(200);
  const ground = new DrawCommand({geometry: planeGeometry(), material: white, modelMatrix: floor});
  show(scene, ground);
  const lights = randomLights(1000, (random) => {
    const depth = 60 ** random();
    const range = random(0.1, 0.5) * (1 + depth / 2);
    const position = [random(-1.2, 1.2) * depth, -2 + random(0.15, 0.7) * range, -depth];
    return {position, range};
  });
  lights.push(new DirectionalLight({direction: [1, -1, 0], illuminance: 0.05}));
  lights.push(new PointLight({position: [0, 5, 3], intensity: 3}));
  for (const light of lights) scene.lights.add(light);
  await scene.settled();
  const image = await scene.readPixels();
  expect(countPixels(image, isLit)).toBeGreaterThan(2500);
  expect(scene.stats.frustums).toBeGreaterThan(2);
  expect(scene.stats.lights.visible).toBeGreaterThan(700);
  expect(scene.stats.lights.longestList).toBeLessThan(150);

  for (const grid of [
    [12, 6, 4],
    [127, 100, 33]
  ]) {
    scene.lights.grid = grid;
    expect(countDifferences(image, await scene.readPixels(), 1)).toBe(0);
  }
  ground.material = loopOverAll(lights);
  expect(countDifferences(image, await scene.readPixels(), 1)).toBe(0);
});

test('lights are clustered rightly for an orthographic camera', async () => {
  const scene = createNight();
  scene.camera.orthographicHeight = 20;
  show(scene, wall());
  const lights = randomLights(200, (random) => ({
    position: [random(-11, 11), random(-11, 11), random(-9.6, -8.5)],
    range: random(1, 3)
  }));
  for (const light of lights) scene.lights.add(light);
  await scene.settled();
  const image = await scene.readPixels();
  const surfaceAt = (x, y) => ({point: [10 * x, 10 * y, -10], normal: [0, 0, 1], toEye: [0, 0, 1]});
  expect(countWrong(image, lights, surfaceAt)).toBe(0);
  expect(countPixels(image, isLit)).toBeGreaterThan(1500);
});

test('the deferred picture of 1,000 lights equals the forward one', async () => {
  const scene = createNight({width: 96, height: 96});
  const random = seededRandom(3);
  const geometry = sphereGeometry();
  const balls = Array.from({length: 9}, (_, i) => {
    const color = [random(0.3, 1), random(0.3, 1), random(0.3, 1)];
    const material = new Material({color, metallic: i % 2, roughness: random(0.3, 1)});
    const at = [4 * (i % 3) - 4, 4 * Math.floor(i / 3) - 4, -8];
    return new DrawCommand({geometry, material, modelMatrix: new Matrix4().translate(at).scale(3)});
  });
  const glass = new Material({color: [1, 1, 1, 0.5], blend: 'blend'});
  show(scene, wall(), balls, plate({at: [2, 2, -6], size: 3, material: glass}));
  const place = () => ({position: [random(-10, 10), random(-10, 10), random(-9.7, -4)], range: 3});
  // A bulb that touches a surface would show the sixteenth of a pixel by which vertices are snapped.
  const isClear = ({position}) =>
    balls.every(({modelMatrix}) => position.distance(modelMatrix.getTranslation()) > 2);
  for (const light of randomLights(1500, place).filter(isClear).slice(0, 1000))
    scene.lights.add(light);
  expect(scene.lights.size).toBe(1000);
  await scene.settled();
  const forward = await scene.readPixels();
  scene.pipeline = deferredPipeline();
  await scene.settled();
  const deferred = await scene.readPixels();
  expect(countDifferences(forward, deferred, 3)).toBe(0);
  expect(countPixels(forward, isLit)).toBeGreaterThan(7000);
});

test('adding a light of any kind compiles no shader, not even the first', async () => {
  const scene = createNight();
  show(scene, wall());
  await scene.settled();
  const compile = vi.spyOn(scene.canvas.getContext('webgl2'), 'compileShader');
  const common = {position: [0, 0, -8], intensity: 1, range: 9};
  let brightness = 0;
  for (const light of [
    new PointLight(common),
    new SpotLight({...common, direction: [0, 0, -1], angle: 30}),
    new DirectionalLight({direction: [0, 0, -1], illuminance: 0.3})
  ]) {
    scene.lights.add(light);
    expect(scene.needsRender).toBe(true);
    const [red] = await readPixel(scene);
    expect(red).toBeGreaterThan(brightness + 10);
    brightness = red;
  }
  scene.lights.clear();
  expect(await readPixel(scene)).toEqual([0, 0, 0, 255]);
  expect(compile).not.toHaveBeenCalled();
});

test('until its first light, a scene draws without the loop over lights', async () => {
  const scene = createNight();
  show(scene, wall());
  const gl = scene.canvas.getContext('webgl2');
  const use = vi.spyOn(gl, 'useProgram');
  const readsClusters = async () => {
    await scene.settled();
    use.mockClear();
    scene.render();
    return use.mock.calls.some(([program]) => gl.getUniformLocation(program, 'fp_clusters'));
  };
  expect(await readsClusters()).toBe(false);
  scene.lights.add(new PointLight({position: [0, 0, -8], intensity: 1, range: 9}));
  expect(await readsClusters()).toBe(true);
});

test('5,000 lights in one cluster add up to one strong light', async () => {
  const scene = createNight({width: 16, height: 16});
  show(scene, wall());
  const options = {position: [0, 0, -9], range: 3};
  scene.lights.add(new PointLight({...options, intensity: 2}));
  await scene.settled();
  const one = await scene.readPixels();
  scene.lights.clear();
  for (let i = 0; i < 5000; i++)
    scene.lights.add(new PointLight({...options, intensity: 2 / 5000}));
  expect(countDifferences(one, await scene.readPixels(), 1)).toBe(0);
  expect(pixelAt(one)[0]).toBeGreaterThan(100);
  expect(scene.stats.lights.longestList).toBe(5000);
});

test('only lights that changed are packed again, whether assigned to or changed in place', async () => {
  const scene = createNight();
  show(scene, wall());
  const lights = randomLights(300, (random) => ({
    position: [random(-8, 8), random(-8, 8), -9.5],
    range: 1
  }));
  for (const light of lights) scene.lights.add(light);
  await scene.settled();
  lookFrom(scene, [0.5, 0, 0]);
  scene.render();
  expect(scene.stats.lights).toMatchObject({total: 300, visible: 300, packed: 0});

  lights[1].color = 'red';
  lights[200].position.set(0.5, 0, -9.5);
  Object.assign(lights[200], {intensity: 100, color: 'white'});
  lights[250].position.x += 0.1;
  const patched = await scene.readPixels();
  expect(scene.stats.lights.packed).toBe(3);
  expect(pixelAt(patched)).toEqual([255, 255, 255, 255]);
});

test('over the budget, the dim and the distant go first', async () => {
  const scene = createNight();
  show(
    scene,
    plate({at: [-6, 0, -10], material: white}),
    plate({at: [50, 0, -100], size: 90, material: white})
  );
  const lamp = (position, intensity, range) =>
    scene.lights.add(new PointLight({position, intensity, range}));
  lamp([-5, 3, -9], 0.2, 2);
  lamp([-5, -3, -9], 3, 2);
  lamp([50, 0, -90], 100, 20);
  await scene.settled();
  const shining = async () => {
    const image = await scene.readPixels();
    return [pixelAt(image, 16, 22), pixelAt(image, 16, 41), pixelAt(image, 48, 32)].map(
      ([r]) => r > 20
    );
  };
  expect(await shining()).toEqual([true, true, true]);
  scene.lights.budget = 2;
  expect(await shining()).toEqual([false, true, true]);
  scene.lights.budget = 1;
  expect(await shining()).toEqual([false, true, false]);
  expect(scene.stats.lights).toMatchObject({visible: 1, dropped: 2});
});

test('a primitive’s light shines in the frames in which it is offered', async () => {
  const scene = createNight();
  const light = new PointLight({position: [0, 0, -9], intensity: 2, range: 5});
  const commands = [wall()];
  let isOn = true;
  scene.primitives.add({
    update(frameState) {
      if (isOn) frameState.offerLight(light);
      return commands;
    }
  });
  await scene.settled();
  expect((await readPixel(scene))[0]).toBeGreaterThan(150);
  isOn = false;
  expect((await readPixel(scene))[0]).toBe(0);
});

test('a lamp on the Earth is as bright from orbit, on the map and after a lost context', async () => {
  const scene = createNight({width: 65, height: 65});
  const place = {longitude: 139.7, latitude: 35.7};
  const at = (height) => fromDegrees(place.longitude, place.latitude, height);
  const ground = new DrawCommand({geometry: planeGeometry(), material: white});
  show(scene, ground);
  const light = scene.lights.add(new PointLight({position: at(0), intensity: 0, range: 1}));
  const straight = {point: [0, 0, 0], normal: [0, 0, 1], toEye: [0, 0, 1]};
  const twin = new PointLight({position: [0, 0, 1], intensity: 1, range: 10});
  const expected = srgbByte(luminanceOf([twin], straight)[0]);
  const expectLit = async () => {
    await scene.settled();
    expect(Math.abs((await readPixel(scene))[0] - expected)).toBeLessThan(1.5);
  };
  for (const height of [20_000, 0.05, 5]) {
    Object.assign(light, {position: at(height), intensity: height ** 2, range: 10 * height});
    ground.modelMatrix = eastNorthUp(at(0)).scale(40 * height);
    scene.camera.setView({...place, height: 20 * height});
    await expectLit();
  }
  for (const mode of ['2d', 'columbus', '3d']) {
    scene.mode = mode;
    await expectLit();
  }
  const restored = new Promise((resolve) => scene.on('contextrestored', resolve));
  const switcher = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  scene.on('contextlost', () => setTimeout(() => switcher.restoreContext()));
  switcher.loseContext();
  await restored;
  await expectLit();
});

test('the heat map shows how many lights each cluster has', async () => {
  const scene = createNight();
  scene.pipeline = forwardPipeline();
  scene.debug.lightClusters = true;
  show(scene, wall());
  const add = (x) =>
    scene.lights.add(new PointLight({position: [x, 0, -9], intensity: 1e-3, range: 2}));
  add(-5);
  for (let i = 0; i < 64; i++) add(5);
  await scene.settled();
  const image = await scene.readPixels();
  const strongest = (x) =>
    pixelAt(image, x, 32)
      .slice(0, 3)
      .reduce((best, value, i, all) => (value > all[best] ? i : best), 0);
  expect([strongest(16), strongest(48)]).toEqual([2, 0]);
  expect(pixelAt(image, 32, 4)).toEqual([0, 0, 0, 255]);
});
