// An app that uses every decoder of the installed package, with no set-up of any kind.
import {mkdirSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {build as esbuild} from 'esbuild';
import sharp from 'sharp';
import sirv from 'sirv';
import {build as vite} from 'vite';
import {afterAll, beforeAll, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors} from '../../build/example-page.mjs';
import {serve} from '../../build/server.mjs';
import {compress, ktx2} from '../support/compressed-models';
import {SQUARE_NORMALS, SQUARE_UVS, glb} from '../support/gltf';

const HTML =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>';

const MAIN = `
import {Model} from 'farplane/primitives';

window.describeModel = async (url) => {
  const [{geometry, material}] = (await Model.load(url)).update({morph: 0});
  const map = material.maps.normal;
  return {
    indices: geometry.indexCount,
    tangent: geometry.attributes.tangents?.data.slice(0, 4).join(),
    blue: (map?.texture ?? map)?.data?.[2]
  };
};`;

const BUNDLERS = {
  async esbuild(root, outdir) {
    const settings = {bundle: true, splitting: true, format: 'esm'} as const;
    await esbuild({absWorkingDir: root, entryPoints: ['main.js'], outdir, ...settings});
    writeFileSync(join(outdir, 'index.html'), HTML);
  },
  vite: (root, outDir) => vite({root, base: './', logLevel: 'error', build: {outDir}})
};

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
  const root = join(app, 'decoders');
  let browser;
  let models;

  beforeAll(async () => {
    mkdirSync(root);
    writeFileSync(join(root, 'index.html'), HTML);
    writeFileSync(join(root, 'main.js'), MAIN);
    for (const [name, bundle] of Object.entries(BUNDLERS)) await bundle(root, join(root, name));
    [browser, models] = await Promise.all([launchBrowser(), createModels()]);
  }, 300_000);
  afterAll(() => browser?.close(), 60_000);

  async function open(bundler, policy = undefined) {
    const files = sirv(root, {dev: true});
    const server = await serve([
      (request, response, next) => {
        if (policy) response.setHeader('Content-Security-Policy', policy);
        const model = models[request.url.slice(1)];
        return model ? response.end(model) : files(request, response, next);
      }
    ]);
    const page = await browser.newPage();
    onTestFinished(() => page.close().finally(() => server.close()));
    const seen = {errors: collectErrors(page), urls: [], workers: 0};
    page.on('request', (request) => seen.urls.push(request.url().replace(/^blob:/, '')));
    page.on('worker', () => seen.workers++);
    await page.goto(`${server.url}/${bundler}/`);
    const load = (name) => page.evaluate((url) => globalThis.describeModel(url), `/${name}`);
    return {seen, load, origin: server.url};
  }

  test.each(Object.keys(BUNDLERS))(
    'under %s, each decoder loads on first use, into a worker',
    async (bundler) => {
      const {seen, load, origin} = await open(bundler);
      const packs = () => seen.urls.flatMap((url) => /(\w+)-pack/.exec(url)?.[1] ?? []).sort();
      expect([(await load('plain')).indices, packs(), seen.workers]).toEqual([6, [], 0]);
      expect([(await load('draco')).indices, packs()]).toEqual([6, ['draco']]);
      expect([(await load('meshopt')).indices, packs()]).toEqual([6, ['draco', 'meshopt']]);
      expect(await load('bumpy')).toEqual({indices: 6, tangent: '1,0,0,1', blue: 255});
      expect(seen.workers).toBe(4);
      expect(seen.urls.filter((url) => !url.startsWith(origin))).toEqual([]);
      expect(seen.errors).toEqual([]);
    }
  );

  test.each(Object.keys(BUNDLERS))(
    'under %s, a page that allows no worker decodes by itself',
    async (bundler) => {
      const {seen, load} = await open(
        bundler,
        "script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'"
      );
      for (const name of ['draco', 'meshopt', 'bumpy']) expect((await load(name)).indices).toBe(6);
      expect(seen.workers).toBe(0);
    }
  );

  test('a strict policy allows plain models, and is named where it stops a decoder', async () => {
    const {load} = await open('esbuild', "script-src 'self'");
    expect((await load('plain')).indices).toBe(6);
    await expect(load('draco')).rejects.toThrow('Content-Security-Policy');
    // Tangents are then left to the shader.
    expect(await load('tangentless')).toEqual({indices: 6});
  });
}
