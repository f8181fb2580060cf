/**
 * Countries
 * A TopoJSON file of 241 countries, draped on the globe. Hover to light one up and click to fly to
 * it. One function gives every look, and a change uploads a few bytes.
 */
import {GeoJson, createGlobeViewer, type GeoJsonFeature} from 'farplane/primitives';
import {neighbors} from 'topojson-client';
import atlas from 'world-atlas/countries-50m.json';
import {Panel} from '../panel';

const HUES = [15, 50, 80, 160, 215, 290, 340];

// Each country takes the next hue that none of its neighbours has.
const hues: number[] = [];
const shapes = atlas.objects.countries.geometries as Parameters<typeof neighbors>[0];
neighbors(shapes).forEach((others, index) => {
  const free = HUES.filter((hue) => others.every((other) => hues[other] !== hue));
  hues[index] = free[index % free.length] ?? HUES[0];
});

const viewer = createGlobeViewer('#map', {view: {longitude: 18, latitude: 24, height: 7.5e6}});

let hovered: unknown;
let selected: unknown;
let opacity = 0.6;
let isRaised = true;

const countries = await GeoJson.load(atlas, {
  stroke: '#ffffffb0',
  strokeWidth: 0.8,
  style(country, index) {
    const hue = hues[index];
    if (country === selected && isRaised) {
      return {fill: `oklch(0.84 0.15 ${hue})`, extrusion: heightOf(country)};
    }
    if (country === hovered || country === selected) {
      return {fill: `oklch(0.9 0.14 ${hue} / 0.9)`, stroke: 'white', strokeWidth: 2, zIndex: 1};
    }
    return {fill: `oklch(0.8 0.13 ${hue} / ${opacity})`};
  }
});
viewer.scene.primitives.add(countries);

function heightOf(country: GeoJsonFeature): number {
  return Math.min(0.1 * countries.boundingSphereOf(country).radius, 120_000);
}

function flyOver(country: GeoJsonFeature): void {
  const {camera} = viewer;
  const {center, radius} = countries.boundingSphereOf(country);
  const here = camera.getView();
  camera.viewBounds({center, radius: Math.max(1.3 * radius, 400_000)}, {heading: 0, pitch: -60});
  const there = camera.getView();
  camera.setView(here);
  void camera.flyTo(there);
}

function countryOf(id: unknown): GeoJsonFeature | undefined {
  return countries.features[countries.indexOf(id)];
}

// The panel shows text as text, so a name in a file can never become markup.
const panel = new Panel('Countries');
const showHovered = panel.readout('Under the pointer');
const showSelected = panel.readout('Selected');

viewer.on('hover', ({hit}) => {
  const [before, country] = [hovered, countryOf(hit?.id)];
  if (country === before) return;
  hovered = country;
  countries.restyle([before, country]);
  showHovered(country && String(country.properties.name));
  viewer.canvas.style.cursor = country ? 'pointer' : '';
});

viewer.on('click', ({hit}) => {
  const [before, country] = [selected, countryOf(hit?.id)];
  selected = country;
  countries.restyle([before, country]);
  showSelected(country && String(country.properties.name));
  if (country) flyOver(country);
});

panel.slider('Opacity', {min: 0.05, max: 1, value: opacity, step: 0.05}, (value) => {
  opacity = value;
  countries.restyle();
});
panel.toggle('Raise the selected', isRaised, (on) => {
  isRaised = on;
  countries.restyle([selected]);
});
panel.select('Mode', ['3d', 'columbus', '2d'], '3d', (mode) => viewer.scene.morphTo(mode));
panel.note('Borders: Natural Earth.');
