import { expect, test } from 'vitest';
import { HelperThread } from '../../../../../src/main/frame/jobs/helper-threads.ts';

test('a helper answers in order, and one that ends fails the tasks that it holds and all later ones', async () => {
  const helper = new HelperThread();
  const outcomes = await Promise.all(['first', 'second'].map((task) => helper.run({ task, input: null })));
  expect(outcomes.map(({ failure }) => failure.message)).toEqual([
    expect.stringContaining('nothing named first'),
    expect.stringContaining('nothing named second'),
  ]);
  const held = expect(helper.run({ task: 'third', input: null })).rejects.toThrow('exited');
  await helper.stop();
  await held;
  await expect(helper.run({ task: 'fourth', input: null })).rejects.toThrow('exited');
});
