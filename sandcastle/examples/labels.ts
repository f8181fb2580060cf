/**
 * Labels and billboards
 * Cities in Latin, Arabic, Cyrillic, Chinese and other scripts. Of two that overlap, the larger wins.
 * The aircraft are billboards that point along their heading. Click a city to pin it.
 */
import {BillboardCollection, LabelCollection, PointCollection} from 'farplane/primitives';
import {createGlobeViewer} from 'farplane/primitives';
import {CITIES} from '../places/cities';
import {Panel} from '../panel';

const viewer = createGlobeViewer('#map', {view: {longitude: 32, latitude: 36, height: 3_800_000}});
const {scene} = viewer;

const dots = new PointCollection({
  defaults: {color: '#ffd479', outlineWidth: 1, outlineColor: '#1a1405'},
  items: CITIES.map((city) => ({
    id: city,
    position: city.place,
    size: 3 + Math.sqrt(city.millions)
  }))
});
const labels = new LabelCollection({
  defaults: {anchor: 'left', offset: [8, 0], haloColor: 'rgb(8 12 24 / 0.85)', haloWidth: 2},
  items: CITIES.map((city) => ({
    id: city,
    position: city.place,
    text: city.name,
    font: `600 ${city.millions > 10 ? 15 : 12}px Inter, system-ui, sans-serif`,
    priority: city.millions
  }))
});

const svg = (content: string): string =>
  `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">${content}</svg>`
  )}`;
const pin = svg(`<path d="M12 23C8 17 4.5 13.5 4.5 8.5a7.5 7.5 0 0 1 15 0c0 5-3.5 8.5-7.5 14.5z"
  fill="#ff5a4f" stroke="white"/><circle cx="12" cy="8.5" r="2.8" fill="white"/>`);
const plane =
  svg(`<path d="M12 1l1.5 2.5V9l8.5 5.5V16l-8.5-2.5V19l2.5 2v1.5l-4-1-4 1V21l2.5-2v-5.5L2 16v-1.5L10.5 9V3.5z"
  fill="white" stroke="#08101c" stroke-width="0.8"/>`);

const pins = new BillboardCollection({defaults: {image: pin, anchor: 'bottom', size: 34}});
pins.add({position: CITIES[0].place, id: CITIES[0]});

// Each aircraft flies from one city to another, straight in longitude and latitude.
const flights = CITIES.slice(0, 24).map(({place}, i) => [place, CITIES[i + 7].place]);
const aircraft = new BillboardCollection({
  defaults: {image: plane, size: 20, color: '#9be3ff', rotationFrom: 'north'},
  items: flights.map(([from]) => ({position: from})),
  pickable: false
});
function fly(progress: number): void {
  flights.forEach(([from, to], i) => {
    const [east, north] = [to[0] - from[0], to[1] - from[1]];
    const share = (progress + 0.37 * (i + 1)) % 1;
    const latitude = from[1] + share * north;
    const heading = Math.atan2(east * Math.cos((latitude * Math.PI) / 180), north);
    const position = [from[0] + share * east, latitude, 11_000];
    aircraft.set(i, {position, rotation: (heading * 180) / Math.PI});
  });
}
fly(0);
for (const collection of [dots, labels, pins, aircraft]) scene.primitives.add(collection);

viewer.on('click', ({hit}) => {
  const city = CITIES.find((each) => each === hit?.id);
  if (city && !pins.remove(pins.indexOf(city))) pins.add({position: city.place, id: city});
});

const panel = new Panel('Labels');
panel.toggle('Hide overlaps', true, (on) => (labels.declutter = on));
panel.slider('Scale', {min: 0.5, max: 4, step: 0.1, value: 1}, (scale) =>
  labels.setMany({scale: CITIES.map(() => scale)})
);
panel.slider('Flights', {min: 0, max: 1, step: 0.002, value: 0}, fly);
panel.select('Mode', ['3d', 'columbus', '2d'] as const, '3d', (mode) => scene.morphTo(mode));
