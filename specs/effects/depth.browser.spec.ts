import {
  CommandGroup,
  DrawCommand,
  Effect,
  Material,
  Matrix4,
  ambientOcclusion,
  deferredPipeline,
  forwardPipeline,
  motionBlur,
  outline,
  planeGeometry
} from 'farplane';
import {expect, test} from 'vitest';
import {
  BLACK,
  GREEN,
  WHITE,
  countDifferences,
  countPixels,
  createScene,
  expectColor,
  lookFrom,
  pixelAt,
  plate,
  readPixel,
  show,
  unlit
} from '../support/scene';

const PATHS = [forwardPipeline, deferredPipeline];
const geometry = planeGeometry();
const floor = (size, material = new Material()) =>
  new DrawCommand({
    geometry,
    material,
    modelMatrix: new Matrix4()
      .translate([0, -2, 0])
      .rotateX(-Math.PI / 2)
      .scale(size)
  });

test('an effect reads the depth and the normal of every frustum', async () => {
  const scene = createScene({antialias: 'msaa'});
  show(scene, plate({at: [-1, 0, -2], size: 1}), plate({at: [5e6, 0, -1e7], size: 5e6}));
  const glsl = `vec4 effectMain(vec4 color, vec2 uv) {
    float depth = depthAt(uv);
    vec3 shown = vec3(log2(depth) / 32.0, normalAt(uv).z * 0.5, positionAt(uv, depth).x / depth * 0.5 + 0.5);
    return depth < NO_DEPTH ? vec4(srgbToLinear(shown), 1.0) : vec4(0, 1, 0, 1);
  }`;
  for (const path of PATHS) {
    scene.pipeline = path({effects: [new Effect({glsl, inputs: ['depth', 'normal']})]});
    const image = await scene.readPixels();
    expect(scene.stats.frustums).toBeGreaterThan(1);
    expectColor(pixelAt(image, 16, 32), [255 / 32, 127.5, (16.5 / 64) * 255]);
    expectColor(pixelAt(image, 48, 32), [(255 * Math.log2(1e7)) / 32, 127.5, (48.5 / 64) * 255], 2);
    expect(pixelAt(image, 32, 5)).toEqual(GREEN);
  }
});

test('ambient occlusion darkens a corner, and neither a plane nor a seam', async () => {
  const scene = createScene({width: 96, height: 96, antialias: 'msaa'});
  scene.visibility.farToNearRatio = 8;
  const ground = show(scene, floor(4000));
  for (const path of PATHS) {
    const occlusion = ambientOcclusion();
    scene.pipeline = path({effects: [occlusion]});
    const withAndWithout = async () => {
      occlusion.enabled = true;
      const darkened = await scene.readPixels();
      occlusion.enabled = false;
      return [darkened, await scene.readPixels()];
    };
    ground.commands.length = 1;
    expect(countDifferences(...(await withAndWithout()), 1)).toBe(0);
    expect(scene.stats.frustums).toBeGreaterThan(2);

    ground.commands.push(plate({at: [0, 0, -6], size: 30, material: new Material()}));
    const [darkened, plain] = await withAndWithout();
    const loss = (y) => pixelAt(plain, 48, y)[0] - pixelAt(darkened, 48, y)[0];
    expect(loss(63)).toBeGreaterThan(12);
    expect([loss(30), loss(90)]).toEqual([0, 0]);
  }
});

const FORMS = {
  'a command': (command) => ({commands: [command], move: (m) => (command.modelMatrix = m)}),
  'a member of a large group': (command) => {
    const still = Array.from({length: 3000}, (_, i) =>
      plate({at: [i / 200 - 7, -9, -10], size: 0.01})
    );
    const group = new CommandGroup([command, ...still]);
    const move = (matrix) => {
      command.modelMatrix = matrix;
      group.invalidate(command);
    };
    return {commands: [group], move};
  },
  'an instance': ({modelMatrix, material}) => {
    const instances = [{modelMatrix: new Matrix4().translate([0, 50, 0])}, {modelMatrix}];
    const command = new DrawCommand({geometry, material, instances});
    return {commands: [command], move: (m) => command.instances.set(1, {modelMatrix: m})};
  }
};

test('motion blur smears what moves along its path, and nothing that is still', async () => {
  const scene = createScene();
  const post = plate({at: [0, 7, -10], size: 2.5});
  const primitive = show(scene);
  const at = (x) => new Matrix4().translate([x, 0, -10]).scale(5);
  const isGrey = ([level]) => level > 0 && level < 255;
  for (const path of PATHS) {
    scene.pipeline = path({effects: [motionBlur({shutter: 1})]});
    for (const form of Object.values(FORMS)) {
      const {commands, move} = form(plate({modelMatrix: at(-2.5)}));
      primitive.commands = [post, ...commands];
      await scene.settled();
      expect(countPixels(await scene.readPixels(), isGrey)).toBe(0);

      // It comes 8 pixels, to lie from 24 to 40 both ways.
      move(at(0));
      scene.render();
      const image = await scene.readPixels();
      const isOnPath = (x, y) =>
        y >= 24 && y < 40 && (Math.abs(x - 23.5) < 5 || Math.abs(x - 39.5) < 5);
      expect(countPixels(image, (pixel, x, y) => isGrey(pixel) && !isOnPath(x, y))).toBe(0);
      expect([22, 25, 38, 41].map((x) => isGrey(pixelAt(image, x, 32)))).toEqual([
        true,
        true,
        true,
        true
      ]);
      expect(scene.needsRender).toBe(true);
      await scene.settled();
      expect(countPixels(await scene.readPixels(), isGrey)).toBe(0);
    }
  }

  // A camera that rises smears edges up and down, but not those of what rises with it.
  const rider = plate({at: [-6, 0, -10], size: 2.5});
  primitive.commands = [plate({at: [5, 0, -10], size: 5}), rider];
  await scene.settled();
  lookFrom(scene, [0, 2.5, 0]);
  rider.modelMatrix[13] += 2.5;
  const image = await scene.readPixels();
  expect(isGrey(pixelAt(image, 48, 30))).toBe(true);
  expect([pixelAt(image, 38, 40), pixelAt(image, 13, 29), pixelAt(image, 13, 26)]).toEqual([
    BLACK,
    WHITE,
    BLACK
  ]);
});

test('an outline goes around chosen ids, where they show', async () => {
  const scene = createScene();
  const halves = new Material({
    lit: false,
    glsl: {
      fragment:
        'void fragmentMain(in Fragment f, inout Surface s) { s.feature = int(f.uv.x * 2.0); }'
    }
  });
  const names = ['west', 'east'];
  const features = {count: 2, idOf: (i) => names[i], indexOf: (id) => names.indexOf(id)};
  const pair = [-5, 5].map((x) => ({
    modelMatrix: new Matrix4().translate([x, -6.25, -10]).scale(2.5),
    id: x
  }));
  const far = show(scene, plate({at: [0, 0, -1e7], size: 5e6, id: 'far'}));
  show(scene, plate({at: [0, 6.25, -10], size: 2.5, material: halves, features}));
  show(scene, new DrawCommand({geometry, material: unlit(), instances: pair}));
  show(scene, plate({at: [2.5, 0, -10], size: 2.5, color: 'blue'}));
  for (const path of PATHS) {
    const line = outline({color: 'lime'});
    scene.pipeline = path({effects: [line]});
    const lined = async (ids, ...places) => {
      line.options.ids = ids;
      const image = await scene.readPixels();
      return places.map(([x, y]) => pixelAt(image, x, y).join() === GREEN.join());
    };
    expect(await lined(['far'], [22, 32], [23, 32], [21, 32], [24, 32], [41, 32])).toEqual([
      true,
      true,
      false,
      false,
      false
    ]);
    expect(await lined([far], [22, 32])).toEqual([true]);
    expect(await lined([5], [43, 52], [11, 52])).toEqual([true, false]);
    expect(await lined(['west'], [27, 12], [32, 12], [37, 12])).toEqual([true, true, false]);
    line.options.hiddenOpacity = 1;
    expect(await lined(['far'], [41, 32])).toEqual([true]);
    line.options.ids = [];
    expect(await readPixel(scene, 22, 32)).toEqual(BLACK);
    expect(scene.stats.stages.flat()).not.toContain('depth');
  }
});
