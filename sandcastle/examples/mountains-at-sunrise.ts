/**
 * Mountains at sunrise
 * A physically based sky over generated terrain. Slide the time from starlight to noon, fill the
 * valleys with fog, or paste the URL of your own height tiles and fly to them.
 */
import {createGlobeViewer, heightTileTerrain} from 'farplane/primitives';
import {generated, landCover} from '../mountains/generated-world';
import {Panel} from '../panel';

const FOG = {visibility: 3000, height: 1250, falloff: 150};
const viewer = createGlobeViewer('#map', {
  view: {longitude: 11.3, latitude: 7.1, height: 3750, heading: 62, pitch: -2},
  terrain: generated,
  imagery: [landCover],
  lit: true,
  sky: {aerosols: 8, fog: FOG}
});
const {globe, scene, sky} = viewer;

/** By the mean sun where the camera is, on the day of the March equinox. */
function setLocalTime(hour: number): void {
  const {longitude} = viewer.camera.getView();
  scene.time = Date.UTC(2025, 2, 20) + (hour - longitude / 15) * 3_600_000;
}
setLocalTime(6.18);

const panel = new Panel('Mountains at sunrise');
panel.slider('Time', {min: 4.5, max: 12, step: 0.02, value: 6.18, unit: 'h'}, setLocalTime);
panel.slider(
  'Aerosols',
  {min: 0, max: 40, step: 1, value: sky.aerosols},
  (to) => (sky.aerosols = to)
);
panel.slider('Fog up to', {min: 0, max: 5000, step: 50, value: FOG.height, unit: 'm'}, (height) => {
  sky.fog = height > 0 ? {...FOG, height} : undefined;
});
panel.readout('Tiles', () => globe.stats.drawnTiles);

panel.heading('Your own tiles');
const encodings = ['terrain-rgb', 'terrarium'] as const;
const own = {url: '', encoding: encodings[0] as (typeof encodings)[number]};
function useTiles(change: Partial<typeof own>): void {
  Object.assign(own, change);
  try {
    globe.terrain = own.url ? heightTileTerrain({...own}) : generated;
    for (const layer of globe.imagery) layer.show = !own.url;
    globe.baseColor = '#b9b4a4';
    say(own.url ? 'Fly to where your tiles are, and set the time again.' : '');
  } catch (error) {
    say(String(error));
  }
}
panel.select('Encoding', encodings, own.encoding, (encoding) => useTiles({encoding}));
panel.text('URL', {placeholder: 'https://…/{z}/{x}/{y}.png'}, (url) => useTiles({url}));
const say = panel.note('');
scene.on('error', ({error}) => say(String(error)));
