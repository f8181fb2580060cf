import {eastNorthUp, fromDegrees, toDegrees} from 'farplane';
import {LabelCollection, PointCollection, functionTerrain} from 'farplane/primitives';
import {describe, expect, test, vi} from 'vitest';
import {createGlobeScene, look} from '../../support/globe';
import {ABOVE, HERE, expectAt, isRed, measure, sceneWith} from '../../support/markers';
import {BLACK, BLUE, RED, countPixels, pixelAt, seededRandom} from '../../support/scene';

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

  test('move singly or all at once, and stay where they are if a place is wrong', async () => {
    const points = new PointCollection({defaults: {color: 'red', size: 14}});
    const scene = sceneWith(points);
    points.addMany({position: Float64Array.of(...HERE, 0, 60, 10, 0)});
    points.setMany({position: Float64Array.of(10.02, 45.01, 0, -60, 10, 0)});
    expectAt(scene, await look(scene), [10.02, 45.01]);
    const wrong = Float64Array.of(10.01, 45.005, 0, 0, NaN, 0);
    expect(() => points.setMany({position: wrong})).toThrow('position[4] is NaN');
    expect(() => points.set(0, {position: [10, 91]})).toThrow('position is [10, 91]');
    expectAt(scene, await look(scene), [10.02, 45.01]);
    points.set(0, {position: [60, 10]});
    points.set(1, {position: [9.99, 45]});
    expectAt(scene, await look(scene), [9.99, 45]);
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
