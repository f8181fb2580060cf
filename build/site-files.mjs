// The files of the sandcastle, as maps from name to contents. They are the same whether they are
// served by `npm start` or written by `npm run site`. `inputs` gathers what is bundled.
import {execFile} from 'node:child_process';
import {existsSync, readFileSync} from 'node:fs';
import {basename, join} from 'node:path';
import {promisify} from 'node:util';
import {transform} from 'esbuild';
import {EXAMPLES, importableModules, thumbnailPath} from './examples.mjs';
import {bundleFiles, bundlePage} from './page-bundle.mjs';
import {projectPath} from './paths.mjs';

export const OBSERVED_ENGINE = {farplane: projectPath('sandcastle/observed-engine.ts')};

/** Everything that can be imported, as modules that share one copy of the engine. */
async function bundleLibrary(specifiers, inputs) {
  const stemOf = (specifier) => specifier.match(/\w+/g).join('-');
  const files = await bundleFiles({
    entryPoints: specifiers.map((specifier) => ({
      in: specifier.startsWith('.') ? join(EXAMPLES, specifier) : specifier,
      out: stemOf(specifier)
    })),
    entryNames: 'library/[name].[hash]',
    chunkNames: 'library/[name]-[hash]',
    alias: OBSERVED_ENGINE,
    inputs,
    minify: true,
    // Errors and the inspector call a primitive by the name of its class.
    keepNames: true
  });
  const names = [...files.keys()].map((path) => basename(path));
  const fileOf = (specifier) => names.find((name) => name.startsWith(`${stemOf(specifier)}.`));
  return {files, modules: specifiers.map((specifier) => [specifier, fileOf(specifier)])};
}

/** One file, because a sandboxed page may load modules only from a host that sends CORS headers. */
async function bundleRunner(inputs) {
  const files = await bundleFiles({
    entryPoints: ['sandcastle/runner/runner.ts', 'sandcastle/frame.css'],
    entryNames: '[name]',
    splitting: false,
    inputs,
    minify: true
  });
  const text = (name) => new TextDecoder().decode(files.get(name));
  return readFileSync(projectPath('sandcastle/runner/runner.html'), 'utf8')
    .replace('<style></style>', () => `<style>${text('frame.css')}</style>`)
    .replace('</script>', () => `${text('runner.js')}</script>`);
}

/** An example comes compiled, so that looking at it does not load the compiler. */
async function compile(source) {
  const options = {loader: 'ts', format: 'esm', target: 'es2022', sourcemap: true};
  // The editor's own compiler shows a syntax error in its place.
  const output = await transform(source, options).catch(() => undefined);
  return output && {code: output.code, mappings: JSON.parse(output.map).mappings};
}

/** The gallery, with all that it takes to run its examples. */
export async function galleryFiles(examples, {hasReference = false, inputs} = {}) {
  const [page, library, runner, programs] = await Promise.all([
    bundlePage({
      html: projectPath('sandcastle/index.html'),
      entryPoints: ['sandcastle/site/main.ts', 'sandcastle/site/site.css', 'sandcastle/logo.svg'],
      entryNames: '[name]',
      loader: {'.svg': 'copy'},
      inputs,
      minify: true
    }),
    bundleLibrary(importableModules(examples), inputs),
    bundleRunner(inputs),
    Promise.all(examples.map(({source}) => compile(source)))
  ]);
  const files = new Map([...page, ...library.files, ['runner.html', runner]]);
  const entries = examples.map((example, index) => {
    const path = thumbnailPath(example.name);
    const thumbnail = existsSync(path) ? `thumbnails/${basename(path)}` : undefined;
    if (thumbnail) files.set(thumbnail, readFileSync(path));
    return {...example, thumbnail, program: programs[index]};
  });
  const catalog = {examples: entries, modules: library.modules, hasReference};
  return files.set('catalog.json', JSON.stringify(catalog));
}

/** TypeScript, as a worker. */
export function compilerFiles(inputs) {
  return bundleFiles({entryPoints: ['sandcastle/site/language-worker.ts'], inputs, minify: true});
}

/** The declarations that the editor checks against. They take seconds, so another process works. */
export async function declarationFiles(examples) {
  const script = [projectPath('build/site-declarations.mjs'), ...importableModules(examples)];
  const {stdout} = await promisify(execFile)(process.execPath, script, {maxBuffer: 2 ** 28});
  return new Map([['declarations.json', stdout]]);
}
