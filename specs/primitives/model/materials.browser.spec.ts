import {Matrix4, eastNorthUp, fromDegrees} from 'farplane';
import {describe, expect, test} from 'vitest';
import {AS_IN_FILE, SQUARE_NORMALS, SQUARE_UVS, flat} from '../../support/gltf';
import {add, at, picture, scene, shareScene, white} from '../../support/model-scene';
import {BLACK, GREEN, RED, expectColor, pixelAt, srgbByte} from '../../support/scene';

shareScene();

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

describe('layers', () => {
  const coated = (extensions, pbr = {}, image = undefined) =>
    add((writer) => ({
      primitive: {material: 0, attributes: {TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)}},
      materials: [{pbrMetallicRoughness: {metallicFactor: 0, ...pbr}, extensions}],
      extensionsRequired: Object.keys(extensions),
      textures: [{source: 0, sampler: 0}],
      samplers: [{magFilter: 9728, minFilter: 9728}],
      images: [{bufferView: writer.view(image ?? new Uint8Array(4))}]
    }));

  test('a quarter-wave film takes its own colour out of a reflection, and a half-wave one none', async () => {
    // Light from all around shows a smooth metal's reflectance, and a film of the root of the
    // base's index cancels it. An index of 4 reflects 36%.
    scene.sun.illuminance = 0;
    const metal = {baseColorFactor: [0.36, 0.36, 0.36, 1], metallicFactor: 1, roughnessFactor: 0};
    const greens = [];
    for (const waves of [0, 0.25, 0.5]) {
      scene.primitives.clear();
      const film = {iridescenceIor: 2, iridescenceThicknessMaximum: (waves * 540) / 2};
      await coated({KHR_materials_iridescence: {iridescenceFactor: 1, ...film}}, metal);
      greens.push(at(await picture(), 0, 0)[1]);
    }
    expect(greens[1]).toBeLessThan(0.4 * greens[0]);
    expect(Math.abs(greens[2] - greens[0])).toBeLessThan(8);
  });

  test('glass shows what is behind it, where its shifted texture says', async () => {
    const behind = new Matrix4().translate([0, 0, -0.1]).multiplyRight(AS_IN_FILE);
    await add(white(), {modelMatrix: behind, color: 'lime'});
    const extensions = {KHR_texture_transform: {offset: [0.5, 0]}};
    const glass = {transmissionFactor: 1, transmissionTexture: {index: 0, extensions}};
    await coated(
      {KHR_materials_transmission: glass},
      {roughnessFactor: 0},
      await encode([RED, BLACK])
    );
    const shown = await picture();
    const greenness = ([red, green]) => green - red;
    expect(greenness(at(shown, -0.5, 0))).toBe(0);
    expect(greenness(at(shown, 0.5, 0))).toBeGreaterThan(150);
  });

  test('a clear coat gives matt paint a highlight, and sheen colours it from the side', async () => {
    const model = await coated(
      {
        KHR_materials_clearcoat: {clearcoatFactor: 1, clearcoatRoughnessFactor: 0.3},
        KHR_materials_sheen: {sheenColorFactor: [1, 0, 0], sheenRoughnessFactor: 1},
        KHR_materials_specular: {},
        KHR_materials_ior: {ior: 1.6}
      },
      {baseColorFactor: [0, 0, 0, 1]}
    );
    scene.sun.direction = [0, 0, 1];
    expect(at(await picture(), 0, 0)[1]).toBeGreaterThan(200);
    model.node(0).transform = new Matrix4().rotateX(1.1);
    const [red, green] = at(await picture(), 0, 0);
    expect(red).toBeGreaterThan(green + 40);
  });
});
