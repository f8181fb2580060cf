import {Matrix4, Scene, eastNorthUp, fromDegrees} from 'farplane';
import {Model} from 'farplane/primitives';
import {afterAll, afterEach, beforeEach, describe, expect, test} from 'vitest';
import {
  AS_IN_FILE,
  SQUARE,
  SQUARE_NORMALS,
  SQUARE_UVS,
  animation,
  flat,
  glb,
  square
} from '../../support/gltf';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countPixels,
  expectColor,
  lookFrom,
  pixelAt,
  srgbByte
} from '../../support/scene';

// One scene serves all cases. From 4 m, (x, y, 0) is at pixel (32 + 8x, 32 - 8y).
const canvas = document.body.appendChild(document.createElement('canvas'));
canvas.style.cssText = 'width: 64px; height: 64px';
const scene = new Scene(canvas, {pixelRatio: 1, antialias: 'none'});
const daylight = [scene.sun.illuminance, scene.ambient.illuminance];
const errors = [];
scene.on('error', ({error}) => errors.push(error.message));
scene.camera.fovy = 90;

beforeEach(() => {
  scene.primitives.clear();
  scene.mode = '3d';
  [scene.sun.illuminance, scene.ambient.illuminance] = daylight;
  lookFrom(scene, [0, 0, 4]);
});
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(() => {
  scene.destroy();
  canvas.remove();
});

async function add(describe, options = {}) {
  return scene.primitives.add(
    await Model.load(glb(describe), {modelMatrix: AS_IN_FILE, ...options})
  );
}

async function picture() {
  await scene.settled();
  return scene.readPixels();
}

const at = (image, x, y) => pixelAt(image, 32 + 8 * x, 32 - 8 * y);
const plain = (color) => ({primitive: {material: 0}, materials: [flat(color)]});
const white =
  (fields = {}) =>
  () => ({...plain([1, 1, 1, 1]), ...fields});

/** Left, right, bottom and top of what is drawn, in metres at z = 0. */
function extentOf(image) {
  const [xs, ys] = [[], []];
  countPixels(
    image,
    (pixel, x, y) => pixel.some((value, i) => value !== BLACK[i]) && xs.push(x) && ys.push(y)
  );
  return [
    Math.min(...xs) - 32,
    Math.max(...xs) - 31,
    31 - Math.max(...ys),
    32 - Math.min(...ys)
  ].map((pixels) => pixels / 8);
}

/** A picture of one row. */
async function encode(colors, type = 'image/png') {
  const canvas = new OffscreenCanvas(colors.length, 1);
  const texels = new ImageData(Uint8ClampedArray.from(colors.flat()), colors.length);
  canvas.getContext('2d').putImageData(texels, 0, 0);
  return new Uint8Array(await (await canvas.convertToBlob({type, quality: 1})).arrayBuffer());
}

describe('materials', () => {
  test('factors and vertex colours are linear', async () => {
    await add((writer) => {
      const colors = Uint8Array.from({length: 12}, (_, i) => [255, 51, 255][i % 3]);
      const COLOR_0 = writer.accessor(colors, 3, {normalized: true});
      return {primitive: {material: 0, attributes: {COLOR_0}}, materials: [flat([0.5, 1, 1, 1])]};
    });
    expectColor(at(await picture(), 0, 0), [srgbByte(0.5), srgbByte(0.2), 255]);
  });

  test.each([
    [{alphaMode: 'OPAQUE'}, 255],
    [{alphaMode: 'BLEND'}, srgbByte(0.25)],
    [{alphaMode: 'MASK'}, 0],
    [{alphaMode: 'MASK', alphaCutoff: 0.2}, 255]
  ])('an alpha of a quarter with %j', async (fields, level) => {
    await add(white({materials: [flat([1, 1, 1, 0.25], fields)]}));
    expectColor(at(await picture(), 0, 0), [level, level, level], 2);
  });

  // The square spans u from 0 to 2, and the picture is red, then green.
  test.each([
    ['repeats', {}, {}, [RED, GREEN, RED, GREEN]],
    ['is mirrored', {wrapS: 33648}, {}, [RED, GREEN, GREEN, RED]],
    ['is clamped', {wrapS: 33071}, {}, [RED, GREEN, GREEN, GREEN]],
    ['uses the second UV set', {}, {texCoord: 1}, [RED, RED, GREEN, GREEN]],
    ['uses a third UV set', {}, {texCoord: 2}, [GREEN, GREEN, RED, RED]],
    [
      'is moved',
      {},
      {extensions: {KHR_texture_transform: {offset: [0.5, 0]}}},
      [GREEN, RED, GREEN, RED]
    ],
    [
      'is turned',
      {},
      {extensions: {KHR_texture_transform: {rotation: Math.PI / 2}}},
      Array(4).fill(RED)
    ]
  ])('a WebP texture that %s', async (_, sampler, info, expected) => {
    const image = await encode([RED, GREEN], 'image/webp');
    await add((writer) => {
      const stretched = (factor) =>
        writer.accessor(
          SQUARE_UVS.map((value, i) => (i % 2 ? value : factor * value)),
          2
        );
      const attributes = {
        TEXCOORD_0: stretched(2),
        TEXCOORD_1: stretched(1),
        TEXCOORD_2: stretched(-1)
      };
      return {
        primitive: {material: 0, attributes},
        materials: [flat([1, 1, 1, 1], {baseColorTexture: {index: 0, ...info}})],
        textures: [{sampler: 0, extensions: {EXT_texture_webp: {source: 0}}}],
        samplers: [{magFilter: 9728, minFilter: 9728, ...sampler}],
        images: [{bufferView: writer.view(image)}]
      };
    });
    const shown = await picture();
    expect([-0.75, -0.25, 0.25, 0.75].map((x) => at(shown, x, 0.5))).toEqual(expected);
  });

  test('a model without normals or material is readable, from every side', async () => {
    const model = await add(() => ({}), {modelMatrix: eastNorthUp(fromDegrees(11, 47))});
    for (const heading of [0, 90, 180, 270]) {
      model.heading = heading;
      scene.camera.viewBounds(model.boundingSphere, {heading: heading + 180, pitch: -10});
      expect(pixelAt(await picture())[1]).toBeGreaterThan(80);
    }
  });

  test('a normal map without tangents leans as its green says', async () => {
    const image = await encode([[128, 218, 218, 255]]);
    await add((writer) => ({
      primitive: {
        material: 0,
        attributes: {
          NORMAL: writer.accessor(SQUARE_NORMALS, 3),
          TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)
        }
      },
      materials: [{normalTexture: {index: 0}, pbrMetallicRoughness: {metallicFactor: 0}}],
      textures: [{source: 0}],
      images: [{bufferView: writer.view(image)}]
    }));
    const levels = [];
    for (const y of [1, -1]) {
      scene.sun.direction = [0, y * Math.SQRT1_2, Math.SQRT1_2];
      levels.push(at(await picture(), 0, 0)[1]);
    }
    scene.sun.direction = undefined;
    expect(levels[0]).toBeGreaterThan(levels[1] + 60);
  });

  test('a specular-glossiness texture colours a metal', async () => {
    const image = await encode([[255, 0, 0, 255]]);
    const old = {
      diffuseFactor: [0, 0, 0, 1],
      glossinessFactor: 0.3,
      specularGlossinessTexture: {index: 0}
    };
    await add((writer) => ({
      primitive: {material: 0},
      materials: [{extensions: {KHR_materials_pbrSpecularGlossiness: old}}],
      textures: [{source: 0}],
      images: [{bufferView: writer.view(image)}]
    }));
    const [red, green] = at(await picture(), 0, 0);
    expect(red).toBeGreaterThan(green + 60);
  });

  test('emissive strength multiplies the emission', async () => {
    scene.sun.illuminance = scene.ambient.illuminance = 0;
    const glow = (factor, emissiveStrength) => ({
      emissiveFactor: [factor, factor, factor],
      extensions: {KHR_materials_emissive_strength: {emissiveStrength}}
    });
    await add(white({materials: [glow(0.1, 4)]}));
    const strengthened = at(await picture(), 0, 0);
    scene.primitives.clear();
    await add(white({materials: [glow(0.4, 1)]}));
    expectColor(strengthened, at(await picture(), 0, 0));
    expect(strengthened[0]).toBeGreaterThan(100);
  });

  test('a damaged picture is named', async () => {
    const image = (await encode([RED])).subarray(0, 40);
    const loading = add((writer) => ({
      primitive: {material: 0},
      materials: [{emissiveTexture: {index: 0}}],
      textures: [{source: 0}],
      images: [{bufferView: writer.view(image)}]
    }));
    await expect(loading).rejects.toThrow('image 0: it is damaged');
  });

  test.each(['point', 'spot', 'directional'])('a %s light shines from its node', async (type) => {
    scene.sun.illuminance = scene.ambient.illuminance = 0;
    const model = await add(() => ({
      nodes: [{mesh: 0}, {translation: [0, 0, 1], extensions: {KHR_lights_punctual: {light: 0}}}],
      extensions: {
        KHR_lights_punctual: {lights: [{type, color: [0, 1, 0], intensity: 50_000, spot: {}}]}
      }
    }));
    const [red, green] = at(await picture(), 0, 0);
    expect(green).toBeGreaterThan(red + 80);
    model.node(1).transform = new Matrix4().rotateY(Math.PI).translate([0, 0, 2]);
    expect(at(await picture(), 0, 0)).toEqual(BLACK);
    model.node(1).transform = undefined;
    model.lights = false;
    expect(at(await picture(), 0, 0)).toEqual(BLACK);
  });
});

describe('skins and morphs', () => {
  const moved = (x, y) => SQUARE.map((_, i) => [x, y, 0][i % 3]);

  /** The square, far out of sight, with each vertex shared evenly among joints at the given places. */
  const skinned =
    (places, root = {}) =>
    (writer) => {
      const attributes = {};
      for (let set = 0; set * 4 < places.length; set++) {
        const joints = Uint8Array.from({length: 16}, (_, i) => set * 4 + (i % 4));
        attributes[`JOINTS_${set}`] = writer.accessor(joints, 4);
        attributes[`WEIGHTS_${set}`] = writer.accessor(
          [...joints].map((joint) => Number(joint < places.length)),
          4
        );
      }
      const joints = places.map((_, joint) => joint + 2);
      const inverseBind = new Matrix4().translate([-100, 0, 0]);
      attributes.POSITION = writer.accessor(
        SQUARE.map((value, i) => (i % 3 ? value : value + 100)),
        3
      );
      return {
        primitive: {material: 0, attributes},
        materials: [flat([1, 1, 1, 1])],
        nodes: [
          {name: 'Skin', mesh: 0, skin: 0, translation: [0, 50, 0]},
          {children: joints, ...root},
          ...places.map((translation) => ({translation}))
        ],
        skins: [
          {
            joints,
            inverseBindMatrices: writer.accessor(
              places.flatMap(() => [...inverseBind]),
              16
            )
          }
        ]
      };
    };

  test('eight joints move a vertex, and bounds and picks follow', async () => {
    const places = Array.from({length: 8}, (_, joint) => (joint < 4 ? [4, 0, 0] : [0, 2, 0]));
    const model = await add(skinned(places));
    expect(extentOf(await picture())).toEqual([1, 3, 0, 2]);
    expect(scene.pickSync(48, 24).id).toBe(model.node('Skin'));

    model.node(1).transform = new Matrix4().translate([0, 500, 0]);
    lookFrom(scene, [0, 500, 4]);
    expect(extentOf(await picture())).toEqual([1, 3, 0, 2]);
    const {center, radius} = model.boundingSphere;
    expect(center.distanceTo([2, 501, 0])).toBeLessThan(radius - 1);
    expect(radius).toBeLessThan(5);
  });

  test('a mirrored skeleton is not inside out', async () => {
    await add(skinned([[2, 0, 0]], {scale: [-1, 1, 1]}));
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
  });

  test('a joint that the skin lacks is named', async () => {
    const lacking = (writer) => ({
      ...skinned([
        [0, 0, 0],
        [0, 0, 0]
      ])(writer),
      skins: [{joints: [2]}]
    });
    await expect(add(lacking)).rejects.toThrow('uses joint 1, and skin 0 has 1');
  });

  test('forty morph targets act at once, on one copy alone, and bounds follow', async () => {
    const model = await add((writer) => {
      const targets = Array.from({length: 41}, (_, n) => ({
        POSITION: writer.accessor(n < 40 ? moved(1, 0) : moved(0, -300), 3)
      }));
      return {
        meshes: [{primitives: [square(writer, {material: 0, targets})], weights: [-2]}],
        materials: [flat([1, 1, 1, 1])],
        animations: [
          animation(writer, {path: 'weights', times: [0], values: [...Array(40).fill(0), -1]})
        ]
      };
    });
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
    scene.primitives.add(model.clone({color: 'blue'}));
    model.node(0).weights = [...Array(40).fill(0.05), 0];
    const both = await picture();
    expect([extentOf(both), at(both, -2, 0), at(both, 2, 0)]).toEqual([
      [-3, 3, -1, 1],
      BLUE,
      WHITE
    ]);

    model.animations[0].time = 0;
    lookFrom(scene, [0, 300, 4]);
    expect(extentOf(await picture())).toEqual([-1, 1, -1, 1]);
    expect([...model.boundingSphere.center]).toEqual(
      [0, 300, 0].map((value) => expect.closeTo(value))
    );
  });
});

describe('in a scene', () => {
  const pair = white({
    nodes: [
      {name: 'Left', mesh: 0, translation: [-2, 0, 0], scale: [-1, 1, 1]},
      {name: 'Right', mesh: 0, translation: [2, 0, 0]}
    ]
  });

  test('a pick names the model and the node, mirrored or not', async () => {
    const model = await add(pair);
    await picture();
    const hits = [16, 48].map((x) => scene.pickSync(x, 32));
    expect(hits.map(({primitive, id}) => [primitive === model, id.name])).toEqual([
      [true, 'Left'],
      [true, 'Right']
    ]);
    model.pickable = false;
    await picture();
    expect(scene.pickSync(16, 32)).toBeUndefined();
  });

  test('a pick names one of the instances of a node', async () => {
    await add((writer) => {
      const attributes = {TRANSLATION: writer.accessor([-2, 0, 0, 2, 0, 0], 3)};
      const nodes = [
        {
          name: 'Row',
          mesh: 0,
          translation: [0, 1, 0],
          extensions: {EXT_mesh_gpu_instancing: {attributes}}
        }
      ];
      return white({nodes})();
    });
    expect(extentOf(await picture())).toEqual([-3, 3, 0, 2]);
    const {id, instance} = scene.pickSync(48, 24);
    expect([id.name, instance]).toEqual(['Row', 1]);
  });

  test('tinted copies go out in as few draws as one, and an alpha fades', async () => {
    const model = await add(white(), {color: 'red'});
    await picture();
    const {drawCalls} = scene.stats;
    for (let n = 0; n < 100; n++) {
      const modelMatrix = new Matrix4().translate([2.5, 0, -n / 100]).multiplyRight(AS_IN_FILE);
      scene.primitives.add(model.clone({modelMatrix, color: 'lime'}));
    }
    const image = await picture();
    expect([at(image, 0, 0), at(image, 2.5, 0), scene.stats.drawCalls]).toEqual([
      RED,
      GREEN,
      drawCalls
    ]);
    model.color = [1, 1, 1, 0.5];
    expectColor(at(await picture(), 0, 0), Array(3).fill(srgbByte(0.5)), 2);
  });

  test('a model of many meshes is culled mesh by mesh, also as it moves', async () => {
    const nodes = Array.from({length: 200}, (_, n) => ({mesh: 0, translation: [20 * n, 0, 0]}));
    const model = await add(white({nodes}));
    await picture();
    expect([scene.stats.commands, scene.stats.visibleCommands]).toEqual([200, 1]);
    model.node(150).transform = new Matrix4().translate([-2998, 0, 0]);
    expect([extentOf(await picture()), scene.stats.visibleCommands]).toEqual([[-1, 3, -1, 1], 2]);
  });

  test('a minimum size holds at any distance, up to its limit', async () => {
    const model = await add(white(), {minimumScreenSize: 16 * Math.SQRT2});
    for (const distance of [4, 400, 4e6]) {
      lookFrom(scene, [0, 0, distance]);
      expect(countPixels(await picture(), WHITE)).toBe(16 * 16);
    }
    model.maximumEnlargement = 5e5;
    expect(countPixels(await picture(), WHITE)).toBe(8 * 8);
  });

  test('on the map its parts stay together, and its minimum size holds', async () => {
    // At 60 degrees the map is stretched twofold, which would pull separate parts apart.
    const place = {longitude: 20, latitude: 60};
    const model = await add(pair, {...place, modelMatrix: new Matrix4(), pitch: 90, scale: 100});
    scene.mode = '2d';
    scene.camera.setView({...place, height: 400});
    expect(extentOf(await picture())).toEqual([-3, 3, -1, 1]);
    model.minimumScreenSize = 8 * Math.hypot(6, 2);
    scene.camera.setView({...place, height: 40_000});
    expect(extentOf(await picture())).toEqual([-3, 3, -1, 1]);
  });
});
