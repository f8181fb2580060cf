// Weighs what a globe fetches. An app installs the built package, is bundled by plain esbuild, and
// runs in Chromium until it has nothing left to load.
import {copyFileSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync} from 'node:fs';
import {symlinkSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {basename, dirname, join} from 'node:path';
import {gzipSync} from 'node:zlib';
import {build} from 'esbuild';
import {launchBrowser} from './browser.mjs';
import {collectErrors, settle} from './example-page.mjs';
import {buildModules} from './modules.mjs';
import {projectPath} from './paths.mjs';
import {serve} from './server.mjs';

/** Gzipped bytes. */
export const SIZE_BUDGET = 200_000;

const APP = `import {createGlobeViewer} from 'farplane/primitives';
globalThis.scene = createGlobeViewer('#map').scene;`;

const PAGE = `<!doctype html><link rel="icon" href="data:,">
<div id="map" style="width: 96px; height: 64px"></div>
<script type="module" src="app.js"></script>`;

/** A module that holds one tile of the built-in imagery, and nothing else. */
const PICTURE = /\/blue-marble\/generated\/\w+(-\d+){3}\.js$/;

/** It builds afresh, outside the checkout, whose `tsconfig.json` would lead to the source. */
async function install(folder) {
  const installed = join(folder, 'node_modules/farplane');
  await buildModules(join(installed, 'dist'));
  copyFileSync(projectPath('package.json'), join(installed, 'package.json'));
  const {dependencies} = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), {recursive: true});
    symlinkSync(projectPath('node_modules', name), link, 'junction');
  }
}

/** The app's scripts, by file name. `modules` gives the minified bytes that each module adds. */
async function bundle(folder) {
  writeFileSync(join(folder, 'app.js'), APP);
  const {outputFiles, metafile} = await build({
    absWorkingDir: folder,
    entryPoints: ['app.js'],
    outdir: 'out',
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    metafile: true,
    write: false
  });
  return new Map(
    outputFiles.map(({path, contents}) => {
      const name = basename(path);
      const inputs = Object.entries(metafile.outputs[`out/${name}`].inputs);
      const modules = inputs.map(([module, {bytesInOutput}]) => [module, bytesInOutput]);
      return [name, {name, contents, modules}];
    })
  );
}

async function middlePixel() {
  const {data, width, height} = await globalThis.scene.readPixels();
  const at = 4 * ((height >> 1) * width + (width >> 1));
  return [...data.subarray(at, at + 3)];
}

/** Any request for something else than the page and its scripts fails, and so is an error. */
async function run(scripts) {
  const fetched = new Set();
  const server = await serve([
    ({url}, response, next) => {
      if (url === '/') return response.writeHead(200, {'Content-Type': 'text/html'}).end(PAGE);
      const script = scripts.get(url.slice(1));
      if (!script) return next();
      fetched.add(script);
      return response.writeHead(200, {'Content-Type': 'text/javascript'}).end(script.contents);
    }
  ]);
  let browser;
  try {
    browser = await launchBrowser();
    const page = await browser.newPage();
    const errors = collectErrors(page);
    await page.goto(server.url, {timeout: 120_000});
    await settle(page);
    return {pixel: await page.evaluate(middlePixel), fetched: [...fetched], errors};
  } finally {
    await browser?.close();
    server.close();
  }
}

/**
 * Gives the `scripts` that were fetched with the `gzipped` bytes of each, and their `total`. The
 * imagery's `pictures` are only counted. `errors` and the middle `pixel` tell whether it drew.
 */
export async function weighFirstFrame() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'farplane-size-')));
  try {
    await install(folder);
    const {fetched, errors, pixel} = await run(await bundle(folder));
    const isPicture = ({modules}) => modules.length === 1 && PICTURE.test(modules[0][0]);
    const scripts = fetched
      .filter((script) => !isPicture(script))
      .map(({name, contents, modules}) => ({name, modules, gzipped: gzipSync(contents).length}));
    const total = scripts.reduce((sum, {gzipped}) => sum + gzipped, 0);
    return {total, scripts, pictures: fetched.length - scripts.length, errors, pixel};
  } finally {
    rmSync(folder, {recursive: true, force: true});
  }
}
