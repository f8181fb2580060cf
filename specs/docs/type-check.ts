import {readFileSync} from 'node:fs';
import ts from 'typescript';
import {ENTRIES, projectPath} from '../../build/paths.mjs';
import type {Block} from './markdown';

/** JavaScript is checked as strictly as TypeScript. */
const ENDINGS = {ts: 'ts', js: 'ts', tsx: 'tsx', jsx: 'tsx'};

/** What a sample may use without importing it, by the file that exports it. */
const ASSUMED = {'./prelude': projectPath('specs/docs/prelude.ts'), ...ENTRIES};

const {compilerOptions} = JSON.parse(readFileSync(projectPath('tsconfig.json'), 'utf8'));
const OPTIONS = {
  ...ts.convertCompilerOptionsFromJson(compilerOptions, projectPath()).options,
  pathsBasePath: projectPath(),
  moduleDetection: ts.ModuleDetectionKind.Force
};

export const isScript = ({language}: Block) => language in ENDINGS;

/** Makes programs that share their parsed files, and see `samples` as files beside the prelude. */
function programMaker() {
  const host = ts.createCompilerHost(OPTIONS);
  const parsed = new Map();
  return (samples: Map<string, string>) => {
    const getSourceFile = (path, version) => {
      if (samples.has(path)) return ts.createSourceFile(path, samples.get(path), version);
      if (!parsed.has(path)) parsed.set(path, host.getSourceFile(path, version));
      return parsed.get(path);
    };
    const roots = [...Object.values(ASSUMED), projectPath('shaders/glsl.d.ts'), ...samples.keys()];
    return ts.createProgram(roots, OPTIONS, {...host, getSourceFile});
  };
}

function exportsOf(program: ts.Program, path: string) {
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
}

/** The imports that a sample leaves out. One that imports from an entry must do so in full. */
function missingImports(program: ts.Program, path: string): string {
  const file = program.getSourceFile(path);
  const imported = ts.preProcessFile(file.text).importedFiles.map(({fileName}) => fileName);
  const declared = program
    .getTypeChecker()
    .getSymbolsInScope(file, ts.SymbolFlags.ModuleMember | ts.SymbolFlags.Alias)
    .filter(({declarations}) => declarations?.[0]?.getSourceFile() === file);
  const free = new Set(file.text.match(/\w+/g));
  for (const {name} of declared) free.delete(name);

  return Object.entries(ASSUMED)
    .filter(([specifier]) => !imported.includes(specifier))
    .map(([specifier, source]) => {
      const used = exportsOf(program, source).filter(({name}) => free.delete(name));
      return `import {${used.map(({name}) => name).join(', ')}} from '${specifier}';`;
    })
    .join('');
}

/** Checks each block as a module of its own, and gives its errors as `page:line: message`. */
export function typeErrors(blocks: Block[]): string[] {
  const paths = blocks.map(({language}, index) =>
    projectPath(`specs/docs/sample-${index}.${ENDINGS[language]}`).replaceAll('\\', '/')
  );
  const programOf = programMaker();
  const bare = programOf(new Map(paths.map((path, index) => [path, blocks[index].code])));
  // Imports go last, so that the lines keep their numbers.
  const completed = (path) => bare.getSourceFile(path).text + missingImports(bare, path);
  const program = programOf(new Map(paths.map((path) => [path, completed(path)])));

  const prelude = {page: 'specs/docs/prelude.ts', line: 1};
  return [ASSUMED['./prelude'], ...paths].flatMap((path, index) => {
    const {page, line} = blocks[index - 1] ?? prelude;
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({start, messageText}) => {
        const at = line + file.getLineAndCharacterOfPosition(start).line;
        return `${page}:${at}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      }
    );
  });
}
