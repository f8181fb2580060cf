import {exec} from 'node:child_process';
import {cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync} from 'node:fs';
import {realpathSync, symlinkSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {basename, join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {promisify} from 'node:util';
import {build} from 'esbuild';
import {publint} from 'publint';
import ts from 'typescript';
import {afterAll, beforeAll, describe, expect, test} from 'vitest';
import {projectPath} from '../../build/paths.mjs';
import {testDecoders} from './decoder-app';

const NOT_IN_A_CLONE = ['.git', '.cache', 'node_modules', 'dist', 'generated'];
const INSTALL_TIMEOUT = 900_000;

const TYPED_APP = `
import {DrawCommand, Material, boxGeometry, eastNorthUp, fromDegrees} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';

const tower = new DrawCommand({
  geometry: boxGeometry(),
  material: new Material({color: 'tomato'}),
  modelMatrix: eastNorthUp(fromDegrees(11.39, 47.27, 750)).scale([40, 40, 300])
});
const viewer = createGlobeViewer('#map');
viewer.scene.primitives.add({update: () => [tower]});
viewer.on('click', ({hit}) => console.log(hit?.id, hit?.position));
viewer.camera.setView({longitude: 11, latitude: 47, height: 'high'});
`;

const NODE_APP = `
import {fromDegrees} from 'farplane';
import {Globe} from 'farplane/primitives';
console.log(JSON.stringify([fromDegrees(0, 0)[0], typeof new Globe().update]));
`;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'farplane-package-')));
afterAll(() => rmSync(scratch, {recursive: true, force: true}), INSTALL_TIMEOUT);

/** `npm test` passes on its own settings, which would send an install to the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$|^GIT_/.test(name))
);

async function run(command, cwd) {
  return (await promisify(exec)(command, {cwd, env})).stdout.trim();
}

/** The working tree as a fresh clone would have it, uncommitted edits included. */
function freshCopy(name) {
  const copy = join(scratch, name);
  const filter = (path) => path === projectPath() || !NOT_IN_A_CLONE.includes(basename(path));
  cpSync(projectPath(), copy, {recursive: true, filter});
  return copy;
}

async function tarball() {
  const copy = freshCopy('packed');
  symlinkSync(projectPath('node_modules'), join(copy, 'node_modules'), 'junction');
  await run('npm pack', copy);
  return join(
    copy,
    readdirSync(copy).find((file) => file.endsWith('.tgz'))
  );
}

async function gitUrl() {
  const copy = freshCopy('repository');
  const settings = '-c user.name=Spec -c user.email=spec@example.com -c commit.gpgsign=false';
  await run(`git init && git add . && git ${settings} commit --no-verify -m Copy`, copy);
  return `git+${pathToFileURL(copy)}`;
}

// npm builds a git dependency after installing all of its tools, which takes minutes.
const SOURCES = [
  ['tarball', tarball],
  ...(process.env.LONG_SPECS ? [['git URL', gitUrl]] : [])
];

describe.each(SOURCES)('installed from a %s', (_, source) => {
  const app = join(scratch, `app-${source.name}`);
  const installed = join(app, 'node_modules/farplane');

  beforeAll(async () => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{"type": "module", "private": true}');
    writeFileSync(join(app, 'app.ts'), TYPED_APP);
    writeFileSync(join(app, 'node-app.js'), NODE_APP);
    await run(`npm install --prefer-offline --no-audit --no-fund "${await source()}"`, app);
  }, INSTALL_TIMEOUT);

  test('both entries run in Node, which has no DOM', async () => {
    expect(JSON.parse(await run('node node-app.js', app))).toEqual([6378137, 'function']);
  });

  test.each([
    ['bundler', 'esnext'],
    ['nodenext', 'nodenext']
  ])('its types resolve under %s, and catch the one mistake', (moduleResolution, module) => {
    const settings = {moduleResolution, module, target: 'es2022', strict: true, types: []};
    const {options} = ts.convertCompilerOptionsFromJson(settings, app);
    const program = ts.createProgram([join(app, 'app.ts')], options);
    const problems = program
      .getSourceFiles()
      .filter(({fileName}) => !/node_modules\/(?!farplane\/)/.test(fileName))
      .flatMap((file) => program.getSemanticDiagnostics(file))
      .map(({file, messageText}) => {
        return `${basename(file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
      });
    expect(problems).toEqual(["app.ts: Type 'string' is not assignable to type 'number'."]);
  });

  test('an app bundles one engine, and loads the default imagery lazily', async () => {
    const {metafile} = await build({
      absWorkingDir: app,
      entryPoints: ['app.ts'],
      outdir: 'out',
      bundle: true,
      splitting: true,
      format: 'esm',
      metafile: true
    });
    const modules = Object.keys(metafile.inputs);
    const imports = Object.entries(metafile.inputs).flatMap(([from, {imports}]) =>
      imports.map((entry) => ({from, ...entry}))
    );
    const fromPrimitives = imports.filter(
      ({from, path}) => from.includes('/dist/primitives/') && path.includes('farplane/dist/src/')
    );
    expect(new Set(fromPrimitives.map(({original}) => original))).toEqual(new Set(['farplane']));

    const atStart = new Set(['app.ts']);
    for (const path of atStart) {
      for (const next of metafile.inputs[path]?.imports ?? []) {
        if (next.kind !== 'dynamic-import') atStart.add(next.path);
      }
    }
    const isPicture = (path) => /blue-marble/.test(path) && metafile.inputs[path].bytes > 20_000;
    expect(modules.some(isPicture)).toBe(true);
    expect([...atStart].filter(isPicture)).toEqual([]);
  });

  if (source === tarball) describe('its decoders', () => testDecoders(app));

  test('publint has nothing to say', async () => {
    const {messages} = await publint({pkgDir: installed, pack: false, level: 'warning'});
    expect(messages).toEqual([]);
  });
});
