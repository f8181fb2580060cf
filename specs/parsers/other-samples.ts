import {ColorLut, Pipeline, formatView, parseView} from 'farplane';
import {GeoJson, Globe, quantizedMeshTerrain} from 'farplane/primitives';
import {readFileSync} from 'node:fs';
import {projectPath} from '../../build/paths.mjs';
import {concat} from '../support/tiles';
import {jsonBytes} from './mutations';

const rectangles = () => [[{startX: 0, startY: 0, endX: 9, endY: 9}]];

const layer = () => ({
  format: 'quantized-mesh-1.0',
  projection: 'EPSG:4326',
  scheme: 'tms',
  version: '1.0.0',
  tiles: ['{z}/{x}/{y}.terrain?v={version}'],
  minzoom: 0,
  maxzoom: 1,
  bounds: [-180, -90, 180, 90],
  attribution: '<b>Survey</b>',
  extensions: ['octvertexnormals', 'watermask', 'metadata'],
  available: [...rectangles(), ...rectangles()],
  metadataAvailability: 1,
  parentUrl: ''
});

/** A square of two triangles, with normals, a water mask and this metadata. */
function quantizedMesh(metadata) {
  const header = new Float32Array(22);
  header.set([100, 300], 6);
  const [east, north] = [
    Uint16Array.of(0, 65_534, 65_533, 65_534),
    Uint16Array.of(0, 0, 65_534, 0)
  ];
  const text = jsonBytes(metadata);
  const extension = (id, data) => [Uint8Array.of(id), Uint32Array.of(data.length), data];
  return concat([
    ...[header, Uint32Array.of(4), east, north, east],
    ...[Uint32Array.of(2), Uint16Array.of(0, 0, 0, 2, 0, 2), new Uint32Array(4)],
    ...extension(1, new Uint8Array(8)),
    ...extension(2, Uint8Array.of(0)),
    ...extension(4, concat([Uint32Array.of(text.length), text]))
  ]);
}

async function sampleTerrain(layerBytes, tile) {
  globalThis.fetch = async (url) => new Response(/layer\.json/.test(url) ? layerBytes : tile);
  const globe = new Globe({terrain: quantizedMeshTerrain({url: 'http://127.0.0.1/dem'})});
  const height = await globe.sampleHeight(45, 70);
  if (!Number.isFinite(height)) throw new Error(`The height is ${height}.`);
}

const ring = () => [
  [0, 0],
  [9, 0, 5],
  [9, 9],
  [0, 0]
];
const geoJson = () => ({
  type: 'FeatureCollection',
  crs: {type: 'name', properties: {name: 'EPSG:4326'}},
  features: [
    {
      type: 'Feature',
      id: 1,
      properties: {fill: 'red', 'stroke-width': 2},
      geometry: {type: 'MultiPolygon', coordinates: [[ring()]]}
    },
    {
      type: 'Feature',
      properties: null,
      geometry: {
        type: 'GeometryCollection',
        geometries: [
          {type: 'Point', coordinates: [1, 2]},
          {type: 'LineString', coordinates: ring()}
        ]
      }
    }
  ]
});
const topoJson = () => ({
  type: 'Topology',
  transform: {scale: [0.5, 0.5], translate: [1, 2]},
  arcs: [
    [
      [0, 0],
      [9, 0],
      [0, 9]
    ],
    [
      [0, 0],
      [9, 9]
    ]
  ],
  objects: {
    fields: {
      type: 'GeometryCollection',
      geometries: [
        {type: 'Polygon', arcs: [[0, -2]], id: 'a'},
        {type: 'Point', coordinates: [1, 2]}
      ]
    },
    land: {type: 'MultiPolygon', arcs: [[[0, -2]]]}
  }
});
const vectors = (json, write) => ({
  json,
  write,
  read: (file) => GeoJson.load(file),
  names: /^GeoJson\b/
});

function pipeline(write) {
  const json = JSON.parse(readFileSync(projectPath('specs/pipeline/version-1.json'), 'utf8'));
  const read = (file) => JSON.stringify(Pipeline.fromJSON(file));
  return {json: {...json, extras: {places: [1, 2]}}, write, read, names: /^Pipeline: /};
}

/** The words of each line, so that one can be swapped for a huge number or something else. */
const CUBE = [
  ['TITLE', '"Warm"'],
  ['LUT_1D_SIZE', 2],
  ['LUT_3D_SIZE', 2],
  ['DOMAIN_MAX', 1, 1, 1],
  ...Array.from({length: 10}, (_, i) => [i & 1, 0.5, i / 10])
];

export const OTHER_SAMPLES = {
  'a layer.json': () => ({
    json: layer(),
    write: jsonBytes,
    read: (bytes) => sampleTerrain(bytes, quantizedMesh({available: rectangles()})),
    names: /^Globe\b/
  }),
  'a quantized-mesh tile': () => ({
    json: {available: rectangles()},
    write: quantizedMesh,
    read: (bytes) => sampleTerrain(jsonBytes(layer()), bytes),
    names: /^Globe\b/
  }),
  'a GeoJSON file': () => vectors(geoJson(), jsonBytes),
  'a GeoJSON object': () => vectors(geoJson(), undefined),
  'a TopoJSON file': () => vectors(topoJson(), jsonBytes),
  'a TopoJSON object': () => vectors(topoJson(), undefined),
  'a pipeline file': () => pipeline(jsonBytes),
  'a pipeline object': () => pipeline(undefined),
  'a view link': () => ({
    json: [[11.39], [47.27], [2500], ['heading', 10], ['pitch', -30], ['mode', 'columbus']],
    write: (fields) => Buffer.from(fields.map((field) => [field].flat().join(':')).join()),
    read(bytes) {
      // It refuses with `undefined`, and whatever it takes can be written again.
      const view = parseView(new TextDecoder().decode(bytes));
      if (!view) throw new Error('No view');
      if (!parseView(formatView(view))) throw new Error(`${formatView(view)} does not open`);
    },
    names: /^No view$/
  }),
  'a .cube file': () => ({
    json: CUBE,
    write: (lines) => Buffer.from(lines.map((line) => [line].flat().join(' ')).join('\n')),
    read: (bytes) => new ColorLut(bytes),
    names: /^ColorLut\b/
  })
};
