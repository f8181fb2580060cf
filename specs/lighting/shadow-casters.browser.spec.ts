import {CommandGroup, DrawCommand, Instances, Material, Matrix4, Texture} from 'farplane';
import {PointLight, boxGeometry, planeGeometry} from 'farplane';
import {expect, onTestFinished, test, vi} from 'vitest';
import {countDifferences, seededRandom, show} from '../support/scene';
import {chalk, createShadowScene, Site} from '../support/shadows';

const site = new Site();
const [square, cube] = [planeGeometry(), boxGeometry()];
const placed = (at, size) => new Matrix4().translate(at).scale(size);
const local = (at, size, options) =>
  new DrawCommand({geometry: square, material: chalk, modelMatrix: placed(at, size), ...options});
const grouped = (members) => new CommandGroup(members, {modelMatrix: site.frame});

test('instances and members of groups cast and receive as they are told', async () => {
  const scene = createShadowScene();
  // Enough of them in view to be drawn in bundles.
  const crowd = () => Array.from({length: 2500}, (_, i) => local([0, i / 125 - 10, 0], 0.01));
  const forms = [
    ([x, y, z], options) =>
      site.sheet([x, y, z], 1, {
        instances: new Instances([{modelMatrix: placed([0, 0, 0], 3)}]),
        ...options
      }),
    (at, options) => grouped([local(at, 3, options), local([0, 0, 0], 0.01)]),
    (at, options) => grouped([local(at, 3, options), ...crowd()])
  ];
  const rows = forms.flatMap((form) => [true, false].map((on) => ({form, on})));
  const yOf = (row) => 4 * row - 10;
  const commands = rows.flatMap(({form, on}, row) => [
    form([-105, yOf(row), 100], {castShadow: on}),
    form([5, yOf(row), 0], {receiveShadow: on})
  ]);
  show(scene, commands, site.sheet([-5, 0, 0], [4, 30, 1]), site.sheet([-95, 0, 100], [5, 30, 1]));
  scene.sun.direction = site.sun(45);
  site.lookDown(scene, [0, 0, 25]);
  const shadedAt = async (x) => {
    const light = await site.survey(scene);
    return rows.map((_, row) => +(light([x, yOf(row), 0]) < 0.01)).join('');
  };
  expect([await shadedAt(-5), await shadedAt(5)]).toEqual(['101010', '101010']);

  rows.forEach(({on}, row) => {
    ['castShadow', 'receiveShadow'].forEach((field, column) => {
      const command = commands[2 * row + column];
      const member = command instanceof CommandGroup ? [...command][0] : command;
      member[field] = !on;
      if (member !== command) command.invalidate(member);
    });
  });
  expect([await shadedAt(-5), await shadedAt(5)]).toEqual(['010101', '010101']);
});

test('the alpha of a masked colour map cuts the shadows of the sun and of a lamp', async () => {
  const scene = createShadowScene();
  const alphas = (...values) => Uint8Array.from(values.flatMap((alpha) => [255, 255, 255, alpha]));
  const color = new Texture({data: alphas(255, 0), width: 2, height: 1});
  const material = new Material({blend: 'mask', maps: {color}});
  show(scene, site.sheet([0, 0, 0], 100), site.sheet([0, 0, 5], 8, {material, castShadow: 'only'}));
  scene.sun.direction = site.sun(90);
  site.lookDown(scene, [0, 0, 12]);
  const shaded = async () => {
    const light = await site.survey(scene);
    return [-2, 2].map((x) => light([x, 0, 0]) < 0.01);
  };
  expect(await shaded()).toEqual([true, false]);
  color.update(alphas(0, 255));
  expect(await shaded()).toEqual([false, true]);

  // The lamp's maps follow the sun's in the atlas.
  const lamp = {position: site.at([0, 0, 20]), intensity: 3e7, range: 100, castShadow: true};
  scene.lights.add(new PointLight(lamp));
  scene.sun.illuminance = 1;
  expect(await shaded()).toEqual([false, true]);
  expect(scene.stats.shadows.maps).toBeGreaterThan(6);
});

test('a moving sun draws far fewer casters, and gives the same picture', async () => {
  const scene = createShadowScene({mapSize: 256, width: 96, height: 64});
  const random = seededRandom(4);
  const houses = Array.from({length: 9000}, () => {
    const height = random(0, 1) ** 8 * 60 + 2;
    const at = [random(-250, 250), random(-250, 250), height / 2];
    return local(at, [3, 3, height], {geometry: cube});
  });
  const ground = site.sheet([0, 0, 0], 600);
  show(scene, grouped(houses), ground);
  scene.camera.fovy = 30;
  const views = {
    street: () => site.look(scene, [0, 0, 60], [10, 60, 0]),
    plan: () => (site.lookDown(scene, [0, 0, 120]), (scene.mode = '2d')),
    bundles: () => {
      scene.mode = '3d';
      ground.receiveShadow = false;
      site.look(scene, [0, -150, 400], [0, 0, 0]);
    }
  };
  const shares = {};
  for (const [name, aim] of Object.entries(views)) {
    aim();
    scene.sun.shadow.autoUpdate = true;
    await scene.settled();
    for (const azimuth of [200, 201]) {
      scene.sun.direction = site.sun(20, azimuth);
      scene.render();
    }
    const moving = await scene.readPixels();
    const {casters, drawnMaps} = scene.stats.shadows;
    expect(drawnMaps, 'once the sun has stopped').toBe(0);
    Object.assign(scene.sun.shadow, {autoUpdate: false, needsUpdate: true});
    scene.render();
    shares[name] = casters / scene.stats.shadows.casters;
    expect(countDifferences(moving, await scene.readPixels()), name).toBe(0);
  }
  expect(Math.max(shares.street, shares.plan)).toBeLessThan(0.5);
  expect(shares.bundles).toBeLessThan(1);
});

test('a scene in which no light casts has no shadow code in its shaders', async () => {
  const sources = vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource');
  onTestFinished(() => sources.mockRestore());
  const mindsShadows = () =>
    sources.mock.calls.some(([, text]) => text.includes('sampler2DShadow'));
  const scene = createShadowScene({mapSize: 64});
  scene.sun.castShadow = false;
  show(scene, site.sheet([0, 0, 0], 100));
  site.lookDown(scene, [0, 0, 12]);
  await scene.settled();
  expect([mindsShadows(), scene.stats.drawCalls, scene.stats.shadows.memoryBytes]).toEqual([
    false,
    1,
    0
  ]);
  scene.sun.castShadow = true;
  await scene.settled();
  expect(mindsShadows()).toBe(true);
});
