import {readFile} from 'node:fs/promises';

const COMMENT = /\/\/[^\n]*|\/\*[\s\S]*?\*\//g;

/** A space beside a bracket, or between a word and an operator. In `a - -b` it has a meaning. */
const IDLE_SPACE = / (?=[(){}[\],;])|(?<=[(){}[\],;]) |(?<=[\w.]) (?![\w.])|(?<![\w.]) (?=[\w.])/g;

/** A directive runs to the first line break that has no backslash before it. */
const DIRECTIVE = /^[ \t]*(#(?:\\\n|.)*)/m;

/**
 * Removes comments, and the white space that the compiler does not need. As in GLSL itself a
 * comment counts as one space. Directives keep their lines and their spaces, which tell
 * `#define A (b)` from `#define A(b)`. The result ends in a line break, so any text may follow.
 */
export function stripGlsl(source) {
  const squeeze = (code) => code.trim().replace(/\s+/g, ' ').replace(IDLE_SPACE, '');
  return source
    .replaceAll('\r\n', '\n')
    .replace(COMMENT, ' ')
    .split(DIRECTIVE)
    .map((part, index) => (index % 2 === 0 ? squeeze(part) : part.replace(/[ \t]+$/, '')))
    .filter(Boolean)
    .map((part) => `${part}\n`)
    .join('');
}

/** Makes esbuild import a `.glsl` file as a string. */
export const esbuildGlsl = {
  name: 'glsl',
  setup(build) {
    build.onLoad({filter: /\.glsl$/}, async ({path}) => ({
      contents: stripGlsl(await readFile(path, 'utf8')),
      loader: 'text'
    }));
  }
};

/** Makes Vite import a `.glsl` file as a string. */
export const viteGlsl = {
  name: 'glsl',
  transform(source, id) {
    if (!id.endsWith('.glsl')) return undefined;
    return {code: `export default ${JSON.stringify(stripGlsl(source))};`, map: null};
  }
};
