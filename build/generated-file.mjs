import {mkdir, readFile, rename, writeFile} from 'node:fs/promises';
import {dirname} from 'node:path';

/** The text of a generated file, or '' if there is none yet. */
export function readGenerated(path) {
  return readFile(path, 'utf8').catch(() => '');
}

/**
 * Writes a file, unless it has that text already. It appears whole, by a rename, so that builds
 * which run at once never see half of it.
 */
export async function writeGenerated(path, text) {
  if (text === (await readGenerated(path))) return;
  const draft = `${path}.${process.pid}.draft`;
  await mkdir(dirname(path), {recursive: true});
  await writeFile(draft, text);
  await rename(draft, path);
}
