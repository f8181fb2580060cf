/**
 * Open a tileset
 * Give the URL of any tileset.json, an asset of Cesium ion or a key for Google's 3D Tiles. It opens
 * with a point cloud that is made up here. Click a feature to read its properties.
 */
import {Matrix4, eastNorthUp, fromDegrees} from 'farplane';
import {Tileset, cesiumIonTiles, createGlobeViewer, googleTiles} from 'farplane/primitives';
import type {TilesetFeature, TilesetOptions, TilesetService} from 'farplane/primitives';
import {Panel} from '../panel';
import {fetchFrom} from '../tiles/made-up-files';
import {volcano} from '../tiles/volcano';

const viewer = createGlobeViewer('#map');
const {scene, camera, globe} = viewer;
const panel = new Panel('Open a tileset');
const settings = {maxScreenSpaceError: 16, pointAttenuation: 1.6};
let tileset: Tileset | undefined;
let loading: AbortController | undefined;

async function open(source: () => string | TilesetService, options: TilesetOptions = {}) {
  loading?.abort();
  const {signal} = (loading = new AbortController());
  showStatus('Loading…');
  try {
    const next = await Tileset.load(source(), {...settings, ...options, signal});
    if (tileset) scene.primitives.remove(tileset);
    tileset?.dispose();
    tileset = scene.primitives.add(next);
    // One that lies at the Earth's centre is either the whole Earth, or has no place on it.
    const {center, radius} = next.boundingSphere;
    globe.show = radius < 1e6;
    if (globe.show && center.len() < 1e6) {
      next.modelMatrix = new Matrix4(eastNorthUp(fromDegrees(-78.6, 24.6, 1)));
    }
    const view = {center: next.boundingSphere.center, radius: 0.5 * radius};
    if (globe.show) camera.viewBounds(view, {heading: 20, pitch: -23});
    showStatus('');
  } catch (error) {
    if (!signal.aborted) showStatus((error as Error).message);
  }
}

function change(changes: Partial<typeof settings>): void {
  Object.assign(settings, changes);
  if (tileset) Object.assign(tileset, changes);
  scene.requestRender();
}

panel.text('URL', {placeholder: 'https://…/tileset.json'}, (url) => open(() => url.trim()));
panel.text('Cesium ion', {placeholder: 'asset number, token'}, (text) => {
  const [assetId, token] = text.trim().split(/[\s,]+/);
  return open(() => cesiumIonTiles({assetId, token}));
});
panel.text('Google', {placeholder: 'key'}, (key) => open(() => googleTiles({key: key.trim()})));
panel.slider('Error', {min: 2, max: 64, step: 1, value: 16, unit: 'px'}, (maxScreenSpaceError) =>
  change({maxScreenSpaceError})
);
panel.slider('Point growth', {min: 0, max: 3, step: 0.1, value: 1.6}, (pointAttenuation) =>
  change({pointAttenuation})
);
panel.readout('Tiles drawn', () => tileset?.stats.drawnTiles);
panel.readout('Memory', () => `${((tileset?.stats.memoryBytes ?? 0) / 2 ** 20).toFixed(1)} MiB`);
const showStatus = panel.note('');

scene.on('error', ({error}) => showStatus(error.message));
viewer.on('click', ({hit}) => {
  if (!hit || hit.primitive !== tileset) return;
  const entries = Object.entries((hit.id as TilesetFeature).properties);
  showStatus(entries.map(([name, value]) => `${name}: ${String(value)}`).join(', '));
});

await open(() => 'volcano/tileset.json', {fetch: fetchFrom(volcano())});
