/**
 * A town in 3D Tiles
 * Each building is a feature with a row of properties. A style is a function of those: it colours
 * and hides. Point at a building to read it. The tiles are made up here as they are asked for.
 */
import {eastNorthUp, fromDegrees} from 'farplane';
import {Tileset, createGlobeViewer, type TilesetFeature} from 'farplane/primitives';
import {Panel} from '../panel';
import {fetchFrom} from '../tiles/made-up-files';
import {town} from '../tiles/town';
import {USES, type BuildingFacts} from '../tiles/town-mesh';

const viewer = createGlobeViewer('#map', {
  view: {longitude: 5.4042, latitude: 52.4942, height: 330, heading: -30, pitch: -24},
  imagery: [],
  baseColor: '#8d9b7e',
  lit: true
});
const {scene} = viewer;
scene.time = Date.UTC(2025, 5, 21, 8, 0);
scene.exposure.ev100 = 14.3;
scene.camera.fovy = 40;
scene.sun.castShadow = true;

const ramp = (share: number): string =>
  `oklch(${1 - 0.26 * share} ${0.17 * share} ${110 - 90 * share})`;
const TINTS = {
  height: ({height}: BuildingFacts) => ramp(Math.min(Math.log(height / 8) / 3, 1)),
  year: ({year}: BuildingFacts) => ramp((year - 1890) / 135),
  use: ({use}: BuildingFacts) => ['#fff1d6', '#8fc1ff', '#ffab7a', '#b79cff'][USES.indexOf(use)],
  nothing: () => undefined
};
let colorBy: keyof typeof TINTS = 'height';
let builtBy = 2025;
let hovered: TilesetFeature | undefined;

const files = town({transform: [...eastNorthUp(fromDegrees(5.4, 52.5))]});
const tileset = await Tileset.load('town/tileset.json', {
  fetch: fetchFrom(files),
  style(feature) {
    const facts = feature.properties as BuildingFacts;
    if (feature.index < 0) return undefined;
    return {
      tint: feature === hovered ? '#27d3ff' : TINTS[colorBy](facts),
      show: facts.year <= builtBy
    };
  }
});
scene.primitives.add(tileset);

const panel = new Panel('A town in 3D Tiles');
panel.select('Colour by', ['height', 'year', 'use', 'nothing'], colorBy, (choice) => {
  colorBy = choice;
  tileset.restyle();
});
panel.slider('Go back', {min: 0, max: 135, step: 1, value: 0, unit: 'years'}, (years) => {
  builtBy = 2025 - years;
  tileset.restyle();
});
panel.toggle('Shadows', true, (on) => (scene.sun.castShadow = on));
panel.select('Mode', ['3d', 'columbus', '2d'], '3d', (mode) => scene.morphTo(mode));
panel.readout('Tiles drawn', () => tileset.stats.drawnTiles);
const showFacts = panel.note('Point at a building.');

viewer.on('hover', ({hit}) => {
  const feature = hit?.primitive === tileset ? (hit.id as TilesetFeature) : undefined;
  const before = hovered;
  hovered = feature && feature.index >= 0 ? feature : undefined;
  if (hovered === before) return;
  for (const changed of [before, hovered]) if (changed) tileset.restyle(changed);
  if (!hovered) return;
  const {address, use, height, year} = hovered.properties as BuildingFacts;
  showFacts(`${address}: ${use}, ${height} m, built in ${year}.`);
});
