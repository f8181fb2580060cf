import {
  CameraTexture,
  DrawCommand,
  EnvironmentMap,
  Material,
  Matrix4,
  Probe,
  Texture,
  boxGeometry,
  deferredPipeline,
  eastNorthUp,
  fromDegrees,
  sphereGeometry
} from 'farplane';
import {Sky} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {createGlobeScene, paintedImagery} from '../support/globe';
import {createNight, linearOf} from '../support/lighting';
import {
  countDifferences,
  createScene,
  expectColor,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte,
  unlit
} from '../support/scene';

const [sphere, cube, flat] = [sphereGeometry({segments: 64}), boxGeometry(), unlit()];
const SIDES = {
  east: [[1, 0, 0], 'red'],
  west: [[-1, 0, 0], 'cyan'],
  north: [[0, 1, 0], 'lime'],
  south: [[0, -1, 0], 'magenta'],
  above: [[0, 0, 1], 'blue'],
  below: [[0, 0, -1], 'yellow']
};
const RGB = {
  east: [255, 0, 0],
  west: [0, 255, 255],
  north: [0, 255, 0],
  south: [255, 0, 255],
  above: [0, 0, 255],
  below: [255, 255, 0]
};

/** A ball of radius 1 in `frame`, seen from 5 m above with north on top, between six boxes. */
function showRoom(scene, options, frame = new Matrix4()) {
  const boxes = Object.entries(SIDES).map(([side, [way, color]]) => {
    const modelMatrix = frame
      .clone()
      .translate(way.map((value) => 12 * value))
      .scale(10);
    return new DrawCommand({geometry: cube, material: flat, modelMatrix, color, tags: [side]});
  });
  const material = new Material({metallic: 1, roughness: 0, ...options});
  const ball = new DrawCommand({geometry: sphere, material, modelMatrix: frame.clone().scale(2)});
  const eye = frame.transformAsPoint([0, 0, 5]);
  const up = frame.transformAsVector([0, 1, 0]);
  scene.camera.lookAt({eye, target: frame.getTranslation(), up});
  scene.camera.fovy = 24;
  show(scene, ball, boxes);
  return {ball, boxes};
}

/** Where the ball's normal is about 40 degrees off the view, it mirrors what is beside it. */
function expectSides({width, ...image}) {
  const at = (x, y) => pixelAt({width, ...image}, (width * (1 + x)) / 2, (width * (1 - y)) / 2);
  expectColor(at(0.69, 0), RGB.east, 3);
  expectColor(at(-0.69, 0), RGB.west, 3);
  expectColor(at(0, 0.69), RGB.north, 3);
  expectColor(at(0, -0.69), RGB.south, 3);
  expectColor(at(0, 0), RGB.above, 3);
  expectColor(at(0.66, 0.66), RGB.below, 3);
}

test('six boxes appear on their sides of a mirror ball: anywhere, deferred, and on the map', async () => {
  for (const position of [[0, 0, 0], fromDegrees(-70, -33, 900)]) {
    const scene = createNight({width: 128, height: 128});
    showRoom(scene, {environment: new Probe({position, size: 64})}, eastNorthUp(position));
    await scene.settled();
    expectSides(await scene.readPixels());
    if (position[0] === 0) scene.pipeline = deferredPipeline();
    else scene.mode = 'columbus';
    await scene.settled();
    expectSides(await scene.readPixels());
  }
});

test('a glass ball shows what is behind it upside down', async () => {
  const scene = createNight();
  const environment = new Probe({position: [0, 0, 0], size: 64, tags: ['card']});
  showRoom(scene, {environment, metallic: 0, transmission: 1});
  const card = (y, color) => plate({at: [0, y, -3], size: 20, color, tags: ['card']});
  show(scene, card(10, 'red'), card(-10, 'blue'));
  await scene.settled();
  const image = await scene.readPixels();
  // Four per cent is mirrored.
  expectColor(pixelAt(image, 32, 20), [0, 0, srgbByte(0.96)], 2);
  expectColor(pixelAt(image, 32, 44), [srgbByte(0.96), 0, 0], 2);
  expectColor(pixelAt(image, 1, 1), [255, 0, 0]);
});

test('a probe is drawn once, on demand, or a face a frame, and only while it is seen', async () => {
  const scene = createNight();
  const probe = new Probe({position: [0, 0, 0], size: 32});
  const {ball, boxes} = showRoom(scene, {environment: probe});
  const passes = [];
  scene.primitives.add({update: (frameState) => void passes.push(frameState.passes.cubeMap)});
  await scene.settled();
  const drawsIn = (frames) =>
    Array.from({length: frames}, () => (scene.render(), scene.stats.drawCalls));
  const [still] = drawsIn(1);

  boxes[4].color = 'white';
  expectColor(await readPixel(scene), RGB.above);
  expect(passes.at(-1)).toBe(false);
  probe.invalidate();
  expect(drawsIn(2)).toEqual([still + 6, still]);
  expect(passes.slice(-2)).toEqual([true, false]);
  expectColor(await readPixel(scene), [255, 255, 255]);

  probe.refresh = 'face';
  boxes[4].color = 'red';
  expect(drawsIn(6)).toEqual(Array(6).fill(still + 1));
  expectColor(await readPixel(scene), RGB.east);
  ball.material = flat;
  drawsIn(2);
  expect(passes.at(-1)).toBe(false);
});

test('a probe draws what its tags select, over several frustums, at a coarser level', async () => {
  const scene = createNight();
  scene.visibility.farToNearRatio = 10;
  const {ball} = showRoom(scene);
  const facingDown = (z, options) => {
    const modelMatrix = new Matrix4().translate([0, 0, z]).rotateX(Math.PI).scale(z);
    return plate({modelMatrix, ...options});
  };
  const levelsOfDetail = [{distance: 10, geometry: undefined}];
  show(scene, facingDown(6, {color: 'gray', tags: ['near'], levelsOfDetail}));
  show(scene, facingDown(50_000, {color: 'white', tags: ['far']}));
  const seen = async (options) => {
    const environment = new Probe({position: [0, 0, 0], size: 32, ...options});
    ball.material = ball.material.clone({environment});
    return (await readPixel(scene)).slice(0, 3);
  };
  expect(await seen({detail: 1})).toEqual([128, 128, 128]);
  expect(await seen({detail: 0.5})).toEqual(RGB.above);
  expect(await seen({withoutTags: ['above']})).toEqual([255, 255, 255]);
  expect(await seen({tags: ['east']})).toEqual([0, 0, 0]);
});

test('a reflection is tone-mapped once, and follows the exposure without being redrawn', async () => {
  const scene = createScene();
  scene.toneMapping = 'reinhard';
  scene.sun.illuminance = 0;
  const {boxes} = showRoom(scene, {environment: new Probe({position: [0, 0, 0], size: 32})});
  const luminance = 3 / scene.exposure.multiplier;
  boxes[4].material = new Material({
    color: 'black',
    metallic: 1,
    emissive: 'white',
    emissiveLuminance: luminance
  });
  await scene.settled();
  expectColor(await readPixel(scene), [srgbByte(3 / 4)]);
  scene.exposure.ev100 += 2;
  const image = await scene.readPixels();
  expectColor(pixelAt(image), [srgbByte(0.75 / 1.75)]);
  // The box to the east is unlit, so it knows no exposure.
  expectColor(pixelAt(image, 54, 32), [srgbByte(1 / 2), 0, 0], 2);
});

test('a probe sees the ground all around it, and causes no tile request', async () => {
  const imagery = paintedImagery(() => [0, 200, 0], {maxZoom: 12, size: 8});
  const {scene} = createGlobeScene({imagery: [imagery], lit: false}, {width: 64, height: 64});
  Object.assign(scene, {toneMapping: 'none'}).sun.illuminance = 0;
  const position = fromDegrees(8, 46, 300);
  const frame = eastNorthUp(position);
  const material = new Material({metallic: 1, roughness: 0});
  const ball = new DrawCommand({geometry: sphere, material, modelMatrix: frame.clone().scale(2)});
  show(scene, ball);
  scene.camera.lookAt({eye: frame.transformAsPoint([0, -2.2, 0]), target: position});
  await scene.settled();
  const asked = imagery.asked.length;
  ball.material = material.clone({environment: new Probe({position, size: 32, refresh: 'always'})});
  await scene.settled();
  const image = await scene.readPixels();
  expect(imagery.asked.length).toBe(asked);
  expectColor(pixelAt(image, 32, 38), [0, 200, 0], 2);
  expectColor(pixelAt(image, 32, 26), [255, 0, 255], 2);
});

/** A panorama of floats whose texels are `colorAt(bearing, elevation)`, in degrees. */
function panorama(colorAt, options = {}) {
  const data = new Float32Array(128 * 64 * 4);
  for (let i = 0; i < 128 * 64; i++) {
    data.set(
      colorAt(((i % 128) + 0.5) * (360 / 128) - 180, 90 - ((i >> 7) + 0.5) * (180 / 64)),
      4 * i
    );
  }
  return new EnvironmentMap({
    texture: new Texture({data, width: 128, height: 64}),
    size: 32,
    ...options
  });
}

test('an environment map lights by the cosine law, blurs with roughness and loses no light', async () => {
  const scene = createNight();
  const material = new Material();
  const wall = plate({size: 40, material});
  show(scene, wall);
  const luminanceAt = async (degrees) => {
    wall.modelMatrix = new Matrix4()
      .translate([0, 0, -10])
      .rotateY((degrees * Math.PI) / 180)
      .scale(5);
    return linearOf((await readPixel(scene))[0]);
  };
  // A surface tilted by an angle sees (1 + cos) / 2 of an even sky.
  scene.environment = panorama((_, elevation) => [elevation > 0 ? 1 : 0], {luminance: 0.8});
  for (const degrees of [0, 45, 70]) {
    const expected = 0.4 * (1 + Math.cos((degrees * Math.PI) / 180));
    expect(Math.abs((await luminanceAt(degrees)) / expected - 1)).toBeLessThan(0.05);
  }

  // Tilted by 30 degrees, a mirror shows an elevation of 30 degrees in the east.
  scene.environment = panorama((bearing, elevation) => [
    Math.hypot(bearing - 90, elevation - 30) < 14 ? 1 : 0
  ]);
  material.metallic = 1;
  const peaks = [];
  for (material.roughness of [0, 0.3, 0.6, 1]) peaks.push(await luminanceAt(30));
  expect(peaks[0]).toBeCloseTo(1, 1);
  expect(peaks.slice(1).every((peak, i) => peak > 0.01 && peak < 0.9 * peaks[i])).toBe(true);
  material.roughness = 0;
  expect(await luminanceAt(-30)).toBe(0);
  scene.environment.heading = 180;
  expect(await luminanceAt(-30)).toBeCloseTo(1, 1);

  scene.environment = panorama(() => [0.5]);
  for (material.metallic of [0, 1]) expect(await luminanceAt(70)).toBeCloseTo(0.5, 1);
  const forward = await scene.readPixels();
  scene.pipeline = deferredPipeline();
  expect(countDifferences(forward, await scene.readPixels(), 1)).toBe(0);
});

test('without an environment, a mirror shows the sky that the eye sees there', async () => {
  const scene = createScene({width: 32, height: 32});
  scene.primitives.add(new Sky());
  const frame = eastNorthUp(fromDegrees(8, 46, 500));
  scene.sun.direction = frame.transformAsVector([0, -1, 1]);
  const water = plate({
    modelMatrix: frame.clone().scale(9),
    material: new Material({metallic: 1, roughness: 0})
  });
  show(scene, water);
  for (const pitch of [15, 60]) {
    scene.camera.setView({longitude: 8, latitude: 46, height: 501, heading: 20, pitch});
    await scene.settled();
    const sky = await readPixel(scene);
    scene.camera.setView({longitude: 8, latitude: 46, height: 501, heading: 20, pitch: -pitch});
    expectColor(await readPixel(scene), sky, 12);
    expect(sky[2]).toBeGreaterThan(sky[0] + 30);
  }
});

test('a second camera draws into a texture, upright, and again after a lost context', async () => {
  const scene = createScene();
  const picture = new CameraTexture({width: 32, height: 16, refresh: 'once'});
  picture.camera.lookAt({eye: [100, 0, 0], target: [100, 0, -1], up: [0, 1, 0]});
  const corner = (x, y, color) => plate({at: [100 + x, y, -10], size: 20, color});
  show(scene, corner(-10, 10, 'red'), corner(10, 10, 'lime'), corner(-10, -10, '#336699'));
  show(scene, plate({size: 20, material: unlit({maps: {color: picture}})}));
  const corners = async () => {
    await scene.settled();
    const image = await scene.readPixels();
    return [pixelAt(image, 8, 8), pixelAt(image, 56, 8), pixelAt(image, 8, 56)].map((pixel) =>
      pixel.slice(0, 3)
    );
  };
  expect(await corners()).toEqual([RGB.east, RGB.north, [0x33, 0x66, 0x99]]);
  picture.camera.position = [110, 10, 0];
  expect((await corners())[1]).toEqual(RGB.north);
  expect((await corners())[2]).toEqual(RGB.north);

  const before = await corners();
  const restored = new Promise((resolve) => scene.on('contextrestored', resolve));
  const switcher = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  scene.on('contextlost', () => setTimeout(() => switcher.restoreContext()));
  switcher.loseContext();
  await restored;
  expect(await corners()).toEqual(before);
});
