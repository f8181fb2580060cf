import devanagari from '@fontsource-variable/noto-sans-devanagari/files/noto-sans-devanagari-devanagari-wght-normal.woff2?url';
import {eastNorthUp, fromDegrees, toDegrees} from 'farplane';
import {BillboardCollection, LabelCollection, PointCollection} from 'farplane/primitives';
import {functionTerrain} from 'farplane/primitives';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {createGlobeScene, look} from '../../support/globe';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  countPixels,
  createScene,
  expectColor,
  pixelAt,
  seededRandom,
  takeErrors
} from '../../support/scene';

const ABOVE = {longitude: 10, latitude: 45, height: 10_000};
const HERE = [10, 45];

/** 100 x 100, with no globe, looking down on `HERE`. */
function sceneWith(collection, options = {}) {
  const scene = createScene({width: 100, height: 100, ...options});
  scene.camera.setView(ABOVE);
  scene.primitives.add(collection);
  return scene;
}

/** The middle and the size of what passes a test, in device pixels. */
function measure(image, isInk = ([r, g, b]) => r + g + b > 0) {
  const [xs, ys] = [[], []];
  const count = countPixels(image, (pixel, x, y) => isInk(pixel) && xs.push(x) && ys.push(y));
  const mean = (values) => values.reduce((sum, value) => sum + value + 0.5, 0) / count;
  const span = (values) => Math.max(...values) - Math.min(...values) + 1;
  return {count, x: mean(xs), y: mean(ys), width: span(xs), height: span(ys)};
}

/** More than half covered, in linear light. */
const isRed = ([r, g]) => r > 187 && g < 100;

function expectAt(scene, image, place, tolerance = 0.25) {
  const {x, y} = measure(image, isRed);
  const [wantedX, wantedY] = scene.project(fromDegrees(...place));
  expect(Math.hypot(x - wantedX, y - wantedY)).toBeLessThan(tolerance);
}

describe('points', () => {
  test('have their size, colours and outline, and are picked by id', async () => {
    const points = new PointCollection({defaults: {color: 'red', outlineColor: 'blue'}});
    const scene = sceneWith(points, {pixelRatio: 2});
    points.add({position: HERE, id: 'one'});
    for (const size of [6, 40]) {
      points.set(0, {size});
      const {count, width} = measure(await look(scene), isRed);
      expect(width).toBe(2 * size);
      expect(count / (Math.PI * size * size)).toBeCloseTo(1, 1);
    }
    points.set(0, {outlineWidth: 5});
    const image = await look(scene);
    expect([138, 141, 148, 151].map((x) => pixelAt(image, x, 100))).toEqual([
      RED,
      BLUE,
      BLUE,
      BLACK
    ]);
    const hit = await scene.pick(73, 50);
    expect([hit.id, hit.feature]).toEqual(['one', 0]);
    expect(hit.primitive).toBe(points);
    expect(hit.position.distance(fromDegrees(...HERE))).toBeLessThan(0.01);
    expect(await scene.pick(72, 72)).toBeUndefined();

    // Its place is now outside the picture, and its edge inside.
    points.set(0, {position: [10.15, 45]});
    expect(pixelAt(await look(scene), 198, 100)).toEqual(RED);
    for (const hidden of [{show: false}, {minDistance: 1e5}, {maxDistance: 1e3}]) {
      points.set(0, {show: true, minDistance: 0, maxDistance: Infinity, ...hidden});
      expect(measure(await look(scene)).count).toBe(0);
    }
  });

  test('stack by depth and then by index, as picks say', async () => {
    const colors = ['red', 'lime', 'blue'];
    const points = new PointCollection({
      items: colors.map((color) => ({position: HERE, color, id: color}))
    });
    const scene = sceneWith(points);
    const stack = async () => (await scene.pickAll(50, 50)).map(({id}) => id);
    expect(pixelAt(await look(scene))).toEqual(BLUE);
    expect(await stack()).toEqual(['blue', 'lime', 'red']);
    points.set(0, {position: [...HERE, 2000]});
    expect(pixelAt(await look(scene))).toEqual(RED);
    expect((await scene.pick(50, 50)).id).toBe('red');
    points.pickable = false;
    await scene.settled();
    expect(await stack()).toEqual([]);
  });

  test('lie where they belong in every mode, from a metre away and from afar', async () => {
    const points = new PointCollection({defaults: {size: 14, color: 'red'}});
    const scene = sceneWith(points);
    // The hidden ones make the chunks as large as they get.
    points.addMany(
      [
        [1, 1],
        [179, 89],
        [-1, -1],
        [-179, -89]
      ].map((position) => ({position, show: false}))
    );
    const index = points.add({position: HERE});
    const places = [
      [123.456789, 54.321987, 300],
      [-179.999999, -33.3, 0],
      [200, 12, 8000],
      [77, 89.99, 0]
    ];
    for (const mode of ['3d', 'columbus', '2d']) {
      scene.mode = mode;
      for (const [longitude, latitude, height] of places) {
        points.set(index, {position: [longitude, latitude, height]});
        for (const away of [1, 3e6]) {
          const view = {longitude, latitude: latitude - away / 4e5, height: height + away};
          if (mode === '2d') view.height = away;
          const image = await look(scene, view);
          expectAt(scene, image, [longitude, latitude, height]);
        }
      }
      const pixel = scene.project(fromDegrees(...places[3]));
      const hit = await scene.pick(...pixel);
      expect([hit.feature, toDegrees(hit.position).latitude]).toEqual([
        index,
        expect.closeTo(89.99, 3)
      ]);
    }
    points.set(index, {position: [30, 40]});
    scene.mode = '3d';
    scene.camera.setView({longitude: 20, latitude: 35, height: 4e6});
    void scene.morphTo('columbus', {duration: 1000});
    for (const time of [0, 500]) scene.render(time);
    expectAt(scene, await scene.readPixels(), [30, 40]);
  });

  test('upload only what changed, leave the rest alone, and ask for a frame', async () => {
    const random = seededRandom(1);
    const position = Array.from({length: 20_000}, () => [random(9.9, 9.98), random(44.9, 45.1)]);
    const points = new PointCollection({
      defaults: {size: 1, color: [0, 1, 0, 0.1]},
      items: {position}
    });
    const lone = points.add({position: [10.06, 45], size: 3, color: 'red'});
    points.addMany({position: position.slice(0, 100)});
    const scene = sceneWith(points);
    const before = await look(scene);
    const uploadAfter = (change) => {
      change();
      scene.render();
      return scene.stats.uploadedBytes;
    };
    const idle = uploadAfter(() => {});
    expect(uploadAfter(() => points.set(lone, {color: 'blue'})) - idle).toBeLessThan(200);
    expect(uploadAfter(() => points.set(lone, {position: [10.05, 45]})) - idle).toBeLessThan(200);
    expect(uploadAfter(() => points.remove(lone)) - idle).toBeLessThan(200);
    const after = await scene.readPixels();
    const moved = (pixel, x, y) => pixelAt(after, x, y).some((value, i) => value !== pixel[i]);
    expect(countPixels(before, (pixel, x, y) => x < 60 && moved(pixel, x, y))).toBe(0);
    expect(countPixels(after, (pixel, x) => x >= 60 && pixel[0] + pixel[2] > 0)).toBe(0);

    const requestRender = vi.fn();
    const empty = new PointCollection();
    empty.update({requestRender});
    empty.add({position: HERE});
    empty.show = false;
    expect(requestRender).toHaveBeenCalledTimes(2);
  });

  test('are culled by place, and box selection finds just those in the box', async () => {
    const position = [];
    for (let i = 0; i < 81; i++)
      position.push([10 + 0.025 * ((i % 9) - 4), 45 + 0.018 * (Math.floor(i / 9) - 4)]);
    const points = new PointCollection({defaults: {size: 2}, items: {position}});
    points.addMany({
      position: [
        [-10, 45],
        [-10, -5],
        [10, -5]
      ]
    });
    const scene = sceneWith(points);
    await scene.settled();
    expect(scene.stats.drawCalls).toBe(1);
    const inBox = position.flatMap((place, index) => {
      const [x, y] = scene.project(fromDegrees(...place));
      return x > 25 && x < 65 && y > 15 && y < 45 ? [index] : [];
    });
    expect(inBox).toHaveLength(12);
    const hits = await scene.pickRectangle(25, 15, 40, 30);
    expect(hits.map(({id}) => id).sort((a, b) => a - b)).toEqual(inBox);
  });
});

describe('on a globe', () => {
  const area = (size) => (Math.PI * size * size) / 4;

  test('a marker is whole from any angle, and none shows through the planet', async () => {
    const {scene} = createGlobeScene(
      {imagery: [], baseColor: 'black'},
      {width: 100, height: 100, background: 'black'}
    );
    const points = scene.primitives.add(
      new PointCollection({items: [{position: HERE, size: 12, color: 'red'}]})
    );
    const frame = eastNorthUp(fromDegrees(...HERE));
    for (const [degrees, distance] of [
      [89, 1e7],
      [45, 20],
      [20, 3e5],
      [16, 1000]
    ]) {
      const angle = (degrees * Math.PI) / 180;
      const eye = frame.transformAsPoint([
        0,
        -distance * Math.cos(angle),
        distance * Math.sin(angle)
      ]);
      scene.camera.lookAt({eye, target: fromDegrees(...HERE)});
      expect(measure(await look(scene), isRed).count / area(12)).toBeCloseTo(1, 1);
      expect((await scene.pickAll(50, 54))[0].primitive).toBe(points);
    }

    // From one Earth radius up, the limb is 60 degrees away.
    const labels = scene.primitives.add(
      new LabelCollection({items: [{position: HERE, text: 'Limb', color: 'lime'}]})
    );
    const seenAt = async (...position) => {
      points.set(0, {position});
      labels.set(0, {position, anchor: 'bottom', offset: [0, -8]});
      const image = await look(scene, {longitude: 0, latitude: 0, height: 6_378_137, pitch: -90});
      return [
        measure(image, isRed).count > 0.9 * area(12),
        measure(image).count > 0,
        countPixels(image, ([, g]) => g > 200) > 0
      ];
    };
    scene.camera.fovy = 90;
    expect(await seenAt(59, 0)).toEqual([true, true, true]);
    expect(await seenAt(61, 0)).toEqual([false, false, false]);
    expect(await seenAt(180, 0)).toEqual([false, false, false]);
    expect(await seenAt(75, 0, 500_000)).toEqual([true, true, true]);
  });

  test('a clamped marker follows the terrain as it refines, and a ridge hides it', async () => {
    // The hill is there only at close range. The wall is always there.
    const height = (longitude, latitude, spacing) =>
      latitude > 45.03 && latitude < 45.05 ? 6000 : spacing < 2000 ? 1500 : 500;
    const terrain = functionTerrain({height, tileSize: 16, maxZoom: 10});
    const {scene, globe} = createGlobeScene(
      {imagery: [], baseColor: 'black', terrain},
      {width: 100, height: 100, background: 'black'}
    );
    const points = new PointCollection({
      items: [{position: [...HERE, 20], size: 10, color: 'red', clampToGround: true}]
    });
    // It updates before the globe does.
    scene.primitives.remove(globe);
    scene.primitives.add(points);
    scene.primitives.add(globe);
    const heightSeen = async (view) => {
      const image = await look(scene, view);
      const {count, x, y} = measure(image, isRed);
      expect(count / area(10)).toBeCloseTo(1, 0.7);
      return toDegrees((await scene.pick(x, y)).position).height;
    };
    expect(await heightSeen({...ABOVE, height: 1e6})).toBeCloseTo(globe.heightAt(...HERE) + 20, 0);
    expect(globe.heightAt(...HERE)).toBeLessThan(600);
    const near = {longitude: 10, latitude: 44.97, height: 4000, heading: 0, pitch: -35};
    expect(await heightSeen(near)).toBeCloseTo(1520, -1);
    globe.exaggeration = 0.5;
    expect(await heightSeen(near)).toBeCloseTo(770, -1);
    scene.mode = 'columbus';
    expect(await heightSeen(near)).toBeCloseTo(770, -1);
    scene.mode = '3d';
    const beyond = {longitude: 10, latitude: 45.09, height: 2000, heading: 180, pitch: -5};
    expect(measure(await look(scene, beyond)).count).toBe(0);
    globe.terrain = undefined;
    expect(await heightSeen(near)).toBeCloseTo(20, 0);
  });
});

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
