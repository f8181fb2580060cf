import {fromDegrees, Viewer, WGS84} from 'farplane';
import {expect, onTestFinished, test, vi} from 'vitest';
import {userEvent} from 'vitest/browser';
import {addContainer, idle, mount, until, VIEW} from './stage';

const layerOf = (viewer) => viewer.element.querySelector('.farplane-widgets');

async function mountWidgets(widgets = {locale: 'en'}) {
  const stage = await mount({widgets});
  await until(() => expect(layerOf(stage.viewer)).not.toBeNull());
  const part = (name) => layerOf(stage.viewer)?.shadowRoot.querySelector(`[part~="${name}"]`);
  return {...stage, part};
}

function preferReducedMotion() {
  const real = matchMedia.bind(window);
  vi.stubGlobal('matchMedia', (query) => real(query.includes('reduced-motion') ? 'all' : query));
}

test('Tab leads through the buttons, and Enter and Space press them', async () => {
  const {viewer, part} = await mountWidgets({labels: {zoomIn: '<b>Näher</b>'}});
  const {camera, scene} = viewer;
  viewer.canvas.focus();
  const names = [];
  for (let count = 0; count < 7; count++) {
    await userEvent.tab();
    const button = layerOf(viewer).shadowRoot.activeElement;
    expect(getComputedStyle(button).outlineWidth).toBe('2px');
    names.push(button.ariaLabel);
  }
  expect(names).toEqual([
    ...['Turn to north', '<b>Näher</b>', 'Zoom out', 'Home view'],
    ...['3D globe', 'Map in perspective', '2D map']
  ]);

  part('zoom-in').focus();
  await userEvent.keyboard('{Enter} ');
  await until(() => expect(camera.getView().height).toBeCloseTo(2 + 998 / 4, 0));
  part('mode-2d').focus();
  await userEvent.keyboard('{Enter}');
  expect(scene.mode).toBe('2d');
  await until(() => expect(part('mode-2d').ariaPressed).toBe('true'));
  expect(part('mode-3d').ariaPressed).toBe('false');

  // Home, in the middle of that morph.
  viewer.home = {longitude: 11.001, latitude: 47, height: 250};
  part('home').click();
  await scene.settled();
  expect(camera.getView()).toMatchObject({longitude: expect.closeTo(11.001, 6), pitch: -90});
});

test('the compass points north, and turns there about the middle of the picture', async () => {
  const {viewer, part} = await mountWidgets();
  const {camera, scene} = viewer;
  camera.lookAt({eye: fromDegrees(10.99, 47, 800), target: fromDegrees(11, 47, 2)});
  scene.render();
  // Facing east, north is to the left.
  const [north, south] = [...part('compass').querySelectorAll('path')].map((path) =>
    path.getBoundingClientRect()
  );
  expect(north.x).toBeLessThan(south.x - 5);
  expect(north.y).toBeCloseTo(south.y, 0);
  expect(part('compass').getAttribute('aria-description')).toBe('90°');

  const {pitch} = camera.getView();
  part('compass').click();
  expect(camera.getView().heading).toBeGreaterThan(45);
  await until(() => expect(camera.getView().heading).toBeCloseTo(0, 3));
  expect(camera.getView().pitch).toBeCloseTo(pitch, 2);
  const [x, y] = scene.project(fromDegrees(11, 47, 2));
  expect(Math.hypot(x - 160, y - 120)).toBeLessThan(0.5);

  preferReducedMotion();
  const views = [
    ['3d', {longitude: 0, latitude: 88, height: 1e6, heading: 10, pitch: -40}],
    ['3d', {longitude: 0, latitude: 40, height: 2e7, heading: 180}],
    ['columbus', {...VIEW, heading: 250, pitch: -10}],
    ['2d', {...VIEW, heading: 120}]
  ];
  for (const [mode, view] of views) {
    scene.mode = mode;
    camera.setView(view);
    part('compass').click();
    expect(Math.cos((camera.getView().heading * Math.PI) / 180)).toBeCloseTo(1, 8);
  }
});

test('the scale bar is as long as it says', async () => {
  const {viewer, part} = await mountWidgets();
  const {camera, scene} = viewer;
  const METRES = {km: 1000, m: 1, cm: 0.01, mi: 1609.344, ft: 0.3048};
  const expectScale = (view, metresPerPixel) => {
    camera.setView(view);
    scene.render();
    const [, count, unit] = part('scale').textContent.match(/^([125][0,]*) (\w+)$/);
    const {width} = part('bar').getBoundingClientRect();
    expect(width).toBeGreaterThan(40);
    expect(width).toBeLessThanOrEqual(110);
    expect(width).toBeCloseTo((count.replace(',', '') * METRES[unit]) / metresPerPixel, 0);
  };
  const pixelAt = (distance) => (2 * distance * Math.tan(Math.PI / 6)) / 240;
  for (const height of [1.7, 1000, 3e4, 9e6]) expectScale({...VIEW, height}, pixelAt(height));
  expectScale({...VIEW, height: 100, pitch: -30}, pixelAt(200));

  // The map draws each degree as long as one of the equator. At 60° the Earth's are shorter.
  const eccentricitySquared = 1 - (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;
  const across = 1 / Math.sqrt(1 - eccentricitySquared * 0.75);
  const place = {longitude: 11, latitude: 60, height: 1e5};
  for (const mode of ['2d', 'columbus']) {
    scene.mode = mode;
    expectScale(place, pixelAt(1e5) * across * 0.5);
    expectScale({...place, heading: 90}, pixelAt(1e5) * (1 - eccentricitySquared) * across ** 3);
  }

  scene.mode = '3d';
  camera.setView({...VIEW, pitch: 10});
  scene.render();
  expect(part('scale').checkVisibility()).toBe(false);

  viewer.widgets = {units: 'imperial', locale: 'en'};
  await until(() => expect(part('scale')).toBeTruthy());
  expectScale(VIEW, pixelAt(1000));
  expect(part('scale').ariaLabel).toBe('Scale: 1,000 ft');
});

test('with reduced motion, every button, the wheel and a throw end within a frame', async () => {
  const {viewer, part, shown, drag, mouse} = await mountWidgets();
  const {camera, scene} = viewer;
  preferReducedMotion();
  const framesOf = async (action) => {
    const {frames} = shown;
    await action();
    await idle();
    return shown.frames - frames;
  };
  camera.setView({...VIEW, heading: 90});
  for (const name of ['compass', 'zoom-out', 'home', 'mode-2d', 'zoom-in', 'mode-3d']) {
    const before = JSON.stringify([camera.getView(), scene.mode]);
    expect(await framesOf(() => part(name).click()), name).toBe(1);
    expect(JSON.stringify([camera.getView(), scene.mode])).not.toBe(before);
  }
  const at = {x: 100, y: 100};
  expect(await framesOf(() => mouse('Wheel', at, {deltaX: 0, deltaY: 100}))).toBe(1);
  await drag(at, {x: 200, y: 100}, {stepTime: 0.01});
  const released = camera.getView();
  await idle();
  expect(camera.getView()).toEqual(released);
});

test('only the latest widgets arrive, and none for a destroyed viewer', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const [gone, viewer] = [1, 2].map(
    () => new Viewer(addContainer('width: 16px; height: 16px'), {widgets: true})
  );
  onTestFinished(() => viewer.destroy());
  gone.destroy();
  viewer.widgets = {compass: false, zoom: false, mode: false};
  await until(() => expect(layerOf(viewer)).not.toBeNull());
  expect(viewer.element.querySelectorAll('.farplane-widgets')).toHaveLength(1);
  expect(layerOf(viewer).shadowRoot.querySelectorAll('button')).toHaveLength(1);
  expect(layerOf(gone)).toBeNull();
  viewer.widgets = false;
  expect(layerOf(viewer)).toBeNull();
  expect(logged).not.toHaveBeenCalled();

  expect(() => (viewer.widgets = {units: 'miles'})).toThrow('`units` is "miles"');
  expect(() => (viewer.widgets = {locale: 'en_US'})).toThrow('`locale` is "en_US"');
  expect(() => (viewer.widgets = {labels: {zoom: 'Z'}})).toThrow('`zoom` is not an option');
  expect(() => (viewer.widgets = {scaleBar: false})).toThrow('`scaleBar` is not an option');
});
