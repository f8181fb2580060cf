// Builds dist/: the modules, the scripts for pages without a bundler, and the types.
import {mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {dirname} from 'node:path';
import ts from 'typescript';
import {generate} from './generate.mjs';
import {buildModules, builtSpecifier, packageFiles} from './modules.mjs';
import {projectPath} from './paths.mjs';
import {buildScripts} from './script.mjs';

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

/**
 * The package holds its part of luma.gl and does not depend on the rest. No public type mentions
 * luma.gl, but the declarations of src/gpu do, so there its types become opaque.
 */
function withoutLuma(declarations) {
  return declarations.replace(
    /^import (?:type )?\{(.*)\} from '(?:@luma\.gl\/.*|.*\/generated\/luma)';$/gm,
    (_, names) => names.replace(/\s*(?:type )?(\w+),?/g, 'type $1 = unknown; ').trim()
  );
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
    writeFileSync(path, withBuiltSpecifiers(withoutLuma(text), dirname(source.fileName)));
  });
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

await generate();
rmSync(projectPath('dist'), {recursive: true, force: true});
await buildModules('dist');
await buildScripts();
buildDeclarations(packageFiles());
