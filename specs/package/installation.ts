// Installs the package outside the checkout, as an app would.
import {exec} from 'node:child_process';
import {cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync} from 'node:fs';
import {symlinkSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {basename, join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {promisify} from 'node:util';
import {afterAll, beforeAll} from 'vitest';
import {projectPath} from '../../build/paths.mjs';

const NOT_IN_A_CLONE = ['.git', '.cache', 'node_modules', 'dist', 'generated'];
const INSTALL_TIMEOUT = 900_000;

/** `npm test` passes on its own settings, which would send an install to the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$|^GIT_/.test(name))
);

export async function run(command, cwd) {
  return (await promisify(exec)(command, {cwd, env})).stdout.trim();
}

/** The file that `npm pack` makes of a copy of the project. */
export async function tarball(copy) {
  symlinkSync(projectPath('node_modules'), join(copy, 'node_modules'), 'junction');
  await run('npm pack', copy);
  const packed = readdirSync(copy).find((file) => file.endsWith('.tgz'));
  return join(copy, packed);
}

/** The URL of a repository that holds a copy of the project. */
export async function gitUrl(copy) {
  const settings = '-c user.name=Spec -c user.email=spec@example.com -c commit.gpgsign=false';
  await run(`git init && git add . && git ${settings} commit --no-verify -m Copy`, copy);
  return `git+${pathToFileURL(copy)}`;
}

/**
 * Gives a folder in which the package is installed before the tests start. `source` gets the
 * working tree as a fresh clone would have it, uncommitted edits included.
 */
export function installFrom(source) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'farplane-package-')));
  const [copy, app] = [join(scratch, 'project'), join(scratch, 'app')];
  beforeAll(async () => {
    const filter = (path) => path === projectPath() || !NOT_IN_A_CLONE.includes(basename(path));
    cpSync(projectPath(), copy, {recursive: true, filter});
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{"type": "module", "private": true}');
    await run(`npm install --prefer-offline --no-audit --no-fund "${await source(copy)}"`, app);
    // Nothing that is installed may lead back to the project or its tools.
    rmSync(copy, {recursive: true});
  }, INSTALL_TIMEOUT);
  afterAll(() => rmSync(scratch, {recursive: true, force: true}), INSTALL_TIMEOUT);
  return app;
}
