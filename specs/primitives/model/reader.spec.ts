import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {
  SQUARE,
  SQUARE_NORMALS,
  SQUARE_UVS,
  animation,
  glb,
  splitGlb,
  square
} from '../../support/gltf';
import {partsOf, read} from '../../support/gltf-reader';

const textOf = (json) => new TextEncoder().encode(JSON.stringify(json));
const positionsOf = async (bytes, options = {}) => [
  ...(await partsOf(bytes, options))[0].geometry.positions
];

/** A GLB of the square, with its JSON changed by `change`, as a glTF with a data URI. */
function edited(change, bytes = glb()) {
  const {json, binary} = splitGlb(bytes);
  json.buffers[0].uri = `data:application/gltf-buffer;base64,${Buffer.from(binary).toString('base64')}`;
  change(json);
  return textOf(json);
}

function rawGlb(text, padding, binary) {
  const word = (value) => [...new Uint8Array(Uint32Array.of(value).buffer)];
  const ascii = (characters) => [...new TextEncoder().encode(characters)];
  const chunks = [
    ...[...word(text.length), ...ascii('JSON'), ...text, ...padding],
    ...[...word(binary.length), ...ascii('BIN\0'), ...binary]
  ];
  return Uint8Array.from([...ascii('glTF'), ...word(2), ...word(12 + chunks.length), ...chunks]);
}

describe('containers', () => {
  const {json, binary} = splitGlb(glb());
  const text = [...textOf(json)];
  const odd = [...text, ...Array(5 - (text.length % 4)).fill(32)];

  test.each([
    ['at an odd offset', Uint8Array.from([9, ...glb()]).subarray(1)],
    ['with bytes after its end', Uint8Array.from([...glb(), 0, 0, 0, 0, 0])],
    ['with its JSON padded by zeros', rawGlb([...text, 0, 0, 0], [], binary)],
    ['with a misaligned binary chunk', rawGlb(odd, [], binary)],
    ['with padding that its header leaves out', rawGlb(odd, [32, 32, 32], binary)],
    ['as text with a data URI', edited(() => {})],
    ['as text with a byte-order mark', Uint8Array.from([0xef, 0xbb, 0xbf, ...edited(() => {})])],
    [
      'with an optional extension that is unknown',
      edited((json) => (json.extensionsUsed = ['ACME_fur']))
    ]
  ])('reads a file %s', async (_, bytes) => {
    expect(await positionsOf(bytes)).toEqual(SQUARE);
  });

  test('asks once for an external buffer, by its escaped name and with the query', async () => {
    const asked = [];
    const fetch = async (url) => asked.push(url) && binary;
    const bytes = edited((json) => (json.buffers[0].uri = '..\\data\\wall%20♥.bin'));
    expect(await positionsOf(bytes, {fetch})).toEqual(SQUARE);
    expect(asked).toEqual(['https://models.example/data/wall%20%E2%99%A5.bin?key=7']);
  });

  test('lets a caller vouch for a required extension', async () => {
    const bytes = edited((json) => (json.extensionsRequired = ['ACME_fur']));
    await expect(read(bytes)).rejects.toThrow('it requires "ACME_fur"');
    expect(await positionsOf(bytes, {extensions: ['ACME_fur']})).toEqual(SQUARE);
  });

  test.each([
    [Uint8Array.from(glb(), (byte, at) => (at === 4 ? 1 : byte)), 'it is glTF 1.0'],
    [textOf({asset: {version: '1.0'}, meshes: {}}), 'it is glTF 1.0'],
    [textOf({meshes: {box: {}}}), 'it is glTF 1.0'],
    [textOf({asset: {version: '2.1', minVersion: '2.1'}}), 'it is glTF 2.1'],
    [textOf({asset: {version: '1.1'}, geometricError: 9}), 'Tileset.load'],
    [textOf({type: 'FeatureCollection'}), 'JSON, but not glTF'],
    [Buffer.from('<!doctype html><h1>Quota used up</h1>'), 'Quota used up'],
    [Buffer.from('PK\x03\x04'), 'ZIP archive'],
    [Buffer.from('\x89PNG\r\n', 'latin1'), 'PNG file'],
    [Buffer.from('v 0 0 1\nv 0 1 0'), 'neither GLB nor glTF'],
    [new Uint8Array(0), 'empty']
  ])('names what a file is instead (%#)', async (bytes, cause) => {
    await expect(read(bytes)).rejects.toThrow(cause);
  });

  test('finds a GLB cut off at any length', async () => {
    const whole = glb();
    for (let length = 4; length < whole.length; length++) {
      await expect(read(whole.subarray(0, length))).rejects.toThrow('it is cut off');
    }
  });
});

describe('accessors', () => {
  test('reads interleaved data from an odd offset', async () => {
    const bytes = glb((writer) => {
      const view = new DataView(new ArrayBuffer(1 + 4 * 20));
      SQUARE.forEach((value, i) =>
        view.setFloat32(1 + Math.floor(i / 3) * 20 + (i % 3) * 4, value, true)
      );
      const bufferView = writer.view(view, {byteStride: 20});
      writer.accessors.push({
        bufferView,
        byteOffset: 1,
        componentType: 5126,
        type: 'VEC3',
        count: 4
      });
      return {primitive: {attributes: {POSITION: 0}}};
    });
    expect(await positionsOf(bytes)).toEqual(SQUARE);
  });

  test.each([
    ['its own data', {}, SQUARE],
    ['zeros', {bufferView: undefined}, Array(12).fill(0)]
  ])('lays sparse values over %s', async (_, fields, base) => {
    const bytes = glb((writer) => {
      const indices = {
        bufferView: writer.view(Uint8Array.of(9, 2)),
        byteOffset: 1,
        componentType: 5121
      };
      const values = {bufferView: writer.view(Float32Array.of(7, 8, 9))};
      const POSITION = writer.accessor(SQUARE, 3, {sparse: {count: 1, indices, values}, ...fields});
      return {primitive: {attributes: {POSITION}}};
    });
    expect(await positionsOf(bytes)).toEqual(base.toSpliced(6, 3, 7, 8, 9));
  });

  test('skips the padding in the columns of a small matrix', async () => {
    const bytes = glb((writer) => {
      const bufferView = writer.view(Uint8Array.of(1, 2, 0, 0, 3, 4, 0, 0));
      writer.accessors.push({bufferView, componentType: 5121, type: 'MAT2', count: 1});
      return {};
    });
    expect([...(await read(bytes)).accessor(0).data]).toEqual([1, 2, 3, 4]);
  });

  test('scales quantised values only where they are normalised', async () => {
    const bytes = glb((writer) => {
      const attributes = {
        POSITION: writer.accessor(
          Int16Array.from(SQUARE, (value) => value * 300),
          3
        ),
        NORMAL: writer.accessor(
          Int8Array.from(SQUARE_NORMALS, (value) => value * -128),
          3,
          {normalized: true}
        ),
        TEXCOORD_0: writer.accessor(
          Uint16Array.from(SQUARE_UVS, (value) => value * 4095),
          2
        )
      };
      return {primitive: {attributes}};
    });
    const [{geometry}] = await partsOf(bytes);
    expect([geometry.positions[0], geometry.normals[2], geometry.uvs[1]]).toEqual([-300, -1, 4095]);
  });
});

describe('faults', () => {
  test.each([
    [
      (json) => (json.accessors[0].count = 5),
      'accessor 0 needs 60 bytes of buffer view 0, which has 48'
    ],
    [(json) => (json.accessors[0].count = -1), 'the `count` of accessor 0 is -1'],
    [
      (json) => (json.accessors[0].type = 'VEC2'),
      'POSITION of primitive 0 of mesh 0 has 2 numbers'
    ],
    [
      (json) => Object.assign(json.accessors[0], {count: 1e12, bufferView: undefined}),
      'Raise `maxBytes`'
    ],
    [(json) => (json.bufferViews[0].byteLength = 99), 'buffer 0 is cut off: it has 48 bytes'],
    [
      (json) => (json.buffers[0].uri = 'gone.bin?key=secret'),
      'buffer 0 ("gone.bin"): there is no such file'
    ],
    [(json) => (json.buffers[0].uri = 'data:;base64,*'), 'not valid base64'],
    [(json) => (json.nodes[0].mesh = 3), 'it refers to mesh 3, and has 1'],
    [(json) => (json.nodes[0].scale = [1, null, 1]), 'the `scale` of node 0'],
    [(json) => (json.nodes = [{children: [1]}, {children: [0]}]), 'its nodes form a cycle'],
    [
      (json) => (json.nodes = [{}, {children: [0]}, {children: [0]}]),
      'child of both node 1 and node 2'
    ],
    [(json) => (json.meshes[0].primitives[0].mode = 7), 'unknown mode 7']
  ])('%#: says what is wrong', async (change, cause) => {
    await expect(read(edited(change))).rejects.toThrow(cause);
  });

  test('an index beyond the vertices is named', async () => {
    const bytes = glb((writer) => ({
      primitive: {indices: writer.accessor(Uint16Array.of(0, 1, 4), 1)}
    }));
    await expect(read(bytes)).rejects.toThrow('has the index 4, and 4 vertices');
  });

  test('any one wrong value gives a model or a worded error, never a fault of the reader', async () => {
    const rich = glb((writer) => ({
      meshes: [
        {primitives: [square(writer, {material: 0, targets: [{POSITION: 0}]})], weights: [1]}
      ],
      materials: [
        {
          pbrMetallicRoughness: {baseColorFactor: [1, 1, 1, 1]},
          extensions: {KHR_materials_sheen: {sheenColorFactor: [1, 1, 1]}}
        }
      ],
      nodes: [
        {children: [1], extensions: {}},
        {mesh: 0, skin: 0, rotation: [0, 0, 0, 1]}
      ],
      skins: [{joints: [0]}],
      scenes: [{nodes: [0]}],
      animations: [animation(writer, {path: 'scale', times: [0], values: [1, 1, 1]})]
    }));
    const pathsIn = (value) =>
      Object.entries(value).flatMap(([key, member]) => [
        [key],
        ...(typeof member === 'object' ? pathsIn(member).map((path) => [key, ...path]) : [])
      ]);
    const faults = [];
    for (const path of pathsIn(splitGlb(rich).json)) {
      for (const value of [undefined, null, -1, 0.5, 1e15, 'x', [], [null], {}]) {
        const bytes = edited((json) => {
          path.slice(0, -1).reduce((parent, key) => parent[key], json)[path.at(-1)] = value;
        }, rich);
        const error = await partsOf(bytes).then(
          () => undefined,
          (error) => error
        );
        if (error instanceof TypeError) faults.push(`${path.join('.')} = ${JSON.stringify(value)}`);
      }
    }
    expect(faults).toEqual([]);
  });

  test('damage anywhere in a file ends, with a model or an error', async () => {
    const whole = glb();
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 3
    });
    const holds = fc.asyncProperty(damage, async (changes) => {
      const bytes = whole.slice();
      for (const [at, byte] of changes) bytes[at] = byte;
      const result = await partsOf(bytes).catch((error) => error);
      expect(result).not.toBeInstanceOf(TypeError);
    });
    await fc.assert(holds, {numRuns: 300, seed: 1});
  });
});
