import {WebIO} from '@gltf-transform/core';
import {ALL_EXTENSIONS} from '@gltf-transform/extensions';
import {Matrix4, Scene, eastNorthUp, fromDegrees} from 'farplane';
import {Model} from 'farplane/primitives';
import {afterAll, beforeAll, expect, test} from 'vitest';
import {BACKDROP, areaOf, nearness, openCesium, overlap, silhouetteOf} from '../support/cesium';

const SIZE = 128;
const PLACE = eastNorthUp(fromDegrees(11, 47, 600));

/** Only the names are wanted, so nothing is imported. */
const FILES = Object.keys(import.meta.glob('../../../shared/data/gltf/**/*.{glb,gltf}'))
  .map((path) => path.split('/gltf/')[1])
  .sort();

/**
 * What CesiumJS cannot read, and the same model put another way by glTF Transform. Farplane always
 * gets the file itself.
 */
const RESTATED = {
  // It refuses the extension.
  IridescenceSuzanne(root) {
    for (const extension of root.listExtensionsRequired()) extension.setRequired(false);
  },
  // It leaves sparse values out.
  SimpleSparseAccessor(root) {
    for (const accessor of root.listAccessors()) accessor.setSparse(false);
  },
  // It takes the bytes of normalised morph weights for whole numbers.
  'AnimatedMorphCube/glTF-Quantized'(root) {
    const weights = root.listAnimations()[0].listSamplers()[0].getOutput();
    const fractions = Float32Array.from(weights.getArray(), (byte: number) => byte / 255);
    weights.setArray(fractions).setNormalized(false);
  }
};

async function forCesium(url) {
  const restate = Object.entries(RESTATED).find(([name]) => url.includes(name))?.[1];
  if (!restate) return url;
  const io = new WebIO().registerExtensions(ALL_EXTENSIONS);
  const document = await io.read(location.origin + url);
  restate(document.getRoot());
  return URL.createObjectURL(new Blob([await io.writeBinary(document)]));
}

const canvas = Object.assign(document.createElement('canvas'), {width: SIZE, height: SIZE});
const errors = [];
let scene;
let peer;

beforeAll(async () => {
  canvas.style.cssText = `width: ${SIZE}px; height: ${SIZE}px`;
  document.body.append(canvas);
  scene = new Scene(canvas, {pixelRatio: 1, antialias: 'none', background: BACKDROP});
  // One sample is 7 mm wide.
  scene.camera.near = 1e-3;
  scene.on('error', ({error}) => errors.push(error.message));
  peer = await openCesium(SIZE, SIZE);
});

afterAll(() => {
  scene.destroy();
  peer.destroy();
  canvas.remove();
});

async function ours(model) {
  scene.primitives.clear();
  scene.primitives.add(model);
  const {center, radius} = model.boundingSphere;
  scene.camera.viewBounds({center, radius: 0.8 * radius}, {heading: 205, pitch: -25});
  await scene.settled();
  const silhouette = silhouetteOf(await scene.readPixels());
  expect(errors.splice(0)).toEqual([]);
  return silhouette;
}

async function theirs(url, seconds = undefined) {
  const {Cesium} = peer;
  const model = await Cesium.Model.fromGltfAsync({
    url: await forCesium(url),
    // Its models face east, and Farplane's north.
    modelMatrix: Cesium.Matrix4.fromArray(new Matrix4(PLACE).rotateZ(Math.PI / 2)),
    // Light does not change an outline, and its shaders take most of the time.
    customShader: new Cesium.CustomShader({lightingModel: Cesium.LightingModel.UNLIT}),
    environmentMapOptions: {enabled: false},
    incrementallyLoadTextures: false,
    cull: false
  });
  peer.setCamera(scene.camera);
  const atRest = await peer.silhouette(model, () => model.ready);
  if (seconds === undefined) return atRest;
  model.activeAnimations.animateWhilePaused = true;
  model.activeAnimations.add({index: 0, animationTime: (duration) => seconds / duration});
  return peer.silhouette(model);
}

test('finds the samples', () => {
  expect(FILES.length).toBeGreaterThan(30);
});

test.each(FILES)('%s has the outline that CesiumJS gives it', async (file) => {
  const url = `/data/gltf/${file}`;
  const own = await ours(await Model.load(url, {modelMatrix: PLACE}));
  const other = await theirs(url);
  expect(areaOf(own)).toBeGreaterThan(200);
  // Points have no size in glTF, and each engine chooses one.
  const likeness = file.includes('PrimitiveModes')
    ? nearness(own, other, SIZE, 2)
    : overlap(own, other);
  expect(likeness).toBeGreaterThanOrEqual(0.95);
});

test.each([
  ['AnimatedMorphCube/glTF-Binary/AnimatedMorphCube.glb', 1.6],
  ['AnimatedMorphCube/glTF-Quantized/AnimatedMorphCube.gltf', 2.9],
  ['BoxAnimated/glTF-Binary/BoxAnimated.glb', 1.7],
  ['Fox/glTF-Binary/Fox.glb', 1.1],
  ['SimpleSkin/glTF/SimpleSkin.gltf', 1.2]
])('%s has its outline after %d s of animation too', async (file, seconds) => {
  const url = `/data/gltf/${file}`;
  const model = await Model.load(url, {modelMatrix: PLACE});
  model.animations[0].time = seconds;
  const own = await ours(model);
  expect(overlap(own, await theirs(url, seconds))).toBeGreaterThanOrEqual(0.95);

  model.stop();
  await scene.settled();
  expect(overlap(own, silhouetteOf(await scene.readPixels()))).toBeLessThan(0.95);
});
