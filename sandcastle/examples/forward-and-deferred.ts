/**
 * Forward beside deferred
 * The same commands and lights in two scenes. The left one lights each command as it is drawn; the
 * right one fills a G-buffer and lights that once. Move either camera, and the other follows.
 */
import {deferredPipeline, Viewer, type GBufferView, type Scene} from 'farplane';
import {NightCity} from '../night/night-city';
import {Panel} from '../panel';

const map = document.getElementById('map') as HTMLElement;
map.style.cssText = 'display: grid; grid-template-columns: 1fr 1fr; gap: 2px';
const city = new NightCity({blocks: 6, cars: 70});
city.traffic.moving = false;

const [left, right] = ['Forward', 'Deferred'].map((label) => {
  const half = map.appendChild(document.createElement('div'));
  const {scene} = new Viewer(half, {label, antialias: 'fxaa'});
  city.showIn(scene, [4, -118, 26], [-2, -50, 6]);
  return scene;
});
right.pipeline = deferredPipeline();

const shared = {position: left.camera.position.clone(), direction: left.camera.direction.clone()};
function lead(leader: Scene, follower: Scene): void {
  leader.on('render', () => {
    const {position, direction, up} = leader.camera;
    if (position.distance(shared.position) + direction.distance(shared.direction) < 1e-6) return;
    shared.position.copy(position);
    shared.direction.copy(direction);
    follower.camera.lookAt({eye: position, target: position.clone().add(direction), up});
  });
}
lead(left, right);
lead(right, left);

const panel = new Panel('Forward beside deferred');
const views: GBufferView[] = [
  'lit',
  'albedo',
  'normal',
  'metallic',
  'roughness',
  'occlusion',
  'emissive',
  'depth'
];
panel.select('On the right', views, 'lit', (view) => (right.pipeline = deferredPipeline({view})));
panel.readout('Lights in view', () => right.stats.lights.visible);
