import {boxGeometry, DrawCommand, eastNorthUp, fromDegrees, Material, Viewer} from 'farplane';
import {onTestFinished, vi} from 'vitest';
import {cdp} from 'vitest/browser';

export const VIEW = {longitude: 11, latitude: 47, height: 1000};
export const CENTRE = {x: 160, y: 120};

export const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));
export const until = (check) => vi.waitFor(check, {timeout: 30_000, interval: 20});

export function addContainer(style = 'width: 320px; height: 240px') {
  const container = document.createElement('div');
  container.style.cssText = `position: fixed; left: 20px; top: 10px; ${style}`;
  document.body.append(container);
  onTestFinished(() => container.remove());
  return container;
}

/** A viewer that looks down from 1 km on a red slab, about 20 pixels wide, on level ground. */
export async function mount(options = {}, container = addContainer()) {
  const viewer = new Viewer(container, {
    view: VIEW,
    background: 'black',
    antialias: 'none',
    ...options
  });
  onTestFinished(() => viewer.destroy());
  const slab = new DrawCommand({
    geometry: boxGeometry(),
    material: new Material({color: 'white', lit: false}),
    color: 'red',
    modelMatrix: eastNorthUp(fromDegrees(11, 47, 1)).scale([100, 100, 2]),
    id: 'slab'
  });
  viewer.scene.primitives.add({
    update(frameState) {
      frameState.offerGround({heightAt: () => 0});
      return [slab];
    }
  });
  await viewer.scene.ready;
  const shown = watchCanvas(viewer);
  viewer.scene.requestRender();
  await until(() => shown.find([255, 0, 0]).x);
  await idle();
  return {viewer, slab, container, shown, ...inputFor(viewer.canvas)};
}

/** Keeps what the viewer last drew by itself; `readPixels` would draw a frame of its own. */
function watchCanvas({scene, canvas}) {
  const copy = new OffscreenCanvas(1, 1);
  const context = copy.getContext('2d', {willReadFrequently: true});
  const shown = {
    frames: 0,
    /** The middle of all pixels of a colour in CSS pixels, and the side of a square as large. */
    find(color) {
      const {data, width} = context.getImageData(0, 0, copy.width, copy.height);
      let [x, y, count] = [0, 0, 0];
      for (let pixel = 0; pixel < data.length / 4; pixel++) {
        if (color.some((value, channel) => Math.abs(data[4 * pixel + channel] - value) > 2))
          continue;
        x += (pixel % width) + 0.5;
        y += Math.floor(pixel / width) + 0.5;
        count++;
      }
      if (count === 0) throw new Error(`No pixel is ${color}.`);
      const ratio = width / canvas.clientWidth;
      return {x: x / count / ratio, y: y / count / ratio, side: Math.sqrt(count) / ratio};
    }
  };
  scene.on('render', () => {
    shown.frames++;
    Object.assign(copy, {width: canvas.width, height: canvas.height});
    context.drawImage(canvas, 0, 0);
  });
  return shown;
}

/** Resolves once three animation frames pass in which nobody else asks for one. */
export async function idle() {
  const request = window.requestAnimationFrame;
  const spy = vi.spyOn(window, 'requestAnimationFrame');
  try {
    for (let quiet = 0; quiet < 3;) {
      spy.mockClear();
      await new Promise((resolve) => request(resolve));
      quiet = spy.mock.calls.length === 0 ? quiet + 1 : 0;
    }
  } finally {
    spy.mockRestore();
  }
}

/** The browser's own mouse and touch input, at places in the canvas's CSS pixels. */
export function inputFor(canvas) {
  const onPage = ({x, y}) => {
    const frame = window.frameElement.getBoundingClientRect();
    const box = canvas.getBoundingClientRect();
    const zoom = frame.width / innerWidth;
    return {
      x: frame.left + zoom * (box.left + (x * box.width) / canvas.clientWidth),
      y: frame.top + zoom * (box.top + (y * box.height) / canvas.clientHeight)
    };
  };
  const between = (from, to, share) => ({
    x: from.x + (to.x - from.x) * share,
    y: from.y + (to.y - from.y) * share
  });
  const mouse = (type, at, more) =>
    cdp().send('Input.dispatchMouseEvent', {type: `mouse${type}`, ...onPage(at), ...more});
  const touch = (type, points) =>
    cdp().send('Input.dispatchTouchEvent', {
      type: `touch${type}`,
      touchPoints: points.map((point, id) => ({...onPage(point), id}))
    });
  return {
    mouse,
    touch,
    async click(at, clickCount = 1) {
      await mouse('Pressed', at, {button: 'left', clickCount});
      await mouse('Released', at, {button: 'left', clickCount});
    },
    /** With `stepTime`, the events are stamped that many seconds apart however slowly they arrive. */
    async drag(from, to, {button = 'left', stepTime} = {}) {
      const start = Date.now() / 1000;
      const fields = (step) => ({button, timestamp: stepTime && start + step * stepTime});
      await mouse('Pressed', from, {...fields(0), clickCount: 1});
      for (let step = 1; step <= 6; step++) {
        await mouse('Moved', between(from, to, step / 6), fields(step));
      }
      await mouse('Released', to, {...fields(6), clickCount: 1});
    },
    async swipe(from, to) {
      await touch('Start', from);
      for (let step = 1; step <= 10; step++) {
        await touch(
          'Move',
          from.map((point, index) => between(point, to[index], step / 10))
        );
      }
      await touch('End', []);
    }
  };
}
