import devanagari from '@fontsource-variable/noto-sans-devanagari/files/noto-sans-devanagari-devanagari-wght-normal.woff2?url';
import {BillboardCollection, LabelCollection} from 'farplane/primitives';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {look} from '../../support/globe';
import {ABOVE, HERE, isRed, measure, sceneWith} from '../../support/markers';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  countPixels,
  expectColor,
  pixelAt,
  seededRandom,
  takeErrors
} from '../../support/scene';

describe('billboards', () => {
  /** 20 wide and 10 high: red on the left, green on the right. */
  function flag() {
    const pen = Object.assign(document.createElement('canvas'), {width: 20, height: 10}).getContext(
      '2d'
    );
    for (const [x, color] of [
      [0, 'red'],
      [10, 'lime']
    ]) {
      pen.fillStyle = color;
      pen.fillRect(x, 0, 10, 10);
    }
    return pen.canvas;
  }
  const svg = (color) =>
    `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle cx="4" cy="4" r="4" fill="${color}"/></svg>`;

  test('are anchored, sized, tinted and turned', async () => {
    const image = flag();
    const billboards = new BillboardCollection({items: [{position: HERE, image, id: 'flag'}]});
    const scene = sceneWith(billboards);
    const after = (changes) => (billboards.set(0, changes), look(scene));
    const isInk = ([r, g]) => r + g > 187;
    expect(measure(await after({}), isInk)).toEqual({
      count: 200,
      x: 50,
      y: 50,
      width: 20,
      height: 10
    });
    const moved = await after({size: 20, anchor: 'bottom-left', offset: [3, -4], color: [1, 0, 1]});
    expect(measure(moved, isRed)).toMatchObject({x: 63, y: 36, width: 20, height: 20});
    expect(countPixels(moved, GREEN)).toBe(0);
    expect((await scene.pick(60, 30)).id).toBe('flag');

    const turned = await after({anchor: 'center', offset: [0, 0], color: 'white', rotation: 90});
    expect([pixelAt(turned, 50, 35), pixelAt(turned, 50, 65)]).toEqual([RED, GREEN]);
    scene.camera.setView({...ABOVE, heading: 180});
    expect(pixelAt(await look(scene), 50, 35)).toEqual(RED);
    expect(pixelAt(await after({rotationFrom: 'north'}), 50, 35)).toEqual(GREEN);

    image.getContext('2d').fillRect(0, 0, 20, 10);
    expect(countPixels(await after({image}), RED)).toBe(0);
  });

  test('load a URL once, keep an SVG sharp, and report what fails', async () => {
    const decode = vi.spyOn(HTMLImageElement.prototype, 'decode');
    onTestFinished(() => decode.mockRestore());
    const billboards = new BillboardCollection({defaults: {image: svg('red'), size: 64}});
    billboards.addMany({position: [HERE, HERE]});
    billboards.addMany({position: [HERE, HERE], image: Array(2).fill('data:image/png,broken')});
    const scene = sceneWith(billboards, {background: 'white'});
    const image = await look(scene);
    expect(decode).toHaveBeenCalledTimes(2);
    expect(takeErrors(scene).map(({error, primitive}) => [error.message, primitive])).toEqual([
      [expect.stringMatching(/cannot load the image "data:image\/png,broken"/), billboards]
    ]);
    expect(countPixels(image, RED) / (Math.PI * 32 * 32)).toBeGreaterThan(0.95);
    // No dark rim.
    expect(countPixels(image, ([r]) => r < 254)).toBe(0);

    billboards.setMany({image: [svg('blue'), svg('blue')]});
    scene.render();
    expect(pixelAt(await look(scene))).toEqual(BLUE);
  });

  test('share one atlas and keep their pictures as it grows, and after a lost context', async () => {
    const billboards = new BillboardCollection({items: [{position: HERE, image: flag()}]});
    const scene = sceneWith(billboards);
    const before = await look(scene);
    const {drawCalls} = scene.stats;
    for (let i = 0; i < 300; i++)
      billboards.add({position: HERE, image: new ImageData(40, 30 + (i % 9))});
    expect(countDifferences(await look(scene), before)).toBe(0);
    expect(scene.stats.drawCalls).toBe(drawCalls);

    const event = (type) => new Promise((resolve) => scene.on(type, resolve));
    const loser = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const [lost, restored] = [event('contextlost'), event('contextrestored')];
    loser.loseContext();
    await lost;
    await new Promise((resolve) => setTimeout(resolve));
    loser.restoreContext();
    await restored;
    expect(countDifferences(await look(scene), before)).toBe(0);
  });
});

describe('labels', () => {
  /** The ink of a picture, cropped: rows of 0 and 1. */
  function inkOf(image, isInk) {
    const [xs, ys] = [[], []];
    countPixels(image, (pixel, x, y) => isInk(pixel) && xs.push(x) && ys.push(y));
    const [left, top] = [Math.min(...xs), Math.min(...ys)];
    return new Set(xs.map((x, i) => `${x - left} ${ys[i] - top}`));
  }
  const likeness = (a, b) => a.intersection(b).size / a.union(b).size;

  /** What a canvas makes of some runs of text, drawn one after the other from the left. */
  function typeset(runs, font, direction = 'ltr') {
    const pen = Object.assign(document.createElement('canvas'), {
      width: 400,
      height: 200
    }).getContext('2d');
    Object.assign(pen, {font, direction, textAlign: 'left', fillStyle: 'white'});
    runs.reduce((x, run) => (pen.fillText(run, x, 120), x + pen.measureText(run).width), 20);
    return inkOf(pen.getImageData(0, 0, 400, 200), ([, , , a]) => a > 127);
  }

  test('are set as the browser sets whole lines, in a web font too, at any scale', async () => {
    const face = new FontFace('Nagari', `url(${devanagari})`);
    document.fonts.add(face);
    onTestFinished(() => document.fonts.delete(face));
    const labels = new LabelCollection({
      items: [{position: [10.00123, 45.00321], text: '', haloWidth: 0}]
    });
    const scene = sceneWith(labels, {width: 150, pixelRatio: 2});
    const drawn = async (changes) => {
      labels.set(0, changes);
      return inkOf(await look(scene), ([r]) => r > 187);
    };
    const hindi = await drawn({text: 'दिल्ली क्षि', font: '24px Nagari'});
    expect(face.status).toBe('loaded');
    expect(likeness(hindi, typeset(['दिल्ली क्षि'], '48px Nagari'))).toBeGreaterThan(0.9);
    expect(likeness(hindi, typeset([...'दिल्ली क्षि'], '48px Nagari'))).toBeLessThan(0.5);
    const arabic = await drawn({text: 'القاهرة 1!', font: '24px sans-serif'});
    expect(likeness(arabic, typeset(['القاهرة 1!'], '48px sans-serif', 'rtl'))).toBeGreaterThan(
      0.8
    );
    expect(likeness(arabic, typeset([...'القاهرة 1!'], '48px sans-serif'))).toBeLessThan(0.5);
    const large = await drawn({text: 'Ag', font: '8px serif', scale: 8});
    expect(likeness(large, typeset(['Ag'], '128px serif'))).toBeGreaterThan(0.9);
  });

  test('have a halo, lines and an anchor, and are hit between their letters', async () => {
    const label = {
      position: HERE,
      text: 'I   I',
      font: 'bold 30px sans-serif',
      haloColor: 'blue',
      haloWidth: 3
    };
    const labels = new LabelCollection({items: [{...label, id: 'name'}]});
    const scene = sceneWith(labels);
    const image = await look(scene);
    const [text, halo] = [WHITE, BLUE].map((color) =>
      measure(image, (pixel) => pixel.every((v, i) => Math.abs(v - color[i]) < 80))
    );
    expect(
      [halo.width - text.width, halo.height - text.height].map((by) => Math.abs(by - 6) <= 1)
    ).toEqual([true, true]);
    expect(Math.hypot(text.x - 50, text.y - 50)).toBeLessThan(2);
    expect(pixelAt(image)).toEqual(BLACK);
    expect((await scene.pick(50, 50)).id).toBe('name');

    labels.set(0, {text: 'I\nI', anchor: 'top-left', scale: 0.5, color: [1, 0, 0, 0.5]});
    const faded = await look(scene);
    expect(countPixels(faded, ([r, , b], x, y) => r + b > 0 && (x < 47 || y < 47))).toBe(0);
    expect(measure(faded, ([r]) => r > 100).height).toBeGreaterThan(25);
    expectColor([Math.max(...faded.data.filter((_, i) => i % 4 === 0))], [188], 2);
  });

  test('hide by priority where they overlap, in every mode', async () => {
    const labels = new LabelCollection({
      items: [
        {id: 'town', text: 'Town', position: [10.02, 45], priority: 1},
        {id: 'city', text: 'City', position: [10, 45.005], priority: 2},
        {id: 'farm', text: 'Farm', position: [10, 44.95]},
        {id: 'twin', text: 'Twin', position: [10, 44.95]}
      ]
    });
    const scene = sceneWith(labels);
    const shown = async () => {
      await scene.settled();
      return (await scene.pickRectangle(0, 0, 100, 100)).map(({id}) => id).sort();
    };
    for (const mode of ['2d', 'columbus', '3d']) {
      scene.mode = mode;
      expect(await shown()).toEqual(['city', 'farm']);
    }
    labels.set(0, {priority: 3});
    labels.remove(2);
    expect(await shown()).toEqual(['town', 'twin']);
    labels.set(0, {maxDistance: 5000});
    expect(await shown()).toEqual(['city', 'twin']);
    labels.set(0, {maxDistance: Infinity});
    labels.declutter = false;
    expect(await shown()).toEqual(['city', 'town', 'twin']);
  });

  test('paint only the few of 20,000 that show, and those stay while one changes', async () => {
    const fillText = vi.spyOn(CanvasRenderingContext2D.prototype, 'fillText');
    onTestFinished(() => fillText.mockRestore());
    const random = seededRandom(2);
    const items = Array.from({length: 20_000}, (_, i) => ({
      position: [random(9.8, 10.2), random(44.9, 45.1)],
      text: `No. ${i}`
    }));
    const labels = new LabelCollection({items});
    const scene = sceneWith(labels);
    const before = await look(scene);
    const {length: painted} = fillText.mock.calls;
    expect(painted).toBeGreaterThan(4);
    expect(painted).toBeLessThan(20);
    const [{feature}] = await scene.pickRectangle(30, 30, 40, 40);
    labels.set(feature, {color: 'red'});
    const after = await scene.readPixels();
    expect(fillText).toHaveBeenCalledTimes(painted + 1);
    const changes = {
      width: 100,
      height: 100,
      data: after.data.map((value, i) => value ^ before.data[i])
    };
    const {count, height} = measure(changes);
    expect([count > 20, height < 16]).toEqual([true, true]);
  });
});
