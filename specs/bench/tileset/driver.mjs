// Runs in the page. It shows an empty scene, and then times a tileset.
import {createView} from 'chosen-engine';
import {cutDrawsShort} from '../globe/short-draws.mjs';
import {readCanvas, waitForGpu} from '../page/read-canvas.mjs';
import {viewAt} from './look.mjs';

const SMALL_PIXEL_RATIO = 0.125;
const WARM_UP_FRAMES = 20;

const size = {width: innerWidth, height: innerHeight};
const container = document.querySelector('#map');
Object.assign(container.style, {width: `${size.width}px`, height: `${size.height}px`});
const view = createView(container, size);
let restoreDraws;

const nextFrame = () => new Promise(requestAnimationFrame);

/** Profiles count what runs below this function, which they find by its name. */
function timedDraw(frame) {
  view.aim(viewAt(frame));
  view.draw();
}

globalThis.driver = {
  /** The page is loaded, and has drawn. */
  async loaded() {
    await view.ready;
    restoreDraws = cutDrawsShort(view.canvas);
    view.setPixelRatio(SMALL_PIXEL_RATIO);
    view.aim(viewAt(0));
    await new Promise((resolve) => setTimeout(resolve, 300));
    waitForGpu(view.canvas);
  },

  /** From the request for the tileset.json until the GPU has drawn a frame that lacks nothing. */
  async load() {
    const start = performance.now();
    await view.load();
    await new Promise((resolve) => {
      const stop = view.onFrame(() => view.isComplete() && resolve(queueMicrotask(stop)));
    });
    waitForGpu(view.canvas);
    return {complete: performance.now() - start, tilesAtFirst: view.tiles()};
  },

  /** The main thread's milliseconds for each frame of a circling camera. */
  async circle(count) {
    const times = [];
    for (let frame = 1; frame <= WARM_UP_FRAMES + count; frame++) {
      await nextFrame();
      const start = performance.now();
      timedDraw(frame);
      times.push(performance.now() - start);
      waitForGpu(view.canvas);
    }
    return {times: times.slice(WARM_UP_FRAMES), tiles: view.tiles()};
  },

  /** A frame in full, and its milliseconds. The one before it makes the targets anew. */
  picture() {
    restoreDraws();
    view.setPixelRatio(1);
    const [, whole] = [1, 0].map((frame) => {
      const start = performance.now();
      timedDraw(frame);
      waitForGpu(view.canvas);
      return performance.now() - start;
    });
    return {
      whole,
      picture: {...size, bottomUpPixels: readCanvas(view.canvas, size.width, size.height)}
    };
  }
};
