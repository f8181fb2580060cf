// Prints, as JSON, what the sandcastle's editor needs to check code that imports the modules named
// in the arguments: the compiler's options, and each file that the compiler reads, by its path.
import {readFileSync} from 'node:fs';
import {posix} from 'node:path';
import ts from 'typescript';
import {projectPath} from './paths.mjs';

const slashed = (path) => path.replaceAll('\\', '/').replace(/\/$/, '');
const ROOT = slashed(projectPath());
const LIBRARIES = `${ROOT}/node_modules/typescript/lib`;
const IMPORTER = `${ROOT}/sandcastle/examples/.importer.ts`;
const IMPORTS = process.argv.slice(2).map((name, i) => `import * as m${i} from '${name}';\n`);

const {compilerOptions} = JSON.parse(readFileSync(projectPath('tsconfig.json'), 'utf8'));
const options = {
  ...ts.convertCompilerOptionsFromJson(compilerOptions, ROOT).options,
  moduleDetection: ts.ModuleDetectionKind.Force,
  preserveSymlinks: true,
  pathsBasePath: ROOT
};

/** The project's own declarations, as the package has them: without what is internal. */
function emitDeclarations() {
  const emitting = {...options, noEmit: false, noCheck: true, declaration: true, rootDir: ROOT};
  const host = ts.createCompilerHost(emitting);
  host.readFile = (path) => (path === IMPORTER ? IMPORTS.join('') : ts.sys.readFile(path));
  const roots = [IMPORTER, `${ROOT}/shaders/glsl.d.ts`];
  const declarations = new Map();
  const write = (path, text) => declarations.set(path, text);
  ts.createProgram(roots, emitting, host).emit(undefined, write, undefined, true);
  return declarations.set(IMPORTER, IMPORTS.join(''));
}

/** Compiles again with those in place of the source, and notes what is read. */
function filesRead(declarations, reading) {
  const files = {};
  const host = ts.createCompilerHost(reading);
  const isReplaced = (path) => declarations.has(path.replace(/\.tsx?$/, '.d.ts'));
  host.getDefaultLibLocation = () => LIBRARIES;
  host.fileExists = (path) =>
    declarations.has(path) || (!isReplaced(path) && ts.sys.fileExists(path));
  host.readFile = (path) => {
    const text = declarations.get(path) ?? ts.sys.readFile(path);
    if (path !== IMPORTER) files[`/${posix.relative(ROOT, path)}`] = text;
    return text;
  };
  ts.createProgram([IMPORTER], reading, host);
  return files;
}

const paths = Object.fromEntries(
  Object.entries(options.paths).map(([name, [file]]) => [name, [file.replace(/\.ts$/, '.d.ts')]])
);
const files = filesRead(emitDeclarations(), {...options, paths});
process.stdout.write(JSON.stringify({options: {...options, paths, pathsBasePath: '/'}, files}));
