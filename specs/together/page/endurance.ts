import {forwardPipeline} from 'farplane';
import {Globe, Sky, functionTerrain} from 'farplane/primitives';
import {SITE} from '../../../sandcastle/fair/valley';
import {startCensus} from './gl-census';
import {GUESTS, plainImagery} from './guests';
import {createStage} from './stage';

/** Frames in which each guest comes and goes once, and the camera flies away and back. */
const ROUND = 120;
const STAY = 12;
/** Rounds in which shaders are compiled, and caches and arrays grow to their working size. */
const WARM_UP = 2;
/** Quiet frames after which all that was only dropped has been freed. */
const REST = 720;
const HOME = {...SITE, height: SITE.height + 300};
const NAMES = Object.keys(GUESTS);

/** What the camera and the canvas do at a frame of a round. */
function stir(scene, round, step) {
  const {camera, canvas} = scene;
  if (step % 10 === 5) {
    const size = [24 + ((round * 7 + step) % 31), 16 + ((round + step) % 17)];
    const [width, height] = step > ROUND - 10 ? [32, 24] : size;
    canvas.style.cssText = `width: ${width}px; height: ${height}px`;
  }
  const away = {longitude: 15 + 9 * round, latitude: 50 - 5 * round, height: 40_000};
  if (step === 82) void camera.flyTo(away, {duration: 16 / 60});
  if (step === 100) void camera.flyTo(HOME, {duration: 16 / 60});
  if (step % 20 === 10) return scene.pick(12, 8);
}

/**
 * Draws rounds of frames while things come and go. It counts GL's objects and weighs the heap at
 * rest before and after, and names what has left and is still held.
 */
export async function endure({rounds}) {
  const count = startCensus();
  const {scene, gl, takeErrors} = createStage(32, 24, {antialias: 'none'});
  const globe = new Globe({
    imagery: [plainImagery([60, 120, 60, 255], 8)],
    terrain: functionTerrain({height: () => SITE.height, tileSize: 8, maxZoom: 6}),
    memoryBudget: 2 ** 20
  });
  scene.primitives.add(globe);
  scene.primitives.add(new Sky({stars: 0}));
  scene.pipeline = forwardPipeline({hdr: true});
  scene.sun.castShadow = true;
  Object.assign(scene.sun.shadow, {mapSize: 64, cascades: 1});
  // The clusters' lists keep the size of the longest so far, which this makes small.
  scene.lights.grid = [12, 6, 4];
  scene.camera.setView(HOME);
  await scene.settled();

  const present = new Map();
  const departed = [];
  const drawn = {};
  const leave = (name, round) => {
    const {parts, leave} = present.get(name);
    if (parts[0].update)
      drawn[name] = (drawn[name] ?? true) && scene.explain(parts[0]).commands.drawn > 0;
    leave();
    present.delete(name);
    // In every other round they are only dropped.
    if (round % 2) for (const part of parts) part.dispose?.();
    departed.push({name, round, parts: parts.map((part) => new WeakRef(part))});
  };

  let frame = 0;
  const draw = async () => {
    scene.render(frame++ / 60);
    gl.finish();
    await new Promise((resolve) => setTimeout(resolve));
  };
  const churn = async (round) => {
    for (let step = 0; step < ROUND; step++) {
      const [coming, going] = [NAMES[step / 4], NAMES[(step - STAY) / 4]];
      if (coming) present.set(coming, await GUESTS[coming]({scene, globe, visit: round}));
      if (going) leave(going, round);
      await stir(scene, round, step);
      await draw();
    }
    return count();
  };
  const rest = async () => {
    await scene.settled();
    for (let i = 0; i < REST; i++) await draw();
    return {gl: count(), heap: await globalThis.heapBytes()};
  };

  for (let round = 0; round < WARM_UP; round++) await churn(round);
  const before = await rest();
  const first = scene.stats.frames;
  const during = [];
  for (let round = WARM_UP; round < WARM_UP + rounds; round++) during.push(await churn(round));
  const frames = scene.stats.frames - first;
  const after = await rest();
  const held = departed.flatMap(({name, round, parts}) =>
    parts.filter((part) => part.deref()).map(() => `${name} of round ${round}`)
  );
  return {frames, before, during, after, drawn, held, errors: takeErrors()};
}
