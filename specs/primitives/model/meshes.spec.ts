import {createRequire} from 'node:module';
import {describe, expect, test} from 'vitest';
import {airliner} from '../../../sandcastle/models/airliner';
import {compress, ktx2} from '../../support/compressed-models';
import {SQUARE, SQUARE_NORMALS, SQUARE_UVS, glb, splitGlb, square} from '../../support/gltf';
import {near, partsOf, read} from '../../support/gltf-reader';

describe('primitives', () => {
  // The specification's table of topologies, for the vertices 0 to 4.
  test.each([
    [0, 'point-list', [0, 1, 2, 3, 4]],
    [1, 'line-list', [0, 1, 2, 3]],
    [2, 'line-list', [0, 1, 1, 2, 2, 3, 3, 4, 4, 0]],
    [3, 'line-list', [0, 1, 1, 2, 2, 3, 3, 4]],
    [4, 'triangle-list', [0, 1, 2]],
    [5, 'triangle-list', [0, 1, 2, 1, 3, 2, 2, 3, 4]],
    [6, 'triangle-list', [1, 2, 0, 2, 3, 0, 3, 4, 0]]
  ])('mode %d is a %s, with and without indices', async (mode, topology, corners) => {
    for (const order of [undefined, [4, 3, 2, 1, 0]]) {
      const bytes = glb((writer) => {
        const attributes = {POSITION: writer.accessor([...SQUARE, 0, 2, 0], 3)};
        const indices = order && writer.accessor(Uint8Array.from(order), 1);
        return {primitive: {attributes, indices, mode}};
      });
      const [{geometry, material}] = await partsOf(bytes);
      expect(geometry.topology).toBe(topology);
      expect([...(geometry.indices ?? corners)]).toEqual(corners.map((at) => order?.[at] ?? at));
      expect(material.lit).toBe(mode >= 4);
    }
  });

  test('one without a material is grey, unless that would dim its vertex colours', async () => {
    const bytes = glb((writer) => {
      const COLOR_0 = writer.accessor(SQUARE_NORMALS, 3);
      return {meshes: [{primitives: [square(writer), square(writer, {attributes: {COLOR_0}})]}]};
    });
    const [plain, painted] = await partsOf(bytes);
    expect(plain.material.color[0]).toBeLessThan(0.9);
    expect(painted.material.color).toEqual([1, 1, 1, 1]);
  });

  test('those that differ only in their materials share their vertices', async () => {
    const bytes = glb((writer) => {
      const shape = square(writer);
      const primitives = [
        {...shape, material: 0},
        {...shape, material: 1},
        {...shape, mode: 5}
      ];
      return {meshes: [{primitives}], materials: [{}, {}]};
    });
    const [first, second, strip] = await partsOf(bytes);
    expect(second.geometry).toBe(first.geometry);
    expect(second.material).not.toBe(first.material);
    expect(strip.geometry).not.toBe(first.geometry);
  });

  test('places instances by translation, rotation and scale', async () => {
    const bytes = glb((writer) => {
      const attributes = {
        TRANSLATION: writer.accessor([5, 6, 7], 3),
        ROTATION: writer.accessor(Int8Array.of(0, 0, 90, 90), 4, {normalized: true}),
        SCALE: writer.accessor([2, 3, 4], 3)
      };
      return {nodes: [{mesh: 0, extensions: {EXT_mesh_gpu_instancing: {attributes}}}]};
    });
    const [{instances}] = await partsOf(bytes);
    expect([...instances]).toEqual(near([0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 5, 6, 7, 1]));
  });

  test('bakes morphs and then the skin, whatever the node of the mesh does', async () => {
    const bytes = glb((writer) => {
      const attributes = {
        JOINTS_0: writer.accessor(new Uint8Array(16), 4),
        WEIGHTS_0: writer.accessor(
          new Float32Array(16).map((_, i) => (i % 4 ? 0 : 1)),
          4
        )
      };
      const targets = [{POSITION: writer.accessor(SQUARE, 3)}];
      return {
        primitive: {attributes, targets},
        nodes: [{mesh: 0, skin: 0, weights: [0.5], translation: [9, 9, 9]}, {scale: [2, 2, 2]}],
        skins: [{joints: [1]}]
      };
    });
    const [{geometry, matrix}] = await partsOf(bytes);
    expect([...geometry.positions]).toEqual(near(SQUARE.map((value) => 3 * value)));
    expect(matrix.getTranslation()).toEqual([0, 0, 0]);
  });

  test('takes nodes nested 20,000 deep', async () => {
    const nodes = Array.from({length: 20_000}, (_, at) => ({
      children: [at + 1],
      translation: [1, 0, 0]
    }));
    const [{matrix}] = await partsOf(glb(() => ({nodes: [...nodes, {mesh: 0}]})));
    expect(matrix[12]).toBe(20_000);
  });

  test.each([
    ['gold', [0, 0, 0, 1], [1, 0.5, 0], 1, [1, 0.7354, 0, 1]],
    ['plastic', [1, 0, 0, 1], [0.04, 0.04, 0.04], 0, [1, 0, 0, 1]]
  ])('restates specular-glossy %s', async (_, diffuseFactor, specularFactor, metallic, color) => {
    const KHR_materials_pbrSpecularGlossiness = {
      diffuseFactor,
      specularFactor,
      glossinessFactor: 0.75
    };
    const materials = [{extensions: {KHR_materials_pbrSpecularGlossiness}}];
    const [{material}] = await partsOf(glb(() => ({primitive: {material: 0}, materials})));
    expect([material.metallic, material.roughness, ...material.color]).toEqual(
      near([metallic, 0.25, ...color], 3)
    );
  });
});

describe('decoders, on this thread', () => {
  const textured = (image, attributes, slot = 'emissiveTexture', fields = {}) =>
    glb((writer) => ({
      primitive: {attributes: attributes(writer), material: 0, ...fields},
      materials: [{[slot]: {index: 0}}],
      textures: [{extensions: {KHR_texture_basisu: {source: 0}}}],
      images: [{bufferView: writer.view(image)}]
    }));

  /** What does not depend on the order of triangles and vertices. */
  function areaOf({positions, indices}) {
    let area = 0;
    for (let at = 0; at < indices.length; at += 3) {
      const edge = (corner) =>
        [0, 1, 2].map(
          (i) => positions[indices[at + corner] * 3 + i] - positions[indices[at] * 3 + i]
        );
      const [[a, b, c], [d, e, f]] = [edge(1), edge(2)];
      area += Math.hypot(b * f - c * e, c * d - a * f, a * e - b * d) / 2;
    }
    return area;
  }

  test.each(['draco', 'meshopt'])(
    '%s gives back each mesh, also after damaged data',
    async (method) => {
      const plain = airliner();
      const packed = await compress(plain, method);
      const binaryAt = packed.length - splitGlb(packed).binary.length;
      const damaged = packed.map((byte, at) => (at >= binaryAt ? byte ^ 0xa5 : byte));
      await expect(read(damaged)).rejects.toThrow(/its (Draco|meshopt) data cannot be decoded|NaN/);

      const [given, decoded] = [await partsOf(plain), await partsOf(packed)];
      expect(packed.length).toBeLessThan(0.7 * plain.length);
      const ratios = decoded.map(({geometry}, at) => areaOf(geometry) / areaOf(given[at].geometry));
      expect(ratios).toEqual(near(Array(7).fill(1), 2));
    }
  );

  test.each(['ETC1S', 'UASTC'])('KTX2 in %s comes out the right way up', async (format) => {
    const image = await ktx2((_, y) => (y < 4 ? [200, 40, 40, 255] : [40, 40, 200, 128]), format);
    const {data} = await (await read(textured(image, () => ({})))).dataTexture(0);
    expect([...data.subarray(0, 4), ...data.subarray(-4)]).toEqual(
      near([200, 40, 40, 255, 40, 40, 200, 128], -1.3)
    );
    await expect(read(textured(image.subarray(0, 100), () => ({})))).rejects.toThrow(
      'image 0: its KTX2 data'
    );
  });

  test('missing tangents are those of MikkTSpace, and split a vertex only at a mirror', async () => {
    const image = await ktx2(() => [128, 128, 255, 255], 'UASTC');
    for (const [uvs, vertexCount] of [
      [SQUARE_UVS, 4],
      [[0, 1, 1, 1, 1, 0, 1, 1], 6]
    ]) {
      const attributes = (writer) => ({
        NORMAL: writer.accessor(SQUARE_NORMALS, 3),
        TEXCOORD_0: writer.accessor(uvs, 2)
      });
      const [{geometry}] = await partsOf(textured(image, attributes, 'normalTexture'));
      const corners = (values, size) =>
        Float32Array.from(
          [...geometry.indices].flatMap((at) => [...values.slice(at * size, (at + 1) * size)])
        );
      const expected = createRequire(import.meta.url)('mikktspace')
        .generateTangents(
          corners(geometry.positions, 3),
          corners(geometry.normals, 3),
          corners(geometry.uvs, 2)
        )
        .map((value, i) => (i % 4 === 3 ? -value : value));
      expect(corners(geometry.tangents, 4)).toEqual(expected);
      expect(geometry.positions.length / 3).toBe(vertexCount);
      // The picture's right is +X and its up is +Y, which is the normal times the tangent.
      expect([...expected.subarray(0, 4)]).toEqual(near([1, 0, 0, 1]));
    }
  });

  test('a huge picture is refused by its header', async () => {
    const header = Buffer.alloc(40);
    header.write('\x89PNG', 'latin1');
    header.writeUInt32BE(60_000, 16);
    header.writeUInt32BE(50_000, 20);
    await expect(read(textured(header, () => ({})))).rejects.toThrow(
      'image 0: it is 60000 x 50000'
    );
  });
});
