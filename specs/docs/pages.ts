import {readFileSync, readdirSync} from 'node:fs';
import {projectPath} from '../../build/paths.mjs';

const names = readdirSync(projectPath('docs')).filter((name) => name.endsWith('.md'));

/** The text of each page of the manual, by its path in the project. */
export const PAGES = new Map(
  ['README.md', ...names.map((name) => `docs/${name}`)].map((page) => {
    return [page, readFileSync(projectPath(page), 'utf8').replaceAll('\r\n', '\n')];
  })
);
