import {Matrix4, Probe} from 'farplane';
import {expect, test} from 'vitest';
import {GREEN, RED, createScene, lookFrom, pixelAt} from '../../support/scene';
import {Site, createShadowScene} from '../../support/shadows';
import {TileServer, squares, tileAt, tilesetOf, writeTile} from '../../support/tiles';

const site = new Site();
const MATT = {materials: [{doubleSided: true, pbrMetallicRoughness: {metallicFactor: 0}}]};
const matt = (at) =>
  writeTile(
    'b3dm',
    {BATCH_LENGTH: 1},
    {},
    squares([at], [], undefined, () => MATT)
  );

test('tiles are lit, and take the shadow of a loaded tile off screen, unless that is hidden', async () => {
  // A sun in the west, 45 degrees high, throws the roof's shadow on the middle of the floor.
  const [floor, roof] = [
    [0, 0, 0, 20],
    [-60, 0, 60, 5]
  ];
  const children = [tileAt(floor, 'floor'), tileAt(roof, 'roof')];
  const root = {boundingVolume: {sphere: [0, 0, 0, 100]}, geometricError: 1000, children};
  const server = new TileServer({
    'tileset.json': tilesetOf(root),
    floor: matt(floor),
    roof: matt(roof)
  });
  const scene = createShadowScene();
  scene.sun.direction = site.sun(45);
  const tileset = scene.primitives.add(await server.load({modelMatrix: site.frame}));
  const shade = async () => {
    site.lookDown(scene, [0, 0, 20]);
    const read = await site.survey(scene);
    return read([0, 0, 0]) / read([10, 0, 0]);
  };
  expect(await shade()).toBeCloseTo(1, 1);
  expect(server.paths).not.toContain('roof');

  site.lookDown(scene, [0, 0, 200]);
  await scene.settled();
  expect(await shade()).toBeLessThan(0.05);
  expect(tileset.stats.drawnTiles).toBe(1);

  let isRoofShown = true;
  tileset.style = ({url}) => ({show: isRoofShown || !url.endsWith('roof')});
  expect(await shade()).toBeLessThan(0.05);
  isRoofShown = false;
  tileset.restyle();
  expect(await shade()).toBeCloseTo(1, 1);

  const high = (await site.survey(scene))([10, 0, 0]);
  scene.sun.direction = site.sun(20);
  const low = (await site.survey(scene))([10, 0, 0]);
  expect(low / high).toBeCloseTo(Math.sin(Math.PI / 9) / Math.sin(Math.PI / 4), 1);
});

test('a probe starts no load, and is given the tiles behind the camera that are loaded', async () => {
  const places = {front: [0, 0, -10, 5], back: [0, 0, 10, 5]};
  const children = Object.entries(places).map(([name, at]) => tileAt(at, name));
  const root = {boundingVolume: {sphere: [0, 0, 0, 20]}, geometricError: 1000, children};
  const server = new TileServer({
    'tileset.json': tilesetOf(root),
    front: squares([places.front]),
    back: squares([places.back])
  });
  const scene = createScene();
  const tileset = await server.load();
  let forProbe;
  scene.primitives.add({
    update(frameState) {
      const commands = tileset.update(frameState);
      if (frameState.passes.cubeMap) forProbe = commands.map(({id}) => id.url.split('/').at(-1));
      return commands;
    }
  });
  const probeFrom = async (z) => {
    lookFrom(scene, [0, 0, z]);
    await scene.settled();
    scene.environment = new Probe({position: [0, 0, 0]});
    await scene.settled();
    return forProbe.sort();
  };
  expect(await probeFrom(0)).toEqual(['front']);
  expect(server.paths).not.toContain('back');
  await probeFrom(30);
  expect(await probeFrom(0)).toEqual(['back', 'front']);
});

test.each(['2d', 'columbus'])(
  'in %s, tiles refine, meet and are picked in their places',
  async (mode) => {
    // At 60 degrees north the map is twice as wide as the ground, so rigid tiles would part.
    const north = new Site(20, 60);
    const [west, east] = [
      [-100, 0, 0, 100],
      [100, 0, 0, 100]
    ];
    const moved = (x) => ({transform: [...new Matrix4().translate([x, 0, 0])]});
    const children = [-100, 100].map((x) => tileAt([0, 0, 0, 100], `half${x}`, moved(x)));
    const half = (name, color) =>
      writeTile('b3dm', {BATCH_LENGTH: 1}, {name: [name]}, squares([[0, 0, 0, 100]], color));
    const server = new TileServer({
      'tileset.json': tilesetOf(tileAt([0, 0, 0, 200], 'whole', {geometricError: 500, children})),
      whole: squares([west, east], [0, 0, 1]),
      'half-100': half('west', [1, 0, 0]),
      half100: half('east', [0, 1, 0])
    });
    const scene = createScene({mode});
    scene.primitives.add(await server.load({modelMatrix: north.frame}));
    scene.camera.setView({longitude: 20, latitude: 60, height: 500});
    await scene.settled();
    const image = await scene.readPixels();
    const colorAt = (x) => pixelAt(image, ...scene.project(north.at([x, 0, 0])));
    expect([-190, -10, 10, 190].map(colorAt)).toEqual([RED, RED, GREEN, GREEN]);
    expect(colorAt(215)).not.toEqual(GREEN);

    const place = north.at([150, 50, 0]);
    const {id, position} = await scene.pick(...scene.project(place));
    expect(id.properties).toEqual({name: 'east'});
    expect(position.distance(place)).toBeLessThan(16);
  }
);
