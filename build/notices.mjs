// The licences of others' code, which must travel with every copy of it.
import {existsSync, readFileSync, readdirSync} from 'node:fs';
import {DECODERS} from './decoders.mjs';
import {LUMA_PACKAGES} from './luma.mjs';
import {projectPath} from './paths.mjs';

const read = (path) => readFileSync(projectPath(path), 'utf8').trim();

/** The licence file of a package. For one that ships none, build/licenses has its repository's. */
function packageNotice(folder) {
  const {name, version} = JSON.parse(read(`${folder}/package.json`));
  const own = readdirSync(projectPath(folder)).find((file) => /^licen[cs]e/i.test(file));
  const path = own ? `${folder}/${own}` : `build/licenses/${name}.txt`;
  if (existsSync(projectPath(path))) return `${name} ${version}\n\n${read(path)}`;
  throw new Error(`The package ${name} is bundled, but has no licence file. Put it in ${path}.`);
}

/** The notices for a bundle that holds code from these files, luma.gl and the packed decoders. */
export function thirdPartyNotices(files) {
  const folders = files.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  folders.push(...LUMA_PACKAGES.map((name) => `node_modules/${name}`));
  return [
    'This build of Farplane holds the following work of others.',
    ...[...new Set(folders)].sort().map(packageNotice),
    ...Object.values(DECODERS).map(({credit, license}) => `${credit}\n\n${read(license)}`),
    "NASA's Blue Marble and night lights, which are in the public domain.\n"
  ].join(`\n\n${'-'.repeat(80)}\n\n`);
}
