import {readFile} from 'node:fs/promises';
import {extname, relative, sep} from 'node:path';
import {build} from 'esbuild';
import {esbuildGlsl} from './glsl.mjs';
import {ENTRIES, projectPath} from './paths.mjs';

const CONTENT_TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp'
};

/**
 * Bundles in memory, straight from the source, into a map from file name to contents. The paths of
 * the source files are added to the set `inputs`, if there is one. The other options are esbuild's.
 */
export async function bundleFiles({alias, inputs, ...options}) {
  const outdir = projectPath('.cache/page');
  const {outputFiles, metafile} = await build({
    absWorkingDir: projectPath(),
    bundle: true,
    format: 'esm',
    splitting: true,
    target: 'es2022',
    alias: {...ENTRIES, ...alias},
    plugins: [esbuildGlsl],
    logLevel: 'silent',
    write: false,
    outdir,
    metafile: inputs !== undefined,
    ...options
  });
  for (const path of Object.keys(metafile?.inputs ?? {})) inputs.add(path);
  const nameOf = (path) => relative(outdir, path).replaceAll(sep, '/');
  return new Map(outputFiles.map(({path, contents}) => [nameOf(path), contents]));
}

/** The same, with the file `html` as its `index.html`. */
export async function bundlePage({html, ...options}) {
  return (await bundleFiles(options)).set('index.html', await readFile(html));
}

/** Answers with a file of a bundled page, or passes on if it has none of that name. */
export function sendPageFile(files, name, response, next) {
  const contents = files?.get(name || 'index.html');
  if (!contents) return next();
  const type = CONTENT_TYPES[extname(name || 'index.html')] ?? 'application/octet-stream';
  response.writeHead(200, {'Content-Type': type, 'Cache-Control': 'no-store'}).end(contents);
}
