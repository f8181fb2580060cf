import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

/** The absolute path of a file, given its path within the project. */
export function projectPath(...parts) {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}

/** The source file behind each name that the package is imported by. */
export const ENTRIES = {
  farplane: projectPath('src/index.ts'),
  'farplane/primitives': projectPath('primitives/index.ts'),
  'farplane/element': projectPath('primitives/element/index.ts')
};

/** Sample tiles and models, kept beside the checkout because of their size and licences. */
export const SAMPLE_DATA = projectPath('../shared/data');
