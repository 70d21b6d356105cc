import { setTimeout as after } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shareOut } from '../../../../../src/main/frame/jobs/share-out.ts';

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

test('each task is done once, and results keep their order however slow the helpers are', async () => {
  const delays = fc.array(fc.nat(3), { maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(delays, fc.integer({ min: 1, max: 4 }), fc.boolean(), async (ms, count, isLazy) => {
      const done = [];
      const work = (input: number) => (done.push(input), -input);
      const helpers = { count, run: (input: number) => after(ms[input]).then(() => work(input)) };
      const inputs = upTo(ms.length);
      const results = await Array.fromAsync(shareOut(isLazy ? inputs.values() : inputs, work, helpers));
      expect(results).toEqual(inputs.map((input) => -input));
      expect(done.toSorted((a, b) => a - b)).toEqual(inputs);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a lone task stays here, and two are done side by side', async () => {
  const places = (count: number) =>
    Array.fromAsync(shareOut(upTo(count), () => 'here', { count: 1, run: async () => 'away' }));
  expect([await places(1), await places(2)]).toEqual([['here'], ['away', 'here']]);
});

test("a helper that is stuck holds up the rest, and its failure comes before a later task's", async () => {
  let taken = 0;
  const failHere = () => {
    taken++;
    throw new Error('later');
  };
  const helpers = { count: 1, run: () => after(50).then(() => Promise.reject(new Error('first'))) };
  await expect(Array.fromAsync(shareOut(upTo(1000), failHere, helpers))).rejects.toThrow('first');
  expect(taken).toBeLessThan(10);
});

test('no task waits behind one of another list', async () => {
  const helpers = { count: 1, held: () => 1, run: async () => 'away' };
  expect(await Array.fromAsync(shareOut(upTo(3), () => 'here', helpers))).toEqual(['here', 'here', 'here']);
});
