// Writes the reference of every public entry, from its types and doc comments.
// Usage: npm run reference -- [folder]
import {resolve} from 'node:path';
import {Application, Converter, ReflectionKind} from 'typedoc';
import {ENTRIES, projectPath} from './paths.mjs';

// npm runs scripts in the project's root, but paths are typed from the user's folder.
const [folder] = process.argv.slice(2);
const out = folder ? resolve(process.env.INIT_CWD ?? '.', folder) : projectPath('.cache/reference');

const app = await Application.bootstrap({
  name: 'Farplane',
  entryPoints: Object.values(ENTRIES),
  tsconfig: projectPath('tsconfig.json'),
  readme: projectPath('build/reference.md'),
  favicon: projectPath('sandcastle/logo.svg'),
  excludeInternal: true,
  excludePrivate: true,
  excludeProtected: true,
  // Leaves out math.gl's classes, and all that the element inherits from the DOM.
  excludeExternals: true,
  // Links to the source would need a repository's address.
  disableSources: true,
  // `npm run typecheck` has that job.
  skipErrorChecking: true,
  sortEntryPoints: false,
  groupOrder: ['Classes', 'Functions', 'Variables', 'Constructors', 'Properties', '*'],
  navigation: {includeFolders: false, includeGroups: true},
  useFirstParagraphOfCommentAsSummary: true,
  // Comments are prose: "math.gl" is no address, and a tag is text.
  markdownItOptions: {linkify: false, html: false},
  hideGenerator: true,
  validation: {notExported: true, invalidLink: true, notDocumented: true},
  requiredToBeDocumented: ['Class', 'Function', 'Variable'],
  packagesRequiringDocumentation: ['farplane'],
  logLevel: 'Warn'
});

// TypeDoc names a module by its path, where an app knows it by its import.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({project}) => {
  const names = Object.keys(ENTRIES);
  project.children.forEach((module, index) => (module.name = names[index]));
});

// `Pipeline` is a constant that hands on a class. Whatever names the class links to it.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
  const {project} = context;
  const page = project.children[0].children.find(
    (child) => child.name === 'Pipeline' && child.kindOf(ReflectionKind.Class)
  );
  const checker = context.programs[0].getTypeChecker();
  const held = checker.getTypeOfSymbol(context.getSymbolFromReflection(page)).symbol;
  project.registerSymbolId(page, context.createSymbolId(held));
});

const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateDocs(project, out);
  console.log(`Wrote ${resolve(out, 'index.html')}`);
}
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) {
  console.error('The reference is incomplete. Mend the warnings above.');
  process.exitCode = 1;
}
