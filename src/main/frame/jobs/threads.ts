import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { inlineContext, type JobContext } from '../../../core/analysis.ts';
import { type Outcome, unwrap } from '../../../shared/outcome.ts';
import { unpackedPath } from '../installation.ts';
import { giveWay, type JobSignals } from './give-way.ts';
import { type HelperThread, startHelpers, type TaskMessage, THREAD_LIMITS } from './helper-threads.ts';
import { shareOut } from './share-out.ts';

/** By default. More cost memory and gain little, since the disk then sets the pace. */
export const MOST_THREADS = 8;

interface ThreadOptions {
  /** All told, or a way to ask for helpers when there is first work for them. */
  threads: number | (() => number);
  seed: number;
  progress: JobContext['progress'];
  signals?: JobSignals;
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
    resourceLimits: THREAD_LIMITS,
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
  { threads, seed, progress, signals }: ThreadOptions,
  work: (context: JobContext) => Promise<T>,
): Promise<T> {
  const pause = signals && (() => giveWay(signals));
  const inline = inlineContext(seed, progress, pause);
  if (threads === 1) return work(inline);
  let helpers: HelperThread[] | undefined;

  let count = 0;
  const spread = <Input, Output>(
    inputs: Iterable<Input>,
    message: Omit<TaskMessage, 'input'>,
    runHere: (input: Input) => Output,
  ): AsyncIterable<Output> =>
    shareOut(inputs, runHere, {
      count: (count ||= typeof threads === 'number' ? threads - 1 : threads()),
      held: () => helpers?.reduce((total, { taskCount }) => total + taskCount, 0) ?? 0,
      async run(input) {
        helpers ??= startHelpers(count);
        const idlest = helpers.reduce((a, b) => (b.taskCount < a.taskCount ? b : a));
        return unwrap((await idlest.run({ ...message, input })) as Outcome<Output>);
      },
    });

  try {
    return await work({
      seed,
      progress,
      map: (task, inputs) => spread(inputs, { task: task.name }, (input) => task.run(input)),
      mapBlocks: (task, recording, inputs) =>
        recording.source
          ? spread(inputs, { task: task.name, source: recording.source, signals }, (input) =>
              task.run(input, recording, pause),
            )
          : inline.mapBlocks(task, recording, inputs),
    });
  } finally {
    await Promise.all(helpers?.map((helper) => helper.stop()) ?? []);
  }
}
