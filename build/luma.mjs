// Bundles the part of luma.gl that src/gpu uses: the device, buffers, textures, samplers and
// shaders. `WebGLDevice` has a method for every other part too, so no app's bundler can drop them.
import {readFile} from 'node:fs/promises';
import {basename} from 'node:path';
import {build} from 'esbuild';
import {writeGenerated} from './generated-file.mjs';
import {projectPath} from './paths.mjs';

const CREDIT = '/*! luma.gl and probe.gl, copyright vis.gl contributors, MIT License */';

/** The packages whose code the bundle holds. */
export const LUMA_PACKAGES = ['@luma.gl/core', '@luma.gl/webgl', '@probe.gl/stats'];

const ENTRY = `export {Buffer} from '@luma.gl/core';
export {WebGLDevice} from '@luma.gl/webgl';
`;

/** Modules that nothing here reaches. Each of their exports throws, should that ever change. */
const UNUSED = [
  'create-browser-context',
  'format-compiler-log',
  'parse-shader-compiler-log',
  'unified-parameter-api',
  'vertex-format-decoder',
  'webgl-adapter',
  'webgl-fence',
  'webgl-framebuffer',
  'webgl-presentation-context',
  'webgl-query-set',
  'webgl-render-pipeline',
  'webgl-shared-render-pipeline',
  'webgl-texture-utils',
  'webgl-transform-feedback',
  'webgl-vertex-array',
  'with-parameters'
];

/** Modules that a device starts by itself, and what stands in for them. */
const IDLE = {
  // It reads debug settings from `localStorage`, and writes to `globalThis`.
  log: `const print = (...parts) => () => console.warn(...parts);
    export const log = {level: 0, get() {}, warn: print, error: print};`,
  // The scene sizes the canvas.
  'webgl-canvas-context': 'export class WebGLCanvasContext { _startObservers() {} }',
  // `Submitter` draws.
  'webgl-command-encoder': 'export class WEBGLCommandEncoder { destroy() {} }',
  // It allocates on each call, and outlives a lost context. `GlState` does its job.
  'webgl-state-tracker': 'export class WebGLStateTracker { trackState() {} }'
};

const LEFT_OUT = `export function leftOut() {
  throw new Error('This part of luma.gl is left out of Farplane. See build/luma.mjs.');
}`;

async function throwingTwin(path) {
  const exported = (await readFile(path, 'utf8')).matchAll(
    /^export (?:class|const|function) (\w+)/gm
  );
  return `export {${[...exported].map(([, name]) => `leftOut as ${name}`)}} from 'left-out';`;
}

const leaveOut = {
  name: 'leave-out',
  setup(plugin) {
    const unseen = new Set([...UNUSED, ...Object.keys(IDLE)]);
    plugin.onResolve({filter: /^left-out$/}, ({path}) => ({path, namespace: 'left-out'}));
    plugin.onLoad({filter: /./, namespace: 'left-out'}, () => ({contents: LEFT_OUT}));
    plugin.onLoad({filter: /@luma\.gl/}, async ({path}) => {
      const name = basename(path, '.js');
      if (!unseen.delete(name)) return undefined;
      return {contents: IDLE[name] ?? (await throwingTwin(path))};
    });
    plugin.onEnd(() => ({
      errors: [...unseen].map((name) => ({
        text: `luma.gl has no module "${name}" any more. Update the lists in build/luma.mjs.`
      }))
    }));
  }
};

/** Writes `src/gpu/generated/luma.js`, which specs run and the package ships. */
export async function buildLuma() {
  const {outputFiles} = await build({
    absWorkingDir: projectPath(),
    stdin: {contents: ENTRY, resolveDir: projectPath()},
    bundle: true,
    format: 'esm',
    target: 'es2022',
    banner: {js: CREDIT},
    plugins: [leaveOut],
    write: false
  });
  await writeGenerated(projectPath('src/gpu/generated/luma.js'), outputFiles[0].text);
  await writeGenerated(projectPath('src/gpu/generated/luma.d.ts'), ENTRY);
}
