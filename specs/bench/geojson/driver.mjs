// Runs in the page. It shows an empty globe, and then times a file that is in memory already.
import {createMap} from 'chosen-engine';
import {readCanvas, waitForGpu} from '../page/read-canvas.mjs';

const size = {width: innerWidth, height: innerHeight};
const container = document.querySelector('#map');
Object.assign(container.style, {width: `${size.width}px`, height: `${size.height}px`});
const map = createMap(container, size);
let file;

/** Gives the time at which the GPU has drawn a frame that lacks nothing, and that frame. */
function complete() {
  return new Promise((resolve) => {
    const stop = map.onFrame(() => {
      if (!map.isComplete()) return;
      waitForGpu(map.canvas);
      const end = performance.now();
      const bottomUpPixels = readCanvas(map.canvas, size.width, size.height);
      resolve({end, picture: {...size, bottomUpPixels}});
      queueMicrotask(stop);
    });
    map.requestFrame();
  });
}

globalThis.driver = {
  async prepare() {
    file = await (await fetch('/file')).blob();
    await complete();
  },

  async load() {
    let stall = 0;
    new PerformanceObserver((tasks) => {
      for (const {duration} of tasks.getEntries()) stall = Math.max(stall, duration);
    }).observe({type: 'longtask'});
    const start = performance.now();
    await map.add(file);
    const read = performance.now() - start;
    const {end, picture} = await complete();
    await new Promise((resolve) => setTimeout(resolve, 100));
    return {milliseconds: end - start, read, stall, picture};
  }
};
