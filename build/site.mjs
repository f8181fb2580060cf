// Writes the sandcastle as a static site, which any file server can serve from any path.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {listExamples} from './examples.mjs';
import {thirdPartyNotices} from './notices.mjs';
import {projectPath} from './paths.mjs';
import {compilerFiles, declarationFiles, galleryFiles} from './site-files.mjs';

/** TypeDoc's warnings are printed, and are for `npm run reference` to fail on. */
async function writeReference(folder) {
  const script = [projectPath('build/reference.mjs'), folder];
  await once(spawn(process.execPath, script, {stdio: ['ignore', 'ignore', 'inherit']}), 'exit');
  if (existsSync(join(folder, 'index.html'))) return;
  throw new Error('The API reference was not written. `npm run reference` says why.');
}

/** Writes the site, with the API reference, into a folder. */
export async function writeSite(folder) {
  const examples = listExamples();
  const inputs = new Set();
  const [, ...parts] = await Promise.all([
    writeReference(join(folder, 'reference')),
    galleryFiles(examples, {hasReference: true, inputs}),
    compilerFiles(inputs),
    declarationFiles(examples)
  ]);
  for (const [name, contents] of parts.flatMap((files) => [...files])) {
    mkdirSync(dirname(join(folder, name)), {recursive: true});
    writeFileSync(join(folder, name), contents);
  }
  writeFileSync(join(folder, 'THIRD-PARTY-LICENSES.txt'), thirdPartyNotices([...inputs]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folder = projectPath('.cache/site');
  rmSync(folder, {recursive: true, force: true});
  await writeSite(folder);
  console.log(`The site is in ${folder}. Copy that folder to any static host.`);
}
