/** What a worker thread runs: a whole job for the window, one task of a job, or an operation on the disk. */
import { getPriority, setPriority } from 'node:os';
import type { BlockTask } from '../../core/analysis.ts';
import type { Outcome } from '../../shared/outcome.ts';
import { attempt } from '../frame/failures.ts';
import { withOpenFile } from '../frame/files/open-files.ts';
import { loadKernelsFromInstallation } from '../frame/installation.ts';
import { loadFrom } from '../frame/lazy-table.ts';
import { giveWay } from '../frame/jobs/give-way.ts';
import { serveAsHelper, type TaskMessage } from '../frame/jobs/helper-threads.ts';
import type { JobMessage } from '../frame/jobs/job.ts';
import { takeHelpers } from '../frame/jobs/thread-budget.ts';
import { withThreads } from '../frame/jobs/threads.ts';
import { JOBS, TASKS } from './worker-tables.ts';

const PROGRESS_INTERVAL_MS = 100;
/** A third of a usual share. At 10, a tenth, jobs starved on a busy computer. */
const BACKGROUND_NICENESS = 5;

loadKernelsFromInstallation();
serveAsHelper(runTask);

export function runTask({ task, input, source, signals }: TaskMessage): Promise<Outcome<unknown>> {
  return attempt(async () => {
    const definition: Pick<BlockTask<unknown, unknown>, 'run'> = await loadFrom(TASKS, task);
    // A plain task takes no recording.
    return source
      ? withOpenFile(source, (file) => definition.run(input, file, signals && (() => giveWay(signals))))
      : definition.run(input, undefined!);
  });
}

/** Only Linux has a priority for each thread; elsewhere this would slow the whole process. */
function lowerPriority(): void {
  if (process.platform === 'linux' && getPriority() < BACKGROUND_NICENESS) setPriority(BACKGROUND_NICENESS);
}

export function runJob({
  job,
  input,
  seed,
  helpers,
  progressPort,
  ...signals
}: JobMessage): Promise<Outcome<unknown>> {
  if (signals.givesWayTo) lowerPriority();
  let reportedAt = -Infinity;
  const progress = (fraction: number, step?: string): void => {
    giveWay(signals);
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    progressPort.postMessage({ fraction, step });
  };
  return attempt(async () => {
    giveWay(signals);
    const definition = await loadFrom(JOBS, job);
    const threads = helpers.most === 0 ? 1 : () => takeHelpers(helpers);
    return withThreads({ threads, seed, progress, signals }, (context) => definition.run(input, context));
  });
}
