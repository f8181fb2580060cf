// Small files from the formats' own encoders. For Node.
import {readFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {NodeIO} from '@gltf-transform/core';
import {
  ALL_EXTENSIONS,
  EXTMeshoptCompression,
  KHRDracoMeshCompression
} from '@gltf-transform/extensions';
import draco3d from 'draco3d';
import {MeshoptEncoder} from 'meshoptimizer/encoder';
import {projectPath} from '../../build/paths.mjs';

/** The same model with its geometry in `'draco'` or `'meshopt'`, as glTF Transform writes it. */
export async function compress(bytes, method) {
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
  await MeshoptEncoder.ready;
  io.registerDependencies({
    'meshopt.encoder': MeshoptEncoder,
    'draco3d.encoder': method === 'draco' ? await draco3d.createEncoderModule() : undefined
  });
  const document = await io.readBinary(bytes);
  const extension = method === 'draco' ? KHRDracoMeshCompression : EXTMeshoptCompression;
  document.createExtension(extension).setRequired(true);
  return io.writeBinary(document);
}

let basis;

async function startBasis() {
  const path = projectPath('node_modules/@loaders.gl/textures/dist/libs/basis_encoder');
  const start = new Function('require', '__dirname', `${readFileSync(`${path}.js`)}; return BASIS`);
  const wasmBinary = readFileSync(`${path}.wasm`);
  const module = await start(createRequire(import.meta.url), '')({wasmBinary, print() {}});
  module.initializeBasis();
  return module;
}

/** A KTX2 file of 8 x 8 texels, in `'ETC1S'` or in `'UASTC'` with Zstandard. */
export async function ktx2(colorAt, format) {
  const {BasisEncoder} = await (basis ??= startBasis());
  const texels = Array.from({length: 64}, (_, at) => colorAt(at % 8, at >> 3)).flat();
  const encoder = new BasisEncoder();
  encoder.setCreateKTX2File(true);
  encoder.setUASTC(format === 'UASTC');
  encoder.setKTX2UASTCSupercompression(true);
  if (format === 'ETC1S') encoder.setQualityLevel(255);
  encoder.setSliceSourceImage(0, Uint8Array.from(texels), 8, 8, 0);
  const output = new Uint8Array(4096);
  const length = encoder.encode(output);
  encoder.delete();
  return output.slice(0, length);
}
