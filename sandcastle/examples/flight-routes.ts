/**
 * Flight routes
 * Each route is two places and an `arch`: the collection finds the shortest way between them, over
 * the pole or across 180 degrees. Hover over one, and unroll the globe.
 */
import {createGlobeViewer, nightLightsImagery, PolylineCollection} from 'farplane/primitives';
import {Panel} from '../panel';

// prettier-ignore
const AIRPORTS: Record<string, [number, number]> = {
  'London': [-0.5, 51.5], 'New York': [-73.8, 40.6], 'Dubai': [55.4, 25.3], 'Tokyo': [139.8, 35.6],
  'São Paulo': [-46.5, -23.4], 'Singapore': [104, 1.4], 'Los Angeles': [-118.4, 33.9],
  'Amsterdam': [4.8, 52.3], 'Anchorage': [-150, 61.2], 'Athens': [23.9, 37.9],
  'Atlanta': [-84.4, 33.6], 'Auckland': [174.8, -37], 'Bangkok': [100.7, 13.7],
  'Beijing': [116.6, 40.1], 'Bogotá': [-74.1, 4.7], 'Buenos Aires': [-58.5, -34.8],
  'Cairo': [31.4, 30.1], 'Cape Town': [18.6, -34], 'Casablanca': [-7.6, 33.4],
  'Chicago': [-87.9, 42], 'Dakar': [-17.1, 14.7], 'Delhi': [77.1, 28.6], 'Helsinki': [25, 60.3],
  'Hong Kong': [113.9, 22.3], 'Honolulu': [-157.9, 21.3], 'Istanbul': [28.7, 41.3],
  'Johannesburg': [28.2, -26.1], 'Lagos': [3.3, 6.6], 'Lima': [-77.1, -12], 'Lisbon': [-9.1, 38.8],
  'Madrid': [-3.6, 40.5], 'Mexico City': [-99.1, 19.4], 'Miami': [-80.3, 25.8],
  'Nairobi': [36.9, -1.3], 'Paris': [2.5, 49], 'Perth': [116, -31.9], 'Reykjavík': [-22.6, 64],
  'Rome': [12.2, 41.8], 'Santiago': [-70.8, -33.4], 'Seoul': [126.4, 37.5],
  'Sydney': [151.2, -33.9], 'Toronto': [-79.6, 43.7], 'Vancouver': [-123.2, 49.2]
};
/** The first airports are hubs, each with a colour. The network is made up. */
const HUB_COLORS = ['#ffb347', '#4fd8ff', '#ff6f91', '#c69bff', '#7dffb0', '#ffe66d', '#6f9bff'];

const viewer = createGlobeViewer('#map', {
  imagery: [nightLightsImagery()],
  view: {longitude: -28, latitude: 30, height: 8_000_000}
});
const routes = viewer.scene.primitives.add(
  new PolylineCollection({defaults: {width: 1.2, arch: 0.05, draped: false}})
);

const names = Object.keys(AIRPORTS);
const colors: string[] = [];
HUB_COLORS.forEach((color, hub) => {
  const from = AIRPORTS[names[hub]];
  for (const name of names.slice(hub + 1)) {
    const to = AIRPORTS[name];
    const east = Math.abs(((to[0] - from[0] + 540) % 360) - 180);
    if (Math.hypot(0.7 * east, to[1] - from[1]) > 88) continue;
    const id = `${names[hub]} to ${name}`;
    colors[routes.add({id, positions: [from, to], color: `${color}66`})] = `${color}66`;
  }
});

const panel = new Panel('Flight routes');
panel.readout('Routes', () => routes.size);
const showRoute = panel.readout('Route');

let hovered: number | undefined;
viewer.on('hover', ({hit}) => {
  if (hovered !== undefined) routes.set(hovered, {color: colors[hovered], width: 1.2});
  hovered = hit?.primitive === routes ? hit.feature : undefined;
  if (hovered !== undefined) routes.set(hovered, {color: 'white', width: 3});
  showRoute(hovered === undefined ? undefined : String(hit?.id));
});

const forAll = <Value>(value: Value): Value[] => colors.map(() => value);
panel.slider('Arch', {min: 0, max: 0.3, step: 0.01, value: 0.05}, (arch) =>
  routes.setMany({arch: forAll(arch)})
);
panel.select('Path', ['geodesic', 'linear'] as const, 'geodesic', (path) =>
  routes.setMany({path: forAll(path)})
);
panel.toggle('Dashed', false, (isDashed) => routes.setMany({dash: forAll(isDashed ? [6, 5] : [])}));
panel.select('Mode', ['3d', 'columbus', '2d'] as const, '3d', (mode) => viewer.scene.morphTo(mode));
