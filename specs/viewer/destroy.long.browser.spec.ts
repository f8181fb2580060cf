import {Anchor, fromDegrees, keepViewInUrl} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {expect, onTestFinished, test, vi} from 'vitest';
import {addContainer, idle, sleep, until} from './stage';

const next = (scene, type) => new Promise((resolve) => scene.on(type, resolve));

/** Each brings a viewer to a moment, and may hand back work that has to end with it. */
const MOMENTS = {
  'before it is ready': async () => [],
  'while its first tiles load': async ({scene}) => {
    await next(scene, 'progress');
    return [scene.settled()];
  },
  'during a morph, a pick and a screenshot': async (viewer) => {
    const morph = viewer.scene.morphTo('2d', {duration: 600});
    await next(viewer.scene, 'render');
    return [morph, viewer.scene.pick(8, 8), viewer.screenshot().catch(() => {})];
  },
  'while its compass turns': async ({element}) => {
    const layer = await until(() => element.querySelector('.farplane-widgets').shadowRoot);
    layer.querySelector('[part~=compass]').click();
    return [];
  },
  'without its context': async ({scene, canvas}) => {
    await next(scene, 'render');
    canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
    await next(scene, 'contextlost');
    return [scene.settled()];
  }
};

test.each(Object.keys(MOMENTS))(
  'a globe viewer with everything is destroyed %s',
  async (moment) => {
    const logged = vi.spyOn(console, 'error');
    const {href} = location;
    onTestFinished(() => history.replaceState(null, '', href));
    const container = addContainer('width: 32px; height: 32px');
    const view = {longitude: 11, latitude: 47, height: 1e7, heading: 90};
    const viewer = createGlobeViewer(container, {view, widgets: true});
    new Anchor(viewer, document.createElement('p'), {position: fromDegrees(11, 47)});
    keepViewInUrl(viewer);

    const pending = await MOMENTS[moment](viewer);
    viewer.destroy();
    viewer.destroy();
    const [last, address] = [viewer.camera.getView(), location.href];
    await Promise.all(pending);
    await sleep(0.5);
    await idle();
    expect(container.children).toHaveLength(0);
    expect(viewer.canvas.getContext('webgl2').isContextLost()).toBe(true);
    expect([viewer.camera.getView(), location.href]).toEqual([last, address]);
    expect(logged).not.toHaveBeenCalled();
  }
);
