import {deflateSync, inflateSync} from 'node:zlib';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {codeOfHash, hashOfCode} from '../../sandcastle/site/code-link';

const CODE = "console.log('東京 🌍');\n".repeat(40);

test('a link of format 1 opens for ever', async () => {
  expect(await codeOfHash('#code=1.eJxLzs8rzs9J1cvJT9dQjzq8pygzOUNd0xoAbYQIvQ')).toBe(
    "console.log('Zürich');"
  );
});

test('the data is zlib in base64url, which any tool can read', async () => {
  const [, data] = /^#code=1\.([\w-]+)$/.exec(await hashOfCode(CODE));
  expect(inflateSync(Buffer.from(data, 'base64url')).toString()).toBe(CODE);
  expect(data.length).toBeLessThan(CODE.length / 5);
});

test('any text comes back', async () => {
  const comesBack = async (code) => (await codeOfHash(await hashOfCode(code))) === code;
  await fc.assert(fc.asyncProperty(fc.string({unit: 'grapheme'}), comesBack), {seed: 1});
});

test('a link that is cut short or changed says so', async () => {
  const hash = await hashOfCode(CODE);
  const changed = `${hash.slice(0, 20)}${hash[20] === 'A' ? 'B' : 'A'}${hash.slice(21)}`;
  const cut = Array.from({length: hash.length - 6}, (_, i) => hash.slice(0, 6 + i));
  for (const damaged of [changed, `${hash.slice(0, 20)} ${hash.slice(21)}`, ...cut]) {
    await expect(codeOfHash(damaged), damaged).rejects.toThrow('This link is damaged');
  }
});

test('a later format is refused by its number', async () => {
  await expect(codeOfHash('#code=2.abc')).rejects.toThrow('This link has format 2');
});

test('more than a megabyte is neither packed nor unpacked', async () => {
  const huge = ' '.repeat(2 ** 20 + 1);
  await expect(hashOfCode(huge)).rejects.toThrow('at most 1 MB');
  const hash = `#code=1.${deflateSync(huge).toString('base64url')}`;
  await expect(codeOfHash(hash)).rejects.toThrow('at most 1 MB');
});
