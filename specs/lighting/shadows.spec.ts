import {CommandGroup, DrawCommand, Material, Matrix4, Vector3, boxGeometry} from 'farplane';
import {describe, expect, test} from 'vitest';
import {AtlasLayout, cornerOf} from '../../src/lighting/shadows/atlas-layout';
import {CASCADE_CORE} from '../../src/lighting/shadows/cascades';
import {ShadowPlan} from '../../src/lighting/shadows/shadow-plan';
import {createLightShadow} from '../../src/lighting/shadows/shadow-settings';
import {Sun} from '../../src/lighting/sun';
import {CommandList} from '../../src/visibility/command-list';
import {planeOutsideSphere} from '../../src/visibility/cull-spheres';
import {defaultVisibilitySettings} from '../../src/visibility/visibility-settings';
import {VisibleSet} from '../../src/visibility/visible-set';
import {seededRandom} from '../support/scene';
import {Site} from '../support/shadows';

const site = new Site();
const NO_LAND = {minimumHeight: undefined, ground: undefined};

/** Plans shadows as a scene does, with no GPU. */
function createWorld(commands) {
  const list = new CommandList((_, error) => expect.fail(String(error)));
  const visibility = defaultVisibilitySettings();
  const visible = new VisibleSet(list, visibility);
  const sun = new Sun(undefined, () => {});
  sun.direction = site.sun(30);
  sun.castShadow = true;
  const plan = new ShadowPlan(sun);
  function look(eye, heading, pitch, request = {}) {
    const frame = site.frame.clone().rotateZ(heading).rotateX(pitch);
    const [right, direction, up] = [0, 4, 8].map((at) => frame.slice(at, at + 3));
    const lens = {position: site.at(eye), right, direction, up, fovy: 60, near: 0.1, far: 1e9};
    list.begin();
    list.add(commands, 0);
    list.end();
    visible.view.set(lens, 160, 90);
    visible.build();
    const defaults = {land: NO_LAND, lamps: [], hasOtherCameras: false, capacity: 2 ** 25};
    plan.update({visible, ...defaults, ...request});
    return visible.view;
  }
  return {list, visibility, frameState: {time: 0}, sun, plan, look};
}

describe('cascades', () => {
  const ground = site.sheet([0, 0, 0], 1e6);

  test('cover all the ground in view, up to a distance that grows with the height', () => {
    const {plan, look} = createWorld([ground]);
    const random = seededRandom(1);
    const reaches = [2, 30, 500, 8000].map((height) => {
      for (let turn = 0; turn < 20; turn++) {
        const view = look([0, 0, height], random(0, 7), random(-1.5, 0));
        const {spheres, reach} = plan.sun.cascades;
        for (let ray = 0; ray < 50; ray++) {
          const direction = new Vector3([...view.forward])
            .addScaledVector(view.right, Math.sign(random(-1, 1)) * view.halfWidth)
            .addScaledVector(view.up, random(-1, 1) * view.halfHeight)
            .normalize();
          const distance = -height / direction.dot(site.along([0, 0, 1]));
          if (!(distance > 0 && distance < reach[3])) continue;
          const point = direction.scale(distance).add(view.eye);
          const index = plan.sun.maps.findIndex(
            (_, i) => point.distance(spheres.subarray(4 * i)) <= CASCADE_CORE * spheres[4 * i + 3]
          );
          const {view: light, size} = plan.sun.maps[index];
          const sphere = Float64Array.of(...point, -4 / light.pixelScale);
          expect(planeOutsideSphere(sphere, 0, light.planes), `a map of ${size}`).toBe(-1);
        }
      }
      return plan.sun.cascades.reach[3];
    });
    expect(reaches.filter((reach, i) => reach > 2 * (reaches[i - 1] ?? 500))).toHaveLength(4);
  });

  test('keep a point of the Earth in one place of a texel while the camera moves', () => {
    const {plan, look} = createWorld([ground]);
    const point = site.at([3, 40, 0]);
    const phases = Array.from({length: 200}, (_, step) => {
      look([0.37 * step, 0.11 * step, 10], 0.02 * step, -0.3);
      return plan.sun.maps.flatMap(({view}) =>
        [view.right, view.up].map((axis) => {
          const texels = new Vector3(point).subtract(view.eye).dot(axis) * view.pixelScale;
          return texels - Math.floor(texels);
        })
      );
    });
    expect(phases[0]).toHaveLength(8);
    for (const each of phases) expect(each).toEqual(phases[0].map((at) => expect.closeTo(at, 5)));
  });

  test('are as few and as small as what is seen allows, and none at night', () => {
    const {plan, sun, look} = createWorld([ground]);
    const view = look([0, 0, 100], 0, -Math.PI / 2);
    const seen = 100 * Math.hypot(view.halfWidth, view.halfHeight);
    expect(plan.sun.maps.length).toBeLessThan(3);
    expect(plan.sun.maps.at(-1).view.halfHeight).toBeLessThan(1.7 * seen);
    look([0, 0, 100], 0, 1.5);
    expect(plan.sun.maps).toEqual([]);
    sun.direction = site.sun(-10);
    look([0, 0, 100], 0, -1, {land: {minimumHeight: 0, ground: undefined}});
    expect(plan.sun.maps).toEqual([]);
  });
});

test('each view draws the casters that a test of every command finds', () => {
  const random = seededRandom(2);
  const materials = [new Material(), new Material(), new Material({blend: 'blend'})];
  const geometry = boxGeometry();
  const commands = Array.from({length: 9000}, (_, i) => {
    const place = [random(-300, 300), random(-300, 300), random(0, 30)];
    const modelMatrix = (i < 3000 ? site.frame.clone() : new Matrix4()).translate(place);
    return new DrawCommand({
      geometry,
      material: materials[i % 3],
      modelMatrix,
      castShadow: i % 7 > 0
    });
  });
  const groups = [commands.slice(3000, 3020), commands.slice(3020)].map(
    (members) => new CommandGroup(members, {modelMatrix: site.frame})
  );
  const world = createWorld([...commands.slice(0, 3000), ...groups]);
  const lamp = {position: site.at([0, 50, 10]), intensity: 1, range: 1000};
  const camera = world.look([0, 0, 5], 0, 0, {
    lamps: [{...lamp, shadow: createLightShadow('lamp', 64, () => {})}]
  });
  expect(world.plan.sources.map(({maps}) => maps.length > 1)).toEqual([true, true]);
  for (const source of world.plan.sources) {
    const casters = source.gather(world, camera);
    source.maps.forEach(({view}, index) => {
      casters.enqueue(index);
      const {queue, items} = casters;
      const {firstBatch, endBatch} = casters.sliceOf(index);
      const drawn = new Set();
      for (let at = queue.batchStarts[firstBatch]; at < queue.batchStarts[endBatch]; at++) {
        const members = items.spaceOf(queue.entryItems[at]).placement?.index.members;
        drawn.add(
          members?.command(queue.entryRecords[at]) ?? items.commandOf(queue.entryItems[at])
        );
      }
      const wrong = commands.filter((command, i) => {
        const origin = command.modelMatrix.getTranslation();
        const sphere = Float64Array.of(...(i < 3000 ? origin : site.at(origin)), Math.sqrt(0.75));
        const casts = command.castShadow && !command.material.translucent;
        return drawn.has(command) !== (casts && planeOutsideSphere(sphere, 0, view.planes) < 0);
      });
      expect(wrong).toHaveLength(0);
      expect(endBatch - firstBatch).toBeLessThanOrEqual(4);
    });
  }
});

describe('the atlas', () => {
  test('never lets two tiles overlap, and fills up completely', () => {
    const random = seededRandom(3);
    const layout = new AtlasLayout();
    layout.reset(32 * 16);
    let tiles = [];
    for (let round = 0; round < 200; round++) {
      tiles = tiles.filter((tile) => random() < 0.7 || layout.remove(tile));
      for (let free = layout.area - tiles.reduce((sum, {size}) => sum + size ** 2, 0); free > 0;) {
        const size = 2 ** Math.floor(random(1, 5));
        if (size ** 2 <= free) tiles.push({offset: -1, size});
        if (size ** 2 <= free) free -= size ** 2;
      }
      layout.place(tiles);
      const covered = new Uint8Array(32 * 16);
      for (const tile of tiles) {
        for (let y = 0; y < tile.size; y++) {
          const start = (cornerOf(tile, 1) + y) * layout.width + cornerOf(tile, 0);
          covered.fill(1, start, start + tile.size);
        }
      }
      expect(covered.includes(0)).toBe(false);
    }
  });

  test('goes to the sun first, and then to the lamps that matter most', () => {
    const {plan, sun, look} = createWorld([site.sheet([0, 0, 0], 1e4)]);
    const lamps = [40, 10, 80, 20, -500].map((north) => ({
      ...{position: site.at([0, north, 3]), direction: site.along([0, 0, -1])},
      ...{intensity: 100, range: 10, angle: 40, shadow: createLightShadow('lamp', 256, () => {})}
    }));
    const served = (capacity) => {
      look([0, 0, 2], 0, 0, {lamps, capacity});
      return lamps.map((lamp) => plan.lamps.get(lamp).maps.length);
    };
    expect(served(2 ** 25)).toEqual([1, 1, 1, 1, 0]);
    sun.shadow.cascades = 2;
    expect(served(2 ** 18)).toEqual([0, 1, 0, 1, 0]);
    expect(plan.sun.maps.map(({size}) => size)).toEqual([256, 256]);
    lamps[2].intensity = 1e6;
    expect(served(2 ** 18)).toEqual([0, 1, 1, 0, 0]);
    expect(plan.layout.area).toBe(2 ** 18);
  });
});
