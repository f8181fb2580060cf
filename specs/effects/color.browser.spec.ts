import {
  ColorLut,
  Effect,
  bloom,
  colorGrading,
  deferredPipeline,
  forwardPipeline,
  grain,
  sharpen,
  vignette
} from 'farplane';
import {expect, test} from 'vitest';
import {
  WHITE,
  countDifferences,
  countPixels,
  createScene,
  expectColor,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte,
  unlit
} from '../support/scene';
import {hideFloatTargets, shining} from './light';

const bytesOf = (linear) => linear.map((value) => srgbByte(Math.min(Math.max(value, 0), 1)));
const times = (rows, color) => rows.map((row) => row.reduce((sum, k, i) => sum + k * color[i], 0));
const hable = (x, a = 0.15, b = 0.5, d = 0.2) =>
  (x * (a * x + 0.1 * b) + d * 0.02) / (x * (a * x + b) + d * 0.3) - 0.02 / 0.3;

/** Each as its author published it. */
const CURVES = [
  ['none', (color) => color],
  ['linear', (color) => color],
  ['reinhard', (color) => color.map((x) => x / (1 + x))],
  [
    'cineon',
    (color) =>
      color
        .map((x) => Math.max(0, x - 0.004))
        .map((x) => ((x * (6.2 * x + 0.5)) / (x * (6.2 * x + 1.7) + 0.06)) ** 2.2)
  ],
  ['filmic', (color) => color.map((x) => hable(2 * x) / hable(11.2))],
  [
    {type: 'filmic', toe: 0.4, shoulder: 0.22, slope: 0.3, whitePoint: 6},
    (color) => color.map((x) => hable(2 * x, 0.22, 0.3, 0.4) / hable(6, 0.22, 0.3, 0.4))
  ],
  [
    'aces',
    (color) => {
      const input = [
        [0.59719, 0.35458, 0.04823],
        [0.076, 0.90834, 0.01566],
        [0.0284, 0.13383, 0.83777]
      ];
      const output = [
        [1.60475, -0.53108, -0.07367],
        [-0.10208, 1.10813, -0.00605],
        [-0.00327, -0.07276, 1.07602]
      ];
      const fit = (v) =>
        (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.432951) + 0.238081);
      return times(output, times(input, color).map(fit));
    }
  ],
  [
    'agx',
    (color) => {
      const inset = [
        [0.842479, 0.078434, 0.079224],
        [0.042328, 0.878469, 0.079166],
        [0.042376, 0.078434, 0.879143]
      ];
      const outset = [
        [1.196879, -0.098021, -0.09903],
        [-0.052897, 1.151903, -0.098961],
        [-0.052972, -0.098043, 1.151074]
      ];
      const encode = (v) =>
        (Math.min(Math.max(Math.log2(v), -12.47393), 4.026069) + 12.47393) / 16.499999;
      const terms = [-0.00232, 0.1191, 0.4298, -6.868, 31.96, -40.14, 15.5];
      const contrast = (x) => terms.reduce((sum, k, power) => sum + k * x ** power, 0);
      return times(outset, times(inset, color).map(encode).map(contrast)).map(
        (x) => Math.max(x, 0) ** 2.2
      );
    }
  ],
  [
    'neutral',
    (color) => {
      const x = Math.min(...color);
      const shifted = color.map((c) => c - (x < 0.08 ? x - 6.25 * x * x : 0.04));
      const peak = Math.max(...shifted);
      if (peak < 0.76) return shifted;
      const newPeak = 1 - (0.24 * 0.24) / (peak + 0.24 - 0.76);
      const g = 1 - 1 / (0.15 * (peak - newPeak) + 1);
      return shifted.map((c) => ((c * newPeak) / peak) * (1 - g) + newPeak * g);
    }
  ]
];

/** Makes the plate at `index` of 8 across the middle of the picture. */
const patch = (index, material, color = undefined) =>
  plate({at: [index * 2 - 7, 0, -8], size: 2, material, color});
const patchOf = (image, index) => pixelAt(image, index * 8 + 4, 32);

test('each tone mapper follows its formula, with and without half floats, and spares the rest', async () => {
  const scene = createScene({background: 'white'});
  const lights = [
    [0.02, 0.02, 0.02],
    [0.18, 0.18, 0.18],
    [1, 1, 1],
    [0.9, 0.3, 0.05],
    [0.4, 2, 6],
    [30, 20, 10]
  ];
  show(
    scene,
    lights.map((light, i) => patch(i, shining(light)))
  );
  show(scene, patch(6, unlit(), '#0a80f3'), patch(7, unlit({blend: 'blend'}), [0, 0, 0, 0.5]));
  for (const hdr of [true, false]) {
    scene.pipeline = forwardPipeline({hdr});
    for (const [toneMapping, formula] of CURVES) {
      scene.toneMapping = toneMapping;
      const image = await scene.readPixels();
      lights.forEach((light, i) => expectColor(patchOf(image, i), bytesOf(formula(light)), 1));
      expect([pixelAt(image, 1, 1), patchOf(image, 6)]).toEqual([WHITE, [10, 128, 243, 255]]);
      expectColor(patchOf(image, 7), bytesOf([0.5, 0.5, 0.5]));
    }
  }
  expect(() => (scene.toneMapping = 'ACES')).toThrow('Use one of "none"');
});

test('half floats keep all 256 levels, and alpha gets no gamma', async () => {
  const scene = createScene({width: 256, height: 2, antialias: 'msaa', background: 'transparent'});
  scene.pipeline = forwardPipeline({hdr: true});
  scene.toneMapping = 'agx';
  scene.camera.orthographicHeight = 2;
  const colorOf = (x) => [x, 255 - x, (x * 7) % 256, 255];
  for (let x = 0; x < 256; x++) {
    show(
      scene,
      plate({at: [x - 127.5, 0.5, -5], size: 1, color: colorOf(x).map((byte) => byte / 255)})
    );
  }
  show(
    scene,
    plate({
      at: [0.5, -0.5, -5],
      size: 1,
      material: unlit({blend: 'blend'}),
      color: [1, 0.5, 0, 0.25]
    })
  );
  const image = await scene.readPixels();
  expect(countPixels(image, (pixel, x) => pixel.join() === colorOf(x).join())).toBe(256);
  expectColor(pixelAt(image, 128, 1), [255, 128, 0, 64], 2);
});

test('without float targets, materials tone-map and effects work on the result', async () => {
  hideFloatTargets();
  const scene = createScene();
  scene.toneMapping = 'reinhard';
  scene.pipeline = deferredPipeline({effects: [bloom({threshold: 0.3, strength: 1})]});
  show(scene, patch(3, shining([3, 3, 3])));
  expect((await readPixel(scene, 35, 32))[0]).toBeGreaterThan(20);
  scene.pipeline.stage('bloom').enabled = false;
  expectColor(patchOf(await scene.readPixels(), 3), bytesOf([0.75, 0.75, 0.75]));
  expect(scene.stats.stages.flat()).not.toContain('toneMapping');
});

test('bloom spreads bright light, and neither dim light nor a pixel that is no number', async () => {
  const scene = createScene();
  scene.pipeline = forwardPipeline({effects: [bloom()]});
  const lamp = plate({size: 1});
  show(scene, lamp);
  const glowOf = async (material) => {
    lamp.material = material;
    const isOutside = (x, y) => Math.abs(x - 31.5) > 2 || Math.abs(y - 31.5) > 2;
    return countPixels(await scene.readPixels(), ([red], x, y) => red > 20 && isOutside(x, y));
  };
  expect(await glowOf(shining([40, 40, 40]))).toBeGreaterThan(300);
  expect(await glowOf(shining([0.45, 0.45, 0.45]))).toBe(0);
  expect(await glowOf(shining([0, 0, 0], 0))).toBe(0);
  expect(await glowOf(shining([1, 1, 1], 0))).toBe(0);
});

test('grading and the finishes do as they say, in one draw with tone mapping', async () => {
  const scene = createScene({background: [0.5, 0.5, 0.5]});
  const [grading, dark, film] = [colorGrading(), vignette({strength: 0}), grain({strength: 0})];
  scene.pipeline = forwardPipeline({effects: [grading, dark, film]});
  show(scene, patch(3, unlit(), 'rgb(200 100 50)'));
  const graded = async (options) => {
    const before = {...grading.options};
    Object.assign(grading.options, options);
    const image = await scene.readPixels();
    Object.assign(grading.options, before);
    return {grey: pixelAt(image, 32, 10), color: patchOf(image, 3)};
  };
  expect((await graded({})).color).toEqual([200, 100, 50, 255]);
  const luminance = 0.2126 * 0.5776 + 0.7152 * 0.1274 + 0.0722 * 0.0319;
  expectColor((await graded({saturation: 0})).color, bytesOf([luminance, luminance, luminance]));
  expectColor((await graded({contrast: 2})).grey, bytesOf([0.18 * (0.214 / 0.18) ** 2]));
  const [warm, cool, pink] = [
    await graded({temperature: 9000}),
    await graded({temperature: 4000}),
    await graded({tint: 0.5})
  ];
  expect(warm.grey[0] - warm.grey[2]).toBeGreaterThan(15);
  expect(cool.grey[2] - cool.grey[0]).toBeGreaterThan(15);
  expect(pink.grey[0] - pink.grey[1]).toBeGreaterThan(5);

  const rows = Array.from(
    {length: 125},
    (_, i) => `${Math.floor(i / 25) / 4} ${(i % 5) / 4} ${1 - (Math.floor(i / 5) % 5) / 4}`
  );
  const lut = new ColorLut(['LUT_3D_SIZE 5', ...rows].join('\n'));
  expectColor((await graded({lut})).color, [50, 200, 155]);
  expectColor(
    (await graded({lut: 'LUT_1D_SIZE 2\nDOMAIN_MAX 2 2 2\n0 0 1\n1 2 0'})).color,
    [100, 100, 230]
  );

  dark.options.strength = 1;
  film.options.strength = 0.05;
  const image = await scene.readPixels();
  expect(pixelAt(image, 0, 0)[0]).toBeLessThan(15);
  const levels = Array.from({length: 100}, (_, i) => pixelAt(image, 33 + (i % 10), 27 + i / 10)[0]);
  expect(new Set(levels).size).toBeGreaterThan(10);
  expect(levels.reduce((a, b) => a + b) / 100).toBeCloseTo(128, -0.7);
  expect(scene.stats.screenDraws).toBe(1);
  expect(scene.stats.stages).toContainEqual([
    'toneMapping',
    'colorGrading',
    'vignette',
    'grain',
    'present'
  ]);
});

test('sharpening steepens a soft edge and leaves a flat area', async () => {
  const scene = createScene();
  const glsl =
    'vec4 effectMain(vec4 c, vec2 uv) { return vec4(vec3(smoothstep(0.45, 0.55, uv.x) * 0.6 + 0.2), 1); }';
  const crisp = sharpen({strength: 0});
  scene.pipeline = forwardPipeline({effects: [new Effect({glsl}), crisp]});
  const soft = await scene.readPixels();
  crisp.options.strength = 1;
  const sharp = await scene.readPixels();
  expect(pixelAt(sharp, 29)[0]).toBeLessThan(pixelAt(soft, 29)[0] - 3);
  expect(pixelAt(sharp, 34)[0]).toBeGreaterThan(pixelAt(soft, 34)[0]);
  expect(countDifferences(sharp, soft, 1)).toBeLessThanOrEqual(8 * 64);
});
