import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { artefactMapOf } from '../../../../../src/core/eeg/artefact-map.ts';
import { HelperThread } from '../../../../../src/main/frame/jobs/helper-threads.ts';
import { sharedNumber } from '../../../../../src/main/frame/jobs/thread-budget.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';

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

test("a first pass's sorting stands still for other jobs, and ends when its own is cancelled", async () => {
  using folder = scratchFolder();
  const source = { path: folder.file('a.edf') };
  writeSmallRecording(source.path);
  const events = Array.from({ length: 25 }, (_, index) => ({ onset: 2 + index, duration: 0 }));
  const input = {
    input: { events },
    reading: { artefacts: artefactMapOf([], () => []), patterns: [] },
    seed: 1,
  };
  const signals = { cancelled: sharedNumber(), givesWayTo: sharedNumber(1) };
  const helper = new HelperThread();
  const sorted = helper.run({ task: 'sorting', input, source, signals });
  expect(await Promise.race([sorted, setTimeout(700, 'waiting')])).toBe('waiting');
  Atomics.store(signals.cancelled, 0, 1);
  expect(await sorted).toMatchObject({ failure: { kind: 'cancelled' } });
  await helper.stop();
});
