import {readFileSync, readdirSync} from 'node:fs';
import {basename, join} from 'node:path';
import {bundlePage, sendPageFile} from './page-bundle.mjs';
import {projectPath} from './paths.mjs';
import {serve} from './server.mjs';

const EXAMPLES = projectPath('sandcastle/examples');
const FRONT_EXAMPLE = 'globe';

/** Splits an example into the title and description in its opening comment, and its code. */
export function parseExample(name, text) {
  const [opening = '', comment = ''] = /^\s*\/\*\*([\s\S]*?)\*\/\s*/.exec(text) ?? [];
  const lines = comment.split('\n').map((line) => line.replace(/^\s*\*?/, '').trim());
  const [title = name, ...description] = lines.filter(Boolean);
  return {name, title, description: description.join(' '), source: text.slice(opening.length)};
}

/** Every example, the front one first and the rest by title. */
export function listExamples(folder = EXAMPLES) {
  const isFront = ({name}) => Number(name === FRONT_EXAMPLE);
  return readdirSync(folder)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => parseExample(basename(file, '.ts'), readFileSync(join(folder, file), 'utf8')))
    .sort((a, b) => isFront(b) - isFront(a) || a.title.localeCompare(b.title, 'en'));
}

async function bundleGallery(folder) {
  const files = await bundlePage({
    html: projectPath('sandcastle/index.html'),
    entryPoints: ['sandcastle/gallery.ts', 'sandcastle/gallery.css', 'sandcastle/logo.svg'],
    loader: {'.svg': 'copy'}
  });
  return files.set('examples.json', JSON.stringify(listExamples(folder)));
}

function bundleExample(file) {
  return bundlePage({
    html: projectPath('sandcastle/frame.html'),
    entryPoints: {example: 'sandcastle/frame.ts', frame: 'sandcastle/frame.css'},
    alias: {farplane: projectPath('sandcastle/observed-engine.ts'), 'chosen-example': file},
    sourcemap: 'linked'
  });
}

/**
 * Serves the gallery at `/` and each example at `/examples/<name>/`. A page is built whenever it
 * is loaded, and on its own, so a reload shows every edit and one broken example spares the rest.
 */
export function serveSandcastle({port, folder = EXAMPLES, handlers = []} = {}) {
  const pages = new Map();
  async function sandcastle(request, response, next) {
    const [, name = '', file] = /^\/(?:examples\/([\w-]+)\/)?([^?]*)/.exec(request.url) ?? [];
    if (file === '') {
      if (name && !listExamples(folder).some((example) => example.name === name)) return next();
      const page = name ? bundleExample(join(folder, `${name}.ts`)) : bundleGallery(folder);
      pages.set(name, await page);
    }
    sendPageFile(pages.get(name), file, response, next);
  }
  return serve([...handlers, sandcastle], port);
}

/** Where the gallery's picture of an example is kept. */
export function thumbnailPath(name) {
  return projectPath(`sandcastle/thumbnails/${name}.webp`);
}
