import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {expect, onTestFinished, test} from 'vitest';
import {Declarations} from '../../build/api/declarations.mjs';

test('the report lists inherited members, and finds each kind of leak', () => {
  const folder = mkdtempSync(join(tmpdir(), 'farplane-api-'));
  onTestFinished(() => rmSync(folder, {recursive: true}));
  const [first, second] = [join(folder, 'first.d.ts'), join(folder, 'second.d.ts')];
  writeFileSync(second, 'export type Shelf = string;');
  writeFileSync(
    first,
    `interface Secret {}
    declare class Base<Item> { private hidden; add(item: Item): Secret; }
    export declare class Shelf extends Base<string> {
      /** A comment. */
      readonly context: WebGL2RenderingContext;
      stripped: Gone;
    }
    export {};`
  );
  const declarations = new Declarations({first, second});
  expect(declarations.print('first').split(/\s*\n/)).toEqual([
    expect.stringMatching(/^class Shelf +\{$/),
    'add(item: string): Secret;',
    'readonly context: WebGL2RenderingContext;',
    'stripped: Gone;',
    '}'
  ]);
  expect([...declarations.faults]).toEqual(
    expect.arrayContaining([
      'Two entries export different things as Shelf.',
      `${first}:6: Cannot find name 'Gone'.`,
      'Shelf.add names Secret, which is not exported.',
      'Shelf.context names WebGL2RenderingContext, which belongs to the back end or to a dependency.'
    ])
  );
});
