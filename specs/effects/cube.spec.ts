import fc from 'fast-check';
import {ColorLut} from 'farplane';
import {expect, test} from 'vitest';

const ROWS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => `${(i & 1) * 0.5} ${(i >> 1) & 1} ${i >> 2}`);
const CLEAN = ['LUT_3D_SIZE 2', ...ROWS, ''].join('\n');
const tableOf = (file) => new ColorLut(file).cube.lattice;

test('red changes fastest', () => {
  expect([...tableOf(CLEAN).colors.subarray(4, 12)]).toEqual([0.5, 0, 0, 0, 0, 1, 0, 0]);
});

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['carriage returns alone', CLEAN.replaceAll('\n', '\r')],
  [
    'comments and a title',
    `# Made by a tool\n\nTITLE "Warm #2"\n${CLEAN.replace('0 0 0', '0 0 0 # black')}`
  ],
  ['tabs, padding and exponents', CLEAN.replaceAll(' ', ' \t').replaceAll('0.5', '5.0E-1')],
  ['decimal commas', CLEAN.replaceAll('.', ',')],
  ['the usual domain', CLEAN.replace('\n', '\nDOMAIN_MIN 0 0 0\nDOMAIN_MAX 1.0 1.0 1.0\n')],
  ['lower case, and flags of other tools', `LUT_IN_VIDEO_RANGE\n${CLEAN.toLowerCase().trim()}`]
])('a file with %s loads as a clean one', (_, file) => {
  expect(tableOf(file)).toEqual(tableOf(CLEAN));
});

test('a title keeps its letters', async () => {
  const file = new File([Buffer.from(`TITLE "Café #2"\n${CLEAN}`, 'latin1')], 'a.cube');
  expect((await ColorLut.load(file)).title).toBe('Café #2');
});

test.each([
  [CLEAN.replace('0.5 1 0', '0.5 one 0'), 'line 5: found "0.5 one 0"'],
  [CLEAN.slice(0, -8), 'has 7 colours, and its size gives 8'],
  [`${CLEAN}1 1 1`, 'line 10: there are more than the 8'],
  [CLEAN.replace('SIZE 2', 'SIZE 9000'), 'LUT_3D_SIZE is 9000'],
  [ROWS.join('\n'), 'line 1: a colour comes before'],
  [`DOMAIN_MAX 1 0 1\n${CLEAN}`, 'domain is empty'],
  ['<!doctype html><title>Not found</title>', 'line 1: found "<!doctype'],
  ['', 'no LUT_3D_SIZE']
])('a wrong file is refused with its cause: %#', (file, message) => {
  expect(() => new ColorLut(file)).toThrow(message);
});

test('a mutated file gives finite colours or an error of its own', () => {
  const check = (at, length, text) => {
    try {
      const {lattice, curves} = new ColorLut(CLEAN.slice(0, at) + text + CLEAN.slice(at + length))
        .cube;
      expect((lattice ?? curves).colors.every(Number.isFinite)).toBe(true);
    } catch (error) {
      expect(error.message).toMatch(/^ColorLut/);
    }
  };
  const text = fc.string({unit: fc.constantFrom(...'0123456789.e-# \n"LUT_'), maxLength: 6});
  fc.assert(fc.property(fc.nat(CLEAN.length), fc.nat(4), text, check), {seed: 3, numRuns: 1000});
});
