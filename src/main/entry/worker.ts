/** What a worker thread runs: a whole job for the window, or one task of a job. */
import { constants, getPriority, setPriority } from 'node:os';
import type { BlockTask } from '../../core/analysis.ts';
import type { RecordingFile, RecordingSource } from '../../core/eeg/recording.ts';
import { CancelledError } from '../../core/errors.ts';
import type { Outcome } from '../../shared/outcome.ts';
import { attempt } from '../frame/failures.ts';
import { openRecording } from '../frame/files/open-recording.ts';
import { loadKernelsFromInstallation } from '../frame/installation.ts';
import { loaderOf } from '../frame/modules.ts';
import type { Job, JobMessage } from '../frame/jobs/job.ts';
import { type TaskMessage, withThreads } from '../frame/jobs/threads.ts';

const PROGRESS_INTERVAL_MS = 100;

const loadTask = loaderOf(
  'task',
  import.meta.glob<BlockTask<unknown, unknown>>('../../**/*.task.ts', { import: 'default' }),
);
const loadJob = loaderOf(
  'job',
  import.meta.glob<Job<unknown, unknown>>('../**/*.job.ts', { import: 'default' }),
);

loadKernelsFromInstallation();

let lastOpened: { key: string; file: RecordingFile } | undefined;

/** The tasks of one job mostly read the same file, so the last one stays open. */
function recordingFor(source: RecordingSource): RecordingFile {
  const key = JSON.stringify(source);
  if (lastOpened?.key !== key) {
    const file = openRecording(source);
    lastOpened?.file.close();
    lastOpened = { key, file };
  }
  return lastOpened.file;
}

export function runTask({ task, input, source }: TaskMessage): Promise<Outcome<unknown>> {
  // A plain task takes no recording.
  return attempt(async () => (await loadTask(task)).run(input, (source && recordingFor(source))!));
}

/** Only Linux has a priority for each thread; elsewhere this would slow the whole process. */
function yieldToTheWindow(): void {
  const { PRIORITY_BELOW_NORMAL } = constants.priority;
  if (process.platform === 'linux' && getPriority() < PRIORITY_BELOW_NORMAL)
    setPriority(PRIORITY_BELOW_NORMAL);
}

export function runJob({
  job,
  input,
  seed,
  threads,
  progressPort,
  cancelled,
}: JobMessage): Promise<Outcome<unknown>> {
  yieldToTheWindow();
  let reportedAt = -Infinity;
  const progress = (fraction: number, step?: string): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new CancelledError();
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    progressPort.postMessage({ fraction, step });
  };
  return attempt(async () => {
    const definition = await loadJob(job);
    return withThreads({ threads, seed, progress }, (context) => definition.run(input, context));
  });
}
