import {PointLight, SpotLight, type Scene} from 'farplane';
import {GeoJson, Globe, Model, Sky, Tileset, functionTerrain} from 'farplane/primitives';
import {landCoverOf} from '../mountains/generated-world';
import {fetchFrom} from '../tiles/made-up-files';
import {BLOCK_METRES, town} from '../tiles/town';
import {writeKite} from './kite';
import {createDome, createMirror} from './landmarks';
import {SITE, at, placeAt, valley, worldFromSite} from './valley';

/** Metres east and north of the middle of the town. */
export const PLACES = {
  dome: [-110, -235],
  mirror: [0, -225],
  pond: [115, -250],
  kite: [110, -130],
  gate: [0, -310]
} as const;
export const KITE_HEIGHT = 85;

const LANTERN_COLORS = ['#ffb45e', '#ff7a9c', '#ffd98a', '#8fb8ff'];

function ring<Item>(count: number, make: (cos: number, sin: number, i: number) => Item): Item[] {
  const step = (2 * Math.PI) / count;
  return Array.from({length: count}, (_, i) => make(Math.cos(i * step), Math.sin(i * step), i));
}

/** A pond, a path around the fairground and its gate. */
function grounds(): object {
  const oval = ([x, y]: readonly number[], width: number, depth: number): number[][] => {
    const places = ring(48, (cos, sin) => placeAt(x + width * cos, y + depth * sin));
    return [...places, places[0]];
  };
  const feature = (name: string, type: string, coordinates: unknown, style: object): object => ({
    type: 'Feature',
    properties: {name, ...style},
    geometry: {type, coordinates}
  });
  const water = {fill: '#1f5fd0', 'fill-opacity': 0.85, stroke: '#bfe0ff'};
  const features = [
    feature('Pond', 'Polygon', [oval(PLACES.pond, 46, 30)], water),
    feature('Path', 'LineString', oval([0, -240], 200, 70), {stroke: '#ffd23c', 'stroke-width': 3}),
    feature('Gate', 'Point', placeAt(...PLACES.gate), {'marker-color': '#e3f'})
  ];
  return {type: 'FeatureCollection', features};
}

/** Lamps along the streets, lanterns along the path, and a floodlight that casts shadows. */
function createLights(): (PointLight | SpotLight)[] {
  const lamps = Array.from({length: 5 * 17}, (_, i) => {
    const [street, along] = [BLOCK_METRES * ((i % 5) - 2), 20 * Math.floor(i / 5) - 160];
    return [at(street, along, 7), at(along, street, 7)];
  }).flatMap((pair) =>
    pair.map(
      (position) => new PointLight({position, intensity: 40_000, range: 30, color: '#ffb866'})
    )
  );
  const lanterns = ring(40, (cos, sin, i) => {
    const position = at(178 * cos, 50 * sin - 240, 6);
    return new PointLight({position, intensity: 45_000, range: 26, color: LANTERN_COLORS[i % 4]});
  });
  const floodlight = new SpotLight({
    position: at(50, -190, 55),
    direction: worldFromSite.transformAsVector([-50, -35, -34]),
    ...{intensity: 5e6, range: 200, angle: 28, castShadow: true}
  });
  return [floodlight, ...lamps, ...lanterns];
}

/** Fills a scene with a fair beside a town in the mountains, at dusk. Returns its parts. */
export async function showFair(
  scene: Scene,
  {shadowMapSize = 1024, probeSize = 128, tileSize = 64, maxScreenSpaceError = 2} = {}
) {
  const files = town({transform: [...worldFromSite], blocks: 4, levels: 2});
  const [longitude, latitude] = placeAt(...PLACES.kite);
  const parts = {
    globe: new Globe({
      terrain: functionTerrain({height: valley, tileSize, maxZoom: 12}),
      imagery: [{...landCoverOf(valley), maxZoom: 12}],
      maxScreenSpaceError,
      lit: true
    }),
    sky: new Sky({adaptation: 0}),
    town: await Tileset.load('town/tileset.json', {fetch: fetchFrom(files)}),
    kite: await Model.load(writeKite(), {longitude, latitude, height: SITE.height + KITE_HEIGHT}),
    grounds: await GeoJson.load(grounds(), {
      style: ({properties}) => (properties.name === 'Gate' ? {label: 'Gate'} : {})
    }),
    dome: createDome(...PLACES.dome),
    mirror: createMirror(...PLACES.mirror, probeSize)
  };
  for (const part of Object.values(parts)) scene.primitives.add(part);

  const lights = createLights();
  for (const light of lights) scene.lights.add(light);
  lights[0].shadow.mapSize = shadowMapSize;
  // A weak sun lets the lamps show beside it.
  scene.sun.illuminance = 700;
  scene.sun.direction = worldFromSite.transformAsVector([-0.8, -0.5, 0.3]);
  scene.sun.castShadow = true;
  Object.assign(scene.sun.shadow, {mapSize: shadowMapSize, cascades: 2, distance: 1500});
  scene.ambient.illuminance = 220;
  scene.exposure.ev100 = 6.7;
  scene.camera.fovy = 45;
  scene.camera.lookAt({eye: at(50, -550, 100), target: at(0, -100, 80)});
  return {...parts, lights};
}
