import {
  Material,
  PointLight,
  autoExposure,
  bloom,
  eastNorthUp,
  forwardPipeline,
  fromDegrees
} from 'farplane';
import {Sky} from 'farplane/primitives';
import {describe, expect, test, vi} from 'vitest';
import {
  createScene,
  expectColor,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte
} from '../support/scene';
import {hideFloatTargets, shining} from './light';

test('a camera gives its exposure value', () => {
  const {exposure} = createScene();
  exposure.setCamera({aperture: 16, shutter: 1 / 125, iso: 100});
  expect(exposure.ev100).toBeCloseTo(14.966, 3);
  expect(1 / exposure.multiplier).toBeCloseTo(38_400, 6);
  exposure.setCamera({aperture: 16, shutter: 1 / 125, iso: 400});
  expect(exposure.ev100).toBeCloseTo(12.966, 3);
  expect(() => exposure.setCamera({aperture: 16, shutter: 0})).toThrow('`shutter` (seconds)');
});

describe('auto exposure', () => {
  const GREY = srgbByte(0.18);
  function greyCard(options, size = 40) {
    const scene = createScene();
    const meter = autoExposure(options);
    scene.pipeline = forwardPipeline({effects: [meter]});
    scene.toneMapping = 'none';
    scene.sun.illuminance = 0;
    const card = show(scene, plate({size, material: new Material({color: [0.46, 0.46, 0.46]})}));
    const settle = async (lux = scene.ambient.illuminance) => {
      scene.ambient.illuminance = lux;
      await scene.settled();
      return scene.exposure.ev100;
    };
    return {scene, meter, card, settle};
  }

  test('brings a grey card to 18% under any light, within its limits', async () => {
    const {scene, meter, settle} = greyCard();
    for (meter.options.method of ['average', 'histogram']) {
      for (const lux of [1, 100, 10_000, 100_000]) {
        await settle(lux);
        expectColor(await readPixel(scene), [GREY, GREY, GREY]);
      }
    }
    expect(scene.exposure.automatic).toBe(true);
    meter.options.compensation = 1;
    await settle();
    expectColor(await readPixel(scene), [srgbByte(0.36)]);
    meter.options.maxEv100 = 12;
    expect(await settle()).toBe(12);
  });

  test('draws the histogram of the picture on screen', async () => {
    const {scene, settle} = greyCard({debug: true, minEv100: 8, maxEv100: 8}, 200);
    Object.assign(scene.canvas.style, {width: '280px', height: '104px'});
    // `readPixels` would draw one more frame, and hide that the last one had an old histogram.
    const copy = new OffscreenCanvas(280, 104).getContext('2d');
    scene.on('render', () => copy.drawImage(scene.canvas, 0, 0));
    for (const lux of [1000, 50]) {
      await settle(lux);
      const image = copy.getImageData(0, 0, 280, 104);
      const isBar = (x) => pixelAt(image, x, 88)[2] > pixelAt(image, x, 88)[0] + 50;
      const bars = Array.from({length: 280}, (_, x) => x).filter(isBar);
      // It starts 12 pixels in, at 16 stops under white, and has 8 pixels to a stop.
      const stops = Math.log2((0.18 * lux) / Math.PI / (1.2 * 2 ** 8));
      expect(bars.length).toBeGreaterThan(2);
      for (const x of bars) expect(Math.abs(x - 12 - 8 * (stops + 16))).toBeLessThan(7);
    }
  });

  test('is not driven by empty space, a background, glints or a pixel that is no number', async () => {
    const {scene, meter, card, settle} = greyCard({}, 8);
    const alone = await settle(1000);
    expectColor(await readPixel(scene), [GREY]);
    scene.background = 'white';
    const speck = plate({at: [1, 1, -9], size: 0.6});
    card.commands.push(speck);
    for (speck.material of [
      shining([0, 0, 0], 0),
      shining([1, 1, 1], 0),
      shining([5e4, 5e4, 5e4])
    ]) {
      expect(await settle()).toBeCloseTo(alone, 1);
    }
    meter.options.method = 'average';
    expect(await settle()).toBeGreaterThan(alone + 0.08);
  });

  test('gets there without float targets too, and gives the assigned value back', async () => {
    hideFloatTargets();
    const {scene, meter, settle} = greyCard();
    scene.exposure.ev100 = 14;
    for (const lux of [1, 100_000]) {
      await settle(lux);
      expectColor(await readPixel(scene), [GREY, GREY, GREY], 2);
    }
    meter.enabled = false;
    expect([await settle(), scene.exposure.automatic]).toEqual([14, false]);
  });

  test('goes from noon on a glacier to a street at night, under a sky', async () => {
    const scene = createScene({width: 48, height: 32});
    scene.pipeline = forwardPipeline({effects: [autoExposure()]});
    scene.toneMapping = 'none';
    scene.primitives.add(new Sky({stars: 0, sunDisc: false}));
    const place = eastNorthUp(fromDegrees(0, 0));
    const material = new Material({color: [0.95, 0.95, 0.95]});
    show(scene, plate({material, modelMatrix: place.clone().scale(400)}));
    const position = place.transformAsPoint([0, 0, 6]);
    scene.lights.add(new PointLight({position, intensity: 720, range: 18}));
    const [eye, target] = [place.transformAsPoint([0, -9, 8]), place.transformAsPoint([0, 0, 0])];
    scene.camera.lookAt({eye, target});
    const seenAt = async (time) => {
      scene.time = `2026-03-20T${time}Z`;
      await scene.settled();
      const image = await scene.readPixels();
      return {ev100: scene.exposure.ev100, under: pixelAt(image)[1], far: pixelAt(image, 1, 8)[1]};
    };
    // Snow that reflects 89% of some lux is at 18% grey for this.
    const ev100For = (lux) => Math.log2((0.89 * lux) / Math.PI / 0.18 / 1.2);
    const noon = await seenAt('12:00');
    expect(noon.ev100).toBeCloseTo(ev100For(scene.sun.illuminance + scene.ambient.illuminance), 0);
    // The lamp gives 20 lux below it. Its pool of light is in the middle tones, and the rest dark.
    const night = await seenAt('00:00');
    expect(night.ev100).toBeGreaterThan(ev100For(20) - 2.5);
    expect(night.ev100).toBeLessThan(ev100For(20));
    expect(night.under).toBeLessThan(250);
    expect(night.far).toBeLessThan(20);
    expect((await seenAt('12:00')).ev100).toBeCloseTo(noon.ev100, 1);
  });

  test('leaves the exposure alone over an unlit pattern, however it glows', async () => {
    const scene = createScene({width: 128, height: 128});
    scene.pipeline = forwardPipeline({effects: [bloom({threshold: 0.1}), autoExposure()]});
    const fragment = `void fragmentMain(in Fragment fragment, inout Surface surface) {
      surface.color.rgb = vec3(all(equal(ivec2(gl_FragCoord.xy) % 3, ivec2(0))) ? 1.0 : 0.001);
    }`;
    show(scene, plate({size: 40, material: new Material({lit: false, glsl: {fragment}})}));
    await scene.settled();
    expect(scene.exposure.ev100).toBe(15);
  });

  test('weights the centre as far as it is told', async () => {
    const {meter, card, settle} = greyCard({method: 'average', centerWeight: 0});
    card.commands.push(plate({at: [0, 0, -9], size: 9, material: new Material({color: 'white'})}));
    const even = await settle(1000);
    meter.options.centerWeight = 1;
    expect(await settle()).toBeGreaterThan(even + 0.7);
  });

  test('adapts by elapsed time, at its two speeds, and never blocks on the GPU', async () => {
    const {scene, settle} = greyCard({speedUp: 4, speedDown: 1});
    const reads = vi.spyOn(scene.canvas.getContext('webgl2'), 'readPixels');
    const stopsAfter = async (rate, from, to) => {
      scene.render(0);
      const start = await settle(from);
      scene.ambient.illuminance = to;
      for (let frame = 0; frame <= rate / 5; frame++) {
        const frames = scene.stats.frames;
        scene.render(frame / rate);
        // The first measurement has to arrive; the later ones come when they come.
        if (frame === 0) await new Promise((resolve) => scene.on('renderrequest', resolve));
        else await new Promise((resolve) => setTimeout(resolve));
        expect(scene.stats.frames).toBe(frames + 1);
      }
      return scene.exposure.ev100 - start;
    };
    for (const rate of [30, 120]) {
      expect(await stopsAfter(rate, 100, 1600)).toBeCloseTo(4 * (1 - Math.exp(-0.8)), 1);
      expect(await stopsAfter(rate, 1600, 100)).toBeCloseTo(-4 * (1 - Math.exp(-0.2)), 1);
    }
    // Reading into a buffer takes an offset, and reading at once an array.
    expect(new Set(reads.mock.calls.map((call) => call.at(-1)))).toEqual(new Set([0]));
  });
});
