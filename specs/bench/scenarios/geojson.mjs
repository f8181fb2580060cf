/**
 * A file's bytes are in memory and an empty globe is on screen. The clock runs until the GPU has
 * drawn the frame with all of the file's fills and outlines, in the same style in both engines.
 * The countries are world-atlas's at 1:10m, less its `land`, which only CesiumJS would draw too.
 * CesiumJS uses `GeoJsonDataSource`, with geodesic edges, since its default ones never finish
 * Antarctica. Its experimental `GeoJsonPrimitive` is not measured.
 * Memory is what the load adds, after a collection: to the page's heap and array buffers, and to
 * all the browser's processes, which takes in workers and the software GPU.
 */
import {readFileSync} from 'node:fs';
import {projectPath} from '../../../build/paths.mjs';
import {Loader} from '../geojson/loader.mjs';
import {decodePicture, savePicture} from '../pictures.mjs';
import {figure, median, percent, table} from '../report.mjs';

/** The share of the pixels that are land in either picture, which must be land in both. */
const MIN_OVERLAP = 0.95;

function countries() {
  const atlas = JSON.parse(
    readFileSync(projectPath('node_modules/world-atlas/countries-10m.json'))
  );
  return JSON.stringify({...atlas, objects: {countries: atlas.objects.countries}});
}

/** GeoJSON of twelve-sided fields on a grid, which cover the same ground whatever their number. */
function fields(count) {
  const columns = Math.ceil(Math.sqrt(count));
  const side = 80 / columns;
  const features = Array.from({length: count}, (_, index) => {
    const [x, y] = [(index % columns) * side - 20, Math.floor(index / columns) * side - 20];
    const ring = Array.from({length: 13}, (_, corner) =>
      [
        x + 0.45 * side * Math.cos((corner % 12) * (Math.PI / 6)),
        y + 0.45 * side * Math.sin((corner % 12) * (Math.PI / 6))
      ].map((degrees) => Number(degrees.toFixed(6)))
    );
    const geometry = {type: 'Polygon', coordinates: [ring]};
    return {type: 'Feature', properties: {name: `Field ${index}`}, geometry};
  });
  return JSON.stringify({type: 'FeatureCollection', features});
}

/** The sea is blue and space is black, so red comes only from the data. */
function landOverlap(a, b) {
  let [both, either] = [0, 0];
  for (let red = 0; red < a.rgb.length; red += 3) {
    both += a.rgb[red] > 100 && b.rgb[red] > 100;
    either += a.rgb[red] > 100 || b.rgb[red] > 100;
  }
  return both / either;
}

export default {
  title: 'from the bytes of a GeoJSON or TopoJSON file to its complete picture',
  Entrant: Loader,
  contenders: {
    Farplane: {engine: 'farplane', createFile: countries},
    CesiumJS: {engine: 'cesium', createFile: countries},
    'Farplane, 5,000 fields': {engine: 'farplane', createFile: () => fields(5000)},
    'Farplane, 50,000 fields': {engine: 'farplane', createFile: () => fields(50_000)}
  },
  async run(bench) {
    const runs = Object.fromEntries(bench.entrants.map(({name}) => [name, []]));
    for (let round = 0; round < bench.plan.visits; round++) {
      for (const loader of bench.entrants) runs[loader.name].push(await loader.load());
    }
    const names = Object.keys(runs);
    const figures = ['milliseconds', 'read', 'stall', 'heap', 'resident'].map((key) =>
      Object.fromEntries(names.map((name) => [name, median(runs[name].map((run) => run[key]))]))
    );
    const headings = [
      'complete, ms',
      'of that, reading',
      'longest task',
      'heap, MB',
      'processes, MB'
    ];
    const rows = names.map((name) => [name, ...figures.map((each) => figure(each[name]))]);
    bench.log(table([['', ...headings], ...rows]));

    const pictures = {};
    for (const [name, [{picture, costs}]] of Object.entries(runs)) {
      await savePicture((pictures[name] = decodePicture(picture)), `geojson ${name}`);
      const lines = costs?.slice(0, 20).map(([label, cost]) => [label, cost.toFixed(1)]);
      if (lines) bench.log(table([[`Profile of ${name}`, 'self ms'], ...lines]));
    }
    if (pictures.Farplane && pictures.CesiumJS) {
      const overlap = landOverlap(pictures.Farplane, pictures.CesiumJS);
      bench.log(`  The two pictures share ${percent(overlap)} of their land.\n`);
      if (!(overlap >= MIN_OVERLAP)) throw new Error('The pictures differ, so no figure counts.');
    }

    const [times, , , heap, resident] = figures;
    bench.faster('1:10m countries', times, 'Farplane', 'CesiumJS', 5);
    for (const [what, sizes] of Object.entries({heap, processes: resident})) {
      const share = {Farplane: sizes.Farplane / sizes.CesiumJS};
      bench.under(`memory of the ${what}`, share, 'Farplane', "times CesiumJS's", 1);
    }
    bench.grows(
      'ten times the features',
      times,
      'Farplane, 50,000 fields',
      'Farplane, 5,000 fields',
      12
    );
  }
};
