/**
 * A track over mountains
 * Draped lines and areas are painted on the ground itself, so they follow every slope as the
 * terrain refines. Click the ground to lengthen the dashed route.
 */
import {eastNorthUp, fromDegrees, toDegrees, Vector3} from 'farplane';
import {createGlobeViewer, PolygonCollection, PolylineCollection} from 'farplane/primitives';
import {generated, landCover} from '../mountains/generated-world';
import {Panel} from '../panel';

const view = {longitude: 11.3, latitude: 7.1, height: 8000, heading: 20, pitch: -38};
const viewer = createGlobeViewer('#map', {
  view,
  terrain: generated,
  imagery: [landCover],
  lit: true
});
const {globe, scene} = viewer;
const frame = eastNorthUp(fromDegrees(view.longitude, view.latitude));
scene.sun.direction = new Vector3(0.85, -0.3, 0.5).normalize().transformAsVector(frame);

/** Places along a curve, in kilometres east and north of the camera. They need no heights. */
function curve(count: number, at: (share: number) => number[]): number[][] {
  return Array.from({length: count + 1}, (_, i) => {
    const [east, north] = at(i / count);
    return [view.longitude + east / 110, view.latitude + north / 110];
  });
}

const track = curve(2000, (t) => [
  0.2 + 5 * t + 1.5 * Math.sin(11 * t) + 0.3 * Math.sin(43 * t) + 0.05 * Math.sin(170 * t),
  3 + 9 * t + 7 * t * t + 0.25 * Math.cos(31 * t)
]);
const reserve = curve(200, (t) => {
  const angle = 2 * Math.PI * t;
  const radius = 1.7 + 0.3 * Math.sin(3 * angle) + 0.15 * Math.cos(5 * angle);
  return [3.2 + 1.2 * radius * Math.cos(angle), 6.6 + radius * Math.sin(angle)];
});
const planned = curve(3, (t) => [1.4 - 2.6 * t + Math.sin(9 * t) / 2, 5.2 + 5 * t]);

const areas = scene.primitives.add(new PolygonCollection());
const area = areas.add({id: 'Reserve', positions: reserve, color: 'rgb(40 170 255 / 0.25)'});

const lines = scene.primitives.add(new PolylineCollection());
lines.add({id: 'Boundary', positions: reserve, width: 1.5, color: '#bfe8ff'});
const route = lines.add({id: 'Route', positions: planned, width: 3, color: 'gold', dash: [9, 6]});
const walked = lines.add({
  id: 'Track',
  positions: track,
  width: 4,
  color: '#ff4b2b',
  outlineWidth: 1,
  outlineColor: 'white',
  zIndex: 1
});

viewer.on('click', ({hit}) => {
  if (!hit?.position) return;
  planned.push(toDegrees(hit.position).slice(0, 2));
  lines.set(route, {positions: planned});
});

const panel = new Panel('Draping');
panel.slider('Width', {min: 1, max: 20, step: 0.5, value: 4, unit: 'px'}, (width) =>
  lines.set(walked, {width})
);
panel.toggle('Reserve on top', false, (isOnTop) => areas.set(area, {zIndex: isOnTop ? 2 : 0}));
panel.slider('Exaggeration', {min: 0, max: 2, step: 0.1, value: 1}, (exaggeration) => {
  globe.exaggeration = exaggeration;
});
panel.select('Mode', ['3d', 'columbus', '2d'] as const, '3d', (mode) => scene.morphTo(mode));
const showHovered = panel.readout('Under the pointer');
viewer.on('hover', ({hit}) => showHovered(typeof hit?.id === 'string' ? hit.id : undefined));
