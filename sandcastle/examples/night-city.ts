/**
 * A city at night
 * 4,000 lamps and signs, and 300 cars that bring their own headlights. A pixel pays only for the
 * lights that reach it, and none of the city's materials has a line about light.
 */
import {bloom, forwardPipeline, Viewer} from 'farplane';
import {NightCity} from '../night/night-city';
import {Panel} from '../panel';

const {scene} = new Viewer('#map');
const city = new NightCity({blocks: 20, cars: 300});
city.showIn(scene, [22, -250, 105], [-6, -40, 12]);
scene.pipeline = forwardPipeline({effects: [bloom()]});

const panel = new Panel('A city at night');
panel.toggle('Traffic moves', true, (isOn) => {
  city.traffic.moving = isOn;
  scene.requestRender();
});
panel.slider('Budget', {min: 0, max: 4400, step: 10, value: 4400}, (lights) => {
  scene.lights.budget = lights;
});
panel.readout('Lights', () => scene.stats.lights.total);
panel.readout('Shining in view', () => scene.stats.lights.visible);
panel.readout('Packed in this frame', () => scene.stats.lights.packed);
