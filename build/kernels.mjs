import {createHash} from 'node:crypto';
import {readFile, readdir} from 'node:fs/promises';
import {join} from 'node:path';
import {build} from 'esbuild';
import {readGenerated, writeGenerated} from './generated-file.mjs';
import {projectPath} from './paths.mjs';

const ASSEMBLY = projectPath('src/visibility/kernels/assembly');
const OUTPUT = projectPath('src/visibility/kernels/generated');
const COMPILER_FLAGS = [
  ...['-O3', '--noAssert', '--enable', 'simd'],
  // No heap: the caller lays out all memory above the module's few bytes of data.
  ...['--runtime', 'stub', '--use', 'abort=', '--initialMemory', '1']
];

const writeOutput = (name, text) => writeGenerated(join(OUTPUT, name), text);

async function buildWebAssembly() {
  const sources = (await readdir(ASSEMBLY)).sort().map((name) => join(ASSEMBLY, name));
  const compiler = projectPath('node_modules/assemblyscript/package.json');
  const hash = createHash('sha256');
  for (const file of [new URL(import.meta.url), compiler, ...sources]) {
    hash.update(await readFile(file));
  }
  const stamp = `// ${hash.digest('hex').slice(0, 16)}\n`;
  if ((await readGenerated(join(OUTPUT, 'wasm.ts'))).startsWith(stamp)) return;

  const {main} = await import('assemblyscript/asc');
  let bytes;
  const {error, stderr} = await main(
    ['index.ts', '--baseDir', ASSEMBLY, '--outFile', 'kernels.wasm', ...COMPILER_FLAGS],
    {writeFile: (_name, contents) => void (bytes = contents)}
  );
  if (error) throw new Error(`The kernels in ${ASSEMBLY} do not compile:\n${stderr}`);
  const base64 = Buffer.from(bytes).toString('base64');
  await writeOutput('wasm.ts', `${stamp}export default '${base64}' as string;\n`);
}

/** Bundling takes less time than finding out whether it is needed. */
async function buildWorker() {
  const {outputFiles} = await build({
    entryPoints: [projectPath('src/visibility/workers/worker.ts')],
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false
  });
  const text = `export default ${JSON.stringify(outputFiles[0].text)} as string;\n`;
  await writeOutput('worker-source.ts', text);
}

/** Turns the SIMD kernels and the worker's script into modules, so that apps copy no asset. */
export async function buildKernels() {
  await Promise.all([buildWebAssembly(), buildWorker()]);
}
