import {
  Effect,
  Material,
  Pipeline,
  autoExposure,
  backgroundStage,
  bloom,
  createStage,
  deferredPipeline,
  drawStage,
  forwardPipeline,
  inspectPipeline,
  sphereGeometry
} from 'farplane';
import {expect, test} from 'vitest';
import {richCommands} from '../gpu/rich-scene';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  createScene,
  expectColor,
  pixelAt,
  plate,
  readPixel,
  show,
  srgbByte,
  takeErrors,
  unlit
} from '../support/scene';

const effect = (name, body, options = {}) =>
  new Effect({name, glsl: `vec4 effectMain(vec4 color, vec2 uv) {\n${body}\n}`, ...options});

/** A pipeline of drawing stages, one over the other. */
function drawing(...stages) {
  const names = ['background', ...stages.map((_, i) => `draw ${i}`)];
  return new Pipeline([
    {name: 'background', stage: backgroundStage()},
    ...stages.map((options, i) => ({
      name: names[i + 1],
      stage: drawStage(options),
      inputs: {scene: names[i]}
    })),
    {name: 'present', stage: createStage('present'), inputs: {color: names.at(-1)}}
  ]);
}

test('a drawing stage takes the commands and cameras that it names, in its own state', async () => {
  const scene = createScene();
  const red = unlit({color: 'red'});
  show(
    scene,
    plate({at: [-6, 0, -10], size: 4, material: red, tags: ['roads']}),
    plate({at: [0, 0, -1e6], size: 4e5, color: 'lime', tags: ['pipes', 'old']}),
    plate({at: [6, 0, -10], size: 4, color: 'blue'}),
    plate({at: [6, 0, -11], size: 2, tags: ['buried']})
  );
  const seen = async (...stages) => {
    if (stages.length > 0) scene.pipeline = drawing(...stages);
    const image = await scene.readPixels();
    return [13, 32, 50].map((x) => pixelAt(image, x));
  };
  expect(await seen({})).toEqual([RED, GREEN, BLUE]);
  expect(await seen({tags: ['roads', 'pipes']})).toEqual([RED, GREEN, BLACK]);
  expect(scene.stats.drawCalls).toBe(2);
  expect(await seen({withoutTags: ['old']})).toEqual([RED, BLACK, BLUE]);
  expect(await seen({}, {tags: ['buried'], depthTest: false})).toEqual([RED, GREEN, WHITE]);
  expect(await seen({depthWrite: false}, {tags: ['buried']})).toEqual([RED, GREEN, WHITE]);
  expect(await seen({cullFace: 'front'})).toEqual([BLACK, BLACK, BLACK]);
  expect(
    (await seen({}, {tags: ['roads'], material: unlit({color: 'blue'}), blend: 'additive'}))[0]
  ).toEqual([255, 0, 255, 255]);
  expect(
    await seen({tags: ['roads'], depthTest: true}, {tags: ['pipes'], cameraTags: ['map']})
  ).toEqual([RED, BLACK, BLACK]);
  scene.camera.tags = ['map'];
  red.color = 'white';
  expect(await seen()).toEqual([WHITE, GREEN, BLACK]);
});

test('an unused stage costs no draw and no target, and targets are shared over a frame', async () => {
  const scene = createScene();
  show(scene, plate());
  const costOf = async (pipeline) => {
    scene.pipeline = pipeline;
    for (let i = 0; i < 4; i++) await scene.settled();
    const {drawCalls, screenDraws, resources} = scene.stats;
    return [drawCalls, screenDraws, resources.targets];
  };
  expect(await costOf(forwardPipeline())).toEqual([1, 1, 1]);
  const json = forwardPipeline().toJSON();
  json.stages.push(
    {name: 'depth', type: 'depth', inputs: {scene: 'translucent'}},
    {name: 'velocity', type: 'velocity', inputs: {depth: 'depth'}},
    {name: 'bloom', type: 'bloom', inputs: {color: 'translucent'}}
  );
  expect(await costOf(Pipeline.fromJSON(json))).toEqual([1, 1, 1]);

  // Each reads a neighbour, so none shares a draw. Two targets take turns.
  const effects = Array.from({length: 6}, () =>
    effect('shift', 'return colorAt(uv - vec2(pixelSize().x, 0));')
  );
  expect(await costOf(forwardPipeline({effects, hdr: false}))).toEqual([1, 6, 3]);
  expect([await readPixel(scene, 21, 32), await readPixel(scene, 22, 32)]).toEqual([BLACK, WHITE]);
});

test('an effect reads the output of a second scene', async () => {
  const scene = createScene();
  show(scene, plate({size: 30, color: 'red'}), plate({at: [0, 0, -20], tags: ['hidden']}));
  const tint = effect('x-ray', 'return mix(color, paint, maskAt(uv).a);', {
    inputs: ['mask'],
    uniforms: {paint: 'lime'}
  });
  scene.pipeline = new Pipeline([
    ...drawing({}).nodes.slice(0, -1),
    {name: 'empty', stage: backgroundStage({color: 'transparent'})},
    {name: 'mask', stage: drawStage({tags: ['hidden']}), inputs: {scene: 'empty'}},
    {name: 'tint', stage: tint, inputs: {color: 'draw 0', mask: 'mask'}},
    {name: 'present', stage: createStage('present'), inputs: {color: 'tint'}}
  ]);
  expect([await readPixel(scene), await readPixel(scene, 5, 5)]).toEqual([GREEN, RED]);
  tint.uniforms.paint = 'blue';
  expect(await readPixel(scene)).toEqual(BLUE);
  expect(scene.needsRender).toBe(false);
  tint.enabled = false;
  expect(scene.needsRender).toBe(true);
  expect(await readPixel(scene)).toEqual(RED);
});

test('a faulty effect is reported once by name and line, and the others go on', async () => {
  const scene = createScene({background: 'white'});
  const half = 'float half_(float x) { return 0.5 * x; }\n';
  const twin = (name) =>
    new Effect({
      name,
      glsl: `${half}vec4 effectMain(vec4 c, vec2 uv) { c.r = half_(c.r); return c; }`
    });
  const dim = effect('dim', 'color.b *= amount; return color;', {uniforms: {amount: 0}});
  scene.pipeline = forwardPipeline({
    effects: [twin('a'), effect('typo', 'return colour;'), twin('b'), dim]
  });
  expectColor(await readPixel(scene), [srgbByte(0.25), 255, 0]);
  dim.uniforms.amount = [1, 2];
  await scene.settled();
  expectColor(await readPixel(scene), [srgbByte(0.25), 255, 0]);
  const [typo, uniform, ...more] = takeErrors(scene).map(({error}) => error.message);
  expect(typo).toMatch(/^Effect "typo" does not compile.\n {2}glsl, line 2: 'colour'/);
  expect(uniform).toMatch(/^Effect "dim": uniform "amount"/);
  expect(more).toEqual([]);

  const running = scene.pipeline;
  expect(() => (scene.pipeline = running.toJSON())).toThrow('Pipeline.fromJSON');
  expect(scene.pipeline).toBe(running);
});

test('the deferred path draws what the forward path does, and comes back after a lost context', async () => {
  const scene = createScene({width: 96, height: 96});
  show(scene, richCommands(5));
  for (const hdr of [false, true]) {
    const effects = () => (hdr ? [bloom()] : []);
    scene.pipeline = forwardPipeline({effects: effects()});
    const forward = await scene.readPixels();
    scene.pipeline = Pipeline.fromJSON(JSON.stringify(deferredPipeline({effects: effects()})));
    expect(countDifferences(await scene.readPixels(), forward, 2)).toBe(0);
  }
  const before = await scene.readPixels();
  const loser = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  scene.on('contextlost', () => setTimeout(() => loser.restoreContext()));
  loser.loseContext();
  await scene.settled();
  expect(countDifferences(await scene.readPixels(), before)).toBe(0);
});

test('an inspection gives the order, each output and its time, and asks for no frame', async () => {
  const scene = createScene({background: 'blue'});
  show(scene, plate({at: [0, 5e4, -1e5], size: 1e5, color: 'red'}), plate({size: 0.01}));
  const swap = effect('swap', 'return color.grba;');
  scene.pipeline = forwardPipeline({effects: [autoExposure(), swap], hdr: false});
  await scene.settled();
  expect(scene.stats.frustums).toBe(2);
  const {stages} = scene.stats;
  const reports = inspectPipeline(scene, {width: 16});
  expect(reports.map(({name}) => name)).toEqual(stages.flat());
  expect(reports.every(({milliseconds}) => milliseconds >= 0)).toBe(true);
  const shown = (stage) => {
    const {picture} = reports.find(({name}) => name === stage);
    return [pixelAt(picture, 8, 4), pixelAt(picture, 8, 12)];
  };
  expect(shown('background')).toEqual([BLUE, BLUE]);
  expect(shown('opaque')).toEqual([RED, BLUE]);
  expect(shown('swap')).toEqual([GREEN, BLUE]);
  expect(shown('present')).toEqual([GREEN, BLUE]);
  expect(shown('depth').map(([level]) => level > 0)).toEqual([true, false]);
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect([scene.needsRender, scene.stats.stages]).toEqual([false, stages]);
});

test('each buffer of the deferred path has a view', async () => {
  const scene = createScene({width: 65, height: 65});
  const fragment = 'void fragmentMain(in Fragment f, inout Surface s) { s.occlusion = 0.8; }';
  const material = new Material({
    color: '#c86432',
    metallic: 0.2,
    roughness: 0.6,
    emissive: '#102030',
    glsl: {fragment}
  });
  show(scene, plate({geometry: sphereGeometry(), at: [0, 0, -150], size: 100, material}));
  scene.pipeline = deferredPipeline();
  const views = {
    albedo: [200, 100, 50],
    normal: [128, 128, 255],
    metallic: [51],
    roughness: [153],
    occlusion: [204],
    emissive: [16, 32, 48],
    depth: [51]
  };
  for (const [view, expected] of Object.entries(views)) {
    scene.pipeline.stage('shading').options.view = view;
    expectColor(await readPixel(scene), expected);
  }
});
