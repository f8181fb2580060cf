/**
 * Public services
 * OpenStreetMap over the open Terrarium tiles. These come from the internet, so nothing is
 * fetched until you switch them on.
 */
import {createGlobeViewer, heightTileTerrain, xyzImagery} from 'farplane/primitives';
import {Panel} from '../panel';

// For light use only: https://operations.osmfoundation.org/policies/tiles/
const openStreetMap = xyzImagery({
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  maxZoom: 19,
  credit: {text: '© OpenStreetMap contributors', url: 'https://www.openstreetmap.org/copyright'}
});

// https://registry.opendata.aws/terrain-tiles/
const terrainTiles = heightTileTerrain({
  url: 'https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png',
  encoding: 'terrarium',
  maxZoom: 15,
  credit: {
    text: 'Terrain: Mapzen and its sources',
    url: 'https://github.com/tilezen/joerd/blob/master/docs/attribution.md'
  }
});

const viewer = createGlobeViewer('#map', {relief: 0.7});
const {globe, camera} = viewer;
const map = globe.imagery.add(openStreetMap, {show: false});

const panel = new Panel('Public services');
panel.toggle('OpenStreetMap', false, (show) => (map.show = show));
panel.toggle('Terrain', false, (on) => (globe.terrain = on ? terrainTiles : undefined));
panel.button('Innsbruck', () =>
  camera.flyTo({longitude: 11.4, latitude: 47.2, height: 3500, pitch: -20})
);
panel.button('Grand Canyon', () =>
  camera.flyTo({longitude: -112.13, latitude: 36.02, height: 4200, pitch: -22})
);
panel.readout('Loading', () => globe.stats.loadingTiles);

const say = panel.note('Both need the internet.');
viewer.scene.on('error', () =>
  say('The service cannot be reached. You may be offline; the built-in Blue Marble stands in.')
);
