import { setTimeout } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { expect, test, vi } from 'vitest';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { JobRunner } from '../../../../../src/main/frame/jobs/job-runner.ts';
import annotationsJob from '../../../../../src/main/frame/jobs/annotations.job.ts';
import { helperBudget } from '../../../../../src/main/frame/jobs/thread-budget.ts';
import { startWorkers } from '../../../../../src/main/frame/jobs/threads.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';

const HELPERS = 4;
const filename = new URL('./unruly-worker.js', import.meta.url).href;
const unrulyWorkers = (maxThreads) =>
  new Piscina({ filename, minThreads: 0, maxThreads }).on('error', () => {});

/** A runner over a worker whose jobs misbehave on purpose. */
function testRunner() {
  const seen = [];
  const runner = new JobRunner((jobs) => seen.push(...structuredClone(jobs)), unrulyWorkers, HELPERS);
  const run = (name, tag?) => runner.run({ name }, 21, { title: `The ${name} job`, tag });
  return { runner, seen, run, [Symbol.asyncDispose]: () => runner.close() };
}

test('a worker that dies fails its own job, and the next job runs', async () => {
  await using jobs = testRunner();
  await expect(jobs.run('dying')).rejects.toThrow(/The dying job stopped unexpectedly/);
  expect(await jobs.run('doubling')).toBe(42);
  expect(jobs.runner.list()).toEqual([]);
});

test.each(['polite', 'deaf'])('a %s job shows its progress and can be cancelled', async (name) => {
  await using jobs = testRunner();
  const running = jobs.run(name);
  await vi.waitFor(() => expect(jobs.seen.at(-1)).toMatchObject({ fraction: 0.5, step: 'Half way' }), 60_000);
  jobs.runner.cancel(jobs.runner.list()[0].id);
  expect(jobs.runner.list()).toEqual([]);
  await expect(running).rejects.toBeInstanceOf(CancelledError);
});

test('a job replaces a running one with the same tag', async () => {
  await using jobs = testRunner();
  const results = await Promise.allSettled([jobs.run('polite', 'same'), jobs.run('doubling', 'same')]);
  expect(results).toMatchObject([{ reason: expect.any(CancelledError) }, { value: 42 }]);
});

test.each([8, 11, 16])(
  'with %i kernels, the threads of all jobs hold fewer memories than Electron has',
  (kernels) => {
    const jobThreads = 5;
    expect((jobThreads + helperBudget(jobThreads, 64, kernels)) * kernels).toBeLessThan(120);
    expect([2, 4].map((cores) => helperBudget(jobThreads, cores, kernels))).toEqual([0, 2]);
  },
);

test('jobs share one budget of helpers, and those of a job whose thread died come back', async () => {
  await using jobs = testRunner();
  const holding = jobs.run('greedy and polite');
  await vi.waitFor(() => expect(jobs.seen.at(-1).fraction).toBe(0.5), 60_000);
  expect(await jobs.run('greedy')).toBe(0);
  jobs.runner.cancel(jobs.runner.list()[0].id);
  await expect(holding).rejects.toBeInstanceOf(CancelledError);
  await expect(jobs.run('greedy and dying')).rejects.toThrow(/stopped unexpectedly/);
  expect(await jobs.run('greedy')).toBe(HELPERS);
  expect(await jobs.runner.run({ name: 'greedy' }, 0, { title: '', rank: 'background' })).toBe(HELPERS / 2);
});

test('a background job stands still until the other jobs have ended', async () => {
  using folder = scratchFolder();
  writeSmallRecording(folder.file('a.edf'));
  const starts = [unrulyWorkers, startWorkers];
  const runner = new JobRunner(
    () => {},
    (count) => starts.shift()(count),
  );
  const first = runner.run({ name: 'polite' }, 0, { title: '' }).catch(() => 'cancelled');
  const behind = runner.run(
    annotationsJob,
    { path: folder.file('a.edf') },
    { title: '', rank: 'background' },
  );
  expect(await Promise.race([behind, setTimeout(1500, 'waiting')])).toBe('waiting');
  runner.cancel(runner.list()[0].id);
  expect([await first, await behind]).toEqual(['cancelled', []]);
  await runner.close();
});
