import {fromDegrees, Anchor, toDegrees} from 'farplane';
import {FarplaneGlobeElement} from 'farplane/element';
import {expect, test, vi} from 'vitest';
import {addContainer, inputFor, until} from './stage';

function place(attributes = '', children = '', style = 'width: 96px; height: 64px') {
  const container = addContainer(style);
  container.innerHTML = `<farplane-globe style="height: 100%" ${attributes}>${children}</farplane-globe>`;
  return container.querySelector('farplane-globe');
}

const next = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, {once: true}));

/** The address of a picture of one colour, which serves as every tile. */
async function tilesOf(color) {
  const context = new OffscreenCanvas(8, 8).getContext('2d');
  context.fillStyle = color;
  context.fillRect(0, 0, 8, 8);
  return `${URL.createObjectURL(await context.canvas.convertToBlob())}#{z}/{x}/{y}`;
}

async function middleOf({scene}) {
  await scene.settled();
  const {data, width, height} = await scene.readPixels();
  const at = 4 * (width * (height / 2) + width / 2);
  return [...data.slice(at, at + 3)];
}

test('draws what its attributes say, follows them, and tells of picks', async () => {
  const globe = place(
    `view="11, 47, 5000, heading:30" mode="2d" label="Tyrol" hover imagery="${await tilesOf('red')}"
     imagery-max-zoom="0" imagery-credit="<Survey>"`
  );
  expect(globe).toBeInstanceOf(FarplaneGlobeElement);
  const {viewer} = (await next(globe, 'farplane-ready')).detail;
  expect(viewer).toBe(globe.viewer);
  viewer.sky.show = false;
  expect(viewer.scene.mode).toBe('2d');
  expect(viewer.camera.getView().heading).toBeCloseTo(30);
  expect(viewer.canvas.ariaLabel).toBe('Tyrol');
  expect(await middleOf(viewer)).toEqual([255, 0, 0]);
  expect(viewer.scene.credits.map(({text}) => text)).toEqual(['<Survey>']);

  const input = inputFor(viewer.canvas);
  const events = Promise.all([next(document, 'farplane-hover'), next(document, 'farplane-click')]);
  await input.mouse('Moved', {x: 48, y: 32});
  await next(globe, 'farplane-hover');
  await input.click({x: 48, y: 32});
  for (const {detail} of await events) {
    expect(toDegrees(detail.hit.position).latitude).toBeCloseTo(47, 2);
  }

  globe.setAttribute('imagery', await tilesOf('blue'));
  globe.setAttribute('view', '-70,-33,8000');
  globe.setAttribute('controls', 'false');
  globe.setAttribute('widgets', 'zoom');
  await Promise.resolve();
  expect(viewer.camera.getView().longitude).toBeCloseTo(-70);
  expect(viewer.home.longitude).toBe(-70);
  expect(viewer.controls.enabled).toBe(false);
  expect(viewer.widgets).toMatchObject({zoom: true, compass: false});
  expect(await middleOf(viewer)).toEqual([0, 0, 255]);
  expect(viewer.globe.imagery.size).toBe(1);
});

test('keeps its viewer when moved, frees it when removed, and gets another on its return', async () => {
  const globe = place('view="11,47,5000"');
  const first = globe.viewer;
  addContainer('width: 50px; height: 50px').append(globe);
  await Promise.resolve();
  expect(globe.viewer).toBe(first);
  expect(first.destroyed).toBe(false);

  const {parentElement} = globe;
  globe.remove();
  await Promise.resolve();
  expect(first.destroyed).toBe(true);
  expect(globe.viewer).toBeUndefined();

  parentElement.append(globe);
  expect(globe.viewer.camera.getView().latitude).toBeCloseTo(47);
  expect(globe.shadowRoot.querySelectorAll('canvas')).toHaveLength(1);
});

test('reports a wrong attribute, and goes on with the others', async () => {
  const messages = [];
  const container = addContainer('width: 32px; height: 32px');
  container.addEventListener('farplane-error', (event) => {
    event.preventDefault();
    messages.push(event.detail.error.message);
  });
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  container.innerHTML = `<farplane-globe view="Paris" mode="2d" widgets="zoom clock"
    terrain="/{z}/{x}/{y}.png" terrain-encoding="jpeg"></farplane-globe>`;
  expect(messages).toEqual([
    expect.stringMatching(/`view` is "Paris". Use longitude/),
    expect.stringMatching(/`widgets` is "clock". Use one of compass/),
    expect.stringMatching(/`terrain-encoding` is "jpeg"/)
  ]);
  expect(container.firstChild.viewer.scene.mode).toBe('2d');
  expect(logged).not.toHaveBeenCalled();

  place('mode="4d"');
  expect(logged.mock.calls[0][0].message).toMatch(/`mode` is "4d"/);
});

test('takes terrain from its attributes', async () => {
  // Terrarium spells 1,000 m as 131 × 256 + 232 - 32,768.
  const globe = place(
    `terrain="${await tilesOf('rgb(131 232 0)')}" terrain-encoding="terrarium" terrain-max-zoom="0"`
  );
  globe.viewer.sky.show = globe.viewer.globe.show = false;
  expect(await globe.viewer.globe.sampleHeight(11, 47)).toBeCloseTo(1000);
  globe.removeAttribute('terrain');
  await Promise.resolve();
  expect(globe.viewer.globe.terrain).toBeUndefined();
});

test('has a height of its own, and leaves an anchored child where styles reach it', async () => {
  const globe = place('view="11,47,5000"', '<b>Here</b>', 'width: 20px');
  expect(globe.offsetHeight).toBe(400);
  globe.viewer.sky.show = globe.viewer.globe.show = false;
  const child = globe.firstElementChild;
  const anchor = new Anchor(globe.viewer, child, {position: fromDegrees(11, 47)});
  await until(() => expect(anchor.visible).toBe(true));
  expect(child.parentElement).toBe(globe);
  expect(child.getBoundingClientRect().bottom - globe.getBoundingClientRect().top).toBeCloseTo(200);

  // With its viewer gone the child hides, until the next viewer anchors it.
  const {parentElement} = globe;
  globe.remove();
  await Promise.resolve();
  parentElement.append(globe);
  expect(child.style.visibility).toBe('hidden');
  new Anchor(globe.viewer, child, {position: fromDegrees(11, 47)});
  expect(child.parentElement).toBe(globe);
});

test('a second copy of the module leaves the first in place', async () => {
  await import(/* @vite-ignore */ '/primitives/element/index.ts?again');
  expect(customElements.get('farplane-globe')).toBe(FarplaneGlobeElement);
});

test('takes an empty attribute as absent, and a list with a comma at its end', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const globe = place('widgets="zoom, home," terrain="/none" terrain-encoding=""');
  const {widgets, globe: earth} = globe.viewer;
  globe.viewer.destroy();
  expect(logged).not.toHaveBeenCalled();
  expect(widgets).toMatchObject({zoom: true, home: true, mode: false});
  expect(earth.terrain).toBeDefined();
});

test('gets a new viewer in another window, and frees it when that closes', () => {
  const globe = place();
  const first = globe.viewer;
  const frame = addContainer().appendChild(document.createElement('iframe'));
  frame.contentDocument.body.append(globe);
  const second = globe.viewer;
  expect([first.destroyed, second.destroyed]).toEqual([true, false]);
  frame.remove();
  expect([second.destroyed, globe.viewer]).toEqual([true, undefined]);
});
