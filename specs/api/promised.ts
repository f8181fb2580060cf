// The core of the API, as outside programs are written against it. Nothing here may ever have to
// change: `npm run api` compiles it against the built package, and a spec runs it.
import {
  ambientOcclusion,
  autoExposure,
  bloom,
  boxGeometry,
  ClearCommand,
  colorGrading,
  CommandGroup,
  deferredPipeline,
  DrawCommand,
  eastNorthUp,
  forwardPipeline,
  fromDegrees,
  Geometry,
  Material,
  Matrix4,
  motionBlur,
  Pipeline,
  planeGeometry,
  PointLight,
  Scene,
  sphereGeometry,
  SpotLight,
  Texture,
  toDegrees,
  Viewer,
  BoundingSphere,
  type Command,
  type FrameState,
  type Primitive
} from 'farplane';
import {
  createGlobeViewer,
  GeoJson,
  Globe,
  heightTileTerrain,
  Model,
  ModelNode,
  quantizedMeshTerrain,
  Tileset,
  TilesetFeature,
  xyzImagery,
  type ImagerySource
} from 'farplane/primitives';

const PLACE = {longitude: 11.39, latitude: 47.27};

export class Tower implements Primitive {
  readonly commands = [
    new DrawCommand({
      geometry: boxGeometry(),
      material: new Material({color: 'tomato'}),
      modelMatrix: eastNorthUp(fromDegrees(11.39, 47.27, 750)).scale([40, 40, 300]),
      id: 'tower'
    })
  ];
  update() {
    return this.commands;
  }
}

export function embed(container: HTMLElement, log: (...values: unknown[]) => void) {
  const viewer = createGlobeViewer(`#${container.id}`);
  viewer.scene.primitives.add(new Tower());
  const off: () => void = viewer.on('click', ({hit}) => log(hit?.id, hit?.position));
  off();
  viewer.destroy();
  const bare = new Viewer(container, {});
  bare.destroy();
  return [viewer.globe, bare.scene, bare.camera];
}

export function readFrame(frameState: FrameState) {
  const {frameNumber, time, deltaTime, camera, cullingVolume, viewport, mode, morph} = frameState;
  const {color, pick, shadow, cubeMap, overlay} = frameState.passes;
  frameState.requestRender();
  frameState.waitFor(Promise.resolve());
  return [
    ...[frameNumber, time, deltaTime, camera, cullingVolume, viewport, mode, morph],
    ...[color, pick, shadow, cubeMap, overlay],
    ...[frameState.signal.aborted, frameState.screenSpaceError(1, 100)]
  ];
}

export function makeCommands(): readonly Command[] {
  const geometry = new Geometry({
    positions: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    normals: new Float32Array([0, 0, 1, 0, 0, 1, 0, 0, 1]),
    uvs: [0, 0, 1, 0, 0, 1],
    colors: [1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1],
    indices: [0, 1, 2],
    topology: 'triangles',
    attributes: {weight: [0, 1, 2]}
  });
  const material = new Material({
    color: [1, 0.5, 0],
    lit: true,
    blend: 'mask',
    doubleSided: true,
    metallic: 0,
    roughness: 1,
    emissive: '#100',
    toneMapped: true,
    uniforms: {rise: 0.1},
    textures: {picture: new Texture({data: new Uint8Array(4).fill(255), width: 1, height: 1})},
    glsl: {
      vertex: 'void vertexMain(inout Vertex vertex) { vertex.position.z += rise * weight; }',
      fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
        surface.color *= texture(picture, fragment.uv);
      }`
    }
  });
  const origin = fromDegrees(PLACE.longitude, PLACE.latitude);
  const command = new DrawCommand({
    geometry,
    material,
    modelMatrix: eastNorthUp(origin),
    color: [1, 1, 1, 1],
    boundingVolume: new BoundingSphere(origin, 200),
    id: {any: 'value'},
    pickable: true,
    renderOrder: 0,
    cull: true,
    castShadow: true,
    receiveShadow: true,
    tags: ['flag'],
    overlay: false
  });
  command.modelMatrix.translate([100, 0, 0]).scale(30);

  const member = new DrawCommand({geometry: sphereGeometry(), material: new Material()});
  const group = new CommandGroup([member, new DrawCommand({...member, geometry: planeGeometry()})]);
  member.modelMatrix = [...eastNorthUp(origin)];
  group.modelMatrix.translate([0, 0, 1]);
  group.invalidate(member);
  return [new ClearCommand({renderOrder: -1}), command, group];
}

/** Draws a tower from above, and asks about the middle of the canvas in every way. */
export async function drawAndPick(canvas: HTMLCanvasElement, onError: (error: Error) => void) {
  const scene = new Scene(canvas, {pixelRatio: 1, antialias: 'none', background: 'black'});
  scene.on('error', ({error, primitive}) => onError(Object.assign(error, {primitive})));
  for (const type of ['contextlost', 'contextrestored', 'render'] as const)
    scene.on(type, () => {})();
  await scene.ready;

  const {camera} = scene;
  const tower = new Tower();
  const commands = makeCommands();
  let frame: unknown[] | undefined;
  const reader: Primitive = {update: (frameState) => void (frame ??= readFrame(frameState))};
  for (const primitive of [tower, reader, {update: () => commands}])
    scene.primitives.add(primitive);
  const top = fromDegrees(PLACE.longitude, PLACE.latitude, 900);
  const eye = fromDegrees(PLACE.longitude, PLACE.latitude, 1000);
  const down = top.clone().subtract(eye).normalize();
  camera.lookAt({eye, target: [...top], up: [0, 0, 1]});
  camera.viewBounds(new BoundingSphere(top, 100));
  await camera.flyTo({...PLACE, height: 2000, duration: 0});
  camera.setView({...PLACE, height: 1000, heading: 0, pitch: -90, roll: 0});
  [camera.fovy, camera.near, camera.far] = [60, 1, 1e9];

  const lamp = new PointLight({
    position: eye,
    intensity: 9,
    range: 200,
    color: 'red',
    castShadow: false
  });
  scene.lights.add(lamp);
  scene.lights.add(
    new SpotLight({position: eye, intensity: 9, range: 200, direction: down, angle: 30})
  );
  scene.lights.remove(lamp);
  scene.sun.direction = top.clone().normalize();
  scene.sun.illuminance = 100_000;
  scene.sun.castShadow = false;
  scene.ambient.illuminance = 10_000;
  scene.exposure.ev100 = 15;
  scene.toneMapping = 'aces';
  scene.time = new Date(0);
  scene.render();
  scene.render(1);
  await scene.settled();
  scene.primitives.remove(reader);

  const picture: ImageData = await scene.readPixels();
  const [x, y] = scene.project(top) ?? [NaN, NaN];
  const hit = await scene.pick(x, y, {radius: 1});
  const {commands: submitted, visibleCommands, frustums, drawCalls} = scene.stats;
  const found = {
    picture,
    frame,
    counts: [submitted, visibleCommands, frustums, drawCalls],
    height: hit?.position && toDegrees(hit.position)[2],
    distance: hit?.distance,
    isTower: hit?.primitive === tower,
    ids: [
      hit?.id,
      scene.pickSync(x, y)?.id,
      (await scene.pickAll(x, y))[0].id,
      (await scene.pickRectangle(x, y, 2, 2))[0].id,
      scene.raycast(eye, down)[0].id,
      scene.raycastNearest([...eye], [...down])?.id
    ],
    reasons: [scene.explain(tower).reason, scene.explain(tower.commands[0]).reason]
  };

  for (const mode of ['2d', 'columbus', '3d'] as const) await scene.morphTo(mode, {duration: 0});
  const effects = [
    autoExposure({method: 'average'}),
    bloom(),
    ambientOcclusion(),
    motionBlur(),
    colorGrading()
  ];
  scene.pipeline = forwardPipeline({effects});
  scene.pipeline = deferredPipeline({effects: [bloom()]});
  scene.pipeline = Pipeline.fromJSON(forwardPipeline().toJSON());
  scene.destroy();
  return found;
}

export async function load(urls: Record<'tiles' | 'model' | 'tileset', string>) {
  const url = urls.tiles;
  const imagery: ImagerySource[] = [xyzImagery({url, maxZoom: 3})];
  for (const terrain of [
    heightTileTerrain({url, encoding: 'terrain-rgb', maxZoom: 3}),
    heightTileTerrain({url, encoding: 'terrarium'}),
    quantizedMeshTerrain({url})
  ]) {
    new Globe({imagery, terrain});
  }
  const point = {type: 'Point', coordinates: [11, 47]};
  const loaded = [
    await Model.load(urls.model, {modelMatrix: new Matrix4()}),
    await Tileset.load(urls.tileset),
    await GeoJson.load(point, {fill: 'red', stroke: [0, 0, 1], strokeWidth: 2}),
    await GeoJson.load(new Blob([JSON.stringify(point)]))
  ];
  return {
    height: await new Globe().sampleHeight(11, 47),
    spheres: loaded.map(({boundingSphere}) => boundingSphere)
  };
}

export function propertiesOf(id: unknown): Record<string, unknown> | undefined {
  return id instanceof ModelNode || id instanceof TilesetFeature ? id.properties : undefined;
}
