import {CommandGroup, Instances, inspectBatches, Matrix4} from 'farplane';
import {expect, test} from 'vitest';
import {createScene, plate, show, unlit} from '../support/scene';

const plates = (count, options = {}) => Array.from({length: count}, () => plate(options));

test('there are none before the first frame', () => {
  expect(inspectBatches(createScene())).toEqual([]);
});

test('batches come from far to near, with their owners and without what is culled', async () => {
  const scene = createScene();
  const material = unlit({color: 'red'});
  const near = show(scene, plates(3, {at: [0, 0, -2], size: 1}), plate({at: [0, 0, 50]}));
  const far = show(scene, plates(2, {at: [0, 0, -1e5], material}));
  const overlay = show(scene, plate({overlay: true}));
  await scene.settled();

  const batches = inspectBatches(scene);
  expect(batches.map(({count, frustum}) => [count, frustum])).toEqual([
    [2, scene.stats.frustums - 1],
    [3, 0],
    [1, undefined]
  ]);
  expect(scene.stats.frustums).toBeGreaterThan(1);
  [far, near, overlay].forEach((owner, i) => expect(batches[i].primitive).toBe(owner));
  expect(batches[0].material).toBe(material);
  expect(batches[0].geometry).toBe(far.commands[0].geometry);
});

test("it counts instances and a group's members, and leaves out debug outlines", async () => {
  const scene = createScene();
  const instances = new Instances(Array.from({length: 7}, () => ({modelMatrix: new Matrix4()})));
  const instanced = show(scene, plate({instances}));
  const grouped = show(scene, new CommandGroup(plates(3000, {size: 0.5})));
  scene.debug.boundingVolumes = true;
  await scene.settled();

  const totals = new Map();
  for (const {primitive, count} of inspectBatches(scene)) {
    totals.set(primitive, (totals.get(primitive) ?? 0) + count);
  }
  expect([totals.size, totals.get(instanced), totals.get(grouped)]).toEqual([2, 7, 3000]);
});
