import {Matrix4, Scene, eastNorthUp, fromDegrees} from 'farplane';
import {Tileset} from 'farplane/primitives';
import {afterAll, beforeAll, expect, test} from 'vitest';
import {BACKDROP, areaOf, nearness, openCesium, overlap, silhouetteOf} from '../support/cesium';

const SIZE = 160;
const PICKS = 5;
const ANGLES = {heading: 25, pitch: -40};

/** Only the names are wanted, so nothing is imported. */
const NAMES = Object.keys(import.meta.glob('../../../shared/data/3d-tiles/*/tileset.json'))
  .map((path) => path.split('/').at(-2))
  .sort();

const HAS_LEVELS = /^(Tileset|Sparse|Sibbe|Amsterdam)/;
/** Their buildings are too small to judge in a view of the whole. */
const IS_TOWN = /^(Sibbe|Amsterdam)/;
/** CesiumJS picks no features where there is no table, and no single points. */
const HAS_NO_FEATURES = /^(FeatureIdTexture|Multiple|Sparse|TilesetPoints|PointCloud(?!Batched))/;

/** The sample of that name lacks these files. */
const ABSENT = {Sibbe3DBAG: /content\/(1_0_0|1_0_1|2_3_3)\.glb: the server has no such file/};

const canvas = Object.assign(document.createElement('canvas'), {width: SIZE, height: SIZE});
const errors = [];
let scene;
let peer;

beforeAll(async () => {
  canvas.style.cssText = `width: ${SIZE}px; height: ${SIZE}px`;
  document.body.append(canvas);
  scene = new Scene(canvas, {pixelRatio: 1, antialias: 'none', background: BACKDROP});
  scene.on('error', ({error}) => errors.push(error.message));
  peer = await openCesium(SIZE, SIZE);
});

afterAll(() => {
  scene.destroy();
  peer.destroy();
  canvas.remove();
});

/** Opens a sample in both engines. One that lies at the Earth's centre is put on the ground. */
async function open(name) {
  const {Cesium} = peer;
  const url = `/data/3d-tiles/${name}/tileset.json`;
  const ours = await Tileset.load(url, {pointSize: 1});
  if (ours.boundingSphere.center.len() < 1e6) {
    ours.modelMatrix = new Matrix4(eastNorthUp(fromDegrees(11, 47, 600))).scale(100);
  }
  const theirs = await Cesium.Cesium3DTileset.fromUrl(url, {
    modelMatrix: Cesium.Matrix4.fromArray(ours.modelMatrix),
    // Light does not change an outline, and its shaders take most of the time.
    customShader: new Cesium.CustomShader({lightingModel: Cesium.LightingModel.UNLIT}),
    environmentMapOptions: {enabled: false},
    dynamicScreenSpaceError: false,
    foveatedScreenSpaceError: false,
    cullRequestsWhileMoving: false
  });
  theirs.tileFailed.addEventListener(() => {});
  scene.primitives.clear();
  scene.primitives.add(ours);
  return {ours, theirs};
}

/** Both silhouettes of the present view, at an error in pixels. */
async function silhouettes({ours, theirs}, error) {
  ours.maxScreenSpaceError = theirs.maximumScreenSpaceError = error;
  await scene.settled();
  const own = silhouetteOf(await scene.readPixels());
  peer.setCamera(scene.camera);
  let calm = 0;
  const other = await peer.silhouette(theirs, () => (calm = theirs.tilesLoaded ? calm + 1 : 0) > 1);
  return [own, other];
}

function commonPixels(own, other) {
  const common = [...own.keys()].filter((pixel) => own[pixel] && other[pixel]);
  return common.map((pixel) => [pixel % SIZE, Math.floor(pixel / SIZE)]);
}

/** CesiumJS gives vectors and matrices as objects of its own, and Farplane as arrays. */
function plain(value) {
  if (value?.constructor?.pack) return value.constructor.pack(value, []);
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value, plain) : value;
}

function theirPick(x, y) {
  // It reads the pixel above the one that it is given.
  const feature = peer.scene.pick(new peer.Cesium.Cartesian2(x, y + 1), 1, 1);
  if (!feature?.getPropertyIds) return undefined;
  const names = feature.getPropertyIds();
  return {
    index: feature.featureId,
    properties: Object.fromEntries(names.map((name) => [name, plain(feature.getProperty(name))]))
  };
}

test('finds the samples', () => {
  expect(NAMES.length).toBeGreaterThan(30);
});

test.each(NAMES)('%s has the outline and the features that CesiumJS gives it', async (name) => {
  const pair = await open(name);
  async function compare(error) {
    const [own, other] = await silhouettes(pair, error);
    expect(errors.splice(0).filter((message) => !ABSENT[name]?.test(message))).toEqual([]);
    const likeness = /Point/.test(name) ? nearness(own, other, SIZE, 1) : overlap(own, other);
    // CesiumJS drops a whole tileset at a coarse error, however large it is on screen.
    if (areaOf(other) > 0) expect(likeness, `at ${error} pixels`).toBeGreaterThanOrEqual(0.95);
    return commonPixels(own, other);
  }

  const {center, radius} = pair.ours.boundingSphere;
  scene.camera.viewBounds({center, radius: 0.6 * radius}, ANGLES);
  // A sample with levels of detail must be refined alike at each.
  for (const error of HAS_LEVELS.test(name) ? [64, 16] : []) await compare(error);
  let pixels = await compare(0.5);
  if (IS_TOWN.test(name)) {
    const {position} = scene.pickSync(...pixels[pixels.length >> 1].map((at) => at + 0.5));
    scene.camera.viewBounds({center: position, radius: 40}, ANGLES);
    pixels = await compare(16);
  }
  expect(pixels.length).toBeGreaterThan(300);

  for (let i = 0; i < PICKS; i++) {
    const [x, y] = pixels[Math.floor(((i + 0.5) / PICKS) * pixels.length)];
    const {index, properties} = scene.pickSync(x + 0.5, y + 0.5).id;
    if (!HAS_NO_FEATURES.test(name)) expect({index, properties}).toEqual(theirPick(x, y));
    else expect(theirPick(x, y)).toBeUndefined();
  }
});

test('FeatureIdTexture has its four ids, though its texels are transparent', async () => {
  const {ours} = await open('FeatureIdTexture');
  scene.camera.viewBounds(ours.boundingSphere, ANGLES);
  await scene.settled();
  const hits = await scene.pickRectangle(0, 0, SIZE, SIZE);
  expect(hits.map(({id}) => id.index).sort()).toEqual([0, 1, 2, 3]);
});
