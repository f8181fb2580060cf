import {
  CommandGroup,
  DrawCommand,
  Geometry,
  Instances,
  Matrix4,
  Texture,
  planeGeometry
} from 'farplane';
import {describe, expect, test, vi} from 'vitest';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countPixels,
  createScene,
  expectColor,
  lookFrom,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte,
  unlit
} from '../support/scene';
import {SAMPLING, appearanceOf, richCommands} from './rich-scene';

/** Counts the bytes that reach the context in one frame, whatever the statistics say. */
function uploadsOfFrame(scene) {
  const gl = scene.canvas.getContext('webgl2');
  const spies = ['bufferData', 'bufferSubData', 'texSubImage2D'].map((name) => vi.spyOn(gl, name));
  scene.render();
  const [whole, parts, texels] = spies.map((spy) => [...spy.mock.calls]);
  for (const spy of spies) spy.mockRestore();
  const texelBytes = {[gl.RGBA_INTEGER]: 16};
  return [
    ...whole.map(([, data, , , length]) => (length ? length * 4 : (data.byteLength ?? 0))),
    ...parts.map(([, , data]) => data.byteLength),
    ...texels.map(([, , , , width, height, format]) => width * height * (texelBytes[format] ?? 4))
  ].reduce((sum, bytes) => sum + bytes, 0);
}

/** The frame block and a record or two. */
const OVERHEAD = 1024;
const textured = (picture) =>
  plate({size: 20, material: unlit({textures: {picture}, glsl: SAMPLING})});

function paint(color, size, canvas = new OffscreenCanvas(size, size)) {
  const context = canvas.getContext('2d');
  context.fillStyle = color;
  context.fillRect(0, 0, size, size);
  return canvas;
}

describe('geometry', () => {
  test('uploads only the vertices and indices that changed', async () => {
    const scene = createScene();
    const {positions, indices} = planeGeometry({segments: 64});
    const colors = new Float32Array(positions.length).fill(1);
    const geometry = new Geometry({positions, indices, colors});
    show(scene, plate({geometry, size: 20}));
    await scene.settled();
    // The top two rows of vertices, and the bottom row of cells.
    geometry.update({colors: Array.from({length: 130}, () => [1, 0, 0]).flat()});
    geometry.updateIndices(new Uint16Array(64 * 6), 63 * 64 * 6);
    expect(uploadsOfFrame(scene)).toBeLessThan(130 * 12 + 64 * 6 * 2 + OVERHEAD);
    const image = await scene.readPixels();
    expect([0, 2, 62, 63].map((y) => pixelAt(image, 9, y))).toEqual([RED, WHITE, WHITE, BLACK]);
  });

  test('leaves its pool when it changes, and its neighbours stay', async () => {
    const scene = createScene();
    const plates = [-5, 0, 5].map((x) =>
      plate({at: [x, 0, -10], size: 2.5, geometry: planeGeometry()})
    );
    show(scene, plates);
    await scene.settled();
    for (const times of [1, 1, 100]) {
      const {geometry} = plates[1];
      for (let i = 0; i < times; i++) {
        geometry.update({positions: geometry.positions.map((v, at) => v + (at % 3 === 1) / times)});
      }
      expect(countPixels(await scene.readPixels(), WHITE)).toBe(3 * 8 * 8);
    }
    expect(await readPixel(scene, 32, 8)).toEqual(WHITE);
  });

  test('may have more vertices than 16 bits count', async () => {
    const scene = createScene();
    const positions = new Float32Array(3 * 70_000);
    positions.set([-9, -9, 0, 9, -9, 0, 0, 9, 0], 3 * 65_534);
    show(scene, plate({geometry: new Geometry({positions, indices: [65_534, 65_535, 65_536]})}));
    expect(await readPixel(scene)).toEqual(WHITE);
  });

  test('is drawn in every topology', async () => {
    const scene = createScene();
    scene.camera.orthographicHeight = 64;
    const positions = [0.5, 0.5, -5, 10.5, 0.5, -5, 0.5, 10.5, -5, 10.5, 10.5, -5];
    const primitive = show(scene);
    const covered = async (topology) => {
      const geometry = new Geometry({positions, topology});
      primitive.commands = [new DrawCommand({geometry, material: unlit()})];
      return countPixels(await scene.readPixels(), WHITE);
    };
    expect(await covered('triangle-strip')).toBe(100);
    expect(await covered('points')).toBe(4 * 4 * 4);
    // Rasterisers differ over the ends of lines.
    expect(Math.abs((await covered('lines')) - 20)).toBeLessThanOrEqual(2);
    expect(Math.abs((await covered('line-strip')) - 30)).toBeLessThanOrEqual(2);
  });
});

describe('a texture', () => {
  test('has its first texel at the top left, and uploads only what changed', async () => {
    const scene = createScene();
    const data = new Uint8Array(64 * 64 * 4).fill(255);
    const picture = new Texture({data, width: 64, height: 64, filter: 'nearest'});
    show(scene, textured(picture));
    await scene.settled();
    picture.update(new Uint8Array([...RED, ...BLUE]), {x: 3, y: 5, width: 1, height: 2});
    expect(uploadsOfFrame(scene)).toBeLessThan(OVERHEAD);
    const image = await scene.readPixels();
    expect([4, 5, 6, 7].map((y) => pixelAt(image, 3, y))).toEqual([WHITE, RED, BLUE, WHITE]);
  });

  test('keeps each patch that was painted on one scratch canvas', async () => {
    const scene = createScene();
    const picture = new Texture({source: paint('white', 64)});
    show(scene, textured(picture));
    const scratch = paint('red', 16);
    picture.update(scratch);
    picture.update(paint('blue', 16, scratch), {x: 48});
    for (let round = 0; round < 2; round++) {
      const image = await scene.readPixels();
      expect([8, 32, 56].map((x) => pixelAt(image, x, 8))).toEqual([RED, WHITE, BLUE]);
      picture.dispose();
    }
  });

  test.each([
    ['sRGB bytes', {data: new Uint8Array([128, 64, 3, 255])}, [128, 64, 3]],
    [
      'linear bytes',
      {data: new Uint8Array([51, 0, 0, 255]), colorSpace: 'linear'},
      [srgbByte(0.2)]
    ],
    ['one channel', {data: new Uint8Array([51])}, [srgbByte(0.2), 0, 0]],
    ['filtered floats', {data: new Float32Array([0.2, 0.5])}, [srgbByte(0.2), srgbByte(0.5), 0]],
    ['exact floats', {data: new Float32Array([0.2]), filter: 'nearest'}, [srgbByte(0.2), 0, 0]]
  ])('of %s reaches the shader as linear values', async (_, options, expected) => {
    const scene = createScene();
    show(scene, textured(new Texture({width: 1, height: 1, ...options})));
    expectColor(await readPixel(scene), expected);
  });

  test('loads from a URL, and says why it cannot', async () => {
    const scene = createScene();
    const url = URL.createObjectURL(await paint('lime', 4).convertToBlob());
    show(scene, textured(await Texture.load(url)));
    expect(await readPixel(scene)).toEqual(GREEN);
    await expect(Texture.load('/data/missing.png')).rejects.toThrow(/missing.png.*404/);
  });
});

describe('records stay on the GPU', () => {
  const cell = (i) => new Matrix4().translate([(i % 64) - 31.5, (i >> 6) - 31.5, -32]);

  test('for instances, of which one changes', async () => {
    const scene = createScene();
    const instances = new Instances(Array.from({length: 4096}, (_, i) => ({modelMatrix: cell(i)})));
    show(scene, plate({modelMatrix: new Matrix4(), instances}));
    await scene.settled();
    instances.set(64 * 60 + 7, {color: 'red'});
    instances.set(0, {modelMatrix: cell(1)});
    expect(uploadsOfFrame(scene)).toBeLessThan(4 * OVERHEAD);
    const image = await scene.readPixels();
    expect([pixelAt(image, 7, 3), pixelAt(image, 0, 63)]).toEqual([RED, BLACK]);
    expect(countPixels(image, WHITE)).toBe(4094);
    expect(scene.stats.drawCalls).toBe(1);
  });

  test('for a group, which uploads its visible list and what was invalidated', async () => {
    const scene = createScene();
    const members = Array.from({length: 4096}, (_, i) => plate({modelMatrix: cell(i)}));
    const group = new CommandGroup(members);
    show(scene, group);
    await scene.settled();
    expect(uploadsOfFrame(scene)).toBeLessThan(OVERHEAD);
    lookFrom(scene, [0, 0, -16]);
    expect(uploadsOfFrame(scene)).toBeLessThan(4 * scene.stats.visibleCommands + OVERHEAD);
    expect(scene.stats.visibleCommands).toBeLessThan(40 * 40);

    lookFrom(scene, [0, 0, 0]);
    for (let i = 0; i < 4096; i += 128) group.invalidate(Object.assign(members[i], {color: 'red'}));
    expect(uploadsOfFrame(scene)).toBeLessThan(4 * 4096 + 32 * 100 + OVERHEAD);
    expect(countPixels(await scene.readPixels(), RED)).toBe(32);
  });
});

describe('GPU copies', () => {
  test('go on dispose, and come back on use', async () => {
    const scene = createScene();
    const commands = richCommands();
    show(scene, commands);
    const before = await appearanceOf(scene);
    const held = scene.stats.resources;
    for (const {geometry, material} of commands.slice(0, 170)) {
      geometry.dispose();
      material.textures.picture?.dispose();
    }
    expect(scene.stats.resources.textures).toBe(0);
    expect(scene.stats.resources.geometries).toBeLessThan(held.geometries - 50);
    expect(await appearanceOf(scene)).toEqual(before);
    expect(scene.stats.resources).toEqual(held);
  });

  test('go once they have long been unused, and those in use stay', async () => {
    const scene = createScene({width: 4, height: 4});
    const gl = scene.canvas.getContext('webgl2');
    const created = vi.spyOn(gl, 'createTexture');
    const picture = new Texture({source: paint('lime', 4)});
    const command = Object.assign(textured(picture), {geometry: planeGeometry()});
    const primitive = show(scene, command);
    show(scene, plate({at: [0, 0, -20]}));
    await scene.settled();
    const alive = () => created.mock.results.filter(({value}) => gl.isTexture(value)).length;
    const before = alive();
    primitive.commands = [];
    for (let frame = 0; frame < 700; frame++) scene.render();
    expect(scene.stats.resources).toEqual({geometries: 1, textures: 0, shaders: 1, targets: 1});
    expect(alive()).toBe(before - 1);
    primitive.commands = [command];
    expect(await readPixel(scene)).toEqual(GREEN);
  });
});

test('map positions can be updated while the globe is shown', async () => {
  const scene = createScene();
  const geometry = new Geometry({
    positions: [-5, -5, -10, 5, -5, -10, 0, 5, -10],
    map: {origin: [0, 0], positions: [0, 0, 0, 1, 0, 0, 0, 1, 0]}
  });
  show(scene, new DrawCommand({geometry, material: unlit({color: 'red'})}));
  for (const height of [1, 2, 3]) {
    geometry.update({mapPositions: [0, 0, height]});
    expect(await readPixel(scene)).toEqual(RED);
  }
});
