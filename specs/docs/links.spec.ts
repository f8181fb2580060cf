import {existsSync} from 'node:fs';
import {posix} from 'node:path';
import {expect, test} from 'vitest';
import {projectPath} from '../../build/paths.mjs';
import {anchorsOf, linksOf} from './markdown';
import {PAGES} from './pages';

function brokenLinks(page, text) {
  return linksOf(text)
    .filter(({target}) => !/^https?:/.test(target))
    .filter(({target}) => {
      const [file, anchor] = target.split('#');
      const path = file ? posix.join(posix.dirname(page), file) : page;
      if (!existsSync(projectPath(path))) return true;
      return anchor !== undefined && !anchorsOf(PAGES.get(path) ?? '').includes(anchor);
    })
    .map(({target, line}) => `${page}:${line}: ${target}`);
}

test('every link leads to a file and a heading', () => {
  expect([...PAGES].flatMap(([page, text]) => brokenLinks(page, text))).toEqual([]);
});

test('a missing file or heading is named, with its line', () => {
  const text = '[a](materials.md#hooks)\n[b](materials.md#crooks)\n![c](none.png) `[d](code)`';
  expect(brokenLinks('docs/scene.md', text)).toEqual([
    'docs/scene.md:2: materials.md#crooks',
    'docs/scene.md:3: none.png'
  ]);
});

test('the README lists every page', () => {
  const listed = ['README.md', ...linksOf(PAGES.get('README.md')).map(({target}) => target)];
  expect([...PAGES.keys()].filter((page) => !listed.includes(page))).toEqual([]);
});
