/**
 * A sun study
 * Does the new tower take the park's afternoon sun? Slide the hour and the month to see.
 * `scene.sun.castShadow` is all it takes; a map is redrawn only when something in it changes.
 */
import {CommandGroup, eastNorthUp, fromDegrees} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {Panel} from '../panel';
import {quarter} from '../quarter/quarter';

const [longitude, latitude] = [11.57, 48.14];
const {scene, camera} = createGlobeViewer('#map', {
  view: {longitude: 11.56894, latitude: 48.13787, height: 200, heading: 20, pitch: -39},
  imagery: [],
  baseColor: '#9aa882',
  lit: true
});
const modelMatrix = eastNorthUp(fromDegrees(longitude, latitude));
const commands = [new CommandGroup(quarter(), {modelMatrix, rigid: true})];
scene.primitives.add({update: () => commands});
scene.sun.castShadow = true;
// A small picture would not show the detail of larger maps.
if (innerWidth < 600) scene.sun.shadow.mapSize = 1024;
scene.exposure.ev100 = 14.2;
camera.fovy = 36;

/** By the mean sun, on the 21st of the month. */
const when = {hour: 16.3, month: 4};
function setTime(change: Partial<typeof when>): void {
  const {hour, month} = Object.assign(when, change);
  scene.time = Date.UTC(2025, month - 1, 21) + (hour - longitude / 15) * 3_600_000;
}
setTime({});

const {shadow} = scene.sun;
const panel = new Panel('A sun study');
panel.slider('Time', {min: 4, max: 21, step: 0.05, value: when.hour, unit: 'h'}, (hour) =>
  setTime({hour})
);
panel.slider('Month', {min: 1, max: 12, step: 1, value: when.month}, (month) => setTime({month}));
panel.heading('Shadows');
panel.toggle('Cast', true, (on) => (scene.sun.castShadow = on));
panel.select('Filter', ['pcf', 'variance'], 'pcf', (to) => (scene.shadows.filter = to));
panel.select<number>('Map size', [512, 1024, 2048], shadow.mapSize, (to) => (shadow.mapSize = to));
panel.slider('Softness', {min: 0, max: 3, step: 0.25, value: 1}, (to) => (shadow.softness = to));
panel.readout('Cascades', () => scene.stats.shadows.maps);
panel.readout('Redrawn in the last frame', () => scene.stats.shadows.drawnMaps);
