import {
  BoundingSphere,
  CommandGroup,
  DrawCommand,
  eastNorthUp,
  fromDegrees,
  Geometry,
  Material,
  Matrix4,
  toDegrees
} from 'farplane';
import {describe, expect, test} from 'vitest';
import {
  BLACK,
  countPixels,
  expectColor,
  GREEN,
  pixelAt,
  readPixel,
  RED,
  show,
  unlit
} from '../support/scene';
import {WORLD, cube, plain, createMap, enter, standing, slab, patch} from '../support/flat-map';

const STAGES = [
  '3d',
  'columbus at 0.2',
  'columbus at 0.6',
  'columbus',
  '2d at 0.5',
  '2d at 0.9',
  '2d'
];

describe.each(STAGES)('in %s', (stage) => {
  const others = () => Array.from({length: 80}, (_, i) => slab(-170 + i, -40, 100, {id: i}));
  const forms = {
    'a command': () => slab(151.003, 60.001, 200),
    'one with a box of its own': () =>
      slab(151.003, 60.001, 200, {
        boundingVolume: {
          center: fromDegrees(151.003, 60.001),
          halfAxes: [150, 0, 0, 0, 150, 0, 0, 0, 150]
        }
      }),
    'a member of a large group': () => new CommandGroup([...others(), slab(151.003, 60.001, 200)]),
    'a member of a placed group': () =>
      new CommandGroup([slab(0, 0, 1, {modelMatrix: new Matrix4()})], {
        modelMatrix: standing(151.003, 60.001, 200)
      }),
    'an instance': () =>
      new DrawCommand({
        ...{geometry: cube, material: plain},
        instances: [
          {modelMatrix: standing(-20, -10, 200), color: 'blue'},
          {modelMatrix: standing(151.003, 60.001, 200), color: 'red', id: 'slab'}
        ]
      }),
    'geometry that spans the map': () => patch([151.001, 60, 151.005, 60.002], {id: 'slab'})
  };

  test.each(Object.keys(forms))('%s is drawn, picked and hit where it is', async (form) => {
    const scene = createMap({longitude: 151, latitude: 59.998, height: 600, pitch: -65});
    const primitive = show(scene, forms[form]());
    await enter(scene, stage);
    const target = fromDegrees(151.003, 60.001, form.startsWith('geometry') ? 0 : 1);
    const [x, y] = scene.project(target);
    const image = await scene.readPixels();
    expect(pixelAt(image, x, y)).toEqual(RED);
    expect(countPixels(image, RED)).toBeLessThan(600);
    expect(scene.explain(primitive).drawn).toBe(true);

    const {origin, direction} = scene.camera.rayAt(x, y);
    const fromAbove = fromDegrees(151.003, 60.001, 5000);
    const hits = [
      await scene.pick(x, y),
      scene.raycastNearest(origin, direction),
      scene.raycastNearest(fromAbove, target.clone().subtract(fromAbove))
    ];
    for (const hit of hits) {
      expect(hit.id).toBe('slab');
      // A pixel is 20 m.
      expect(hit.position.distance(target)).toBeLessThan(1.5);
    }
  });

  test('a primitive that culls for itself loses nothing, and still saves', async () => {
    const scene = createMap({longitude: 170, latitude: 70, height: 4e5, pitch: -70});
    const commands = Array.from({length: 400}, (_, i) =>
      slab(141 + (i % 20) * 2.9, 60 + Math.floor(i / 20) * 1.4, 30_000, {id: i})
    );
    const primitive = show(scene, commands);
    await enter(scene, stage);
    const all = await scene.readPixels();
    let kept;
    primitive.update = (frameState) =>
      (kept = commands.filter(({modelMatrix}) => {
        const sphere = new BoundingSphere(modelMatrix.getTranslation(), 22_000);
        return (
          frameState.isVisible(sphere) &&
          frameState.cullingVolume.computeVisibility(sphere) !== 'outside'
        );
      }));
    expect((await scene.readPixels()).data).toEqual(all.data);
    expect(countPixels(all, RED)).toBeGreaterThan(50);
    expect(kept.length).toBeLessThan(330);
  });

  test('the screen-space error is the size that is drawn', async () => {
    const scene = createMap({longitude: 30, latitude: 10, height: 1000});
    let pixels;
    scene.primitives.add({
      update(frameState) {
        pixels = frameState.screenSpaceError(500, {center: fromDegrees(30, 10), radius: 1});
        return [slab(30, 10, 500)];
      }
    });
    await enter(scene, stage);
    expect(countPixels(await scene.readPixels(), RED)).toBe(16 * 16);
    expect(pixels).toBeCloseTo(16, 0);
  });

  test('a vertex hook moves spanning geometry along its own normal', async () => {
    const scene = createMap({longitude: 50, latitude: 25, height: 3e6});
    const vertex = 'void vertexMain(inout Vertex v) { v.position += 2e5 * normalize(v.normal); }';
    const command = patch([-40, -20, 60, 40], {material: unlit({glsl: {vertex}})});
    command.boundingVolume = {center: fromDegrees(10, 10), radius: 8e6};
    show(scene, command);
    await enter(scene, stage);
    const {position} = await scene.pick(64, 32);
    expect(toDegrees(position).height / 2e5).toBeCloseTo(1, 1);
  });
});

describe('the map', () => {
  test.each(['2d', 'columbus'])('is equirectangular in %s, with no horizon', async (mode) => {
    const scene = createMap(WORLD, {mode});
    const far = slab(135, -45, 1e6, {color: 'lime'});
    scene.primitives.add({update: (frameState) => frameState.offerHorizon()});
    show(scene, patch([-180, 0, -90, 90]), far);
    const image = await scene.readPixels();
    expect(countPixels(image, RED)).toBe(32 * 32);
    expect([pixelAt(image, 0, 0), pixelAt(image, 31, 31), pixelAt(image, 112, 48)]).toEqual([
      RED,
      RED,
      GREEN
    ]);
  });

  test('shows in 2D what is above the camera, at the same size', async () => {
    const scene = createMap({longitude: 5, latitude: 0, height: 100, pitch: -20}, {mode: '2d'});
    const modelMatrix = eastNorthUp(fromDegrees(5, 0, 9000)).scale(50);
    show(scene, slab(0, 0, 1, {modelMatrix}));
    expect(countPixels(await scene.readPixels(), RED)).toBe(16 * 16);
    expect(scene.camera.getView().pitch).toBeCloseTo(-90);
    expect(scene.camera.orthographicHeight).toBeCloseTo(200);
  });

  test('takes a command that is placed by its vertices alone, but not one around the Earth', async () => {
    const scene = createMap(WORLD, {mode: '2d'});
    const positions = [
      [88, 43],
      [96, 43],
      [88, 49]
    ].flatMap((place) => [...fromDegrees(...place)]);
    const triangle = new DrawCommand({geometry: new Geometry({positions}), material: plain});
    const shell = slab(0, 0, 1, {modelMatrix: new Matrix4().scale(1e7)});
    show(scene, triangle, shell);
    const image = await scene.readPixels();
    expect(pixelAt(image, 96, 16)).toEqual([255, 255, 255, 255]);
    expect(countPixels(image, RED)).toBe(0);
    expect(scene.explain(shell).message).toMatch(/no place on the map/);
  });

  test.each([2, 100])('keeps a rigid group of %d in one piece', async (count) => {
    const scene = createMap({longitude: 0, latitude: 60, height: 320}, {mode: '2d'});
    const part = () => slab(0, 0, 1, {modelMatrix: new Matrix4().translate([200, 0, 0]).scale(40)});
    const modelMatrix = eastNorthUp(fromDegrees(0, 60));
    const group = new CommandGroup(Array.from({length: count}, part), {modelMatrix, rigid: true});
    show(scene, group);
    expect(await readPixel(scene, 64 + 20, 32)).toEqual(RED);
    // At 60 degrees the map is twice as wide as the ground.
    group.rigid = false;
    expect(await readPixel(scene, 64 + 20, 32)).toEqual(BLACK);
    expect(await readPixel(scene, 64 + 40, 32)).toEqual(RED);
  });

  test('follows edits to instances and to map positions', async () => {
    const scene = createMap(WORLD, {mode: '2d'});
    const instances = [{modelMatrix: standing(0, 0, 1e6)}];
    const copies = slab(0, 0, 1, {modelMatrix: new Matrix4(), color: 'white', instances});
    const area = patch([-180, 0, -90, 90]);
    show(scene, copies, area);
    await scene.settled();
    copies.instances.set(0, {modelMatrix: standing(90, 0, 1e6), color: 'lime'});
    const moved = area.geometry.map.positions.map((value, i) => value - (i % 3 === 1 ? 90 : 0));
    area.geometry.update({mapPositions: moved});
    const image = await scene.readPixels();
    const pixels = [
      [64, 32],
      [96, 32],
      [16, 16],
      [16, 48]
    ].map((at) => pixelAt(image, ...at));
    expect(pixels).toEqual([BLACK, GREEN, BLACK, RED]);
  });

  test('is lit as the globe is, with a night side', async () => {
    const scene = createMap({longitude: 60, latitude: 20, height: 1e6});
    show(scene, patch([-90, -80, 170, 80], {material: new Material({color: 'white'})}));
    scene.sun.direction = [1, 0, 0];
    scene.ambient.illuminance = 0;
    const onGlobe = await readPixel(scene);
    scene.mode = '2d';
    scene.camera.setView(WORLD);
    const image = await scene.readPixels();
    const at = (...place) => pixelAt(image, ...scene.project(fromDegrees(...place)));
    expectColor(at(60, 20), onGlobe, 6);
    expect(at(0, 0)[0]).toBeGreaterThan(onGlobe[0] + 30);
    expect(at(130, 0)).toEqual(BLACK);
  });

  test('refuses map positions that do not fit', () => {
    const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
    const create = (map) => () => new Geometry({positions, map, label: 'lake'});
    expect(create({origin: [0, 100], positions})).toThrow(/"lake": `map.origin`/);
    expect(create({origin: [0, 0], positions: [1, 2, 3]})).toThrow(/each of its 3 vertices/);
  });
});
