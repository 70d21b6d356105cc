import { Piscina } from 'piscina';
import { expect, test, vi } from 'vitest';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { JobRunner } from '../../../../../src/main/frame/jobs/job-runner.ts';

/** A runner over a worker whose jobs misbehave on purpose. */
function testRunner() {
  const seen = [];
  const filename = new URL('./unruly-worker.js', import.meta.url).href;
  const runner = new JobRunner(
    (jobs) => seen.push(...structuredClone(jobs)),
    (maxThreads) => new Piscina({ filename, minThreads: 0, maxThreads }).on('error', () => {}),
  );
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
