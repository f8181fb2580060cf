/**
 * Everything together
 * Terrain, 3D Tiles, a skinned kite, GeoJSON, a glass dome, 211 lights, shadows, a probe and effects
 * in one scene, on either path and in any mode. Point at something to pick it.
 */
import {
  Viewer,
  ambientOcclusion,
  bloom,
  deferredPipeline,
  forwardPipeline,
  vignette
} from 'farplane';
import {showFair} from '../fair/fair';
import {Panel} from '../panel';

const viewer = new Viewer('#map');
const {scene} = viewer;
const effects = [ambientOcclusion(), bloom(), vignette()];
scene.pipeline = forwardPipeline({effects});
const fair = await showFair(scene);
void fair.kite.play('Fly');

const panel = new Panel('Everything together');
panel.select('Path', ['forward', 'deferred'], 'forward', (path) => {
  scene.pipeline = (path === 'forward' ? forwardPipeline : deferredPipeline)({effects});
});
panel.select('Mode', ['3d', 'columbus', '2d'], '3d', (mode) => scene.morphTo(mode));
panel.readout('Lights in view', () => scene.stats.lights.visible);
panel.readout('Draw calls', () => scene.stats.drawCalls);
const showPart = panel.readout('Under the pointer');
viewer.on('hover', ({hit}) => {
  showPart(Object.entries(fair).find(([, part]) => part === hit?.primitive)?.[0]);
});
