import {CameraTexture, DrawCommand, Material, Matrix4, Probe, sphereGeometry} from 'farplane';
import {expect, test} from 'vitest';
import {createNight} from '../support/lighting';
import {expectColor, lookFrom, plate, readPixel, show, srgbByte, unlit} from '../support/scene';

const sphere = sphereGeometry();

/** A mirror ball of radius 1 with a probe of its own. */
function mirrorAt(position, options = {}) {
  const environment = new Probe({position, size: 32, ...options});
  const material = new Material({metallic: 1, roughness: 0, environment});
  const modelMatrix = new Matrix4().translate(position).scale(2);
  return new DrawCommand({geometry: sphere, material, modelMatrix});
}

/** Behind the camera, so that the middle of a ball in front of it shows this. */
function wallBehind(options) {
  return plate({
    modelMatrix: new Matrix4().translate([0, 0, 9]).rotateX(Math.PI).scale(99),
    ...options
  });
}

test('probes that see each other show each other, and rest once out of view', async () => {
  const scene = createNight({background: 'lime'});
  const balls = [mirrorAt([-1.1, 0, -3]), mirrorAt([1.1, 0, -3])];
  show(scene, balls);
  await scene.settled();
  // Each ball shows the other here, and in that the background.
  expectColor(await readPixel(scene, 26, 32), [0, 255, 0], 3);
  expectColor(await readPixel(scene, 37, 32), [0, 255, 0], 3);

  for (const {material} of balls) material.environment.refresh = 'always';
  await scene.settled();
  lookFrom(scene, [0, 0, -200]);
  scene.render();
  scene.render();
  expect(scene.stats.drawCalls).toBe(0);
});

test('a camera that films its own screen settles, and rests once that is out of view', async () => {
  const scene = createNight();
  const picture = new CameraTexture({width: 16, height: 16});
  picture.camera.fovy = 90;
  lookFrom(picture, [0, 0, 0]);
  const screen = plate({size: 10, material: unlit({maps: {color: picture}})});
  show(scene, screen, plate({at: [0, 0, -11], size: 40, color: 'red'}));
  await scene.settled();
  expect(scene.needsRender).toBe(false);
  expectColor(await readPixel(scene, 18, 32), [255, 0, 0]);
  lookFrom(scene, [0, 0, -200]);
  scene.render();
  scene.render();
  expect(scene.stats.drawCalls).toBe(0);
});

test('a probe that takes a face a frame asks for no frames, whatever its faces see', async () => {
  const scene = createNight();
  show(scene, mirrorAt([0, 0, -3], {refresh: 'face'}), mirrorAt([9, 0, -3]), mirrorAt([0, 9, -3]));
  await scene.settled();
  const asks = Array.from({length: 7}, () => (scene.render(), scene.needsRender));
  expect(asks).toEqual(Array(7).fill(false));
});

test('a probe keeps its light from noon to night and back', async () => {
  const scene = createNight();
  const ball = mirrorAt([0, 0, -3]);
  const material = new Material({
    color: 'black',
    metallic: 1,
    emissive: 'white',
    emissiveLuminance: 0.001
  });
  show(scene, ball, wallBehind({material}));
  scene.exposure.ev100 = 15;
  await scene.settled();
  scene.exposure.ev100 = Math.log2(0.002 / 1.2);
  expectColor(await readPixel(scene), [srgbByte(0.5)], 2);

  ball.material.environment.refresh = 'face';
  scene.exposure.ev100 = 15;
  material.emissiveLuminance = 0.25 / scene.exposure.multiplier;
  for (let face = 0; face < 6; face++) scene.render();
  expectColor(await readPixel(scene), [srgbByte(0.25)], 2);
});

test('a disposed probe is drawn again only if it is used, and a NaN position stops no frame', async () => {
  const scene = createNight();
  const ball = mirrorAt([0, 0, -3]);
  const probe = ball.material.environment;
  show(scene, ball, wallBehind({color: 'red'}));
  await scene.settled();
  probe.dispose();
  expectColor(await readPixel(scene), [255, 0, 0]);
  probe.position[0] = NaN;
  expectColor(await readPixel(scene), [255, 0, 0]);

  probe.position[0] = 0;
  probe.dispose();
  ball.material = unlit();
  scene.render();
  expect(scene.stats.screenDraws).toBeLessThan(6);
  expect(probe.holders).toEqual([]);
});
