import {init, parse, type ImportSpecifier} from 'es-module-lexer';
import type {Modules} from './messages';

/** What stack traces call the code that is run. */
export const EXAMPLE = 'example.js';

const LIBRARY_FILE = /^\.\/([\w.-]+\.js)$/;
const ADDRESS = /^(https?|data|blob):/;

/**
 * Loads modules into a frame that cannot fetch them: it has no origin, so a host that sends no CORS
 * headers refuses it. Each module arrives as text, and its imports are pointed at blobs.
 */
export class Linker {
  private readonly modules: Map<string, string>;
  private readonly urls = new Map<string, Promise<string>>();
  private readonly names = new Map<string, string>();

  constructor(
    modules: Modules,
    private readonly readFile: (name: string) => Promise<string>
  ) {
    this.modules = new Map(modules);
    Object.assign(globalThis, {importModule: (specifier: string) => this.import(specifier)});
  }

  async import(specifier: string): Promise<unknown> {
    return import(await this.resolve(specifier));
  }

  async run(code: string): Promise<void> {
    await import(await this.link(EXAMPLE, code));
  }

  /** A message or a stack trace, with names in place of the blobs' addresses. */
  readable(text: string): string {
    return text.replace(/blob:null\/[\da-f-]+/g, (url) => this.names.get(url) ?? url);
  }

  private async resolve(specifier: string): Promise<string> {
    if (ADDRESS.test(specifier)) return specifier;
    const file = this.modules.get(specifier) ?? LIBRARY_FILE.exec(specifier)?.[1];
    if (!file) {
      const known = [...this.modules.keys()].join(', ');
      throw new Error(`There is no module "${specifier}" here. Import a URL, or one of: ${known}.`);
    }
    // The bundler's chunks never import each other in a circle, so no link waits for itself.
    const url = this.urls.get(file) ?? this.readFile(file).then((code) => this.link(file, code));
    this.urls.set(file, url);
    return url;
  }

  private async link(name: string, code: string): Promise<string> {
    await init;
    const [imports] = parse(code, name);
    const edits = await Promise.all(imports.map((found) => this.editOf(found, name, code)));
    let linked = '';
    let done = 0;
    for (const {start, end, text} of edits.filter((edit) => edit !== undefined)) {
      linked += code.slice(done, start) + text;
      done = end;
    }
    const parts = [linked, code.slice(done), `\n//# sourceURL=${name}`];
    const url = URL.createObjectURL(new Blob(parts, {type: 'text/javascript'}));
    this.names.set(url, [...this.modules].find(([, file]) => file === name)?.[0] ?? name);
    return url;
  }

  private async editOf(
    {n: specifier, s: start, e: end, ss: statement, d: bracket}: ImportSpecifier,
    name: string,
    code: string
  ): Promise<{start: number; end: number; text: string} | undefined> {
    if (bracket >= 0) return {start: statement, end: bracket, text: 'importModule'};
    if (specifier === undefined) return undefined;
    try {
      return {start, end, text: await this.resolve(specifier)};
    } catch (error) {
      // The fault is in the line that asks for the module.
      const line = code.slice(0, statement).split('\n').length;
      throw Object.assign(error as Error, {stack: `at ${name}:${line}:1`});
    }
  }
}
