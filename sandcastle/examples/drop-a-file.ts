/**
 * Drop your own file
 * Drop a GeoJSON or TopoJSON file on the globe, and click a feature to read its properties. The
 * file stays in your browser. If it cannot be read, the panel says why and where.
 */
import {GeoJson, createGlobeViewer, type GeoJsonSource} from 'farplane/primitives';
import {Panel} from '../panel';

const PORTS = {Miami: [-80.19, 25.76], Bermuda: [-64.78, 32.3], 'San Juan': [-66.11, 18.47]};
const GULF_STREAM = [
  [-85.5, 21], [-86, 23], [-85.2, 24.2], [-83.5, 23.9], [-81.5, 24], [-80.1, 24.7], [-79.7, 26.5],
  [-79.7, 29], [-79.1, 31.2], [-77, 33], [-75, 35.1], [-72.5, 37], [-69, 38], [-65, 38.4], [-60, 39.6]
]; // prettier-ignore

const feature = (type: string, coordinates: unknown, properties: object): object => ({
  type: 'Feature',
  properties,
  geometry: {type, coordinates}
});
const sample = [
  feature('Polygon', [Object.values(PORTS)], {name: 'Bermuda Triangle'}),
  feature('LineString', GULF_STREAM, {name: 'Gulf Stream', stroke: '#5fe0ff', 'stroke-width': 4}),
  ...Object.entries(PORTS).map(([name, place]) =>
    feature('Point', place, {name, 'marker-color': '#ff5470'})
  )
];

const viewer = createGlobeViewer('#map');
const chooser = Object.assign(document.createElement('input'), {type: 'file'});
const panel = new Panel('Drop a file');
panel.button('Choose a file…', () => chooser.click());
const showStatus = panel.note('');
panel.heading('Clicked');
const showProperties = panel.note('Nothing yet.');

let shown: GeoJson | undefined;
let loading: AbortController | undefined;

async function open(source: GeoJsonSource): Promise<void> {
  loading?.abort();
  const {signal} = (loading = new AbortController());
  showStatus('Reading…');
  try {
    const data = await GeoJson.load(source, {
      signal,
      style: ({properties: {NAME, name = NAME}}) => ({
        label: typeof name === 'string' ? name : undefined
      })
    });
    if (shown) viewer.scene.primitives.remove(shown);
    shown = viewer.scene.primitives.add(data);
    viewer.camera.viewBounds(data.boundingSphere, {heading: 0, pitch: -90});
    const problems = data.problems.slice(0, 3).map(({message}) => `${message}.`);
    showStatus([`${data.features.length.toLocaleString('en')} features.`, ...problems].join('\n'));
  } catch (error) {
    if (!signal.aborted) showStatus((error as Error).message);
  }
}

chooser.addEventListener('change', () => chooser.files?.[0] && void open(chooser.files[0]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) void open(file);
});

// The panel shows text as text, so nothing in a file can become markup.
viewer.on('click', ({hit}) => {
  const clicked = shown?.features[shown.indexOf(hit?.id)];
  const lines = Object.entries(clicked?.properties ?? {})
    .slice(0, 12)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`.slice(0, 120));
  showProperties(clicked ? lines.join('\n') || 'It has no properties.' : 'No feature.');
});

await open(sample);
