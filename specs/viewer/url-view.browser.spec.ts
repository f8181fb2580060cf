import {keepViewInUrl, Viewer} from 'farplane';
import {afterEach, expect, onTestFinished, test, vi} from 'vitest';
import {addContainer, sleep, until, VIEW} from './stage';
import {ALSO_READ, IGNORED, WRITTEN} from './view-links-v1';

const START = location.href;
afterEach(() => history.replaceState(null, '', START));

function addViewer() {
  const viewer = new Viewer(addContainer('width: 16px; height: 16px'), {view: VIEW});
  onTestFinished(() => viewer.destroy());
  return viewer;
}

function stateOf({camera, scene}) {
  const {longitude, latitude, height, heading, pitch, roll} = camera.getView();
  return [longitude, latitude, height, heading, pitch, roll, scene.mode];
}

const near = (values) =>
  values.map((value) => (typeof value === 'number' ? expect.closeTo(value, 5) : value));

function goTo(hash) {
  location.replace(hash);
  return new Promise((resolve) => addEventListener('hashchange', resolve, {once: true}));
}

test('opens every link of version 1, and ignores what is no view', () => {
  const viewer = addViewer();
  const open = (hash) => {
    history.replaceState(null, '', hash);
    keepViewInUrl(viewer)();
    return stateOf(viewer);
  };
  for (const [hash, view] of [...WRITTEN, ...ALSO_READ])
    expect(open(hash), hash).toEqual(near(view));
  const before = stateOf(viewer);
  for (const hash of IGNORED) expect(open(hash), hash).toEqual(before);
});

test('writes once after a flight, and keeps the rest of the address and the history', async () => {
  history.replaceState({mine: 1}, '', '#a=b+c%20d&view=11,47,900&flag');
  const viewer = addViewer();
  keepViewInUrl(viewer);
  const {length} = history;
  const replace = vi.spyOn(history, 'replaceState');
  await viewer.scene.settled();
  await viewer.camera.flyTo({longitude: 12, latitude: 48, height: 700, pitch: -30, duration: 0.2});
  await until(() => expect(location.hash).toBe('#a=b+c%20d&view=12,48,700,pitch:-30&flag'));
  expect(replace).toHaveBeenCalledOnce();
  expect(history).toMatchObject({length, state: {mine: 1}});
  expect(location.href.split('#')[0]).toBe(START.split('#')[0]);
});

test('two viewers have a parameter each, follow it, and stop when told or destroyed', async () => {
  const [left, right] = [addViewer(), addViewer()];
  const stop = keepViewInUrl(left, {key: 'left'});
  keepViewInUrl(right, {key: 'right'});
  left.scene.mode = '2d';
  right.camera.setView({longitude: 1, latitude: 2, height: 3000});
  await until(() => expect(location.hash).toMatch(/^#[^&]+&[^&]+$/));
  expect(location.hash.slice(1).split('&').sort()).toEqual([
    'left=11,47,1000,mode:2d',
    'right=1,2,3000'
  ]);

  await goTo('#left=5,6,700');
  expect(stateOf(left)).toEqual(near([5, 6, 700, 0, -90, 0, '3d']));
  expect(stateOf(right)).toEqual(near([1, 2, 3000, 0, -90, 0, '3d']));

  for (const viewer of [left, right]) {
    viewer.camera.setView(VIEW);
    viewer.scene.render();
  }
  stop();
  right.destroy();
  await goTo('#left=7,8,900');
  await sleep(0.45);
  expect(location.hash).toBe('#left=7,8,900');
  expect(stateOf(left)[0]).toBeCloseTo(11);
});

test('refuses a key that would break the address, and what is no viewer', () => {
  expect(() => keepViewInUrl(addViewer(), {key: 'a&b'})).toThrow(/`key` is "a&b"/);
  expect(() => keepViewInUrl('#map')).toThrow(/Pass a Viewer/);
});

test('writes nothing once a listener has destroyed the viewer in the middle of a frame', async () => {
  const viewer = addViewer();
  await viewer.scene.ready;
  viewer.scene.on('render', () => viewer.destroy());
  keepViewInUrl(viewer);
  viewer.camera.setView({...VIEW, height: 55});
  viewer.scene.render();
  await sleep(0.45);
  expect(location.href).toBe(START);
});
