// The ways in which an app gets to a browser. Each takes a folder with `main.ts` in it, and serves
// the page from a sub-path until the test ends.
import {cpSync, mkdtempSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {build as esbuild, transform} from 'esbuild';
import sirv from 'sirv';
import {createServer, build as vite} from 'vite';
import {onTestFinished} from 'vitest';
import {projectPath} from '../../build/paths.mjs';
import {serve} from '../../build/server.mjs';

const SUB_PATH = '/team/apps/earth/';

/** Allows scripts from files, and nothing else: no style, picture, fetch, worker or WebAssembly. */
export const STRICT = "default-src 'none'; script-src 'self'";

const pageOf = (script) =>
  `<!doctype html><div id="map"></div><script type="module" src="${script}"></script>`;

/** A new folder in `app` with these files. */
export function createApp(app, files) {
  const root = mkdtempSync(join(app, 'app-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  return root;
}

/** Serves a folder as a plain web server does, and gives its URL. */
export async function serveFolder(folder, headers = {}, path = SUB_PATH) {
  const files = sirv(folder, {dev: true});
  const server = await serve([
    (request, response, next) => {
      // The browser asks for this by itself.
      if (request.url === '/favicon.ico') return response.writeHead(204).end();
      if (!request.url.startsWith(path)) return next();
      for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
      request.url = request.url.slice(path.length - 1);
      return files(request, response, next);
    }
  ]);
  onTestFinished(() => server.close());
  return server.url + path;
}

const servePage = (folder, policy) =>
  serveFolder(folder, policy ? {'Content-Security-Policy': policy} : {});

/** Serves the installed script build from an origin of its own. */
export function serveCdn(app) {
  const folder = join(app, 'node_modules/farplane/dist/browser');
  return serveFolder(folder, {'Access-Control-Allow-Origin': '*'}, '/npm/farplane/dist/browser/');
}

/** Writes `main.js` without types, and with its imports led to a folder of the script build. */
async function writeUnbundled(root, folder) {
  const {code} = await transform(readFileSync(join(root, 'main.ts'), 'utf8'), {loader: 'ts'});
  writeFileSync(
    join(root, 'main.js'),
    code
      .replace(/"farplane(\/primitives)?"/g, `"${folder}farplane.js"`)
      .replace('"farplane/element"', `"${folder}farplane-globe.js"`)
  );
  writeFileSync(join(root, 'index.html'), pageOf('main.js'));
}

/** Each gives the folders, as URLs, that the page may ask for files. The first has the page. */
export const HOSTS = {
  async esbuild(root, policy) {
    const outdir = join(root, 'out');
    const settings = {bundle: true, splitting: true, format: 'esm'} as const;
    const alias = Object.fromEntries(
      ['react', 'react-dom'].map((name) => [name, projectPath('node_modules', name)])
    );
    await esbuild({absWorkingDir: root, entryPoints: ['main.ts'], outdir, alias, ...settings});
    writeFileSync(join(outdir, 'index.html'), pageOf('main.js'));
    return [await servePage(outdir, policy)];
  },

  async Vite(root, policy) {
    writeFileSync(join(root, 'index.html'), pageOf('./main.ts'));
    await vite({root, base: SUB_PATH, configFile: false, logLevel: 'error'});
    return [await servePage(join(root, 'dist'), policy)];
  },

  /** It bundles dependencies ahead, apart from the app. Its own client needs a lax policy. */
  async 'Vite in development'(root) {
    writeFileSync(
      join(root, 'index.html'),
      `<link rel="icon" href="data:,">${pageOf('./main.ts')}`
    );
    const server = await createServer({
      root,
      base: SUB_PATH,
      configFile: false,
      logLevel: 'error',
      cacheDir: join(root, 'node_modules/.vite'),
      server: {host: '127.0.0.1', port: 0}
    });
    onTestFinished(() => server.close());
    return (await server.listen()).resolvedUrls.local;
  },

  async 'a plain script'(root, policy) {
    cpSync(join(root, '../node_modules/farplane/dist/browser'), join(root, 'lib'), {
      recursive: true
    });
    await writeUnbundled(root, './lib/');
    return [await servePage(root, policy)];
  },

  async 'a plain script from a CDN'(root, policy) {
    const cdn = await serveCdn(join(root, '..'));
    await writeUnbundled(root, cdn);
    return [await servePage(root, policy?.replace("'self'", `'self' ${cdn}`)), cdn];
  }
};
