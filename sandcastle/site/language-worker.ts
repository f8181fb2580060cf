// TypeScript's compiler and language service, off the page's thread. It never runs the code.
import ts from 'typescript';
import type {Program} from './catalog';

/** A fault in the source, between two offsets. */
export interface Problem {
  from: number;
  to: number;
  message: string;
}

/** What is known of a name. */
export interface Description {
  signature: string;
  documentation: string;
}

/** The worker's methods. Each takes the whole source first. */
export type Methods = typeof methods;

/** `declarations.json`, which `build/site-declarations.mjs` writes. */
interface Declarations {
  options: ts.CompilerOptions;
  files: Partial<Record<string, string>>;
}

/** Among the examples, so that `../panel` means what it does there. */
const FILE = '/sandcastle/examples/example.ts';

const edited = {source: '', version: 0};
let service: Promise<ts.LanguageService> | undefined;

async function createService(): Promise<ts.LanguageService> {
  const response = await fetch('declarations.json');
  if (!response.ok) throw new Error(`declarations.json: the server answers ${response.status}.`);
  const {options, files} = (await response.json()) as Declarations;
  const readFile = (path: string): string | undefined =>
    path === FILE ? edited.source : files[path];
  return ts.createLanguageService({
    getCompilationSettings: () => options,
    getScriptFileNames: () => [FILE],
    getScriptVersion: (path) => (path === FILE ? String(edited.version) : '0'),
    getScriptSnapshot(path) {
      const text = readFile(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => '/node_modules/typescript/lib/lib.d.ts',
    useCaseSensitiveFileNames: () => true,
    fileExists: (path) => readFile(path) !== undefined,
    readFile
  });
}

/** Asks the service about a source. Compiling needs no declarations, so only this loads them. */
async function ask<Answer>(
  source: string,
  question: (service: ts.LanguageService) => Answer
): Promise<Answer> {
  const ready = await (service ??= createService()).catch((error: unknown) => {
    service = undefined;
    throw error;
  });
  if (source !== edited.source) Object.assign(edited, {source, version: edited.version + 1});
  return question(ready);
}

function problemOf({start = 0, length = 0, messageText}: ts.Diagnostic): Problem {
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  return {from: start, to: start + length, message};
}

function descriptionOf(found: ts.QuickInfo | ts.CompletionEntryDetails): Description {
  return {
    signature: ts.displayPartsToString(found.displayParts),
    documentation: ts.displayPartsToString(found.documentation)
  };
}

const methods = {
  /** The program, or else the first syntax error. Type errors do not keep code from running. */
  compile(source: string): Program | Problem {
    const {outputText, sourceMapText, diagnostics} = ts.transpileModule(source, {
      reportDiagnostics: true,
      compilerOptions: {
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.ESNext,
        sourceMap: true
      }
    });
    if (diagnostics?.length) return problemOf(diagnostics[0]);
    const {mappings} = JSON.parse(sourceMapText!) as {mappings: string};
    return {code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), mappings};
  },

  check: (source: string) =>
    ask(source, (service) =>
      [...service.getSyntacticDiagnostics(FILE), ...service.getSemanticDiagnostics(FILE)].map(
        problemOf
      )
    ),

  complete: (source: string, offset: number) =>
    ask(source, (service) => {
      const found = service.getCompletionsAtPosition(FILE, offset, {});
      if (!found) return undefined;
      const entries = found.entries.map(({name, kind, sortText}) => ({name, kind, sortText}));
      return {from: found.optionalReplacementSpan?.start, entries};
    }),

  describeCompletion: (source: string, offset: number, name: string) =>
    ask(source, (service) => {
      const found = service.getCompletionEntryDetails(
        FILE,
        offset,
        name,
        {},
        undefined,
        {},
        undefined
      );
      return found && descriptionOf(found);
    }),

  describe: (source: string, offset: number) =>
    ask(source, (service) => {
      const found = service.getQuickInfoAtPosition(FILE, offset);
      return found && {...found.textSpan, ...descriptionOf(found)};
    })
};

async function answer(id: number, method: keyof Methods, parameters: unknown[]): Promise<void> {
  try {
    const run = methods[method].bind(methods) as (...parameters: unknown[]) => unknown;
    postMessage({id, result: await run(...parameters)});
  } catch (error) {
    postMessage({id, failure: (error as Error).message});
  }
}

addEventListener('message', ({data}) => void answer(...(data as Parameters<typeof answer>)));
