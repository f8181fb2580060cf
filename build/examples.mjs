import {existsSync, readFileSync, readdirSync} from 'node:fs';
import {basename, join} from 'node:path';
import {ENTRIES, projectPath} from './paths.mjs';

export const EXAMPLES = projectPath('sandcastle/examples');

/** These lead the gallery. The first is the front example. */
const FIRST = ['aurora', 'globe', 'custom-primitive', 'mountains-at-sunrise', 'night-city'];
const IMPORT = /(?:\bfrom |^import |\bimport\()'([^']+)'/gm;

/** Splits an example into the title and description in its opening comment, and its code. */
export function parseExample(name, file) {
  // The editor's lines end in a line feed, and any other ending would count as an edit.
  const text = file.replaceAll('\r\n', '\n');
  const [opening = '', comment = ''] = /^\s*\/\*\*([\s\S]*?)\*\/\s*/.exec(text) ?? [];
  const lines = comment.split('\n').map((line) => line.replace(/^\s*\*?/, '').trim());
  const [title = name, ...description] = lines.filter(Boolean);
  return {name, title, description: description.join(' '), source: text.slice(opening.length)};
}

/** Every example: the leading ones, and then the rest by title. */
export function listExamples(folder = EXAMPLES) {
  const rank = ({name}) => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  return readdirSync(folder)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => parseExample(basename(file, '.ts'), readFileSync(join(folder, file), 'utf8')))
    .sort((a, b) => rank(a) - rank(b) || a.title.localeCompare(b.title, 'en'));
}

/** Where the gallery's picture of an example is kept. */
export function thumbnailPath(name) {
  return projectPath(`sandcastle/thumbnails/${name}.webp`);
}

function exists(specifier) {
  if (specifier in ENTRIES) return true;
  if (!specifier.startsWith('.')) {
    return existsSync(projectPath('node_modules', /^(@[^/]+\/)?[^/]*/.exec(specifier)[0]));
  }
  return ['', '.ts', '.tsx'].some((ending) => existsSync(join(EXAMPLES, specifier + ending)));
}

/** What code in the editor may import: Farplane, and whatever one of the examples does. */
export function importableModules(examples) {
  const imported = examples.flatMap(({source}) => [...source.matchAll(IMPORT)].map(([, to]) => to));
  // A mistyped import is left to fail in its own example.
  return [...new Set([...Object.keys(ENTRIES), ...imported.sort()])].filter(exists);
}
