import {CameraTexture} from 'farplane';
import {expect, onTestFinished, test} from 'vitest';
import {probeCode} from '../../src/passes/probes/probes';
import {shadowCode} from '../../src/passes/shadows';
import {LazyCode} from '../../src/pipeline/lazy-code';
import {pixelAt, readPixel, show, takeErrors, unlit} from '../support/scene';
import {createShadowScene, Site} from '../support/shadows';

const site = new Site();

/** Has the page forget some code. Its next fetch ends when the test says so. */
function forget(code) {
  const loaded = {...code};
  const {promise, resolve, reject} = Promise.withResolvers();
  const network = {requests: 0, deliver: () => resolve(loaded.module), fail: reject};
  Object.assign(code, new LazyCode(loaded.name, () => (network.requests++, promise)));
  onTestFinished(() => void Object.assign(code, loaded));
  return network;
}

/** The middle of the picture is ground, under a roof that only casts. */
function createYard() {
  const scene = createShadowScene({width: 16, height: 16, mapSize: 128});
  show(scene, site.sheet([0, 0, 0], 100), site.box([0, 0, 2], [6, 6, 1], {castShadow: 'only'}));
  scene.sun.direction = site.sun(80);
  site.lookDown(scene, [0, 0, 20]);
  return scene;
}

/** Draws until no program is compiling, so that only the code can be missing. */
async function drawSome(scene) {
  await scene.ready;
  for (let frame = 0; frame < 10; frame++) {
    scene.render();
    await new Promise(requestAnimationFrame);
  }
}

test('nothing is fetched until a light casts, and readPixels then waits for it', async () => {
  const [shadows, probes] = [forget(shadowCode), forget(probeCode)];
  const scene = createYard();
  scene.sun.castShadow = false;
  await scene.settled();
  expect((await readPixel(scene))[0]).toBeGreaterThan(100);
  expect(shadows.requests).toBe(0);

  scene.sun.castShadow = true;
  const pixel = readPixel(scene);
  await drawSome(scene);
  expect(scene.needsRender).toBe(true);
  shadows.deliver();
  expect((await pixel)[0]).toBeLessThan(10);
  expect([shadows.requests, probes.requests]).toEqual([1, 0]);
});

test('a picture that is taken once has its shadows, though their code comes last', async () => {
  const [shadows, probes] = [forget(shadowCode), forget(probeCode)];
  const scene = createYard();
  const picture = new CameraTexture({width: 16, height: 16, refresh: 'once'});
  site.lookDown(picture, [0, 0, 9]);
  const material = unlit({maps: {color: picture}});
  show(scene, site.sheet([0, 0, 10], 12, {material, castShadow: false}));
  const settled = scene.settled();
  for (const network of [probes, shadows]) {
    await drawSome(scene);
    network.deliver();
  }
  await settled;
  const image = await scene.readPixels();
  expect(pixelAt(image)[0]).toBeLessThan(10);
  expect(pixelAt(image, 1, 1)[0]).toBeGreaterThan(100);
});

test('code that does not load is reported once, and the rest is drawn', async () => {
  const shadows = forget(shadowCode);
  const scene = createYard();
  await drawSome(scene);
  shadows.fail(new TypeError('Failed to fetch'));
  await scene.settled();
  expect((await readPixel(scene))[0]).toBeGreaterThan(100);
  const messages = takeErrors(scene).map(({error}) => error.message);
  expect(messages).toEqual([expect.stringMatching(/code of shadows did not load.*reload/)]);
});
