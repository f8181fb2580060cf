// Packs the model decoders into modules, so that apps copy no asset and ask no CDN. Their npm
// packages load WebAssembly from files and import Node's modules, which no bundler takes unaided.
import {createHash} from 'node:crypto';
import {readFile, readdir} from 'node:fs/promises';
import {join} from 'node:path';
import {gzipSync} from 'node:zlib';
import {build} from 'esbuild';
import {readGenerated, writeGenerated} from './generated-file.mjs';
import {projectPath} from './paths.mjs';

const SOURCE = projectPath('primitives/model/decoders');
const OUTPUT = join(SOURCE, 'generated');

export const DECODERS = {
  draco: {
    credit: 'Draco, copyright The Draco Authors, Apache License 2.0',
    license: 'build/licenses/Apache-2.0.txt',
    glue: 'draco3d/draco_decoder_nodejs.js',
    wasm: 'draco3d/draco_decoder.wasm'
  },
  basis: {
    credit: 'Basis Universal, copyright Binomial LLC, Apache License 2.0',
    license: 'build/licenses/Apache-2.0.txt',
    glue: '@loaders.gl/textures/dist/libs/basis_transcoder.js',
    wasm: '@loaders.gl/textures/dist/libs/basis_transcoder.wasm',
    rehearse({initializeBasis, KTX2File}) {
      initializeBasis();
      new KTX2File(new Uint8Array(16));
    }
  },
  tangents: {
    credit: 'MikkTSpace, copyright Morten S. Mikkelsen, zlib License; its npm build, MIT License',
    license: 'node_modules/mikktspace/LICENSE',
    wasm: 'mikktspace/dist/module/mikktspace_module_bg.wasm'
  },
  meshopt: {
    credit: 'meshoptimizer, copyright Arseny Kapoulkine, MIT License',
    license: 'node_modules/meshoptimizer/LICENSE.md'
  }
};

const BUNDLE = {bundle: true, minify: true, target: 'es2022', write: false, logLevel: 'error'};

const readPackageFile = (path) => readFile(projectPath('node_modules', path));
const writeOutput = (name, text) => writeGenerated(join(OUTPUT, name), text);

/** Emscripten's script as an ES module that never looks for Node. */
async function asModule(glue, preamble, define = {}) {
  const {outputFiles} = await build({
    ...BUNDLE,
    stdin: {
      contents: `const exports = {}, module = {exports};
        ${preamble}
        ${await readPackageFile(glue)}
        export default module.exports;`
    },
    bundle: false,
    format: 'esm',
    define: {
      process: 'undefined',
      'globalThis.process': 'undefined',
      require: 'undefined',
      ...define
    }
  });
  return outputFiles[0].text;
}

/**
 * Embind writes its bindings with `new Function`, which a Content-Security-Policy forbids. So the
 * decoder is run here, and the functions that it asks for are compiled into the module.
 */
async function withBindings({glue, wasm, rehearse}) {
  const keyed = 'function Binding(names, body) { const key = `(${names}) => {${body}}`;';
  const recorder = `export const asked = new Set();
    ${keyed} asked.add(key); return (0, eval)(key); }`;
  const text = await asModule(glue, recorder, {Function: 'Binding'});
  const {default: start, asked} = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  rehearse(await start({wasmBinary: await readPackageFile(wasm)}));
  const entries = [...asked].map((key) => `[${JSON.stringify(key)}, ${key}]`);
  const player = `const BINDINGS = new Map([${entries}]); ${keyed} return BINDINGS.get(key); }`;
  return asModule(glue, player, {Function: 'Binding'});
}

async function writeGlue(name, decoder) {
  const text = await (decoder.rehearse ? withBindings(decoder) : asModule(decoder.glue, ''));
  await writeOutput(`${name}-glue.js`, `/*! ${decoder.credit} */\n${text}`);
  await writeOutput(
    `${name}-glue.d.ts`,
    'export default function start(options: {wasmBinary: Uint8Array}): Promise<unknown>;\n'
  );
}

/** The worker's script and the gzipped WebAssembly, as strings. */
async function writePack(name, {credit, wasm}) {
  const {outputFiles} = await build({
    ...BUNDLE,
    stdin: {
      contents: `import {start} from './${name}'; import {serve} from './serve'; serve(start);`,
      resolveDir: SOURCE
    }
  });
  const packed = wasm ? gzipSync(await readPackageFile(wasm)).toString('base64') : '';
  await writeOutput(
    `${name}-pack.ts`,
    `/*! ${credit} */\n` +
      `export const script = ${JSON.stringify(outputFiles[0].text)} as string;\n` +
      `export const wasm = '${packed}' as string;\n`
  );
}

async function stampOfInputs() {
  const sources = (await readdir(SOURCE)).filter((file) => file.endsWith('.ts')).sort();
  const hash = createHash('sha256').update(await readFile(new URL(import.meta.url)));
  for (const file of sources) hash.update(await readFile(join(SOURCE, file)));
  for (const name of ['draco3d', '@loaders.gl/textures', 'mikktspace', 'meshoptimizer']) {
    hash.update(await readPackageFile(`${name}/package.json`));
  }
  return hash.digest('hex');
}

export async function buildDecoders() {
  const stamp = await stampOfInputs();
  if (stamp === (await readGenerated(join(OUTPUT, 'stamp')))) return;
  for (const [name, decoder] of Object.entries(DECODERS)) {
    if (decoder.glue) await writeGlue(name, decoder);
    await writePack(name, decoder);
  }
  await writeOutput('stamp', stamp);
}
