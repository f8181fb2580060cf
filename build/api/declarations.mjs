// Prints what each entry exports, from the built declarations, and finds the types that leak.
// The compiler is asked directly, as the members of bases that are not exported belong in the list.
import ts from 'typescript';

/** The packages whose types may show in a public signature, beside TypeScript's own. */
const SHOWN_PACKAGES = /node_modules\/(@math\.gl|typescript)\//;
const BACK_END = /^(WebGL|GPU[A-Z])/;

/** How a function takes its argument apart is its own affair. */
const DESTRUCTURED_PARAMETER = /(?<=\(|, )\{[\w\s,.]*\}(?=\??:)/g;

const printer = ts.createPrinter({removeComments: true});
const byName = (a, b) => (a.name < b.name ? -1 : 1);
const fileOf = (symbol) => symbol.declarations?.[0]?.getSourceFile().fileName ?? '';
const isOurs = (symbol) => !fileOf(symbol).includes('node_modules/');
const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || node.name?.text?.startsWith('#');

export class Declarations {
  /** What is wrong with the surface, a sentence each. */
  faults = new Set();

  /**
   * `entries` gives the declaration file for each name that the package is imported by. `apps` are
   * source files that must compile against them.
   */
  constructor(entries, apps = []) {
    const paths = Object.entries(entries).map(([entry, file]) => [entry, [file]]);
    const program = ts.createProgram([...Object.values(entries), ...apps], {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths: Object.fromEntries(paths),
      stableTypeOrdering: true,
      types: []
    });
    this.files = program
      .getSourceFiles()
      .filter(({fileName}) => !fileName.includes('node_modules/'));
    this.checker = program.getTypeChecker();
    this.exports = Object.fromEntries(
      Object.entries(entries).map(([entry, file]) => {
        const module = this.checker.getSymbolAtLocation(program.getSourceFile(file));
        return [entry, [...this.checker.getExportsOfModule(module)].sort(byName)];
      })
    );
    const all = Object.values(this.exports).flat();
    this.exported = new Set(all.map((symbol) => this.resolve(symbol)));
    for (const symbol of all) {
      const namesake = all.find(({name}) => name === symbol.name);
      if (this.resolve(namesake) !== this.resolve(symbol)) {
        this.faults.add(`Two entries export different things as ${symbol.name}.`);
      }
    }

    // Stripping what is internal can leave a declaration that names it.
    for (const file of this.files) {
      for (const {messageText, start} of program.getSemanticDiagnostics(file)) {
        const line = file.getLineAndCharacterOfPosition(start).line + 1;
        this.faults.add(
          `${file.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`
        );
      }
    }
  }

  /** The exports of an entry as TypeScript, in the order of the alphabet. */
  print(entry) {
    return this.exports[entry].map((symbol) => this.printExport(symbol)).join('\n\n');
  }

  /** What the package adds to the DOM's own types: its element's tag and events. */
  printGlobals() {
    const blocks = this.files.flatMap(({statements}) =>
      statements.filter(ts.isGlobalScopeAugmentation)
    );
    return blocks.map((block) => this.printNode('global', block)).join('\n');
  }

  resolve(symbol) {
    const {checker} = this;
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    // A constant may hand on a class under the class's own name, as `Pipeline` does.
    const held = target.flags & ts.SymbolFlags.Variable && checker.getTypeOfSymbol(target).symbol;
    return held && held.flags & ts.SymbolFlags.Class && held.name === target.name ? held : target;
  }

  printExport(alias) {
    const symbol = this.resolve(alias);
    const {name} = alias;
    if (!isOurs(symbol)) {
      const [, from] = fileOf(symbol).match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/);
      return `export {${name}} from '${from}';`;
    }
    const hasValue = !this.checker.getTypeOnlyAliasDeclaration(alias);
    const {declarations} = symbol;
    const owner =
      declarations.find(ts.isClassDeclaration) ?? declarations.find(ts.isInterfaceDeclaration);
    if (owner) return this.printMembers(name, owner, hasValue);
    return declarations
      .map((node) => {
        const text = this.printNode(name, node).replace(/^(export )?(declare )?/, '');
        return ts.isVariableDeclaration(node) ? `const ${text};` : text;
      })
      .join('\n');
  }

  /** A class that is exported as a type alone has no constructor or statics to its users. */
  printMembers(name, node, hasValue) {
    const type = this.checker.getTypeAtLocation(node);
    const isClass = ts.isClassDeclaration(node) && hasValue;
    const isStatic = (member) =>
      ts.isConstructorDeclaration(member) ||
      ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
    const lines = node.members
      .filter((member) => (isStatic(member) ? isClass : !member.name))
      .filter((member) => ts.isConstructorDeclaration(member) || !isPrivate(member))
      .map((member) => this.printNode(name, member))
      .sort();
    for (const member of [...type.getProperties()].sort(byName)) {
      if (!member.declarations?.some(isPrivate))
        lines.push(...this.printMember(name, member, node));
    }

    const bases = (node.heritageClauses ?? []).flatMap(({token, types}) => {
      const shown = types.filter((base) => this.isNameable(base));
      const list = shown.map((base) => this.printNode(name, base)).join(', ');
      return list ? [`${ts.tokenToString(token)} ${list}`] : [];
    });
    const foreign = type
      .getBaseTypes()
      .find(({symbol}) => symbol?.declarations && /^HTML/.test(symbol.name));
    if (foreign) bases.unshift(`extends ${foreign.symbol.name}`);
    const isAbstract = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract;
    const kind = isClass ? `${isAbstract ? 'abstract ' : ''}class` : 'interface';
    const parameters = node.typeParameters?.map((each) => this.printNode(name, each));
    const head = `${kind} ${name}${parameters ? `<${parameters}>` : ''} ${bases.join(' ')}`;
    return `${isClass ? head : head.replace(/ implements .*/, '')} {\n${lines.join('\n')}\n}`;
  }

  printMember(owner, member, node) {
    const path = `${owner}.${member.name}`;
    const {declarations = []} = member;
    const parent = declarations[0]?.parent;
    // The members of `HTMLElement` and the like are not ours to report.
    if (parent && !isOurs(member)) return [];
    const isOwn = parent?.symbol === node.symbol;
    const note = !isOwn && this.exported.has(parent?.symbol) ? ` // from ${parent.name.text}` : '';
    // An instantiated or mapped member has another type than the one that was written.
    if (isOwn || !(member.flags & ts.SymbolFlags.Transient) || this.isAsWritten(member)) {
      return declarations.map(
        (each) => this.printNode(path, each).replace(/^abstract /, '') + note
      );
    }
    return this.printInstantiated(path, member, node).map((line) => line + note);
  }

  isAsWritten(member) {
    const written = member.declarations?.[0]?.symbol;
    const print = (symbol) => this.checker.typeToString(this.checker.getTypeOfSymbol(symbol));
    const optional = (symbol) => symbol.flags & ts.SymbolFlags.Optional;
    return written && optional(written) === optional(member) && print(written) === print(member);
  }

  printInstantiated(path, member, node) {
    const {checker} = this;
    const flags =
      ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope;
    const type = checker.getTypeOfSymbol(member);
    if (member.flags & ts.SymbolFlags.Method) {
      return type.getCallSignatures().map((signature) => {
        const kind = ts.SyntaxKind.CallSignature;
        const made = checker.signatureToSignatureDeclaration(signature, kind, undefined, flags);
        const name = member.declarations[0].name.getText();
        return name + this.printNode(path, made, node.getSourceFile());
      });
    }
    const made = checker.typeToTypeNode(type, undefined, flags);
    const isReadonly =
      member.flags & ts.SymbolFlags.Accessor
        ? !(member.flags & ts.SymbolFlags.SetAccessor)
        : member.declarations?.some(
            (each) => ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Readonly
          );
    const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
    const text = this.printNode(path, made, node.getSourceFile());
    return [`${isReadonly ? 'readonly ' : ''}${member.name}${mark}: ${text};`];
  }

  /** Whether users can write this base type. The members of any other are listed as its heir's. */
  isNameable(base) {
    return this.referencesOf(base).every((symbol) => !this.faultOf(symbol));
  }

  referencesOf(node, found = []) {
    const name =
      node.typeName ??
      node.exprName ??
      node.qualifier ??
      (ts.isExpressionWithTypeArguments(node) && node.expression);
    const symbol = name && (name.symbol ?? this.checker.getSymbolAtLocation(name));
    if (symbol) found.push(this.resolve(symbol));
    ts.forEachChild(node, (child) => void this.referencesOf(child, found));
    return found;
  }

  faultOf(symbol) {
    if (symbol.flags & (ts.SymbolFlags.TypeParameter | ts.SymbolFlags.ClassMember)) return '';
    if (isOurs(symbol)) return this.exported.has(symbol) ? '' : 'which is not exported';
    const isShown = SHOWN_PACKAGES.test(fileOf(symbol)) && !BACK_END.test(symbol.name);
    return isShown ? '' : 'which belongs to the back end or to a dependency';
  }

  printNode(path, node, file = node.getSourceFile()) {
    for (const symbol of this.referencesOf(node)) {
      const fault = this.faultOf(symbol);
      if (fault) this.faults.add(`${path} names ${symbol.name}, ${fault}.`);
    }
    return printer
      .printNode(ts.EmitHint.Unspecified, node, file)
      .replace(DESTRUCTURED_PARAMETER, 'options')
      .replace(/import\(["'][^)]*\)\./g, '');
  }
}
