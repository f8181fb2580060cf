/**
 * Light clusters
 * How many lights each pixel looks at: blue for one, green for four, yellow for 16 and red for 64.
 * A finer grid has shorter lists, and takes the main thread longer to fill.
 */
import {Viewer} from 'farplane';
import {NightCity} from '../night/night-city';
import {Panel} from '../panel';

const {scene} = new Viewer('#map');
new NightCity({blocks: 10, cars: 80}).showIn(scene, [30, -300, 170], [0, -110, 0]);
scene.debug.lightClusters = true;

const panel = new Panel('Light clusters');
panel.toggle('Heat map', true, (isOn) => (scene.debug.lightClusters = isOn));
const grid = [...scene.lights.grid];
(['Across', 'Up', 'Deep'] as const).forEach((label, axis) => {
  const range = {min: [12, 6, 4][axis], max: [128, 72, 32][axis], step: 1, value: grid[axis]};
  panel.slider(label, range, (clusters) => {
    grid[axis] = clusters;
    scene.lights.grid = grid;
  });
});
panel.readout('Lights in view', () => scene.stats.lights.visible);
panel.readout('Longest list', () => scene.stats.lights.longestList);
