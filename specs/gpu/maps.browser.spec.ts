import {CommandGroup, Geometry, Material, Texture, planeGeometry} from 'farplane';
import {expect, test} from 'vitest';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  createScene,
  expectColor,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte,
  takeErrors,
  unlit
} from '../support/scene';

const textureOf = (texels, options = {}) => {
  const side = Math.sqrt(texels.length);
  const data = new Uint8Array(texels.flat());
  return new Texture({data, width: side, height: side, filter: 'nearest', ...options});
};
const numbers = (...bytes) => textureOf([[...bytes, 255]], {colorSpace: 'linear'});
const square = (more) => {
  const {positions, indices, attributes} = planeGeometry();
  const [normals, uvs] = [attributes.normals.data, attributes.uvs.data];
  return new Geometry({positions, indices, normals, uvs, ...more(uvs)});
};

test('a colour map lies as its transform and its set say, and masks', async () => {
  const scene = createScene();
  const map = {texture: textureOf([RED, GREEN, BLUE, [0, 0, 0, 0]], {wrap: ['repeat', 'clamp']})};
  const geometry = square((uvs) => ({uvs2: uvs.map((value) => 1 - value)}));
  show(
    scene,
    plate({geometry, material: unlit({maps: {color: map}, blend: 'mask'})}),
    plate({at: [0, 0, -11], size: 20, id: 'behind'})
  );
  const corners = async (changes) => {
    Object.assign(map, {uvSet: 0, offset: [0, 0], scale: [1, 1], rotation: 0}, changes);
    const image = await scene.readPixels();
    return [
      [20, 20],
      [44, 20],
      [20, 44],
      [44, 44]
    ].map(([x, y]) => pixelAt(image, x, y));
  };
  expect(await corners()).toEqual([RED, GREEN, BLUE, WHITE]);
  expect((await scene.pick(44, 44)).id).toBe('behind');
  expect(await corners({uvSet: 1})).toEqual([WHITE, BLUE, GREEN, RED]);
  expect(await corners({offset: [0.5, 0.5]})).toEqual([WHITE, BLUE, WHITE, BLUE]);
  expect(await corners({scale: [0.5, 1]})).toEqual([RED, RED, BLUE, BLUE]);
  // In KHR_texture_transform, (u, v) turns to (v, -u).
  expect(await corners({rotation: 90, offset: [0, 1]})).toEqual([BLUE, RED, WHITE, GREEN]);
});

test('a normal map tilts the normal alike with and without tangents, mirrored and from behind', async () => {
  const scene = createScene();
  const fragment =
    'void fragmentMain(in Fragment f, inout Surface s) { s.color.rgb = srgbToLinear(s.normal * 0.5 + 0.5); }';
  const material = unlit({
    maps: {normal: numbers(204, 166, 222)},
    doubleSided: true,
    glsl: {fragment}
  });
  const command = plate({material});
  show(scene, command);
  const tangents = Array(4).fill([1, 0, 0, 1]).flat();
  for (command.geometry of [planeGeometry(), square(() => ({tangents}))]) {
    command.modelMatrix = plate().modelMatrix;
    expectColor(await readPixel(scene), [204, 166, 222]);
    command.modelMatrix.scale([-1, 1, 1]);
    expectColor(await readPixel(scene), [51, 166, 222]);
    command.modelMatrix = plate().modelMatrix.rotateY(Math.PI);
    expectColor(await readPixel(scene), [204, 89, 222]);
  }
});

test('the other maps multiply their factors, and a luminance is exposed', async () => {
  const scene = createScene();
  const fragment =
    'void fragmentMain(in Fragment f, inout Surface s) { s.color.rgb = vec3(s.metallic, s.roughness, s.occlusion); }';
  const maps = {
    metallicRoughness: numbers(0, 102, 204),
    occlusion: {texture: numbers(51, 0, 0), strength: 0.5}
  };
  const command = plate({material: unlit({maps, metallic: 0.5, glsl: {fragment}})});
  show(scene, command);
  expectColor(await readPixel(scene), [0.4, 0.4, 0.6].map(srgbByte));

  command.material = unlit({
    color: 'black',
    emissive: 'white',
    emissiveStrength: 0.5,
    maps: {emissive: textureOf([GREEN])}
  });
  expectColor(await readPixel(scene), [0, srgbByte(0.5), 0]);
  command.material.emissiveLuminance = 120;
  command.material.maps.emissive = textureOf([RED]);
  scene.exposure.ev100 = 8;
  expectColor(await readPixel(scene), [srgbByte(60 / (1.2 * 256)), 0, 0]);
  expect(() => new Material({maps: {albedo: maps.metallicRoughness}})).toThrow(
    'Use one of "color"'
  );
  expect(() => new Material({maps: {color: 'brick.png'}})).toThrow('`maps.color` is "brick.png"');
});

test('callbacks go around one draw, in the colour and the shadow pass, and only it leaves its batch', async () => {
  const scene = createScene();
  const primitive = show(scene);
  for (const count of [20, 3000]) {
    const material = unlit({color: 'red'});
    const calls = [];
    const commands = Array.from({length: count}, (_, i) =>
      plate({at: [-5, 0, -10 - i / count], size: 4, material})
    );
    const chosen = (commands[9] = plate({
      ...{at: [5, 0, -10.5], size: 4, material},
      onBeforeDraw({command, pass}) {
        calls.push(`before ${pass}`);
        command.material.color = 'blue';
      },
      onAfterDraw({pass}) {
        calls.push(`after ${pass}`);
        material.color = 'red';
      }
    }));
    primitive.commands = count > 20 ? [new CommandGroup(commands)] : commands;
    const image = await scene.readPixels();
    expect([17, 32, 47].map((x) => pixelAt(image, x, 32))).toEqual([RED, BLACK, BLUE]);
    expect(scene.stats.drawCalls).toBe(2);
    calls.length = 0;
    await scene.pick(47, 32);
    primitive.commands.push(plate({at: [0, 0, -12], size: 30, material: new Material()}));
    scene.sun.castShadow = true;
    await scene.settled();
    scene.sun.castShadow = false;
    expect([...new Set(calls)]).toEqual([
      'before shadow',
      'after shadow',
      'before color',
      'after color'
    ]);

    chosen.onAfterDraw = () => JSON.parse(count > 20 ? '{' : '[,');
    await scene.settled();
    expect(takeErrors(scene).map((event) => event.primitive)).toEqual([primitive]);
  }
});
