// Pages that show <farplane-globe> from the installed package.
import {expect, test} from 'vitest';
import {HOSTS, STRICT, createApp, serveCdn, serveFolder} from './hosts';
import {findPixels} from './readme-app';
import {visit} from './visit';

/** The Sahara, from above. */
const TAG = '<farplane-globe view="15,24,2000000"></farplane-globe>';

const isSand = (red, green, blue) => red > 120 && red > green && green > blue + 10;

/** Expects the desert, and a click that tells of a place in it. */
async function expectDesert(folders) {
  const {page, seen} = await visit(folders);
  const globe = page.locator('farplane-globe');
  const hasStarted = async () => seen.errors[0] ?? globe.evaluate(({viewer}) => !!viewer);
  await expect.poll(hasStarted, {timeout: 120_000}).toBe(true);
  await globe.evaluate(async (element) => {
    element.addEventListener('farplane-click', ({detail}) => console.log([...detail.hit.position]));
    await element.viewer.scene.settled();
  });
  expect((await findPixels(page, isSand)).length).toBeGreaterThan(20_000);

  const logged = page.waitForEvent('console', (message) => message.type() === 'log');
  await page.mouse.click(128, 100);
  const [x, y] = await (await logged).args()[0].jsonValue();
  expect((Math.atan2(y, x) * 180) / Math.PI).toBeCloseTo(15, 0);
  expect(seen).toMatchObject({errors: [], foreign: []});
  expect(await page.evaluate(() => globalThis.asked)).toEqual([]);
  return page;
}

/** Declares the tests. `app` is a folder in which the package will have been installed. */
export function testElement(app) {
  test('needs one script tag from a CDN, and shares its engine with farplane.js', async () => {
    const cdn = await serveCdn(app);
    const html = `<!doctype html><script type="module" src="${cdn}farplane-globe.js"></script>${TAG}`;
    const policy = {'Content-Security-Policy': `default-src 'none'; script-src ${cdn}`};
    const page = await expectDesert([
      await serveFolder(createApp(app, {'index.html': html}), policy),
      cdn
    ]);
    // As text, since the test runner would rewrite an `import()`.
    const isShared = `import('${cdn}farplane.js').then(({Viewer}) =>
      document.querySelector('farplane-globe').viewer instanceof Viewer)`;
    expect(await page.evaluate(isShared)).toBe(true);
  });

  test.each(['esbuild', 'Vite'])('is defined by an import that %s must not drop', async (host) => {
    const code = `import 'farplane/element'; document.body.innerHTML = '${TAG}';`;
    await expectDesert(await HOSTS[host](createApp(app, {'main.ts': code}), STRICT));
  });
}
