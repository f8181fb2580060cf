import {ClearCommand, CommandGroup, Material, Matrix4, Texture} from 'farplane';
import {expect, test, vi} from 'vitest';
import {GREEN, createScene, plate, readPixel, show, takeErrors, unlit} from '../support/scene';

const changed = (target, fields) => Object.assign(target, fields);
const red = (options) => plate({at: [0, 0, -5], color: 'red', ...options});
const withMaterial = (options, change) => {
  const material = unlit(options);
  change(material);
  return [red({material})];
};

const FAULTS = {
  'a throw': [() => JSON.parse('{'), 'JSON'],
  'a promise': [async () => [], 'cannot be async'],
  'a bare command': [() => red(), 'Return an array'],
  'a null among the commands': [() => [null], 'returned null'],
  'a NaN matrix': [() => [red({at: [NaN, 0, -5]})], 'NaN'],
  'a NaN matrix under a sound bound': [
    () => [red({at: [NaN, 0, -5], boundingVolume: {center: [0, 0, -5], radius: 9}})],
    'NaN'
  ],
  'a NaN matrix that is not culled': [() => [red({at: [NaN, 0, -5], cull: false})], 'NaN'],
  'a NaN group matrix': [
    () => [new CommandGroup([red()], {modelMatrix: new Matrix4().scale(NaN)})],
    'NaN'
  ],
  'an infinite radius': [
    () => [red({boundingVolume: {center: [0, 0, -5], radius: Infinity}})],
    'infinite'
  ],
  'a negative radius': [
    () => [red({boundingVolume: {center: [0, 0, -5], radius: -1}})],
    'negative'
  ],
  'an empty box': [
    () => [red({boundingVolume: {minimum: [1, 1, 1], maximum: [-1, -1, -1]}})],
    'bounding volume'
  ],
  'a bound with no centre': [
    () => [changed(red(), {boundingVolume: {radius: 1}})],
    '`boundingVolume`'
  ],
  'a removed material': [() => [changed(red(), {material: undefined})], '`material`'],
  'a removed geometry': [() => [changed(red(), {geometry: undefined})], '`geometry`'],
  'a removed geometry under a bound': [
    () => [changed(red(), {geometry: null, boundingVolume: {center: [0, 0, -5], radius: 9}})],
    '`geometry`'
  ],
  'a wrong tint': [() => [changed(red(), {color: 'reddish'})], '"reddish"'],
  'a wrong clear colour': [() => [changed(new ClearCommand(), {color: 'reddish'})], '"reddish"'],
  'a wrong material colour': [() => withMaterial({}, (m) => (m.color = 'reddish')), '"reddish"'],
  'a uniform of another type': [
    () => withMaterial({uniforms: {size: 1}}, (m) => (m.uniforms.size = [1, 2])),
    'uniform "size"'
  ],
  'a texture too large for the device': [
    () => {
      const wide = new Texture({data: new Uint8Array(65_536), width: 65_536, height: 1});
      return [red({material: unlit({textures: {wide}})})];
    },
    '65536 x 1'
  ]
};

test.each(Object.keys(FAULTS))('%s is reported once, and the rest is drawn', async (name) => {
  const [update, words] = FAULTS[name];
  const scene = createScene();
  class Faulty {
    label = 'seven';
    update = update;
  }
  const faulty = scene.primitives.add(new Faulty());
  show(scene, plate({color: 'lime', id: 'sound'}));
  scene.render();
  expect(await readPixel(scene)).toEqual(GREEN);
  expect(scene.stats.frustums).toBe(1);
  expect(scene.pickSync(32, 32).id).toBe('sound');
  const errors = takeErrors(scene);
  expect(errors).toHaveLength(1);
  expect(errors[0].primitive).toBe(faulty);
  expect(errors[0].error.message).toMatch(/^Faulty "seven": /);
  expect(errors[0].error.message).toContain(words);
  expect(scene.explain(faulty)).toMatchObject({drawn: false, reason: 'faulty'});
});

test.each([3, 100])('a faulty member costs a group of %d only itself', async (size) => {
  const scene = createScene();
  const members = Array.from({length: size}, () => plate({color: 'lime'}));
  const faulty = red({at: [0, NaN, -5]});
  const group = new CommandGroup([faulty, ...members]);
  show(scene, group);
  expect(await readPixel(scene)).toEqual(GREEN);
  expect(takeErrors(scene)).toHaveLength(1);
  faulty.modelMatrix = red().modelMatrix;
  group.invalidate(faulty);
  expect(await readPixel(scene)).toEqual([255, 0, 0, 255]);
});

test.each([
  ['vertex', 'void vertexMain(inout Vertex vertex) {'],
  ['fragment', 'void fragmentMain(in Fragment fragment, inout Surface surface) {']
])("an error in a %s hook names the author's line at first use", async (stage, signature) => {
  const scene = createScene();
  const glsl = {[stage]: `// A comment\n${signature}\n  float x = missing;\n}`};
  const command = red({material: new Material({label: 'water', glsl})});
  const primitive = show(scene, command, plate({color: 'lime'}));
  expect(await readPixel(scene)).toEqual(GREEN);
  const [event] = takeErrors(scene);
  expect(event.primitive).toBe(primitive);
  expect(event.error.message).toContain('Material "water"');
  expect(event.error.message).toContain(`glsl.${stage}, line 3`);
  expect(event.error.message).toContain('float x = missing;');
  expect(scene.explain(command).reason).toBe('shader-failed');
  await scene.pick(32, 32);
  await scene.settled();
  expect(takeErrors(scene)).toEqual([]);
});

test('a hook without its function is told the signature', async () => {
  const scene = createScene();
  show(scene, red({material: unlit({glsl: {fragment: 'void other() {}'}})}));
  await scene.settled();
  expect(takeErrors(scene)[0].error.message).toContain('must define void fragmentMain(');
});

test('a listener that throws stops neither the others nor the frame', async () => {
  const scene = createScene();
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const after = vi.fn();
  scene.on('render', () => JSON.parse('{'));
  scene.on('render', after);
  scene.render();
  expect(after).toHaveBeenCalledOnce();
  expect(logged).toHaveBeenCalledOnce();
  logged.mockRestore();
});

test('a listener that an earlier one removes is not called', () => {
  const scene = createScene();
  const [removed, kept] = [vi.fn(), vi.fn()];
  scene.on('render', () => remove());
  const remove = scene.on('render', removed);
  scene.on('render', kept);
  scene.render();
  expect(removed).not.toHaveBeenCalled();
  expect(kept).toHaveBeenCalledOnce();
});

test('drawing from inside update is refused, and the frame goes on', async () => {
  const scene = createScene();
  scene.primitives.add({update: () => scene.render()});
  show(scene, plate({color: 'lime'}));
  expect(await readPixel(scene)).toEqual(GREEN);
  expect(takeErrors(scene)[0].error.message).toContain('a frame is being made');
});
