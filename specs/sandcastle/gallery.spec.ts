import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll, expect, test} from 'vitest';
import {launchBrowser} from '../../build/browser.mjs';
import {serveSandcastle} from '../../build/sandcastle.mjs';

const folder = mkdtempSync(join(tmpdir(), 'farplane-examples-'));
const write = (name, title, code) =>
  writeFileSync(join(folder, `${name}.ts`), `/**\n * ${title}\n * About\n * it.\n */\n${code}`);
const say = (text) => `document.querySelector('#map').textContent = ${text};`;

write('globe', 'The <b>front</b>', say("'<i>origin</i> ' + origin"));
write('broken', 'Broken', "import './nowhere';\nconst = 1;");
write('edited', 'Edited', say("'before'"));
write('throws', 'Throws', `type Gone = 1;${'\n'.repeat(199)}throw new Error('No luck');`);

const browser = await launchBrowser();
const server = await serveSandcastle({folder});
const page = await browser.newPage({viewport: {width: 1400, height: 800}});
const requests = [];
page.on('request', (request) => requests.push(request.url()));
const frame = page.frameLocator('iframe');

async function expectText(locator, text) {
  await expect.poll(() => locator.textContent().catch(String), {timeout: 40_000}).toMatch(text);
}

afterAll(async () => {
  await browser.close();
  server.close();
  rmSync(folder, {recursive: true});
}, 60_000);

test('the front example runs in a sandbox, beside its text and source', async () => {
  await page.goto(server.url);
  await expectText(frame.locator('#map'), '<i>origin</i> null');
  const titles = await page.locator('nav strong').allTextContents();
  expect(titles).toEqual(['The <b>front</b>', 'Broken', 'Edited', 'Throws']);
  expect(await page.textContent('#description')).toBe('About it.');
  expect(await page.textContent('.cm-content')).toBe(say("'<i>origin</i> ' + origin"));
  expect(requests.filter((url) => /language-worker|declarations/.test(url))).toEqual([]);
});

test('searching narrows the gallery, and an example that throws shows where', async () => {
  await page.getByRole('searchbox').fill('LUCK');
  expect(await page.locator('nav strong:visible').allTextContents()).toEqual(['Throws']);
  await page.getByRole('link', {name: 'Throws'}).press('Enter');
  await expectText(page.getByRole('alert'), 'Line 200: Error: No luck');
  await expect
    .poll(() =>
      page
        .locator('.fault')
        .boundingBox()
        .then(({y}) => y)
    )
    .toBeLessThan(800);
  expect(await page.locator('nav strong:visible').count()).toBe(4);
});

test('a reload shows an edit to the file', async () => {
  await page.getByRole('link', {name: 'Edited'}).click();
  await expectText(frame.locator('#map'), 'before');
  write('edited', 'Edited', say("'after'"));
  await page.reload();
  await expectText(frame.locator('#map'), 'after');
});

test('by itself, an example that does not compile says why, and an unknown one is a 404', async () => {
  expect(await (await fetch(`${server.url}/examples/broken/`)).text()).toMatch(/broken\.ts:7:6/);
  expect((await fetch(`${server.url}/examples/unknown/`)).status).toBe(404);
});
