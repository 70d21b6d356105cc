import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { inlineContext, type JobContext } from '../../../core/analysis.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { unwrap } from '../../../shared/outcome.ts';
import { unpackedPath } from '../installation.ts';
import { shareOut, TASKS_A_HELPER } from './share-out.ts';

/** By default. More cost memory and gain little, since the disk then sets the pace. */
export const MOST_THREADS = 8;

export interface TaskMessage {
  task: string;
  input: unknown;
  source?: RecordingSource;
}

interface ThreadOptions {
  /** All told, or a way to ask for helpers when there is first work for them. */
  threads: number | (() => number);
  seed: number;
  progress: JobContext['progress'];
}

export function startWorkers(count: number, options: ConstructorParameters<typeof Piscina>[0] = {}): Piscina {
  // Piscina starts its threads on a script beside itself, so it too must come from outside the archive.
  const { Piscina }: typeof import('piscina') = createRequire(unpackedPath('package.json'))('piscina');
  const pool = new Piscina({
    filename: unpackedPath('out', 'main', 'worker.js'),
    minThreads: 0,
    maxThreads: count,
    idleTimeout: 30_000,
    recordTiming: false,
    // Left to itself, each thread's young heap grows by tens of megabytes over a long job, for no gain.
    resourceLimits: { maxYoungGenerationSizeMb: 24 },
    // A job awaits messages from its own workers, so its thread must not block between tasks.
    atomics: 'disabled',
    ...options,
  });
  // A worker's death rejects the task it held; with no task there is nothing to tell.
  pool.on('error', () => {});
  return pool;
}

/** Does `work` with a context whose tasks are shared with worker threads, which start at first need and end with it. */
export async function withThreads<T>(
  { threads, seed, progress }: ThreadOptions,
  work: (context: JobContext) => Promise<T>,
): Promise<T> {
  const inline = inlineContext(seed, progress);
  if (threads === 1) return work(inline);
  let pool: Piscina | undefined;

  let count = 0;
  const spread = <Input, Output>(
    inputs: Iterable<Input>,
    message: Omit<TaskMessage, 'input'>,
    runHere: (input: Input) => Output,
  ): AsyncIterable<Output> =>
    shareOut(inputs, runHere, {
      count: (count ||= typeof threads === 'number' ? threads - 1 : threads()),
      async run(input) {
        // Threads that a pool starts with take tasks at once; later ones wait for a turn of this thread.
        pool ??= startWorkers(count, { minThreads: count, concurrentTasksPerWorker: TASKS_A_HELPER });
        return unwrap<Output>(
          await pool.run({ ...message, input } satisfies TaskMessage, { name: 'runTask' }),
        );
      },
    });

  try {
    return await work({
      seed,
      progress,
      map: (task, inputs) => spread(inputs, { task: task.name }, (input) => task.run(input)),
      mapBlocks: (task, recording, inputs) =>
        recording.source
          ? spread(inputs, { task: task.name, source: recording.source }, (input) =>
              task.run(input, recording),
            )
          : inline.mapBlocks(task, recording, inputs),
    });
  } finally {
    await pool?.destroy();
  }
}
