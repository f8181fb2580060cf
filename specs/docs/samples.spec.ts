import {readFileSync} from 'node:fs';
import {beforeAll, expect, test} from 'vitest';
import {Pipeline} from 'farplane';
import {projectPath} from '../../build/paths.mjs';
import {blocksOf} from './markdown';
import {PAGES} from './pages';
import {isScript, typeErrors} from './type-check';

const WRONG = [
  "new Material({colour: 'red'});",
  "viewer.camera.setView({longitude: 11, latitude: '47'});",
  "viewer.on('click', ({hit}) => hit.id);",
  'scene.primitives.add(undeclared);',
  "import {Material} from 'farplane'; new Geometry({positions});",
  "import {Globe} from 'farplane';"
];

const blocks = [...PAGES].flatMap(([page, text]) => blocksOf(page, text));
let errors;

beforeAll(() => {
  const wrong = blocksOf('wrong.md', WRONG.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join(''));
  errors = typeErrors([...blocks.filter(isScript), ...wrong]);
}, 300_000);

test('every sample passes the strict type check', () => {
  expect(errors.filter((error) => !error.startsWith('wrong.md')).join('\n')).toBe('');
});

test('a wrong option, type, name or import fails, with its page and line', () => {
  expect(errors.filter((error) => error.startsWith('wrong.md'))).toEqual([
    expect.stringMatching(/^wrong.md:2: .*'colour'/),
    expect.stringMatching(/^wrong.md:5: .*'string'.*'number'/),
    expect.stringMatching(/^wrong.md:8: .*'hit' is possibly 'undefined'/),
    expect.stringMatching(/^wrong.md:11: .*'undeclared'/),
    expect.stringMatching(/^wrong.md:14: .*'Geometry'/),
    expect.stringMatching(/^wrong.md:17: .*'Globe'/)
  ]);
});

test('no sample escapes the check', () => {
  const fences = [...PAGES.values()].join('\n').match(/^[ >]*(```|~~~)/gm);
  expect(blocks).toHaveLength(fences.length / 2);

  const others = blocks.filter((block) => !isScript(block));
  expect(others.filter(({language}) => !/^(|sh|html|css|json)$/.test(language))).toEqual([]);

  const prelude = readFileSync(projectPath('specs/docs/prelude.ts'), 'utf8');
  const scripts = [prelude, ...blocks.filter(isScript).map(({code}) => code)];
  expect(scripts.filter((code) => /(:|=>|<|\bas) ?any\b|@ts-/.test(code))).toEqual([]);
});

test('the pipeline files load', () => {
  const files = blocks.filter(({language, code}) => language === 'json' && /"stages"/.test(code));
  expect(files).not.toEqual([]);
  for (const {code} of files) {
    const names = JSON.parse(code).stages.map(({name}) => name);
    expect(Pipeline.fromJSON(code).nodes.map(({name}) => name)).toEqual(names);
  }
});
