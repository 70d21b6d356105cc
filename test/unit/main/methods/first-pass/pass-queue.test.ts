import { expect, test, vi } from 'vitest';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { PassQueue } from '../../../../../src/main/methods/first-pass/pass-queue.ts';

vi.mock('../../../../../src/main/methods/first-pass/run-pass.ts', () => ({
  async runPass({ recordingId }, { jobs, library }) {
    if (!library.copy) library.copy = await jobs.run({}, 'the pass’s', { tag: 'clean' });
    library.firstPasses.finish(recordingId, 'done');
  },
}));

test.each(['before', 'during'])(
  'a cleaning that the reader starts %s the pass’s own is the one kept, and the pass goes on from it',
  async (when) => {
    const pass = { recordingId: 'r', queuedAt: '', starts: 0 };
    let [state, running] = ['waiting', []];
    const firstPasses = {
      next: () => (state === 'waiting' ? pass : undefined),
      isWanted: () => state === 'waiting',
      countStarts() {},
      finish: (_, ending) => (state = ending),
    };
    const library = { firstPasses, copy: '' };
    const looks = vi.fn(() => running);
    const readerStarts = () => (running = [{ tag: 'clean', rank: 'foreground' }]);
    const run = async (_, copy) => {
      if (when === 'before') return copy;
      readerStarts();
      throw new CancelledError();
    };
    const queue = new PassQueue({ library, jobs: { list: looks, run }, changed: () => queue.wake() });
    if (when === 'before') readerStarts();
    queue.wake();
    await vi.waitFor(() => expect(looks).toHaveReturnedWith([expect.anything()]), 30_000);
    [library.copy, running] = ['the reader’s', []];
    await vi.waitFor(() => expect(state).not.toBe('waiting'), 30_000);
    queue.close();
    expect([state, library.copy]).toEqual(['done', 'the reader’s']);
  },
);
