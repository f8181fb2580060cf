import {join} from 'node:path';
import {EXAMPLES, listExamples} from './examples.mjs';
import {bundlePage, sendPageFile} from './page-bundle.mjs';
import {projectPath} from './paths.mjs';
import {serve} from './server.mjs';
import {compilerFiles, declarationFiles, galleryFiles, OBSERVED_ENGINE} from './site-files.mjs';

function bundleExample(file) {
  return bundlePage({
    html: projectPath('sandcastle/frame.html'),
    entryPoints: {example: 'sandcastle/frame.ts', frame: 'sandcastle/frame.css'},
    alias: {...OBSERVED_ENGINE, 'chosen-example': file},
    sourcemap: 'linked'
  });
}

/**
 * Serves the gallery at `/`, and each example by itself at `/examples/<name>/`. A page is built
 * whenever it is loaded, so a reload shows every edit. One broken example spares the rest.
 */
export function serveSandcastle({port, folder = EXAMPLES, handlers = []} = {}) {
  const pages = new Map();
  // Only a visit that uses the editor pays for these.
  const onDemand = new Map([
    ['language-worker.js', compilerFiles],
    ['declarations.json', () => declarationFiles(listExamples(folder))]
  ]);
  async function sandcastle(request, response, next) {
    const [, name = '', file] = /^\/(?:examples\/([\w-]+)\/)?([^?]*)/.exec(request.url) ?? [];
    if (file === '') {
      const examples = listExamples(folder);
      if (name && !examples.some((example) => example.name === name)) return next();
      const page = name ? bundleExample(join(folder, `${name}.ts`)) : galleryFiles(examples);
      pages.set(name, await page);
    }
    sendPageFile((await onDemand.get(file)?.()) ?? pages.get(name), file, response, next);
  }
  return serve([...handlers, sandcastle], port);
}
