/**
 * A million points
 * Made-up settlements along the roads between real cities, in one collection. Hover to find one.
 * A change uploads only what it touches, and only the parts of the collection in view are drawn.
 */
import {createGlobeViewer, PointCollection} from 'farplane/primitives';
import {Panel} from '../panel';
import {scatterPlaces} from '../places/scatter';

const COUNT = 1_000_000;

const viewer = createGlobeViewer('#map', {view: {longitude: 38, latitude: 38, height: 5_200_000}});
const {scene, globe} = viewer;
for (const layer of globe.imagery) layer.opacity = 0.3;
globe.baseColor = '#02040c';

const {places, shares} = scatterPlaces(COUNT);
const color = new Uint8Array(4 * COUNT);
for (let i = 0; i < COUNT; i++) {
  const share = shares[i];
  color.set([70 + 185 * share, 170 + 30 * share, 255 - 190 * share, 22], 4 * i);
}
const points = scene.primitives.add(
  new PointCollection({defaults: {size: 1}, items: {position: places, color}})
);

const ring = scene.primitives.add(
  new PointCollection({
    items: [{position: [0, 0], size: 12, color: 'transparent', show: false}],
    defaults: {outlineWidth: 2, outlineColor: 'white'},
    pickable: false,
    renderOrder: 15
  })
);

const panel = new Panel('A million points');
const showHovered = panel.readout('Under the pointer');
viewer.on('hover', ({hit}) => {
  const point = hit?.primitive === points ? points.get(hit.feature ?? -1) : undefined;
  ring.set(0, {show: !!point, position: point?.position});
  showHovered(point && hit?.feature);
});
panel.slider('Size', {min: 0.5, max: 6, step: 0.5, value: 1, unit: 'px'}, (size) =>
  points.setMany({size: new Float32Array(COUNT).fill(size)})
);
panel.select('Mode', ['3d', 'columbus', '2d'] as const, '3d', (mode) => scene.morphTo(mode));
panel.readout('Draw calls', () => scene.stats.drawCalls);
