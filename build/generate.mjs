import {existsSync} from 'node:fs';

/** Each generator writes a git-ignored `generated/` folder, and does nothing when that is fresh. */
const GENERATORS = {
  buildDecoders: './decoders.mjs',
  buildImagery: './imagery.mjs',
  buildKernels: './kernels.mjs',
  buildLuma: './luma.mjs'
};

/** Writes the modules that the source imports but the repository does not hold. */
export async function generate() {
  for (const [name, file] of Object.entries(GENERATORS)) {
    const url = new URL(file, import.meta.url);
    if (existsSync(url)) await (await import(url))[name]();
  }
}
