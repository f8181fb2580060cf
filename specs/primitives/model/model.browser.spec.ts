import {Matrix4} from 'farplane';
import {describe, expect, test} from 'vitest';
import {AS_IN_FILE, SQUARE, animation, flat, square} from '../../support/gltf';
import {add, at, picture, scene, shareScene, white} from '../../support/model-scene';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countPixels,
  expectColor,
  lookFrom,
  srgbByte
} from '../../support/scene';

shareScene();

/** Left, right, bottom and top of what is drawn, in metres at z = 0. */
function extentOf(image) {
  const [xs, ys] = [[], []];
  countPixels(
    image,
    (pixel, x, y) => pixel.some((value, i) => value !== BLACK[i]) && xs.push(x) && ys.push(y)
  );
  return [
    Math.min(...xs) - 32,
    Math.max(...xs) - 31,
    31 - Math.max(...ys),
    32 - Math.min(...ys)
  ].map((pixels) => pixels / 8);
}

describe('skins and morphs', () => {
  const moved = (x, y) => SQUARE.map((_, i) => [x, y, 0][i % 3]);

  /** The square, far out of sight, with each vertex shared evenly among joints at the given places. */
  const skinned =
    (places, root = {}) =>
    (writer) => {
      const attributes = {};
      for (let set = 0; set * 4 < places.length; set++) {
        const joints = Uint8Array.from({length: 16}, (_, i) => set * 4 + (i % 4));
        attributes[`JOINTS_${set}`] = writer.accessor(joints, 4);
        attributes[`WEIGHTS_${set}`] = writer.accessor(
          [...joints].map((joint) => Number(joint < places.length)),
          4
        );
      }
      const joints = places.map((_, joint) => joint + 2);
      const inverseBind = new Matrix4().translate([-100, 0, 0]);
      attributes.POSITION = writer.accessor(
        SQUARE.map((value, i) => (i % 3 ? value : value + 100)),
        3
      );
      return {
        primitive: {material: 0, attributes},
        materials: [flat([1, 1, 1, 1])],
        nodes: [
          {name: 'Skin', mesh: 0, skin: 0, translation: [0, 50, 0]},
          {children: joints, ...root},
          ...places.map((translation) => ({translation}))
        ],
        skins: [
          {
            joints,
            inverseBindMatrices: writer.accessor(
              places.flatMap(() => [...inverseBind]),
              16
            )
          }
        ]
      };
    };

  test('eight joints move a vertex, and bounds and picks follow', async () => {
    const places = Array.from({length: 8}, (_, joint) => (joint < 4 ? [4, 0, 0] : [0, 2, 0]));
    const model = await add(skinned(places));
    expect(extentOf(await picture())).toEqual([1, 3, 0, 2]);
    expect(scene.pickSync(48, 24).id).toBe(model.node('Skin'));

    model.node(1).transform = new Matrix4().translate([0, 500, 0]);
    lookFrom(scene, [0, 500, 4]);
    expect(extentOf(await picture())).toEqual([1, 3, 0, 2]);
    const {center, radius} = model.boundingSphere;
    expect(center.distanceTo([2, 501, 0])).toBeLessThan(radius - 1);
    expect(radius).toBeLessThan(5);
  });

  test('a mirrored skeleton is not inside out', async () => {
    await add(skinned([[2, 0, 0]], {scale: [-1, 1, 1]}));
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
  });

  test('a joint that the skin lacks is named', async () => {
    const lacking = (writer) => ({
      ...skinned([
        [0, 0, 0],
        [0, 0, 0]
      ])(writer),
      skins: [{joints: [2]}]
    });
    await expect(add(lacking)).rejects.toThrow('uses joint 1, and skin 0 has 1');
  });

  test('forty morph targets act at once, on one copy alone, and bounds follow', async () => {
    const model = await add((writer) => {
      const targets = Array.from({length: 41}, (_, n) => ({
        POSITION: writer.accessor(n < 40 ? moved(1, 0) : moved(0, -300), 3)
      }));
      return {
        meshes: [{primitives: [square(writer, {material: 0, targets})], weights: [-2]}],
        materials: [flat([1, 1, 1, 1])],
        animations: [
          animation(writer, {path: 'weights', times: [0], values: [...Array(40).fill(0), -1]})
        ]
      };
    });
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
    scene.primitives.add(model.clone({color: 'blue'}));
    model.node(0).weights = [...Array(40).fill(0.05), 0];
    const both = await picture();
    expect([extentOf(both), at(both, -2, 0), at(both, 2, 0)]).toEqual([
      [-3, 3, -1, 1],
      BLUE,
      WHITE
    ]);

    model.animations[0].time = 0;
    lookFrom(scene, [0, 300, 4]);
    expect(extentOf(await picture())).toEqual([-1, 1, -1, 1]);
    expect([...model.boundingSphere.center]).toEqual(
      [0, 300, 0].map((value) => expect.closeTo(value))
    );
  });
});

describe('in a scene', () => {
  const pair = white({
    nodes: [
      {name: 'Left', mesh: 0, translation: [-2, 0, 0], scale: [-1, 1, 1]},
      {name: 'Right', mesh: 0, translation: [2, 0, 0]}
    ]
  });

  test('a pick names the model and the node, mirrored or not', async () => {
    const model = await add(pair);
    await picture();
    const hits = [16, 48].map((x) => scene.pickSync(x, 32));
    expect(hits.map(({primitive, id}) => [primitive === model, id.name])).toEqual([
      [true, 'Left'],
      [true, 'Right']
    ]);
    model.pickable = false;
    await picture();
    expect(scene.pickSync(16, 32)).toBeUndefined();
  });

  test('a pick names one of the instances of a node', async () => {
    await add((writer) => {
      const attributes = {TRANSLATION: writer.accessor([-2, 0, 0, 2, 0, 0], 3)};
      const nodes = [
        {
          name: 'Row',
          mesh: 0,
          translation: [0, 1, 0],
          extensions: {EXT_mesh_gpu_instancing: {attributes}}
        }
      ];
      return white({nodes})();
    });
    expect(extentOf(await picture())).toEqual([-3, 3, 0, 2]);
    const {id, instance} = scene.pickSync(48, 24);
    expect([id.name, instance]).toEqual(['Row', 1]);
  });

  test('tinted copies go out in as few draws as one, and an alpha fades', async () => {
    const model = await add(white(), {color: 'red'});
    await picture();
    const {drawCalls} = scene.stats;
    for (let n = 0; n < 100; n++) {
      const modelMatrix = new Matrix4().translate([2.5, 0, -n / 100]).multiplyRight(AS_IN_FILE);
      scene.primitives.add(model.clone({modelMatrix, color: 'lime'}));
    }
    const image = await picture();
    expect([at(image, 0, 0), at(image, 2.5, 0), scene.stats.drawCalls]).toEqual([
      RED,
      GREEN,
      drawCalls
    ]);
    model.color = [1, 1, 1, 0.5];
    expectColor(at(await picture(), 0, 0), Array(3).fill(srgbByte(0.5)), 2);
  });

  test('a model of many meshes is culled mesh by mesh, also as it moves', async () => {
    const nodes = Array.from({length: 200}, (_, n) => ({mesh: 0, translation: [20 * n, 0, 0]}));
    const model = await add(white({nodes}));
    await picture();
    expect([scene.stats.commands, scene.stats.visibleCommands]).toEqual([200, 1]);
    model.node(150).transform = new Matrix4().translate([-2998, 0, 0]);
    expect([extentOf(await picture()), scene.stats.visibleCommands]).toEqual([[-1, 3, -1, 1], 2]);
  });

  test.each([2, 20])('of %d nodes, one that is hidden or of no size is left out', async (count) => {
    const nodes = Array.from({length: count}, (_, n) => ({
      mesh: 0,
      translation: [n ? -2 : 2, 0, 0]
    }));
    const model = await add(white({nodes}));
    model.node(0).show = false;
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
    model.node(0).show = true;
    expect(extentOf(await picture())).toEqual([-3, 3, -1, 1]);
    model.node(0).transform = new Matrix4().scale(0);
    expect(extentOf(await picture())).toEqual([-3, -1, -1, 1]);
  });

  test('a minimum size holds at any distance, up to its limit', async () => {
    const model = await add(white(), {minScreenSize: 16 * Math.SQRT2});
    for (const distance of [4, 400, 4e6]) {
      lookFrom(scene, [0, 0, distance]);
      expect(countPixels(await picture(), WHITE)).toBe(16 * 16);
    }
    model.maxEnlargement = 5e5;
    expect(countPixels(await picture(), WHITE)).toBe(8 * 8);
  });

  test('on the map its parts stay together, and its minimum size holds', async () => {
    // At 60 degrees the map is stretched twofold, which would pull separate parts apart.
    const place = {longitude: 20, latitude: 60};
    const model = await add(pair, {...place, modelMatrix: new Matrix4(), pitch: 90, scale: 100});
    scene.mode = '2d';
    scene.camera.setView({...place, height: 400});
    expect(extentOf(await picture())).toEqual([-3, 3, -1, 1]);
    model.minScreenSize = 8 * Math.hypot(6, 2);
    scene.camera.setView({...place, height: 40_000});
    expect(extentOf(await picture())).toEqual([-3, 3, -1, 1]);

    scene.mode = '3d';
    scene.camera.setView({...place, height: 400});
    scene.primitives.add(model.clone());
    model.heading = 90;
    expect(extentOf(await picture())).toEqual([-3, 3, -3, 3]);
  });
});
