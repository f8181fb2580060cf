// One module for each source file. An app's bundler can then leave out every file that the app
// does not use, and each `import()` stays a split point.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import {build} from 'esbuild';
import {esbuildGlsl} from './glsl.mjs';
import {projectPath} from './paths.mjs';
import {sourceFiles} from './source-files.mjs';

/** The source files of the package. */
export function packageFiles() {
  return sourceFiles('src', 'primitives', 'shaders');
}

/** How the built package spells a relative import: in full, as Node and browsers need. */
export function builtSpecifier(specifier, folder) {
  if (specifier.endsWith('.glsl')) return `${specifier}.js`;
  const stem = specifier.replace(/(\.[jt]s|\/)$/, '');
  return [stem, `${stem}/index`]
    .filter((path) => ['.ts', '.js'].some((ending) => existsSync(resolve(folder, path + ending))))
    .map((path) => `${path}.js`)[0];
}

/** Leaves imports in place: of modules, of packages, and of `farplane` from the primitives. */
const keepModules = {
  name: 'keep-modules',
  setup(plugin) {
    plugin.onResolve({filter: /./}, ({kind, path, resolveDir}) => {
      if (kind === 'entry-point') return undefined;
      const kept = path.startsWith('.') ? builtSpecifier(path, resolveDir) : path;
      return kept ? {path: kept, external: true} : undefined;
    });
  }
};

/** Writes the package's modules into a folder. */
export function buildModules(outdir) {
  return build({
    absWorkingDir: projectPath(),
    entryPoints: packageFiles().map((file) => ({
      in: `./${file}`,
      out: file.replace(/\.[jt]s$/, '')
    })),
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    plugins: [keepModules, esbuildGlsl],
    logLevel: 'warning'
  });
}
