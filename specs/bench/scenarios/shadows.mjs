// The boxes under a low sun that casts shadows. Both engines may use four cascades of 2,048 texels
// and filter with nine taps, as far as 5 km, which is beyond the farthest box in view. The sun moves
// in each frame, so that every map is redrawn; a still sun lets Farplane keep most of them. A
// contender counts only if its shadows darken a tenth of what it draws.
import {CESIUM, FARPLANE} from '../contenders.mjs';
import {CANVAS, WORLD} from '../page/field.mjs';
import {readCanvas} from '../page/read-canvas.mjs';

const field = {count: 100_000};
const ELEVATION_RADIANS = 0.25;
const DISTANCE = 5000;

function toSun(frame) {
  const bearing = 2.5 + 0.002 * frame;
  const level = Math.cos(ELEVATION_RADIANS);
  const local = [level * Math.sin(bearing), level * Math.cos(bearing), Math.sin(ELEVATION_RADIANS)];
  return WORLD.transformAsVector(local);
}

/** Leaves shadows switched on, and throws unless that shows. */
async function switchOn(canvas, draw, cast) {
  const [plain, shaded] = [await pictureWith(false), await pictureWith(true)];
  let drawn = 0;
  let darkened = 0;
  for (let at = 0; at < plain.length; at += 4) {
    const [before, after] = [plain, shaded].map((rgb) => rgb[at] + rgb[at + 1] + rgb[at + 2]);
    drawn += before > 0;
    darkened += after < 0.9 * before;
  }
  if (!(darkened > 0.1 * drawn)) throw new Error(`Shadows darken ${darkened} of ${drawn} pixels.`);

  async function pictureWith(shadows) {
    await cast(shadows);
    draw(0);
    return readCanvas(canvas, CANVAS.width, CANVAS.height);
  }
}

async function farplane({separate}, canvas, boxes) {
  const {scene, draw: drawBoxes} = await separate(canvas, boxes);
  scene.sun.shadow.distance = DISTANCE;
  function draw(frame) {
    scene.sun.direction = toSun(frame);
    drawBoxes(frame);
  }
  await switchOn(canvas, draw, (on) => {
    scene.sun.castShadow = on;
    return scene.settled();
  });
  return {draw};
}

async function cesium({cesium: {Cartesian3, DirectionalLight}, separate}, canvas, boxes) {
  const {scene, draw: drawBoxes} = separate(canvas, boxes);
  for (let i = 0; i < scene.primitives.length; i++) {
    Object.assign(scene.primitives.get(i).command, {castShadows: true, receiveShadows: true});
  }
  scene.light = new DirectionalLight({direction: Cartesian3.UNIT_X});
  // Its shadows multiply sRGB values. Farplane's ambient light leaves 0.58 of a wall and 0.76 of a roof.
  Object.assign(scene.shadowMap, {softShadows: true, maximumDistance: DISTANCE, darkness: 0.67});
  // Or it would fade the shadows of so low a sun.
  scene.shadowMap.fadingEnabled = false;
  function draw(frame) {
    Cartesian3.negate(Cartesian3.unpack(toSun(frame)), scene.light.direction);
    drawBoxes(frame);
  }
  await switchOn(canvas, draw, (on) => {
    scene.shadowMap.enabled = on;
    // Its cascades are fitted to the frame before.
    draw(0);
  });
  return {draw};
}

export default {
  title: "100,000 boxes that cast and receive the sun's shadow",
  contenders: {
    [FARPLANE]: {engine: 'farplane', field, create: farplane},
    [CESIUM]: {engine: 'cesium', field, create: cesium}
  },
  async run(bench) {
    // A frame takes CesiumJS seconds on software GL, so the look all around is the only warm-up.
    bench.plan = {...bench.plan, rounds: Math.floor(bench.plan.rounds / 2)};
    const {main, cpu, whole} = await bench.frames({warmUpFactor: 0});
    bench.faster('main thread', main, FARPLANE, CESIUM, 5);
    // So many draws fill the command buffer, and CesiumJS's main thread then waits for the GPU.
    bench.faster("main thread's CPU time", cpu, FARPLANE, CESIUM, 5);
    bench.faster('whole frame', whole, FARPLANE, CESIUM);
  }
};
