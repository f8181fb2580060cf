import {once} from 'node:events';
import {rmSync} from 'node:fs';
import {Worker} from 'node:worker_threads';
import {build} from 'esbuild';
import {esbuildGlsl} from '../../build/glsl.mjs';
import {ENTRIES, projectPath} from '../../build/paths.mjs';

/** A sound sample takes a few milliseconds. */
const PATIENCE_SECONDS = 30;

/** Reads mutated samples in a worker. A hang or a full heap ends that worker, and is a fault. */
export async function startReader() {
  // One folder deep, as build/paths.mjs expects to be.
  const outfile = projectPath(`.cache/parsers-${process.pid}.mjs`);
  await build({
    entryPoints: [projectPath('specs/parsers/worker.ts')],
    outfile,
    alias: ENTRIES,
    plugins: [esbuildGlsl],
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'error'
  });
  let worker;
  return {
    async read(name, changes = [], patience = PATIENCE_SECONDS) {
      worker ??= new Worker(outfile, {
        resourceLimits: {maxOldGenerationSizeMb: 256, stackSizeMb: 1}
      });
      worker.postMessage({name, changes});
      try {
        return (await once(worker, 'message', {signal: AbortSignal.timeout(patience * 1000)}))[0];
      } catch (error) {
        await worker.terminate();
        worker = undefined;
        return {faults: [error.name === 'AbortError' ? 'hangs' : error.stack], errors: []};
      }
    },
    async close() {
      await worker?.terminate();
      rmSync(outfile);
    }
  };
}
