import {afterAll, onTestFinished} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {collectErrors} from '../../build/example-page.mjs';

let browser;
afterAll(async () => (await browser)?.close(), 60_000);

/** Runs in the page before its scripts, and notes what a policy would have to allow. */
function watch() {
  const asked = (globalThis.asked = []);
  addEventListener('securitypolicyviolation', (event) => asked.push(event.violatedDirective));
  for (const name of ['compile', 'instantiate', 'validate', 'Module']) {
    const handler =
      (act) =>
      (...parts) => (asked.push('WebAssembly'), act(...parts));
    const traps = {apply: handler(Reflect.apply), construct: handler(Reflect.construct)};
    WebAssembly[name] = new Proxy(WebAssembly[name], traps);
  }
}

/** Opens the first of some URLs until the test ends. Any request outside them is `foreign`. */
export async function visit(folders) {
  const options = {viewport: {width: 256, height: 176}, reducedMotion: 'reduce'};
  const page = await (await (browser ??= launchBrowser())).newPage(options);
  onTestFinished(() => page.close());
  page.setDefaultTimeout(120_000);
  const seen = {errors: collectErrors(page), scripts: [], foreign: [], workers: 0};
  page.on('request', (request) => {
    const url = request.url();
    if (request.isNavigationRequest() || /^blob:|\/favicon\.ico$/.test(url)) return;
    const isOwn = folders.some((folder) => url.startsWith(folder));
    (isOwn && request.resourceType() === 'script' ? seen.scripts : seen.foreign).push(url);
  });
  page.on('worker', () => seen.workers++);
  await page.addInitScript(watch);
  await page.goto(folders[0]);
  return {page, seen};
}
