// Prints the GLSL names that an author's code may use, as the engine's sources declare them.
import {readFileSync} from 'node:fs';
import {stripGlsl} from '../glsl.mjs';
import {projectPath} from '../paths.mjs';

const read = (path) => readFileSync(projectPath(path), 'utf8');

/** The matches of a pattern in a file. None would mean that the report has gone blind. */
function findAll(path, pattern) {
  const matches = [...read(path).matchAll(pattern)];
  if (matches.length > 0) return matches;
  throw new Error(`${path} no longer matches ${pattern}. Mend build/api/shader-surface.mjs.`);
}

/** The structs, functions, constants and varyings of a shader, but for the engine's own `fp_` names. */
function declarationsIn(name) {
  const path = `shaders/${name}.glsl`;
  const pattern = /^struct (\w+) \{([^}]*)\}|^(\w+ (\w+)\([^)]*\)|(?:const|in) \w+ (\w+))/gm;
  const lines = findAll(path, pattern).map(([, struct, fields, head, called, constant]) => {
    if ((struct ?? called ?? constant).startsWith('fp_')) return '';
    if (!struct) return `${head};`;
    const list = stripGlsl(fields).trim().split(';').filter(Boolean).sort();
    return `struct ${struct} {\n${list.map((field) => `  ${field};\n`).join('')}};`;
  });
  return [...new Set(lines)].filter(Boolean);
}

const signaturesIn = (path) =>
  findAll(path, /(?:void|vec4) \w+Main\([^)\n]*\)/g).map(([signature]) => `${signature};`);

/** The block has more fields, but only those in the manual's table are promised. */
function frameFields() {
  const [[table]] = findAll('docs/material-reference.md', /^\| `frame`.*\n(?:\|.*\n)+/gm);
  const rows = table.split('\n').slice(1);
  const names = rows.flatMap((row) => row.split('|')[1]?.match(/\w+/g) ?? []);
  return names.sort().map((name) => {
    const [[, type]] = findAll('src/gpu/frame-block.ts', new RegExp(`\\b${name}: '(\\w+)'`, 'g'));
    return `${type} frame.${name};`;
  });
}

export function printShaderSurface() {
  const effects = 'src/pipeline/effect-draw.ts';
  const sections = {
    'All of them': declarationsIn('material/color-space'),
    'All but a computed texture': frameFields(),
    "A material's hooks": [
      ...signaturesIn('src/commands/material-options.ts'),
      findAll('src/gpu/shader-source.ts', /#define SHADOW_PASS/g)[0][0],
      ...declarationsIn('material/vertex-header'),
      ...declarationsIn('material/fragment-header')
    ],
    'Those of a geometry with a `map`, in 2D and Columbus view': [
      ...declarationsIn('material/map-vertex'),
      ...declarationsIn('material/map-fragment')
    ],
    'An atmosphere': [
      ...signaturesIn('src/lighting/atmosphere.ts'),
      ...declarationsIn('material/atmosphere-header')
    ],
    'An effect, which reads each input by the format of its port': [
      ...signaturesIn(effects),
      ...findAll(effects, /^ {2}(\w+): \[\s*'(\w+)'/gm).map(
        ([, format, type]) => `${type} <port>At(vec2 uv); // ${format}`
      ),
      `${findAll(effects, /\w+ pixelSize\(\)/g)[0][0]};`,
      ...declarationsIn('screen/position')
    ],
    'A computed texture': signaturesIn('src/commands/computed-texture.ts')
  };
  return Object.entries(sections)
    .map(([title, lines]) => `// ${title}\n${[...new Set(lines)].join('\n')}\n`)
    .join('\n');
}
