import {readFileSync, readdirSync} from 'node:fs';
import {basename, join} from 'node:path';
import {build} from 'esbuild';
import {publint} from 'publint';
import ts from 'typescript';
import {describe, expect, test} from 'vitest';
import {testDecoders} from './decoder-app';
import {testElement} from './element-app';
import {HOSTS, STRICT, createApp} from './hosts';
import {installFrom, run, tarball} from './installation';
import {EXAMPLE, IN_REACT, runExample} from './readme-app';

const app = installFrom(tarball);
const installed = join(app, 'node_modules/farplane');
const read = (path) => readFileSync(join(installed, path), 'utf8');
const manifest = () => JSON.parse(read('package.json'));

/** The names by which the package's code is imported. */
const entries = () =>
  Object.keys(manifest().exports)
    .filter((path) => !path.endsWith('.json'))
    .map((path) => `farplane${path.slice(1)}`);

async function printedByNode(code) {
  return JSON.parse(await run('node main.js', createApp(app, {'main.js': code})));
}

describe('the installed package', () => {
  test('every entry runs in Node, which has no DOM', async () => {
    const printed = await printedByNode(`
      ${entries()
        .map((name) => `import '${name}';`)
        .join('')}
      import {fromDegrees} from 'farplane';
      import {Globe} from 'farplane/primitives';
      console.log(JSON.stringify([fromDegrees(0, 0)[0], typeof new Globe().update]));`);
    expect(printed).toEqual([6378137, 'function']);
  });

  test.each([
    ['bundler', 'esnext'],
    ['nodenext', 'nodenext']
  ])(
    "its types and its dependencies' hold under %s, and catch the one mistake",
    (moduleResolution, module) => {
      const root = createApp(app, {
        'app.ts': `${EXAMPLE}
        ${entries()
          .map((name, i) => `import * as entry${i} from '${name}';`)
          .join('')}
        viewer.camera.setView({longitude: 11, latitude: 47, height: 'high'});`
      });
      const settings = {moduleResolution, module, target: 'es2022', strict: true, types: []};
      const {options} = ts.convertCompilerOptionsFromJson(settings, root);
      const program = ts.createProgram([join(root, 'app.ts')], {
        ...options,
        skipDefaultLibCheck: true
      });
      const problems = ts.getPreEmitDiagnostics(program).map(({file, messageText}) => {
        return `${basename(file?.fileName ?? '')}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
      });
      expect(problems).toEqual(["app.ts: Type 'string' is not assignable to type 'number'."]);
    }
  );

  test('an app bundles one engine, and loads the default imagery lazily', async () => {
    const {metafile} = await build({
      absWorkingDir: createApp(app, {'app.ts': EXAMPLE}),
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

  test('it depends on the packages that it imports, and on no other', () => {
    const imported = readdirSync(join(installed, 'dist'), {recursive: true})
      .filter((file) => /\.(js|ts)$/.test(file) && !/^browser|generated/.test(file))
      .flatMap((file) => ts.preProcessFile(read(`dist/${file}`)).importedFiles)
      .flatMap(({fileName}) => /^(?!\.|farplane)(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? []);
    expect(new Set(imported)).toEqual(new Set(Object.keys(manifest().dependencies)));
  });

  test('publint has nothing to say, not even a suggestion', async () => {
    const {messages} = await publint({pkgDir: installed, pack: false, level: 'suggestion'});
    expect(messages).toEqual([]);
  });
});

describe('the script build', () => {
  test('exports all that both entries do', async () => {
    const [script, ...modules] = await printedByNode(`
      const names = ['../node_modules/farplane/dist/browser/farplane.js', 'farplane', 'farplane/primitives'];
      const modules = await Promise.all(names.map((name) => import(name)));
      console.log(JSON.stringify(modules.map(Object.keys)));`);
    expect(script).toEqual(modules.flat().sort());
  });

  test('has the licence of each dependency and decoder', () => {
    const notices = read('dist/browser/THIRD-PARTY-LICENSES.txt').split(/^-{80}$/m);
    for (const name of [
      ...Object.keys(manifest().dependencies),
      '@luma.gl',
      'Draco',
      'Basis',
      'MikkTSpace'
    ]) {
      const notice = notices.find((text) => text.trim().startsWith(name));
      expect(notice, name).toMatch(/copyright[^]*"as is"/i);
    }
  });
});

describe("the README's example", {timeout: 300_000}, () => {
  test('draws and picks from a sub-path, and asks for nothing but its own scripts', async () => {
    await runExample(app, 'esbuild', STRICT);
  });

  // These would be in a `.long` file, but that would have to install the package again.
  describe.runIf(process.env.LONG_SPECS)('also', () => {
    test.each(Object.keys(HOSTS).filter((host) => host !== 'esbuild'))('under %s', async (host) => {
      await runExample(app, host, STRICT);
    });

    test('in a React StrictMode component', async () => {
      const {page} = await runExample(app, 'esbuild', STRICT, IN_REACT);
      expect(await page.evaluate(() => globalThis.mounts)).toBe(2);
      expect(await page.locator('canvas').count()).toBe(1);
    });
  });
});

describe.runIf(process.env.LONG_SPECS)('<farplane-globe>', {timeout: 300_000}, () =>
  testElement(app)
);
describe.runIf(process.env.LONG_SPECS)('the decoders', {timeout: 300_000}, () => testDecoders(app));
