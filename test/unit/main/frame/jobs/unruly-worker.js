import { takeHelpers } from '../../../../../src/main/frame/jobs/thread-budget.ts';

export function runJob({ job, input, progressPort, cancelled, helpers }) {
  const taken = job.startsWith('greedy') && takeHelpers(helpers);
  if (job === 'greedy') return { value: taken };
  if (job.endsWith('dying')) process.exit(1);
  if (job === 'doubling') return { value: 2 * input };
  progressPort.postMessage({ fraction: 0.5, step: 'Half way' });
  while (job === 'deaf' || Atomics.load(cancelled, 0) === 0)
    Atomics.wait(cancelled, 0, Atomics.load(cancelled, 0), 20);
  return { failure: { kind: 'cancelled', message: '' } };
}
