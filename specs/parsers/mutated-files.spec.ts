import fc from 'fast-check';
import {afterAll, expect, test} from 'vitest';
import {startReader} from './guarded-reader';
import {mutations} from './mutations';
import {SAMPLES} from './samples';

const numRuns = process.env.LONG_SPECS ? 600 : 60;

const reader = await startReader();
afterAll(() => reader.close());

test.each(Object.keys(SAMPLES))(
  '%s that is damaged gives a result or a clear error, in bounded time and memory',
  async (name) => {
    expect(await reader.read(name)).toEqual({faults: [], errors: []});
    let refused = 0;
    const holds = fc.asyncProperty(mutations, async (changes) => {
      const {faults, errors} = await reader.read(name, changes);
      expect(faults).toEqual([]);
      if (errors.length > 0) refused++;
    });
    // Shrinking a hang would wait it out again and again.
    await fc.assert(holds, {seed: 1, numRuns, endOnFailure: true});
    expect(refused).toBeGreaterThan(numRuns / 20);
  },
  300_000
);

test("the checks catch the runtime's own error, a giant array and an endless loop", async () => {
  expect((await reader.read('careless')).faults).toEqual([expect.stringMatching(/^not worded/)]);
  expect((await reader.read('greedy')).faults).toEqual(['allocates 400000000 bytes']);
  expect((await reader.read('looping', [], 0.5)).faults).toEqual(['hangs']);
});
