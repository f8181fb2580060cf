import {basename, dirname, resolve} from 'node:path';
import {parseArgs} from 'node:util';
import {dataRoutes} from '../specs/support/data-routes.mjs';
import {launchBrowser} from './browser.mjs';
import {collectErrors, openExample, settle} from './example-page.mjs';
import {listExamples} from './examples.mjs';
import {projectPath} from './paths.mjs';
import {serveSandcastle} from './sandcastle.mjs';

const USAGE = `Usage: npm run screenshot -- <example or file.ts> [out.png] [options]
  --run <code>     run this first; it may await, and sees viewer, scene and farplane
  --size <WxH>     in CSS pixels (default 1200x750)
  --no-panel       hide the controls`;

function readArguments() {
  const {values, positionals} = parseArgs({
    allowPositionals: true,
    options: {
      run: {type: 'string'},
      size: {type: 'string', default: '1200x750'},
      'no-panel': {type: 'boolean'}
    }
  });
  const [example, output] = positionals;
  const [width, height] = values.size.split('x').map(Number);
  if (!example || !(width > 0 && height > 0)) throw new Error(USAGE);

  // npm runs scripts in the project's root, but paths are typed from the user's folder.
  const typed = (path) => resolve(process.env.INIT_CWD ?? '.', path);
  const name = basename(example, '.ts');
  const folder = example.endsWith('.ts') ? dirname(typed(example)) : undefined;
  const names = listExamples(folder).map((found) => found.name);
  if (!names.includes(name)) {
    throw new Error(`There is no example "${name}". Choose from: ${names.join(', ')}.`);
  }
  const path = output ? typed(output) : projectPath(`.cache/screenshots/${name}.png`);
  return {...values, name, folder, path, viewport: {width, height}};
}

async function photograph(page, serverUrl, options) {
  await openExample(page, serverUrl, options.name);
  try {
    await settle(page);
    if (options.run) {
      const result = await page.evaluate(`(async () => {${options.run}\n})()`);
      if (result !== undefined) console.log(result);
      await settle(page);
    }
    // The panel's figures follow the picture by up to a quarter of a second.
    await page.waitForTimeout(300);
  } finally {
    const style = options['no-panel'] ? '.panel {display: none}' : undefined;
    await page.screenshot({path: options.path, style, timeout: 120_000});
    console.log(`Saved ${options.path}`);
  }
}

async function main() {
  const options = readArguments();
  const browser = await launchBrowser();
  const server = await serveSandcastle({folder: options.folder, handlers: [dataRoutes()]});
  try {
    const page = await browser.newPage({viewport: options.viewport});
    const errors = collectErrors(page);
    page.on('console', (message) => message.type() !== 'error' && console.log(message.text()));
    await photograph(page, server.url, options).catch((error) => errors.push(error.message));
    if (errors.length > 0) throw new Error(errors.join('\n'));
  } finally {
    await browser.close();
    server.close();
  }
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
