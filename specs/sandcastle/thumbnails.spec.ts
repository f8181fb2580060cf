import {readFileSync, readdirSync} from 'node:fs';
import {basename, dirname} from 'node:path';
import sharp from 'sharp';
import {expect, test} from 'vitest';
import {listExamples, thumbnailPath} from '../../build/examples.mjs';

const paths = listExamples().map(({name}) => thumbnailPath(name));

test('each example has a thumbnail (`npm run thumbnails`), and no other is kept', () => {
  expect(readdirSync(dirname(paths[0])).sort()).toEqual(paths.map((path) => basename(path)).sort());
});

test('each is small, and shows something', async () => {
  for (const path of paths) {
    const bytes = readFileSync(path);
    expect(bytes.length, path).toBeLessThan(64 * 1024);
    expect(await sharp(bytes).metadata(), path).toMatchObject({width: 480, height: 300});
    const {channels} = await sharp(bytes).stats();
    expect(Math.max(...channels.map(({stdev}) => stdev)), path).toBeGreaterThan(8);
  }
});
