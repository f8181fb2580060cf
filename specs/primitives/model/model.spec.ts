import {gzipSync} from 'node:zlib';
import {Matrix4, eastNorthUp, fromDegrees} from 'farplane';
import {Model} from 'farplane/primitives';
import {afterAll, describe, expect, test} from 'vitest';
import {sendText, serve} from '../../../build/server.mjs';
import {AS_IN_FILE, SQUARE, animation, glb, splitGlb} from '../../support/gltf';

const near = (numbers, digits = 5) => [...numbers].map((value) => expect.closeTo(value, digits));

/** Runs one frame, and returns the model's commands. */
function step(model, fields = {}) {
  return [...(model.update({deltaTime: 0, morph: 0, requestRender() {}, ...fields}) ?? [])];
}

describe('loading', async () => {
  const {json, binary} = splitGlb(glb());
  json.buffers[0].uri = 'parts/W%C3%A4nde%20100%.bin';
  const files = {
    '/square.glb': glb(),
    '/packed.txt': gzipSync(glb()),
    '/short.glb': glb().subarray(0, 100),
    '/house.gltf': JSON.stringify(json),
    '/parts/W%C3%A4nde%20100%.bin': binary
  };
  const requests = [];
  const server = await serve([
    (request, response) => {
      requests.push(request);
      const [path] = request.url.split('?');
      if (path === '/slow.glb') return;
      if (files[path]) response.end(files[path]);
      else sendText(response, 404, 'Not found');
    }
  ]);
  afterAll(() => server.close());

  test('models from one URL share a request and their resources', async () => {
    const load = () => Model.load(`${server.url}/square.glb`);
    const models = [...(await Promise.all([load(), load()])), await load()];
    const commands = [...models, models[0].clone()].map((model) => step(model)[0]);
    expect(requests.splice(0)).toHaveLength(1);
    expect(new Set(commands).size).toBe(4);
    expect(new Set(commands.flatMap(({geometry, material}) => [geometry, material])).size).toBe(2);
  });

  test('the query and the headers reach the files that it names', async () => {
    const transformRequest = () => ({headers: {Authorization: 'Bearer 1'}});
    await Model.load(`${server.url}/house.gltf?key=7`, {transformRequest});
    const seen = requests
      .splice(0)
      .map(({url, headers}) => [url.split('?')[1], headers.authorization]);
    expect(seen).toEqual(Array(2).fill(['key=7', 'Bearer 1']));
  });

  test.each([
    ['gzip under another name', () => `${server.url}/packed.txt`],
    ['an ArrayBuffer', () => glb().buffer],
    ['a Blob', () => new Blob([glb()])],
    ['a data URL', () => `data:model/gltf-binary;base64,${Buffer.from(glb()).toString('base64')}`],
    [
      'dropped files',
      () => [new File([binary], 'wa\u0308nde 100%.BIN'), new File([JSON.stringify(json)], 'a.gltf')]
    ]
  ])('takes %s', async (_, source) => {
    expect([...step(await Model.load(source()))[0].geometry.positions]).toEqual(SQUARE);
  });

  test.each([
    ['/short.glb', {}, /it is cut off: it has 100 of \d+ bytes\.$/],
    ['/none.glb', {}, /there is no such file/],
    ['/square.glb', {maxBytes: 50}, /larger than 50 bytes/]
  ])('an error for %s has the URL without its key, and the cause', async (path, options, cause) => {
    const {message} = await Model.load(`${server.url}${path}?key=secret`, options).catch(
      (error) => error
    );
    expect(message).toContain(`Model: cannot load ${server.url}${path}: `);
    expect(message).toMatch(cause);
    expect(message).not.toContain('secret');
  });

  test('a dropped file names what it lacks, and makes no request', async () => {
    const remote = {...json, buffers: [{...json.buffers[0], uri: `${server.url}/square.glb`}]};
    requests.length = 0;
    await expect(Model.load(new File([JSON.stringify(remote)], 'a.gltf'))).rejects.toThrow(
      /cannot load a\.gltf: buffer 0 .* not among the files/
    );
    expect(requests).toEqual([]);
  });

  test('a failure is not remembered', async () => {
    await expect(Model.load(`${server.url}/late.glb`)).rejects.toThrow('no such file');
    files['/late.glb'] = glb();
    expect(step(await Model.load(`${server.url}/late.glb`))).toHaveLength(1);
  });

  test('a shared request ends only when the last caller aborts', async () => {
    requests.length = 0;
    const controllers = [new AbortController(), new AbortController()];
    const loads = controllers.map(({signal}) =>
      Model.load(`${server.url}/slow.glb`, {signal}).catch(({name}) => name)
    );
    await expect.poll(() => requests.length).toBe(1);
    controllers[0].abort();
    expect(await loads[0]).toBe('AbortError');
    expect(requests[0].socket.destroyed).toBe(false);
    controllers[1].abort();
    expect(await loads[1]).toBe('AbortError');
    await expect.poll(() => requests[0].socket.destroyed).toBe(true);
  });

  test.each([
    [{longtitude: 3}, 'there is no option `longtitude`'],
    [{latitude: 91}, '`latitude` is 91'],
    [{heading: NaN}, '`heading` is NaN'],
    [{modelMatrix: [1, 2]}, '`modelMatrix`'],
    [{scene: 'Attic'}, 'there is no scene "Attic"']
  ])('refuses %o', async (options, cause) => {
    await expect(Model.load(glb(), options)).rejects.toThrow(cause);
  });
});

describe('placement', () => {
  const place = {longitude: -122.4, latitude: 37.8, height: 90};
  const localFromWorld = eastNorthUp(fromDegrees(-122.4, 37.8, 90)).invert();
  const [FRONT, UP, RIGHT] = [
    [0, 0, 1],
    [0, 1, 0],
    [-1, 0, 0]
  ];
  const half = Math.SQRT1_2;

  test.each([
    [{}, FRONT, [0, 1, 0]],
    [{}, UP, [0, 0, 1]],
    [{scale: 3}, RIGHT, [3, 0, 0]],
    [{heading: 90}, FRONT, [1, 0, 0]],
    [{heading: 90, pitch: 45}, FRONT, [half, 0, half]],
    [{heading: 90, roll: 45}, RIGHT, [0, -half, -half]],
    [{heading: 90, pitch: 45, roll: 90}, RIGHT, [half, 0, -half]],
    [{heading: 90, pitch: 45, roll: 90}, UP, [0, -1, 0]],
    [{pitch: 90, modelMatrix: new Matrix4().rotateZ(Math.PI / 2)}, RIGHT, [0, 0, 1]]
  ])('with %j, %j points east, north and up by %j', async (options, point, expected) => {
    const model = await Model.load(glb(), {...place, ...options});
    const world = model.node(0).worldMatrix.transformAsPoint(point);
    expect([...localFromWorld.transformAsPoint(world)]).toEqual(near(expected));
  });

  test('a matrix alone places it, and may be changed in place', async () => {
    const modelMatrix = new Matrix4().translate([10, 0, 0]);
    const model = await Model.load(glb(), {modelMatrix});
    expect([...model.node(0).worldMatrix.transformAsPoint(FRONT)]).toEqual(near([10, 1, 0]));
    modelMatrix.scale(2);
    expect(model.boundingSphere.radius).toBeCloseTo(2 * Math.SQRT2);
    expect(model.clone().modelMatrix).not.toBe(modelMatrix);
  });

  test.each([
    ['degrees', {...place, height: 2}],
    ['a matrix', {modelMatrix: eastNorthUp(fromDegrees(-122.4, 37.8, 90)), height: 2}]
  ])('placed by %s, it follows the ground as that changes', async (_, options) => {
    const model = await Model.load(glb(), {...options, clampToGround: true});
    const ground = {revision: 0, heightAt: () => 500 + ground.revision};
    for (const height of [502, 503]) {
      step(model, {ground});
      expect([...model.boundingSphere.center]).toEqual(near(fromDegrees(-122.4, 37.8, height), 3));
      ground.revision++;
    }
  });

  test('each change asks for a frame, and a still model asks for none', async () => {
    const model = await Model.load(glb());
    let requests = 0;
    step(model, {requestRender: () => requests++});
    expect(requests).toBe(0);
    for (const change of [{heading: 1}, {color: 'red'}, {show: false}]) {
      requests = 0;
      model.set(change);
      expect(requests).toBeGreaterThan(0);
    }
  });
});

describe('scenes and nodes', () => {
  const bytes = glb(() => ({
    nodes: [
      {name: 'Tower', mesh: 0, children: [1], extras: {floors: 9}},
      {name: 'Jib', mesh: 0, translation: [0, 5, 0]},
      {name: 'Shed', mesh: 0, children: [3]},
      {name: 'Gate', camera: 0, translation: [0, 0, 8]}
    ],
    cameras: [{type: 'perspective', perspective: {yfov: Math.PI / 4, znear: 1}}],
    scenes: [
      {name: 'Yard', nodes: [2]},
      {name: 'Crane', nodes: [0]}
    ],
    scene: 1
  }));
  const namesOf = (model) =>
    step(model)
      .map(({id}) => id.name)
      .sort();

  test('shows the scene that the file or the app chooses, with its cameras', async () => {
    const model = await Model.load(bytes, {modelMatrix: AS_IN_FILE});
    expect([model.scenes, namesOf(model), model.cameras]).toEqual([
      ['Yard', 'Crane'],
      ['Jib', 'Tower'],
      []
    ]);
    model.scene = 'Yard';
    expect(namesOf(model)).toEqual(['Shed']);
    const [{name, eye, target, fovy}] = model.cameras;
    expect([name, ...eye, ...target, fovy]).toEqual(['Gate', ...near([0, 0, 8, 0, 0, 7, 45])]);
  });

  test('hides and moves a branch of one copy alone', async () => {
    const model = await Model.load(bytes, {modelMatrix: AS_IN_FILE});
    const copy = model.clone();
    model.node('Tower').transform = new Matrix4().rotateZ(Math.PI / 2);
    expect(model.node('Jib').worldMatrix.getTranslation()).toEqual(near([-5, 0, 0]));
    expect([...model.boundingSphere.center]).toEqual(near([-2.5, 0, 0]));
    model.node('Jib').parent.show = false;
    expect([namesOf(model), model.boundingSphere.radius]).toEqual([[], 0]);
    expect(copy.node('Jib').worldMatrix.getTranslation()).toEqual(near([0, 5, 0]));
    model.node('Tower').show = true;
    expect([namesOf(model), namesOf(copy)]).toEqual(Array(2).fill(['Jib', 'Tower']));
    expect(model.node(0).properties).toEqual({name: 'Tower', floors: 9});
    expect(() => model.node('Hook')).toThrow('there is no node "Hook". Use "Tower", "Jib"');
  });
});

describe('animation', () => {
  const along = (...xs) => xs.flatMap((x) => [x, 0, 0]);
  const load = (...clips) =>
    Model.load(
      glb((writer) => ({
        animations: clips.map((clip) => animation(writer, {path: 'translation', ...clip}))
      })),
      {modelMatrix: AS_IN_FILE}
    );
  const xOf = (model) => model.node(0).worldMatrix[12];
  const slide = {name: 'Slide', times: [0, 2], values: along(0, 10)};

  test.each([
    ['STEP', along(2, 10), [2, 2, 2, 10]],
    ['LINEAR', along(2, 10), [2, 2, 4, 10]],
    // x = t³ has the slopes 3 and 27 at 1 and 3, and a cubic spline reproduces a cubic.
    ['CUBICSPLINE', along(99, 1, 3, 27, 27, 99), [1, 1, 3.375, 27]]
  ])('%s keys at 1 and 3 s', async (interpolation, values, expected) => {
    const model = await load({times: [1, 3], values, interpolation});
    const xs = [0, 1, 1.5, 3].map((time) => {
      model.animations[0].time = time;
      return xOf(model);
    });
    expect(xs).toEqual(near(expected));
  });

  test('turns evenly and the short way', async () => {
    const end = [0, 0, -Math.sin(Math.PI / 3), -Math.cos(Math.PI / 3)];
    const model = await load({path: 'rotation', times: [0, 4], values: [0, 0, 0, 1, ...end]});
    model.animations[0].time = 1;
    const [x, y] = model.node(0).worldMatrix;
    expect((Math.atan2(y, x) * 180) / Math.PI).toBeCloseTo(30, 3);
  });

  test('starts with the next frame, loops, pauses and goes back to rest', async () => {
    const model = await load(slide);
    const interrupted = model.play('Slide', {speed: 2});
    const xs = [60, 0.25, 1].map((deltaTime) => step(model, {deltaTime}) && xOf(model));
    expect(xs).toEqual(near([0, 2.5, 2.5]));
    expect(model.boundingSphere.center[0]).toBeCloseTo(2.5);
    model.animations[0].pause();
    step(model, {deltaTime: 0.3, requestRender: () => expect.unreachable()});
    expect([await interrupted, xOf(model)]).toEqual([false, 2.5]);
    step(model);
    model.stop();
    expect(xOf(model)).toBe(0);
  });

  test.each([
    [1, 10],
    [-1, 0]
  ])('played once at speed %d, it holds its end', async (speed, end) => {
    const model = await load(slide);
    const ended = model.play(0, {loop: false, speed});
    const xs = [0, 1, 5, 1].map((deltaTime) => step(model, {deltaTime}) && xOf(model));
    expect(xs).toEqual(near([10 - end, 5, end, end]));
    expect([await ended, model.animations[0].playing]).toEqual([true, false]);
  });

  test('blends by weight, with the rest pose, and from one to the next', async () => {
    const model = await load(
      {times: [0, 9], values: along(8, 8)},
      {times: [0, 9], values: along(40, 40)}
    );
    model.animations[0].play({weight: 0.25});
    expect(xOf(model)).toBeCloseTo(2);
    model.animations[1].play({weight: 1.75});
    expect(xOf(model)).toBeCloseTo(36);

    model.play(0, {weight: 1});
    step(model);
    model.play(1, {weight: 1, fade: 2});
    const xs = [0, 0.5, 2].map((deltaTime) => step(model, {deltaTime}) && xOf(model));
    expect(xs).toEqual(near([8, 16, 40]));
    expect(model.animations.map(({playing}) => playing)).toEqual([false, true]);
  });

  test('keeps the matrix of a node for what is not animated', async () => {
    const matrix = new Matrix4().rotateX(1).rotateZ(2).scale([-1, 2, 3]);
    const bytes = glb((writer) => ({
      nodes: [{mesh: 0, matrix: [...matrix]}],
      animations: [animation(writer, {path: 'translation', ...slide})]
    }));
    const model = await Model.load(bytes, {modelMatrix: AS_IN_FILE});
    model.animations[0].time = 1;
    expect([...model.node(0).worldMatrix]).toEqual(near([...matrix].with(12, 5)));
  });
});
