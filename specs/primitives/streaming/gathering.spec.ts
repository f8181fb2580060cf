import {expect, onTestFinished, test, vi} from 'vitest';
import {Gathering} from '../../../primitives/streaming/pacing';

test('the first goes on at once, and the next together when the latest wait has passed', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const gathering = new Gathering();
  const start = performance.now();
  const times = [];
  for (const wait of [500, 500, 300, 500, 500, 0]) {
    void gathering.join(wait).then(() => times.push(performance.now() - start));
    await vi.advanceTimersByTimeAsync(120);
  }
  expect(times).toEqual([0, 300, 300, 600, 600, 600]);
});
