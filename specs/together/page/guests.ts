import {
  CameraTexture,
  CommandGroup,
  DrawCommand,
  Effect,
  Material,
  PointLight,
  Probe,
  SpotLight,
  Texture,
  ambientOcclusion,
  bloom,
  boxGeometry,
  deferredPipeline,
  forwardPipeline,
  motionBlur,
  sphereGeometry
} from 'farplane';
import {
  BillboardCollection,
  GeoJson,
  LabelCollection,
  Model,
  PointCollection,
  PolygonCollection,
  PolylineCollection,
  Tileset
} from 'farplane/primitives';
import {writeKite} from '../../../sandcastle/fair/kite';
import {SITE, at, placeAt, worldFromSite} from '../../../sandcastle/fair/valley';
import {fetchFrom} from '../../../sandcastle/tiles/made-up-files';
import {town} from '../../../sandcastle/tiles/town';

const times = (count, make) => Array.from({length: count}, (_, i) => make(i));
const placed = (i, size = 10) =>
  worldFromSite
    .clone()
    .translate([(i % 12) * 15 - 90, Math.floor(i / 12) * 15 - 60, 20])
    .scale(size);
const placeOf = (i) => placeAt(80 * Math.cos(i), 80 * Math.sin(i));
const raised = (i) => [...placeOf(i), SITE.height + 30];

/** A source of one colour. */
export function plainImagery(color, maxZoom) {
  const image = new ImageData(16, 16);
  for (let i = 0; i < image.data.length; i += 4) image.data.set(color, i);
  return {tiling: 'geographic', maxZoom, loadTile: () => image};
}

function asPrimitive(scene, primitive, ...parts) {
  scene.primitives.add(primitive);
  return {parts: [primitive, ...parts], leave: () => scene.primitives.remove(primitive)};
}

const asCommands = (scene, commands, ...parts) =>
  asPrimitive(scene, {update: () => commands}, ...commands, ...parts);

function withBall(scene, options, ...parts) {
  const [geometry, material] = [sphereGeometry({segments: 8}), new Material(options)];
  const ball = new DrawCommand({geometry, material, modelMatrix: placed(54, 60)});
  return asCommands(scene, [ball], geometry, material, ...parts);
}

function boxes(count) {
  const [geometry, material] = [boxGeometry(), new Material()];
  return times(count, (i) => new DrawCommand({geometry, material, modelMatrix: placed(i), id: {}}));
}

/**
 * Each adds something new to a scene, for the `visit`th time. It returns how that leaves, and the
 * `parts` that nothing may hold on to afterwards.
 */
export const GUESTS = {
  commands({scene}) {
    const commands = boxes(20);
    return asCommands(scene, commands, commands[0].geometry, commands[0].material);
  },
  group({scene}) {
    const members = boxes(100);
    return asCommands(scene, [new CommandGroup(members)], members[0], members[0].geometry);
  },
  instances({scene}) {
    const instances = times(50, (i) => ({modelMatrix: placed(i)}));
    const command = new DrawCommand({geometry: boxGeometry(), material: new Material(), instances});
    return asCommands(scene, [command], command.instances, command.geometry);
  },
  shader({scene, visit}) {
    const picture = new Texture({data: new Uint8Array(4 * 128 * 128), width: 128, height: 128});
    const fragment = `void fragmentMain(in Fragment fragment, inout Surface surface) {
      surface.color.rgb = texture(picture, fragment.uv).rgb + 1.0 / ${visit + 1}.0;
    }`;
    return withBall(scene, {lit: false, textures: {picture}, glsl: {fragment}}, picture);
  },
  probe({scene}) {
    const probe = new Probe({position: at(0, 0, 20), size: 32});
    return withBall(scene, {metallic: 1, roughness: 0, environment: probe}, probe);
  },
  secondCamera({scene}) {
    const picture = new CameraTexture({width: 16, height: 16, refresh: 'once'});
    picture.camera.lookAt({eye: at(0, -10, 200), target: at(0, 0)});
    return withBall(scene, {lit: false, maps: {color: picture}}, picture);
  },
  async model({scene}) {
    const model = await Model.load(writeKite(), {...SITE, height: SITE.height + 50});
    void model.play('Fly');
    return asPrimitive(scene, model, model.nodes[0]);
  },
  async tileset({scene}) {
    const files = town({transform: [...worldFromSite], blocks: 2, levels: 1, picture: 'own'});
    return asPrimitive(scene, await Tileset.load('tileset.json', {fetch: fetchFrom(files)}));
  },
  points({scene}) {
    const items = times(200, (i) => ({position: placeOf(i), clampToGround: true}));
    return asPrimitive(scene, new PointCollection({items}));
  },
  labels({scene, visit}) {
    const items = times(3, (i) => ({position: raised(i), text: `${visit}.${i}`}));
    return asPrimitive(scene, new LabelCollection({items}));
  },
  billboards({scene}) {
    const items = times(3, (i) => ({position: raised(i), image: new ImageData(8, 8)}));
    return asPrimitive(scene, new BillboardCollection({items}));
  },
  lines({scene}) {
    return asPrimitive(scene, new PolylineCollection({items: [{positions: times(30, raised)}]}));
  },
  solids({scene}) {
    const items = [{positions: times(6, raised), extrusion: 20}];
    return asPrimitive(scene, new PolygonCollection({items}));
  },
  async geoJson({scene}) {
    const area = {type: 'Polygon', coordinates: [times(6, placeOf)]};
    return asPrimitive(scene, await GeoJson.load(area));
  },
  lights({scene}) {
    const shine = {intensity: 1e6, range: 100};
    const direction = worldFromSite.transformAsVector([0, 0, -1]);
    const spot = new SpotLight({
      ...shine,
      position: at(0, 0, 80),
      direction,
      angle: 40,
      castShadow: true
    });
    spot.shadow.mapSize = 64;
    const lights = [
      spot,
      ...times(30, (i) => new PointLight({...shine, position: at(5 * i, 0, 9)}))
    ];
    for (const light of lights) scene.lights.add(light);
    return {parts: lights, leave: () => lights.forEach((light) => scene.lights.remove(light))};
  },
  imagery({globe}) {
    const source = plainImagery([200, 0, 0, 128], 3);
    const layer = globe.imagery.add(source);
    return {parts: [source, layer], leave: () => globe.imagery.remove(layer)};
  },
  pipeline({scene, visit}) {
    const glsl = `vec4 effectMain(vec4 color, vec2 uv) { return color + 0.1 / ${visit + 1}.0; }`;
    const effects = [ambientOcclusion(), motionBlur(), bloom(), new Effect({name: 'own', glsl})];
    scene.pipeline = (visit % 2 ? deferredPipeline : forwardPipeline)({effects});
    const leave = () => (scene.pipeline = forwardPipeline({hdr: true}));
    return {parts: [scene.pipeline, ...effects], leave};
  }
};
