// An app that uses every decoder of the installed package, with no set-up of any kind.
import sharp from 'sharp';
import {beforeAll, expect, test} from 'vitest';
import {compress, ktx2} from '../support/compressed-models';
import {SQUARE_NORMALS, SQUARE_UVS, glb} from '../support/gltf';
import {HOSTS, STRICT, createApp} from './hosts';
import {visit} from './visit';

const MAIN = `
import {Model} from 'farplane/primitives';

window.describeModel = async (bytes) => {
  const [{geometry, material}] = (await Model.load(Uint8Array.from(bytes))).update({morph: 0});
  const map = material.maps.normal;
  return {
    indices: geometry.indexCount,
    tangent: geometry.attributes.tangents?.data.slice(0, 4).join(),
    blue: (map?.texture ?? map)?.data?.[2]
  };
};`;

async function createModels() {
  const image = await ktx2(() => [128, 128, 255, 255], 'UASTC');
  const triangles = (writer) => ({
    mode: 4,
    indices: writer.accessor(Uint16Array.of(0, 1, 2, 0, 2, 3), 1)
  });
  const plain = glb((writer) => ({primitive: triangles(writer)}));
  const mapped = (texture, bytes) =>
    glb((writer) => ({
      primitive: {
        material: 0,
        attributes: {
          NORMAL: writer.accessor(SQUARE_NORMALS, 3),
          TEXCOORD_0: writer.accessor(SQUARE_UVS, 2)
        }
      },
      materials: [{normalTexture: {index: 0}}],
      textures: [texture],
      images: [{bufferView: writer.view(bytes)}]
    }));
  const create = {width: 1, height: 1, channels: 3, background: '#8080ff'} as const;
  return {
    plain,
    bumpy: mapped({extensions: {KHR_texture_basisu: {source: 0}}}, image),
    tangentless: mapped({source: 0}, await sharp({create}).png().toBuffer()),
    draco: await compress(plain, 'draco'),
    meshopt: await compress(plain, 'meshopt')
  };
}

/** Declares the tests. `app` is a folder in which the package will have been installed. */
export function testDecoders(app) {
  let models;
  beforeAll(async () => void (models = await createModels()), 120_000);

  async function open(host, policy) {
    const {page, seen} = await visit(await HOSTS[host](createApp(app, {'main.ts': MAIN}), policy));
    const load = (name) =>
      page.evaluate((bytes) => globalThis.describeModel(bytes), [...models[name]]);
    return {seen, load};
  }

  test.each(Object.keys(HOSTS))(
    'under %s, each decoder loads on first use, into a worker',
    async (host) => {
      const {seen, load} = await open(host, `${STRICT} 'wasm-unsafe-eval'; worker-src blob:`);
      const packs = () => seen.scripts.flatMap((url) => /(\w+)-pack/.exec(url)?.[1] ?? []).sort();
      expect([(await load('plain')).indices, packs(), seen.workers]).toEqual([6, [], 0]);
      expect([(await load('draco')).indices, packs()]).toEqual([6, ['draco']]);
      expect([(await load('meshopt')).indices, packs()]).toEqual([6, ['draco', 'meshopt']]);
      expect(await load('bumpy')).toEqual({indices: 6, tangent: '1,0,0,1', blue: 255});
      expect(seen).toMatchObject({workers: 4, foreign: [], errors: []});
    }
  );

  test.each(['esbuild', 'Vite', 'a plain script'])(
    'under %s, a page that allows no worker decodes by itself',
    async (host) => {
      const {seen, load} = await open(host, `${STRICT} 'wasm-unsafe-eval'; worker-src 'none'`);
      for (const name of ['draco', 'meshopt', 'bumpy']) expect((await load(name)).indices).toBe(6);
      expect(seen.workers).toBe(0);
    }
  );

  test('a strict policy allows plain models, and is named where it stops a decoder', async () => {
    const {load} = await open('esbuild', STRICT);
    expect((await load('plain')).indices).toBe(6);
    await expect(load('draco')).rejects.toThrow('Content-Security-Policy');
    // Tangents are then left to the shader.
    expect(await load('tangentless')).toEqual({indices: 6});
  });
}
