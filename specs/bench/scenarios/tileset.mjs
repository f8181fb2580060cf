/**
 * A town of 1,365 glTF tiles with a table of properties in each, all in view. The clock starts in an
 * empty scene, with the engine loaded, and runs until the GPU has drawn a frame that lacks nothing.
 * Then the camera circles. CesiumJS asks for tiles only in a frame, so slow frames would hold it up:
 * as in `flight`, draws are cut short and there are few device pixels, but for one frame in full.
 */
import {ours, pairs, theirs} from '../globe/pairs.mjs';
import {decodePicture, savePicture} from '../pictures.mjs';
import {figure, median, percent, table} from '../report.mjs';
import {TownVisitor} from '../tileset/town-visitor.mjs';

const TOWN = {blocks: 32, levels: 6};
const VARIANTS = {
  'ADD, plain': {...TOWN, refine: 'ADD', picture: 'none'},
  'REPLACE, one texture': {...TOWN, refine: 'REPLACE', picture: 'shared'},
  'REPLACE, a texture each': {...TOWN, refine: 'REPLACE', picture: 'own'}
};
const FRAMES = 30;
const MIN_TILES = 1000;
const MIN_OVERLAP = 0.95;

/** The backdrop is magenta, so green comes only from the town. */
function overlapOf(a, b) {
  let [both, either] = [0, 0];
  for (let green = 1; green < a.rgb.length; green += 3) {
    both += a.rgb[green] > 0 && b.rgb[green] > 0;
    either += a.rgb[green] > 0 || b.rgb[green] > 0;
  }
  return both / either;
}

async function measure(visitor) {
  const {complete, tilesAtFirst} = await visitor.call('load');
  const {times, tiles} = await visitor.call('circle', FRAMES);
  if (tilesAtFirst !== tiles || tiles < MIN_TILES) {
    throw new Error(`"${visitor.name}" drew ${tilesAtFirst} tiles, and later ${tiles}.`);
  }
  return {complete, tiles, main: median(times), ...(await visitor.call('picture'))};
}

async function printProfiles(bench, visitor) {
  for (const step of ['load', 'circle']) {
    const costs = await visitor.profile(() => visitor.call(step, FRAMES));
    const rows = costs.slice(0, 25).map(([name, time]) => [name, time.toFixed(1)]);
    bench.log(table([[`Profile of ${visitor.name}: ${step}`, 'self ms'], ...rows]));
  }
}

export default {
  title: 'a generated tileset of 1,365 tiles: until it is complete, and then each frame',
  Entrant: TownVisitor,
  contenders: pairs(VARIANTS),
  async run(bench) {
    // One visit sums over a thousand tiles, and takes a quarter of a minute.
    const visits = {};
    for (const visitor of bench.entrants) {
      visits[visitor.name] = await visitor.visit(() => measure(visitor));
    }
    const profiled = bench.profile && bench.entrants.findLast(({engine}) => engine === 'farplane');
    if (profiled) await profiled.visit(() => printProfiles(bench, profiled));

    const names = Object.keys(visits);
    const columns = ['complete', 'main', 'whole', 'tiles'].map((key) =>
      Object.fromEntries(names.map((name) => [name, visits[name][key]]))
    );
    const rows = names.map((name) => [name, ...columns.map((column) => figure(column[name]))]);
    bench.log(
      table([['', 'complete, ms', 'main thread, ms', 'whole frame, ms', 'tiles'], ...rows])
    );

    const pictures = {};
    for (const name of names) {
      await savePicture((pictures[name] = decodePicture(visits[name].picture)), `tileset ${name}`);
    }
    const [complete, main, whole] = columns;
    for (const variant of Object.keys(VARIANTS)) {
      const pair = [ours(variant), theirs(variant)];
      if (!pair.every((name) => pictures[name])) continue;
      const overlap = overlapOf(...pair.map((name) => pictures[name]));
      bench.log(`  ${variant}: the pictures share ${percent(overlap)} of the town.\n`);
      if (!(overlap >= MIN_OVERLAP)) throw new Error('The pictures differ, so no figure counts.');
      bench.faster('complete view', complete, ...pair, 1);
      bench.faster('main thread', main, ...pair, 2);
      bench.faster('whole frame', whole, ...pair);
    }
  }
};
