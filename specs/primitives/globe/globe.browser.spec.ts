import {fromDegrees, intersectEllipsoid} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {expect, onTestFinished, test, vi} from 'vitest';
import {createGlobeScene, difference, holesIn, look} from '../../support/globe';
import {plainImagery, rgbAt, rgbOver} from '../../support/globe';

const OCHRE = [201, 143, 37];

test('the default globe has sand in the Sahara, sea in the Atlantic and ice on Greenland', async () => {
  const fetched = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => fetched.mockRestore());
  const {scene} = createGlobeScene({}, {width: 256, height: 256});
  const image = await look(scene, {longitude: -15, latitude: 40, height: 8_000_000});
  const [sand, sea, ice] = [
    [10, 20],
    [-40, 30],
    [-40, 74]
  ].map((place) => rgbOver(scene, image, ...place));
  expect(sand[0] - sand[2]).toBeGreaterThan(40);
  expect(sea[2]).toBeGreaterThan(2 * sea[0]);
  expect(Math.min(...ice)).toBeGreaterThan(220);
  expect(scene.credits.map(({text}) => text)).toEqual(['NASA Blue Marble']);
  expect(fetched).not.toHaveBeenCalled();
});

const VIEWS = [
  {longitude: 0, latitude: 90, height: 2_000_000},
  {longitude: 40, latitude: -90, height: 3000},
  {longitude: 100, latitude: 85.05, height: 20_000},
  {longitude: 180, latitude: 0, height: 500_000},
  {longitude: -180, latitude: 45, height: 50, pitch: -35},
  {longitude: 0, latitude: 0, height: 1.7, pitch: -35, heading: 45}
];

test.each([
  ['geographic', 'none'],
  ['web-mercator', 'none'],
  ['web-mercator', 'msaa']
])(
  '%s imagery keeps its colour in every pixel, at the poles and at 180 (%s)',
  async (tiling, antialias) => {
    const {scene, globe} = createGlobeScene(
      {imagery: [plainImagery(OCHRE, {tiling})]},
      {antialias}
    );
    for (const view of VIEWS) {
      const {data} = await look(scene, view);
      const wrong = data.filter((value, i) => i % 4 < 3 && value !== OCHRE[i % 4]).length;
      expect(wrong, JSON.stringify(view)).toBe(0);
      expect(globe.stats.drawnTiles).toBeLessThan(400);
    }
  }
);

test('the very first frame, with nothing loaded, is a whole Earth', async () => {
  const never = {loadTile: () => new Promise(() => {})};
  const {scene} = createGlobeScene({imagery: [never], baseColor: '#102030'});
  scene.camera.setView({longitude: 11, latitude: 47, height: 800, pitch: -10});
  const image = await scene.readPixels();
  expect(holesIn(scene, image)).toEqual([]);
  expect(rgbAt(image, 80, 110)).toEqual([16, 32, 48]);
});

test('a pick straight after a jump hits the globe within 0.1% of its distance, and loads nothing', async () => {
  const source = plainImagery(OCHRE);
  const {scene, globe} = createGlobeScene({imagery: [source]});
  await look(scene);
  const before = {asked: source.asked.length, bytes: globe.stats.memoryBytes};
  for (const height of [2e7, 3e6, 1e5, 2000, 30, 1]) {
    scene.camera.setView({longitude: 23.4, latitude: -56.7, height});
    const hit = scene.pickSync(83.5, 61.5);
    const truth = intersectEllipsoid(scene.camera.rayAt(83.5, 61.5));
    expect(hit.primitive).toBe(globe);
    expect(truth.distance(hit.position) / hit.distance, `from ${height} m`).toBeLessThan(0.001);
  }
  await new Promise((resolve) => setTimeout(resolve));
  expect({asked: source.asked.length, bytes: globe.stats.memoryBytes}).toEqual(before);
});

test('a pick reaches a tile whose pictures have been freed', async () => {
  const {scene, globe} = createGlobeScene({imagery: [plainImagery(OCHRE)]});
  const view = {longitude: 20, latitude: 20, height: 50_000};
  await look(scene, view);
  globe.imagery.clear();
  globe.imagery.add(plainImagery(OCHRE));
  await look(scene, {...view, longitude: -150});
  scene.camera.setView(view);
  expect(scene.pickSync(80, 60).primitive).toBe(globe);
});

test('an orthographic camera sees the whole near side', async () => {
  const {scene} = createGlobeScene({imagery: [plainImagery(OCHRE)]});
  scene.camera.orthographicHeight = 14_000_000;
  const image = await look(scene, {longitude: 0, latitude: 0, height: 200_000});
  expect(rgbOver(scene, image, 70, 0)).toEqual(OCHRE);
});

test('a lit globe is bright below the sun and dark opposite', async () => {
  const {scene} = createGlobeScene({imagery: [plainImagery([200, 200, 200])], lit: true});
  scene.sun.direction = fromDegrees(70, 0).normalize();
  const image = await look(scene);
  const [noon, evening, night] = [50, -5, -45].map((east) => rgbOver(scene, image, east, 0)[1]);
  expect(noon).toBeGreaterThan(evening + 30);
  expect(evening).toBeGreaterThan(night + 10);
});

test('a hidden globe draws nothing, and is no ground', async () => {
  const {scene, globe} = createGlobeScene({imagery: [plainImagery(OCHRE)]});
  await look(scene);
  expect(scene.ground).toBe(globe);
  globe.show = false;
  expect(scene.needsRender).toBe(true);
  expect(rgbAt(await look(scene), 80, 60)).toEqual([255, 0, 255]);
  expect(scene.ground).toBeUndefined();
});

test('a globe frees its memory with its scene, and can serve another', async () => {
  const {scene, globe} = createGlobeScene({imagery: [plainImagery(OCHRE)]});
  await look(scene);
  scene.destroy();
  expect(globe.stats.memoryBytes).toBe(0);
  const next = createGlobeScene({show: false}).scene;
  next.primitives.add(globe);
  expect(rgbAt(await look(next), 80, 60)).toEqual(OCHRE);
});

test('the picture comes back after a lost context', async () => {
  const {scene} = createGlobeScene();
  const before = await look(scene);
  const extension = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  await new Promise((resolve) => {
    scene.on('contextlost', () => setTimeout(resolve));
    extension.loseContext();
  });
  extension.restoreContext();
  expect(difference(rgbAt(await look(scene), 100, 40), rgbAt(before, 100, 40))).toBe(0);
});

test('a viewer, left to itself, shows every finished load and then goes idle', async () => {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = 'width: 160px; height: 120px';
  const source = plainImagery(OCHRE, {credit: 'Ochre & Sons <b>'});
  const view = {longitude: 5, latitude: 5, height: 3000};
  const viewer = createGlobeViewer(container, {imagery: [source], view});
  onTestFinished(() => (viewer.destroy(), container.remove()));
  const isIdle = () =>
    source.asked.length > 0 && !viewer.globe.stats.loadingTiles && !viewer.scene.needsRender;
  await vi.waitUntil(isIdle, {timeout: 60_000});
  const [asked, {frames}] = [source.asked.length, viewer.scene.stats];
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(viewer.scene.stats.frames).toBe(frames);
  expect(container.textContent).toContain('Ochre & Sons <b>');
  await viewer.scene.settled();
  expect(source.asked).toHaveLength(asked);
});
