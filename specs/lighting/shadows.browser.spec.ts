import {CommandGroup, Instances, Material, Matrix4, Texture, WGS84} from 'farplane';
import {deferredPipeline, planeGeometry, sphereGeometry} from 'farplane';
import {describe, expect, test} from 'vitest';
import {linearOf} from '../support/lighting';
import {countDifferences, pixelAt, show, takeErrors} from '../support/scene';
import {chalk, createShadowScene, loseContext, Site} from '../support/shadows';

const site = new Site();
/** The equator's radius over that of the site's parallel. */
const MAP_STRETCH = WGS84.equatorialRadius / Math.hypot(...site.at([0, 0, 0]).slice(0, 2));
const tangent = (degrees) => Math.tan((degrees * Math.PI) / 180);

/** How many pixels of a row are dark, with part of a pixel for one on an edge. */
function darkPixels(image, y, from = 0, to = image.width) {
  const row = Array.from({length: image.width}, (_, x) => linearOf(pixelAt(image, x, y)[0]));
  const lit = Math.max(...row);
  return row.slice(from, to).reduce((sum, light) => sum + 1 - light / lit, 0);
}

describe('the shadow of the sun', () => {
  test('of a pole on the Earth is as long as the elevation says, with both filters', async () => {
    const scene = createShadowScene({width: 256, height: 32, mapSize: 1024});
    // Only the shadow is measured, so the pole itself is kept out of the picture.
    const pole = site.box([-0.2, 0, 5], [0.4, 1.5, 10], {castShadow: 'only'});
    show(scene, site.sheet([0, 0, 0], 2000), pole);
    scene.camera.fovy = 8;
    for (const [filter, elevation] of [
      ['pcf', 12],
      ['pcf', 35],
      ['pcf', 70],
      ['variance', 35]
    ]) {
      const length = 10 / tangent(elevation);
      const metresAPixel = length / 200;
      scene.shadows.filter = filter;
      scene.sun.direction = site.sun(elevation);
      site.lookDown(scene, [128 * metresAPixel, 0, (16 * metresAPixel) / tangent(4)]);
      const {image} = await site.survey(scene);
      expect(Math.abs(darkPixels(image, 16) / 200 - 1), `${elevation}°`).toBeLessThan(0.02);
    }
  });

  test('stays put while the camera slides, on the globe and on the map', async () => {
    const scene = createShadowScene({mapSize: 128});
    const wall = site.box([-3, 0, 2], [2, 9, 4], {castShadow: 'only'});
    wall.modelMatrix = site.frame.clone().rotateZ(0.3).translate([-3, 0, 2]).scale([2, 9, 4]);
    const material = new Material({lit: false, shadowStrength: 1});
    show(scene, site.sheet([0, 0, 0], 500, {material}), wall);
    scene.sun.direction = site.sun(40, 250);
    // A texel covers two pixels, and each step moves the picture by just one.
    const pixel = (2 * 20 * tangent(30)) / 128;
    for (const mode of ['3d', 'columbus']) {
      scene.mode = mode;
      const stretch = mode === '3d' ? 1 : 1 / MAP_STRETCH;
      const edges = [];
      for (let step = 0; step < 24; step += 3) {
        site.lookDown(scene, [step * pixel * stretch, 0, 20]);
        const {image} = await site.survey(scene);
        const x = Math.round(scene.project(site.at([0, 0, 0]))[0]);
        edges.push([56, 64, 71].map((y) => darkPixels(image, y, x, x + 40)));
      }
      expect(edges[0][1]).toBeGreaterThan(5);
      const drift = edges.flatMap((row) => row.map((edge, i) => Math.abs(edge - edges[0][i])));
      expect(Math.max(...drift), mode).toBeLessThan(0.05);
    }
  });

  test('has no acne at a low sun, and no gap at the foot of a thin wall', async () => {
    const scene = createShadowScene();
    const ground = show(scene, site.sheet([0, 0, 0], 100_000));
    site.look(scene, [6, -8, 4], [0, 0, 0]);
    for (const filter of ['pcf', 'variance']) {
      for (const [elevation, azimuth] of [
        [2, 225],
        [6, 100],
        [40, 317]
      ]) {
        scene.shadows.filter = filter;
        scene.sun.direction = site.sun(elevation, azimuth);
        scene.sun.illuminance = 80_000 / Math.sin((elevation * Math.PI) / 180);
        ground.commands[0].castShadow = false;
        const clean = await site.survey(scene);
        ground.commands[0].castShadow = true;
        const {image} = await site.survey(scene);
        expect(clean([0, 0, 0])).toBeGreaterThan(0.4);
        expect(countDifferences(image, clean.image, 2), `${filter}, ${elevation}°`).toBe(0);
      }
    }

    scene.shadows.filter = 'pcf';
    scene.sun.shadow.mapSize = 1024;
    const wall = site.sheet([0, 0, 1], 1, {material: new Material({doubleSided: true})});
    wall.modelMatrix.rotateY(Math.PI / 2).scale([2, 6, 1]);
    ground.commands.push(wall);
    for (const elevation of [5, 45, 65]) {
      scene.sun.direction = site.sun(elevation, 260);
      scene.sun.illuminance = 80_000 / Math.sin((elevation * Math.PI) / 180);
      const light = await site.survey(scene);
      for (let y = -2; y <= 2; y += 0.1) {
        for (const x of [0, 0.05, 0.1, 0.3]) expect(light([x, y, 0])).toBeLessThan(0.03);
      }
    }
  });

  test('follows hooks that displace and discard, and is redrawn when they change', async () => {
    const scene = createShadowScene();
    const stencil = new Texture({data: Uint8Array.of(255), width: 1, height: 1});
    const material = new Material({
      uniforms: {shift: 6},
      textures: {stencil},
      glsl: {
        vertex: `void vertexMain(inout Vertex vertex) {
          vertex.position.y += (shift - frame.time) / 8.0;
          #ifndef SHADOW_PASS
          vertex.position = vec3(0.0);
          #endif
        }`,
        fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
          if (distance(fragment.uv, vec2(0.5)) < 0.25 * texture(stencil, fragment.uv).r) discard;
        }`
      }
    });
    const boundingVolume = {center: site.at([-5, 0, 5]), radius: 20};
    const roof = site.sheet([-5, 0, 5], 8, {geometry: planeGeometry(), material, boundingVolume});
    show(scene, site.sheet([0, 0, 0], 100), roof);
    scene.sun.direction = site.sun(45);
    site.lookDown(scene, [0, 0, 25]);
    const shadedAt = async (time, ys) => {
      scene.render(time);
      const image = await scene.readPixels();
      return ys.map((y) => pixelAt(image, ...scene.project(site.at([0, y, 0])))[0] < 20);
    };
    await scene.settled();
    const ring = [false, true, false, true, false];
    expect(await shadedAt(0, [1, 3, 6, 9, 11])).toEqual(ring);
    material.uniforms.shift = 0;
    expect(await shadedAt(0, [-5, -3, 0, 3, 5])).toEqual(ring);
    expect(await shadedAt(6, [-11, -9, -6, -3, -1])).toEqual(ring);
    stencil.update(Uint8Array.of(0));
    expect(await shadedAt(6, [-6])).toEqual([true]);
  });

  test('obeys each command and material, in the deferred path too', async () => {
    const scene = createShadowScene();
    const casters = [
      {},
      {castShadow: false},
      {material: new Material({lit: false})},
      {material: new Material({blend: 'mask', color: [1, 1, 1, 0.2]})},
      {material: new Material({blend: 'blend', color: [1, 1, 1, 0.8]})},
      {material: new Material({blend: 'blend', color: [1, 1, 1, 0.8], depthWrite: true})},
      {tags: ['hidden']},
      {levelsOfDetail: [{distance: 100}]}
    ];
    const receivers = [
      {},
      {receiveShadow: false},
      {material: new Material({lit: false})},
      {material: new Material({lit: false, shadowStrength: 0.75})},
      {material: new Material({blend: 'blend', toneMapped: false})}
    ];
    // All casters are off screen, 500 m up towards the sun.
    show(
      scene,
      casters.map((options, i) => site.sheet([-505, 3 * i - 11, 500], 2, options)),
      site.sheet([-5, 0, 0], [4, 30, 1]),
      receivers.map((options, i) => site.sheet([5, 3 * i - 11, 0], 2, options)),
      site.sheet([-495, 0, 500], [4, 30, 1])
    );
    scene.visibility.hiddenTags = ['hidden'];
    scene.sun.direction = site.sun(45);
    site.lookDown(scene, [0, 0, 25]);
    const light = await site.survey(scene);
    const shaded = casters.map((_, i) => light([-5, 3 * i - 11, 0]) < 0.01);
    expect(shaded).toEqual([true, false, true, false, false, true, false, false]);
    const sunlit = light([-5, 13, 0]);
    const received = receivers.map((_, i) => light([5, 3 * i - 11, 0]));
    expect(received).toEqual([0, sunlit, 1, 0.25, 0].map((each) => expect.closeTo(each, 1.7)));

    scene.pipeline = deferredPipeline();
    expect(countDifferences((await site.survey(scene)).image, light.image, 3)).toBeLessThan(4);
    scene.sun.castShadow = false;
    expect((await site.survey(scene))([5, -11, 0])).toBeCloseTo(sunlit, 1.7);
    expect(scene.stats.shadows).toEqual({maps: 0, drawnMaps: 0, casters: 0, memoryBytes: 0});
  });

  test('is redrawn for each change that shows in it, and for no other', async () => {
    const scene = createShadowScene({mapSize: 256});
    const box = site.box([0, 0, 1], 2);
    const far = site.box([5000, 5000, 1], 2);
    const instances = new Instances([{}, {}]);
    const ball = site.box([4, 4, 1], 2, {geometry: sphereGeometry({segments: 6}), instances});
    const crowd = Array.from({length: 3000}, (_, i) => site.box([i % 50, i / 50, 0], 0.2));
    const group = new CommandGroup([...crowd, far]);
    const primitive = show(scene, site.sheet([0, 0, 0], 200), box, ball, group);
    scene.sun.direction = site.sun(45);
    site.lookDown(scene, [0, 0, 60]);
    await scene.settled();
    const redraws = (change) => {
      change();
      scene.render();
      const {drawnMaps} = scene.stats.shadows;
      scene.render();
      expect(scene.stats.shadows.drawnMaps).toBe(0);
      return drawnMaps > 0;
    };
    const move = (member) => group.invalidate(member, member.modelMatrix.translate([1, 0, 0]));
    const {positions} = ball.geometry.attributes;
    const shown = {
      turn: () => box.modelMatrix.rotateZ(Math.PI),
      geometry: () => ball.geometry.update({positions: positions.data.map((v) => v / 2)}),
      instance: () => instances.set(1, {modelMatrix: new Matrix4().translate([0, 0, 1])}),
      member: () => move(crowd[100]),
      group: () => group.modelMatrix.translate([0.1, 0, 0]),
      removal: () => primitive.commands.splice(1, 1),
      sun: () => (scene.sun.direction = site.sun(46)),
      camera: () => site.lookDown(scene, [20, 0, 60]),
      request: () => (scene.sun.shadow.needsUpdate = true)
    };
    const unseen = {
      colour: () => group.invalidate(Object.assign(crowd[7], {color: 'red'})),
      distant: () => move(far),
      brightness: () => (scene.sun.illuminance = 5),
      softness: () => (scene.sun.shadow.softness = 2),
      nudge: () => site.lookDown(scene, [20.001, 0, 60])
    };
    for (const [name, change] of Object.entries(shown)) expect(redraws(change), name).toBe(true);
    for (const [name, change] of Object.entries(unseen)) expect(redraws(change), name).toBe(false);

    scene.sun.shadow.autoUpdate = false;
    expect(redraws(shown.member)).toBe(false);
    expect(redraws(shown.request)).toBe(true);
    expect(scene.sun.shadow.needsUpdate).toBe(false);

    scene.sun.illuminance = 100_000;
    const before = await scene.readPixels();
    await loseContext(scene);
    expect(countDifferences((await site.survey(scene)).image, before)).toBe(0);
  });

  test('spans cascades without a seam, fades at its distance, and serves any lens', async () => {
    const scene = createShadowScene({width: 64, height: 256});
    const roof = site.sheet([-300, 1000, 300], [100, 2000, 1], {castShadow: 'only'});
    show(scene, site.sheet([0, 0, 0], 10_000), roof);
    scene.sun.direction = site.sun(45);
    scene.sun.shadow.distance = 100;
    site.look(scene, [0, 0, 10], [0, 20, 0]);
    let light = await site.survey(scene);
    expect(scene.stats.shadows.maps).toBeGreaterThan(2);
    for (let y = 8; y < 76; y++) expect(light([0, y, 0]), `${y} m`).toBeLessThan(0.004);
    const fading = [82, 90, 96, 110].map((y) => light([0, y, 0]));
    expect(fading.filter((each, i) => each > (fading[i - 1] ?? 0))).toHaveLength(4);
    expect(fading[3]).toBeGreaterThan(0.5);

    scene.sun.shadow.distance = 'auto';
    const views = {
      high: () => site.lookDown(scene, [0, 1000, 3000]),
      orthographic: () => {
        site.look(scene, [0, 0, 500], [0, 1000, 0]);
        scene.camera.orthographicHeight = 2000;
      },
      plan: () => {
        scene.camera.orthographicHeight = undefined;
        site.lookDown(scene, [0, 1000, 2000]);
        scene.mode = '2d';
      }
    };
    for (const [name, aim] of Object.entries(views)) {
      aim();
      light = await site.survey(scene);
      // The map stretches the distances between places, but not a command.
      const [west, east] = [-50, 50].map((x) => scene.project(site.at([x, 1000, 0])));
      const stretch = name === 'plan' ? MAP_STRETCH : 1;
      const width = (east[0] - west[0]) / stretch;
      expect(Math.abs(darkPixels(light.image, Math.floor(west[1])) - width), name).toBeLessThan(1);
    }
  });

  test('names a wrong setting, and the owner of a caster that does not compile', async () => {
    const scene = createShadowScene({mapSize: 64});
    expect(() => (scene.sun.shadow.mapSize = 1000)).toThrow(/shadow.mapSize is 1000.*1024/);
    expect(() => (scene.shadows.filter = 'vsm')).toThrow(/"pcf", "variance"/);
    expect(() => (scene.sun.castShadow = 1)).toThrow(/castShadow is 1/);
    expect(() => site.box([0, 0, 0], 1, {castShadow: 'yes'})).toThrow(/`castShadow` is "yes"/);
    const material = chalk.clone({glsl: {vertex: 'void vertexMain(inout Vertex v) { oops; }'}});
    show(scene, site.sheet([0, 0, 0], 100));
    const broken = show(scene, site.box([-100, 0, 100], 2, {material}));
    scene.sun.direction = site.sun(45);
    site.lookDown(scene, [0, 0, 20]);
    expect((await site.survey(scene))([0, 0, 0])).toBeGreaterThan(0.5);
    expect(takeErrors(scene)).toMatchObject([{primitive: broken}]);
  });
});
