/**
 * Terrain shadows
 * Mountains shade the valleys behind them, out to a distance that grows with the camera's height.
 * A globe that is not lit keeps its imagery's colours, and shadows just darken them.
 */
import {createGlobeViewer} from 'farplane/primitives';
import {generated, landCover} from '../mountains/generated-world';
import {Panel} from '../panel';

const longitude = 11.3;
const {globe, scene, camera} = createGlobeViewer('#map', {
  view: {longitude, latitude: 7.1, height: 4600, heading: 48, pitch: -17},
  terrain: generated,
  imagery: [landCover],
  lit: true
});
scene.sun.castShadow = true;
// A small picture would not show the detail of larger maps.
if (innerWidth < 600) scene.sun.shadow.mapSize = 1024;
scene.exposure.ev100 = 14.25;
camera.fovy = 45;

function setLocalTime(hour: number): void {
  scene.time = Date.UTC(2025, 2, 20) + (hour - longitude / 15) * 3_600_000;
}
setLocalTime(17.3);

const panel = new Panel('Terrain shadows');
panel.slider('Time', {min: 6, max: 18.3, step: 0.02, value: 17.3, unit: 'h'}, setLocalTime);
panel.toggle('Shadows', true, (on) => (scene.sun.castShadow = on));
panel.toggle('Lit', true, (on) => (globe.lit = on));
panel.readout('Tiles on screen', () => globe.stats.drawnTiles);
panel.readout('Tiles that cast', () => scene.stats.shadows.casters);
