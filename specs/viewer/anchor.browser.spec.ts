import {Anchor, fromDegrees, Viewer, WGS84} from 'farplane';
import {expect, onTestFinished, test} from 'vitest';
import {addContainer, mount, VIEW} from './stage';

const RED = [255, 0, 0];

function createBox() {
  const box = document.createElement('div');
  box.style.cssText = 'width: 20px; height: 10px';
  return box;
}

/** The middle of an element's bottom edge, in the canvas's pixels. */
function footOf(element, {canvas}) {
  const [box, picture] = [element, canvas].map((node) => node.getBoundingClientRect());
  return {x: box.left + box.width / 2 - picture.left, y: box.bottom - picture.top};
}

async function mountPlanet(ground = 0) {
  const viewer = new Viewer(addContainer('width: 32px; height: 32px'), {antialias: 'none'});
  onTestFinished(() => viewer.destroy());
  viewer.scene.primitives.add({
    update(frameState) {
      frameState.offerHorizon(-11_000);
      frameState.offerGround({heightAt: () => ground});
    }
  });
  await viewer.scene.ready;
  const anchor = new Anchor(viewer, createBox(), {position: fromDegrees(0, 0)});
  const shows = (...place) => {
    viewer.scene.render();
    anchor.position = fromDegrees(...place);
    expect(anchor.element.checkVisibility({visibilityProperty: true})).toBe(anchor.visible);
    return anchor.visible;
  };
  return {viewer, shows};
}

test('stays on its pixels in the same frame, in each mode and between them', async () => {
  const {viewer, shown} = await mount();
  const {scene, camera} = viewer;
  const box = createBox();
  // An app that moves the camera after each frame must not pull the element a frame ahead.
  const stop = scene.on('render', () => camera.setView({...camera.getView(), heading: 200}));
  new Anchor(viewer, box, {position: fromDegrees(11, 47, 2)});
  const expectOnSlab = () => {
    const {x, y} = shown.find(RED);
    const foot = footOf(box, viewer);
    expect(Math.hypot(x - 160, y - 120)).toBeGreaterThan(20);
    expect(Math.hypot(foot.x - x, foot.y - y)).toBeLessThan(1);
  };
  for (const mode of ['3d', 'columbus', '2d']) {
    scene.mode = mode;
    camera.setView({...VIEW, longitude: 11.002, latitude: 46.999, heading: 20, pitch: -80});
    scene.render(0);
    expectOnSlab();
  }
  stop();
  void scene.morphTo('3d', {duration: 2});
  scene.render(0);
  scene.render(1);
  expectOnSlab();
});

test('hides beyond the horizon and behind the camera, but not on the map', async () => {
  const {viewer, shows} = await mountPlanet();
  const radius = WGS84.equatorialRadius;
  const toHorizon = (height) => (Math.acos(radius / (radius + height)) * 180) / Math.PI;
  for (const height of [100, 1e7]) {
    viewer.camera.setView({longitude: 0, latitude: 0, height, heading: 90, pitch: -60});
    for (const mast of [0, 8000]) {
      const limit = toHorizon(height) + toHorizon(mast);
      expect([shows(limit - 0.05, 0, mast), shows(limit + 0.05, 0, mast)]).toEqual([true, false]);
    }
  }
  // Below sea level a place still shows from its own side alone.
  expect([shows(30, 0, -400), shows(180, 0, -400)]).toEqual([true, false]);
  expect(shows(0, 0, 2e7)).toBe(false);

  viewer.camera.setView({longitude: 0, latitude: 0, height: 1e7});
  viewer.camera.orthographicHeight = 2e7;
  expect([shows(89, 0), shows(91, 0)]).toEqual([true, false]);
  viewer.camera.orthographicHeight = undefined;
  for (const mode of ['columbus', '2d']) {
    viewer.scene.mode = mode;
    expect(shows(170, 0)).toBe(true);
  }
});

test('clamps to the ground, takes an origin, passes to another anchor and is removed', async () => {
  const {viewer} = await mountPlanet(500);
  viewer.camera.setView({longitude: 0, latitude: -0.01, height: 500, pitch: 0});
  viewer.controls.collision = false;
  const box = createBox();
  const before = box.style.cssText;
  const first = new Anchor(viewer, box, {position: fromDegrees(0, 0)});
  const anchor = new Anchor(viewer, box, {
    position: fromDegrees(0, 0),
    clampToGround: true,
    origin: [0, 0]
  });
  first.remove();
  viewer.scene.render();
  expect(footOf(box, viewer)).toEqual({x: expect.closeTo(26, 1), y: expect.closeTo(26, 1)});

  anchor.remove();
  anchor.remove();
  viewer.scene.render();
  expect([box.isConnected, anchor.visible, box.style.cssText]).toEqual([false, false, before]);

  expect(() => new Anchor(viewer, '#box', {position: [1, 2, 3]})).toThrow(/Pass an HTML element/);
  expect(() => new Anchor(viewer, box, {position: [11, 47]})).toThrow(/fromDegrees/);
  expect(() => new Anchor(viewer, box, {position: [1, 2, 3], origin: 'top'})).toThrow(/`origin`/);
  expect(box.isConnected).toBe(false);
});

test('is hidden until there is a frame', () => {
  const viewer = new Viewer(addContainer());
  const anchor = new Anchor(viewer, createBox(), {position: fromDegrees(10, 25)});
  expect(anchor.visible).toBe(false);
  viewer.destroy();
  expect(anchor.element.isConnected).toBe(false);
});

test('a listener may remove it in the middle of a frame', async () => {
  const {viewer} = await mountPlanet();
  viewer.scene.on('render', () => anchor.remove());
  const anchor = new Anchor(viewer, document.createElement('b'), {position: fromDegrees(10, 25)});
  viewer.scene.render();
  expect([anchor.visible, anchor.element.style.cssText]).toEqual([false, '']);
});

test('takes its element out of an overlay, and refuses one that holds the viewer', async () => {
  const {viewer} = await mountPlanet();
  const position = fromDegrees(10, 25);
  const overlay = viewer.element.appendChild(document.createElement('div'));
  overlay.style.cssText = 'position: absolute; left: 9px; top: 9px';
  const {element} = new Anchor(viewer, overlay.appendChild(createBox()), {position});
  viewer.scene.render();
  expect(footOf(element, viewer)).toEqual({x: expect.closeTo(16, 1), y: expect.closeTo(16, 1)});

  const container = viewer.element.parentElement;
  expect(() => new Anchor(viewer, container, {position})).toThrow(/holds the viewer/);
  expect(container.style.visibility).toBe('');
});
