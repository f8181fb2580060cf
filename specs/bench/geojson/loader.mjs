import {execFileSync} from 'node:child_process';
import {fileURLToPath} from 'node:url';
import {launchBrowser} from '../../../build/browser.mjs';
import {collectErrors} from '../../../build/example-page.mjs';
import {bundlePage, sendPageFile} from '../../../build/page-bundle.mjs';
import {serve} from '../../../build/server.mjs';
import {cesiumRoute} from '../entrant.mjs';
import {CANVAS} from '../page/field.mjs';
import {selfTimes} from '../profiles.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Bytes after a collection: the page's heap and array buffers, and all the browser's processes. */
async function measureMemory(browser, devtools) {
  await devtools.send('HeapProfiler.collectGarbage');
  const {usedSize, backingStorageSize} = await devtools.send('Runtime.getHeapUsage');
  const system = await browser.newBrowserCDPSession();
  const ids = (await system.send('SystemInfo.getProcessInfo')).processInfo.map(({id}) => id);
  const kilobytes =
    process.platform === 'win32' ? '' : execFileSync('ps', ['-o', 'rss=', '-p', ids.join()]);
  const sizes = `${kilobytes}`.split('\n').map(Number);
  return {heap: usedSize + backingStorageSize, resident: 1024 * sizes.reduce((a, b) => a + b)};
}

/** A contender that loads one file, each time in a new browser, with no code or shader cached. */
export class Loader {
  constructor(name, engine, {createFile}) {
    Object.assign(this, {name, engine, createFile});
  }

  async open(_browser, _scenarioFile, _isMiniature, {profile}) {
    const files = await bundlePage({
      html: here('../globe/index.html'),
      entryPoints: [here('driver.mjs')],
      alias: {'chosen-engine': here(`${this.engine}.mjs`)},
      external: ['/cesium/*'],
      minify: !profile
    });
    this.bundle = profile && new TextDecoder().decode(files.get('driver.js'));
    files.set('file', this.createFile());
    this.server = await serve([
      cesiumRoute(),
      (request, response, next) => sendPageFile(files, request.url.slice(1), response, next)
    ]);
  }

  async close() {
    this.server?.close();
  }

  /** The driver's times and picture, and the megabytes by which the load grew the memory. */
  async load() {
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({viewport: CANVAS});
      const errors = collectErrors(page);
      const failed = new Promise((_, reject) => {
        page.on('console', () => errors.length > 0 && reject(new Error(`${this.name}: ${errors}`)));
      });
      const call = (method) =>
        Promise.race([failed, page.evaluate((name) => globalThis.driver[name](), method)]);
      const devtools = await page.context().newCDPSession(page);
      await page.goto(this.server.url);
      await call('prepare');
      const before = await measureMemory(browser, devtools);
      if (this.bundle) await devtools.send('Profiler.enable');
      if (this.bundle) await devtools.send('Profiler.start');
      const result = await call('load');
      const {profile} = this.bundle ? await devtools.send('Profiler.stop') : {};
      const after = await measureMemory(browser, devtools);
      return {
        ...result,
        heap: (after.heap - before.heap) / 1e6,
        resident: (after.resident - before.resident) / 1e6,
        costs: profile && selfTimes(profile, this.bundle, {everything: true})
      };
    } finally {
      await browser.close();
    }
  }
}
