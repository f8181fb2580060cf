// Builds dist/browser/ for a plain <script type="module">. It bundles the modules in dist/, as an
// app would, so both forms of the package hold the same code.
import {copyFileSync, writeFileSync} from 'node:fs';
import {build} from 'esbuild';
import {thirdPartyNotices} from './notices.mjs';
import {projectPath} from './paths.mjs';

const OUTPUT = 'dist/browser';

/** The source of each script. They share their chunks, so a page may load both. */
const SCRIPTS = {
  farplane: "export * from 'farplane'; export * from 'farplane/primitives';",
  'farplane-globe': "export * from 'farplane/element';"
};

const scripts = {
  name: 'scripts',
  setup(plugin) {
    plugin.onResolve({filter: /^script:/}, ({path}) => ({
      path: path.slice('script:'.length),
      namespace: 'script'
    }));
    plugin.onLoad({filter: /./, namespace: 'script'}, ({path}) => ({
      contents: `/*! Farplane, MIT licence. See LICENSE.txt and THIRD-PARTY-LICENSES.txt. */
        ${SCRIPTS[path]}`,
      resolveDir: projectPath()
    }));
  }
};

export async function buildScripts() {
  const {metafile} = await build({
    absWorkingDir: projectPath(),
    entryPoints: Object.keys(SCRIPTS).map((name) => ({in: `script:${name}`, out: name})),
    outdir: OUTPUT,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    // The project's own settings would lead `farplane` to the source.
    tsconfigRaw: {},
    plugins: [scripts],
    metafile: true,
    logLevel: 'warning'
  });
  const bundled = Object.values(metafile.outputs).flatMap(({inputs}) =>
    Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0)
  );
  writeFileSync(projectPath(OUTPUT, 'THIRD-PARTY-LICENSES.txt'), thirdPartyNotices(bundled));
  copyFileSync(projectPath('LICENSE'), projectPath(OUTPUT, 'LICENSE.txt'));
}
