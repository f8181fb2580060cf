import {expect, test} from 'vitest';
import * as farplane from 'farplane';
import * as primitives from 'farplane/primitives';

const api = {...farplane, ...primitives};
const texture = new api.Texture({data: new Uint8Array(8), width: 2, height: 1});
const size = {width: 1, height: 1};

/** What comes before the options, or must be among them for their names to be looked at. */
const TAKERS = {
  Anchor: [undefined, undefined, {}],
  Atmosphere: [{}],
  BillboardCollection: [{}],
  CameraTexture: [size],
  ClearCommand: [{}],
  CommandGroup: [[], {}],
  ComputedTexture: [size],
  DirectionalLight: [{}],
  DrawCommand: [{}],
  Effect: [{}],
  EnvironmentMap: [{texture}],
  Geometry: [{}],
  Globe: [{}],
  ImageryLayer: [api.blueMarbleImagery(), {}],
  LabelCollection: [{}],
  Material: [{}],
  OcclusionCulling: [{}],
  OcclusionView: [new api.OcclusionCulling(), {}],
  PointCollection: [{}],
  PointLight: [{}],
  PolygonCollection: [{}],
  PolylineCollection: [{}],
  Probe: [{}],
  RequestQueue: [{}],
  Scene: [{getContext: () => null}, {}],
  Sky: [{}],
  SpotLight: [{}],
  Texture: [{}],
  Viewer: ['#map', {}],
  ViewportQuad: [{}],
  bloom: [{}],
  cesiumIonTiles: [{}],
  createGlobeViewer: ['#map', {}],
  deferredPipeline: [{}],
  forwardPipeline: [{}],
  functionTerrain: [{}],
  googleTiles: [{}],
  heightTileTerrain: [{}],
  keepViewInUrl: [undefined, {}],
  pmtilesImagery: [{}],
  quantizedMeshTerrain: [{}],
  singleImage: [{}],
  wmsImagery: [{}],
  wmtsImagery: [{}],
  xyzImagery: [{}]
};

function make(name, more) {
  const given = TAKERS[name].with(-1, {...TAKERS[name].at(-1), ...more});
  return /^[A-Z]/.test(name) ? new api[name](...given) : api[name](...given);
}

test.each(Object.keys(TAKERS))('%s refuses a misspelt option, and lists the right ones', (name) => {
  expect(() => make(name, {colour: 'red'})).toThrow(RangeError);
  expect(() => make(name, {colour: 'red'})).toThrow(new RegExp(`^${name}: .*colour.*\\. Use \\w+`));
});

test.each(['Model', 'Tileset', 'GeoJson'])('%s.load refuses one before it fetches', (name) =>
  expect(api[name].load('file', {colour: 'red'})).rejects.toThrow(/colour/)
);

test.each([
  ['DrawCommand', 'pickable'],
  ['Material', 'lit'],
  ['CommandGroup', 'show'],
  ['Globe', 'show'],
  ['Sky', 'sunDisc'],
  ['createGlobeViewer', 'credits']
])('%s refuses a text as `%s`, which would count as true', (name, key) => {
  expect(() => make(name, {[key]: 'false'})).toThrow(`${name}: \`${key}\` is "false". Use`);
});

test('options within options are checked too', () => {
  expect(() => new api.Material({stencil: {ref: 1}})).toThrow('`stencil`: `ref` is not an option');
  expect(() => new api.Sky({fog: {visibility: 9, top: 1}})).toThrow('`top` is not an option');
  expect(() => new api.Viewer('#map', {controls: {zoom: 1}})).toThrow('`zoom` is not an option');
  expect(() => new api.Globe({requests: {retry: 1}})).toThrow('`retry` is not an option');
});

test('a value in place of the options is refused, and an undefined option is left out', () => {
  expect(() => new api.Material('red')).toThrow('Material: the options are "red". Use an object.');
  expect(() => api.xyzImagery('{z}/{x}/{y}')).toThrow(TypeError);
  expect(new api.Material({lit: undefined, colour: undefined}).lit).toBe(true);
});

test.each(['Model', 'Tileset'])('%s.load leaves out an undefined one too', async (name) => {
  const loading = api[name].load('data:,{}', {colour: undefined});
  await expect(loading).rejects.toThrow(/cannot load/);
});

test('a tileset refuses undefined for a field, which has no default to return to', async () => {
  const root = {boundingVolume: {sphere: [0, 0, 0, 9]}, geometricError: 0};
  const json = JSON.stringify({asset: {version: '1.1'}, geometricError: 1, root});
  const tileset = await api.Tileset.load(`data:,${json}`);
  for (const key of ['modelMatrix', 'maxScreenSpaceError']) {
    expect(() => (tileset[key] = undefined)).toThrow(`Tileset: \`${key}\` is undefined. Use`);
  }
  expect(tileset.boundingSphere.radius).toBe(9);
});

test('a command serves as the options of its copy', () => {
  const command = new api.DrawCommand({geometry: api.boxGeometry(), material: new api.Material()});
  expect(new api.DrawCommand({...command, id: 2})).toEqual({...command, id: 2});
});

test('uniforms and textures must come by name', () => {
  expect(() => new api.Material({textures: [texture]})).toThrow('Material: `textures` is');
  const glsl = 'vec4 effectMain(vec4 color, vec2 uv) { return color; }';
  expect(() => new api.Effect({glsl, uniforms: 'gain'})).toThrow('`uniforms` is "gain". Use an');
});
