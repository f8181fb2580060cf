// Builds dist/ with one module for each source file. An app's bundler can then leave out every
// file that the app does not use, and each `import()` stays a split point.
import {existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {build} from 'esbuild';
import ts from 'typescript';
import {generate} from './generate.mjs';
import {esbuildGlsl} from './glsl.mjs';
import {projectPath} from './paths.mjs';
import {buildScripts} from './script.mjs';
import {sourceFiles} from './source-files.mjs';

/** How the built package spells a relative import: in full, as Node and browsers need. */
function builtSpecifier(specifier, folder) {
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

function buildModules(files) {
  return build({
    absWorkingDir: projectPath(),
    entryPoints: files.map((file) => ({in: `./${file}`, out: file.replace(/\.[jt]s$/, '')})),
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    plugins: [keepModules, esbuildGlsl],
    logLevel: 'warning'
  });
}

function withBuiltSpecifiers(declarations, folder) {
  const imports = ts.preProcessFile(declarations).importedFiles;
  return imports
    .filter(({fileName}) => fileName.startsWith('.'))
    .reduceRight((text, {fileName, pos}) => {
      const start = text.indexOf(fileName, pos);
      const specifier = builtSpecifier(fileName, folder) ?? fileName;
      return text.slice(0, start) + specifier + text.slice(start + fileName.length);
    }, declarations);
}

function buildDeclarations(files) {
  const {compilerOptions} = JSON.parse(readFileSync(projectPath('tsconfig.json'), 'utf8'));
  const roots = [...files.filter((file) => file.endsWith('.ts')), 'shaders/glsl.d.ts'];
  const program = ts.createProgram(
    roots.map((file) => projectPath(file)),
    {
      ...ts.convertCompilerOptionsFromJson(compilerOptions, projectPath()).options,
      pathsBasePath: projectPath(),
      rootDir: projectPath(),
      outDir: projectPath('dist'),
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true
    }
  );
  const {diagnostics} = program.emit(undefined, (path, text, _bom, _onError, [source]) => {
    mkdirSync(dirname(path), {recursive: true});
    writeFileSync(path, withBuiltSpecifiers(text, dirname(source.fileName)));
  });
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

await generate();
const files = sourceFiles('src', 'primitives', 'shaders');
rmSync(projectPath('dist'), {recursive: true, force: true});
await buildModules(files);
await buildScripts();
buildDeclarations(files);
