import {
  ClearCommand,
  CommandGroup,
  DrawCommand,
  Geometry,
  Instances,
  Material,
  Matrix4,
  Texture,
  Vector3,
  boxGeometry,
  cylinderGeometry,
  parseColor,
  planeGeometry,
  sphereGeometry
} from 'farplane';
import {describe, expect, test} from 'vitest';
import {ChangeLog} from '../../src/commands/change-log';
import {Records} from '../../src/commands/records';

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const triangle = (options) => new Geometry({positions, ...options});
const draw = (options) =>
  new DrawCommand({geometry: triangle(), material: new Material(), ...options});
const texture = (options) =>
  new Texture({data: new Uint8Array(16), width: 2, height: 2, ...options});

test.each([
  [
    'Geometry "pier": index 3 is out of range for 3',
    () => triangle({label: 'pier', indices: [0, 1, 3]})
  ],
  ['index -1', () => triangle({indices: [0, 1, -1]})],
  ['`positions[1]` is NaN', () => triangle({positions: [0, NaN, 0], topology: 'points'})],
  ['flat array', () => triangle({positions: [new Vector3(), new Vector3(), new Vector3()]})],
  ['`normals` has 3 values for 3 vertices', () => triangle({normals: [0, 0, 1]})],
  ['multiple of 2', () => triangle({topology: 'lines'})],
  ['`topology` is "quads"', () => triangle({topology: 'quads'})],
  ['"gl_Size" cannot be declared', () => triangle({attributes: {gl_Size: [1, 2, 3]}})],
  ['does not fit from vertex 3', () => triangle().update({positions: [1, 2, 3]}, 3)],
  ['attribute to update is "uvs"', () => triangle().update({uvs: [1, 2]})],
  ['do not fit', () => triangle().updateIndices([0])],
  [
    'Material "hull": `color` is [255, 0, 0]',
    () => new Material({label: 'hull', color: [255, 0, 0]})
  ],
  ['`color` is 16711680', () => new Material({color: 0xff0000})],
  ['`blend` is true', () => new Material({blend: true})],
  ['`roughness` is 2', () => new Material({roughness: 2})],
  ['uniform "list" is 5 values', () => new Material({uniforms: {list: [1, 2, 3, 4, 5]}})],
  ['belongs in `textures`', () => new Material({uniforms: {map: texture()}})],
  ['"frame" cannot be declared', () => new Material({uniforms: {frame: 1}})],
  ['texture "map" is "a.png"', () => new Material({textures: {map: 'a.png'}})],
  ['Use {vertex, fragment}', () => new Material({glsl: 'void main() {}'})],
  ['`stencil.pass` is "set"', () => new Material({stencil: {pass: 'set'}})],
  ['do not fill 3 x 2', () => texture({width: 3})],
  ['give `source`', () => new Texture({source: undefined})],
  ['cannot have mipmaps', () => texture({data: new Float32Array(4), mipmaps: true})],
  ['width of the update is 2', () => texture().update(new Uint8Array(8), {x: 1, width: 2})],
  ['made from a Uint8Array', () => texture().update(new Float32Array(16))],
  ['`geometry` is a function', () => draw({geometry: boxGeometry})],
  ['`material` is an object', () => draw({material: {color: 'red'}})],
  ['`modelMatrix` is [1, 2, 3]', () => draw({modelMatrix: [1, 2, 3]})],
  ['`renderOrder` is 128', () => draw({renderOrder: 128})],
  ['`tags` is "roof"', () => draw({tags: 'roof'})],
  [
    'levelsOfDetail[1].distance` is 5',
    () => draw({levelsOfDetail: [{distance: 9}, {distance: 5}]})
  ],
  ['`matrices` is [1]', () => new Instances({matrices: [1]})],
  ['instance 0 holds NaN', () => new Instances([{modelMatrix: new Matrix4().scale(NaN)}])],
  ['the index is 1', () => new Instances([{}]).set(1, {})],
  ['ClearCommand: `color`', () => new ClearCommand({color: 'blak'})],
  ['a member is "tower"', () => new CommandGroup(['tower'])],
  ['is no member', () => new CommandGroup().invalidate(draw())],
  ['`segments` is 2', () => sphereGeometry({segments: 2})]
])('bad input is refused with: %s', (words, create) => {
  expect(create).toThrow(words);
});

test.each([
  ['tomato', [255, 99, 71, 255]],
  [' #0F08 ', [0, 255, 0, 136]],
  ['rgb(10 20 30 / 20%)', [10, 20, 30, 51]],
  ['hsl(120, 100%, 25%)', [0, 128, 0, 255]],
  ['oklch(62.8% 0.2577 29.23)', [255, 0, 0, 255]],
  ['transparent', [0, 0, 0, 0]],
  [new Float32Array([1, 0.2, 0]), [255, 51, 0, 255]]
])('the colour %s has the value that CSS gives it', (color, bytes) => {
  expect(parseColor(color).map((channel) => Math.round(channel * 255))).toEqual(bytes);
});

test.each([
  ['box', boxGeometry(), 1, 6],
  ['plane', planeGeometry({segments: 3}), 0, 1],
  ['sphere', sphereGeometry({segments: 128}), Math.PI / 6, Math.PI],
  ['cylinder', cylinderGeometry({segments: 128}), Math.PI / 4, 1.5 * Math.PI]
])('the %s has its volume and area, and faces the way of its normals', (_, shape, volume, area) => {
  const vectorAt = (data, index) => new Vector3(...data.subarray(index * 3, index * 3 + 3));
  const sums = [0, 0];
  for (let at = 0; at < shape.indexCount; at += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => vectorAt(shape.positions, shape.indices[at + i]));
    const face = b.subtract(a).cross(c.subtract(a));
    sums[0] += face.dot(a) / 6;
    sums[1] += face.len() / 2;
    const normal = vectorAt(shape.attributes.normals.data, shape.indices[at]);
    if (face.len() > 1e-9) expect(face.normalize().dot(normal)).toBeGreaterThan(0.99);
  }
  expect(sums).toEqual([expect.closeTo(volume, 2), expect.closeTo(area, 2)]);
});

test('a refused update leaves a geometry as it was', () => {
  const geometry = triangle({uvs: [0, 0, 0, 0, 0, 0]});
  expect(() => geometry.update({positions: [9, 9, 9], uvs: [1]})).toThrow();
  expect([...geometry.positions]).toEqual(positions);
});

test('a clone has the present values, and its own', () => {
  const material = new Material({blend: 'blend', uniforms: {a: 1, b: 2}});
  material.color = 'red';
  const clone = material.clone({blend: 'opaque', uniforms: {b: 3}});
  material.uniforms.a = 5;
  expect(clone).toMatchObject({color: 'red', depthWrite: true, uniforms: {a: 1, b: 3}});
});

describe('a group', () => {
  test('is a set that keeps its order through many removals', () => {
    const commands = Array.from({length: 500}, (_, id) => draw({id}));
    const group = new CommandGroup([...commands, commands[0]]);
    for (const command of commands) if (command.id % 50) expect(group.remove(command)).toBe(true);
    expect(group.remove(commands[1])).toBe(false);
    group.add(commands[1]);
    expect([...group].map(({id}) => id)).toEqual([
      0, 50, 100, 150, 200, 250, 300, 350, 400, 450, 1
    ]);
    expect([group.size, group.has(commands[50]), group.has(commands[2])]).toEqual([
      11,
      true,
      false
    ]);
  });

  test('shares a command with another', () => {
    const command = draw();
    const [first, second] = [new CommandGroup([command]), new CommandGroup([command])];
    first.remove(command);
    expect([first.has(command), second.has(command)]).toEqual([false, true]);
    first.add(command);
    second.clear();
    expect([first.has(command), second.has(command)]).toEqual([true, false]);
  });

  test('cannot come to contain itself', () => {
    const inner = new CommandGroup();
    const outer = new CommandGroup([new CommandGroup([inner])]);
    expect(() => inner.add(outer)).toThrow('cannot contain itself');
  });
});

test('a record holds a position to micrometres as far out as the Moon', () => {
  const records = new Records(1);
  const position = [384_400_000.123456, -6_378_137.000002, 31.999999];
  records.setMatrix(0, new Matrix4().translate(position));
  const matrix = [];
  records.getMatrix(0, matrix);
  position.forEach((value, i) => expect(Math.abs(matrix[12 + i] - value)).toBeLessThan(2e-6));
});

test('a change log keeps its latest changes, and says when a reader is too far behind', () => {
  const log = new ChangeLog();
  for (let change = 0; change < 100; change++) {
    log.add(change, 8);
    const from = Math.max(0, change - 7);
    expect([log.reaches(from), log.at(from), log.at(change)]).toEqual([true, from, change]);
  }
  expect(log.reaches(50)).toBe(false);
});
