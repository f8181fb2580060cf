import {intersectEllipsoid, parseView, Viewer} from 'farplane';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {addContainer, CENTRE, idle, mount, sleep, until, VIEW} from './stage';

const RED = [255, 0, 0];

async function expectNoFrameRequests() {
  await idle();
  const request = vi.spyOn(window, 'requestAnimationFrame');
  await sleep(0.3);
  expect(request).not.toHaveBeenCalled();
  request.mockRestore();
}

describe('drawing on demand', () => {
  test('asks for no frames at rest, and for one after any number of changes', async () => {
    const {viewer, shown} = await mount();
    await expectNoFrameRequests();
    const {frames} = shown;
    viewer.camera.setView({...VIEW, height: 700});
    viewer.camera.setView({...VIEW, height: 500});
    await expectNoFrameRequests();
    expect(shown.frames).toBe(frames + 1);
    expect(shown.find(RED).side).toBeCloseTo(42, 0);
  });

  test('keeps drawing for an animated primitive', async () => {
    const {viewer} = await mount();
    let updates = 0;
    viewer.scene.primitives.add({
      update: (frameState) => void (++updates < 10 && frameState.requestRender())
    });
    await expectNoFrameRequests();
    expect(updates).toBe(10);
  });

  test('rests while hidden, and catches up when shown at another size', async () => {
    const {viewer, container, shown} = await mount();
    container.style.display = 'none';
    viewer.camera.setView({...VIEW, height: 500});
    await expectNoFrameRequests();
    Object.assign(container.style, {display: 'block', width: '200px', height: '120px'});
    await idle();
    expect(shown.find(RED)).toEqual({x: 100, y: 60, side: expect.closeTo(20.5, -0.5)});
  });

  test('rests without its context, and comes back with it', async () => {
    const {viewer, shown} = await mount();
    const extension = viewer.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const lost = new Promise((resolve) => viewer.scene.on('contextlost', resolve));
    extension.loseContext();
    await lost;
    viewer.camera.setView({...VIEW, height: 500});
    await expectNoFrameRequests();
    extension.restoreContext();
    await until(() => expect(shown.find(RED).side).toBeCloseTo(42, 0));
  });
});

describe('mounting', () => {
  test('takes a selector, and shows in a container that has no height', async () => {
    addContainer('width: 320px').id = 'map';
    const {viewer} = await mount({}, '#map');
    expect([viewer.canvas.clientWidth, viewer.canvas.clientHeight]).toEqual([320, 150]);
  });

  test("starts in a saved view's mode, unless it is given one", () => {
    const view = parseView('11,47,900,mode:2d');
    const modes = [{view}, {view, mode: '3d'}].map((options) => {
      const viewer = new Viewer(addContainer('height: 50px'), options);
      onTestFinished(() => viewer.destroy());
      return viewer.scene.mode;
    });
    expect(modes).toEqual(['2d', '3d']);
  });

  test('refuses a label that is not text', () => {
    expect(() => new Viewer(addContainer('height: 50px'), {label: 5})).toThrow('`label` is 5');
  });

  test('starts on the whole Earth in an upright picture too', () => {
    const viewer = new Viewer(addContainer('width: 100px; height: 240px'));
    onTestFinished(() => viewer.destroy());
    expect(intersectEllipsoid(viewer.camera.rayAt(0, 120))).toBeUndefined();
    expect(intersectEllipsoid(viewer.camera.rayAt(15, 120))).toBeDefined();
  });

  test('refuses a bad container or view, and leaves nothing behind', () => {
    const container = addContainer();
    expect(() => new Viewer('map')).toThrow(/no element matches "map"/);
    expect(() => new Viewer(null)).toThrow(/not an element/);
    expect(() => new Viewer(document.createElement('canvas'))).toThrow(/brings its own/);
    expect(() => new Viewer(container, {view: {longitude: 0}})).toThrow(/latitude/);
    expect(container.children).toHaveLength(0);
  });

  test('explains itself without WebGL2', async () => {
    const getContext = vi.spyOn(HTMLCanvasElement.prototype, 'getContext').mockReturnValue(null);
    onTestFinished(() => getContext.mockRestore());
    const viewer = new Viewer(addContainer());
    await expect(viewer.scene.ready).rejects.toThrow(/WebGL ?2/);
    expect(viewer.element.querySelector('[role=alert]').textContent).toMatch(/WebGL ?2/);
    await expectNoFrameRequests();
    viewer.destroy();
  });

  test('the first viewer still draws after 50 more have come and gone', async () => {
    const {viewer, shown} = await mount();
    const onLost = vi.fn();
    viewer.scene.on('contextlost', onLost);
    const container = addContainer('width: 16px; height: 16px');
    for (let count = 0; count < 50; count++) {
      const other = new Viewer(container);
      if (count % 2 === 0) await other.scene.ready;
      other.destroy();
      other.destroy();
    }
    viewer.camera.setView({...VIEW, height: 500});
    await expectNoFrameRequests();
    expect(shown.find(RED).side).toBeCloseTo(42, 0);
    expect(onLost).not.toHaveBeenCalled();
    expect(container.children).toHaveLength(0);
  });

  test('can be destroyed by a listener, and in the frame of a flight', async () => {
    const clicked = await mount();
    clicked.viewer.on('click', () => clicked.viewer.destroy());
    await clicked.click(CENTRE);
    await until(() => expect(clicked.viewer.scene.destroyed).toBe(true));

    const {viewer} = await mount();
    viewer.scene.on('render', () => viewer.destroy());
    expect(await viewer.camera.flyTo({...VIEW, height: 5000})).toBe(false);
    await expectNoFrameRequests();
  });
});

test('credits are text, and link only to the web', async () => {
  const {viewer} = await mount();
  const source = {
    update(frameState) {
      frameState.addCredit({text: 'Maps <b>&</b> more', url: 'https://example.com/terms'});
      frameState.addCredit({text: 'Survey', url: 'mailto:maps@example.com'});
    }
  };
  viewer.scene.primitives.add(source);
  await idle();
  const line = viewer.element.querySelector('.farplane-credits');
  expect(line.innerText).toBe('Maps <b>&</b> more · Survey');
  expect([...line.children].map(({href}) => href)).toEqual(['https://example.com/terms']);
  viewer.scene.primitives.remove(source);
  await idle();
  expect(line.checkVisibility()).toBe(false);
});

test('the progress bar follows loading, and goes away', async () => {
  const {viewer} = await mount();
  const loads = [1, 2, 3, 4].map(() => Promise.withResolvers());
  const unannounced = [...loads];
  viewer.scene.primitives.add({
    update: (frameState) =>
      unannounced.splice(0).forEach(({promise}) => frameState.waitFor(promise))
  });
  await idle();
  const bar = viewer.element.querySelector('[role=progressbar]');
  loads[0].resolve();
  await until(() => expect(bar.getBoundingClientRect().width).toBe(80));
  expect(bar.getAttribute('aria-valuenow')).toBe('25');
  loads.forEach(({resolve}) => resolve());
  await until(() => expect(getComputedStyle(bar).opacity).toBe('0'));
});
