import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import type { JobStatus } from '../../../shared/api/runs.ts';
import { type Outcome, unwrap } from '../../../shared/outcome.ts';
import type { Job, JobMessage } from './job.ts';
import { MOST_THREADS, startWorkers } from './threads.ts';

/** More than the cores, so that a quick job need not wait behind long ones. */
const JOBS_AT_ONCE = 4;
/** A cancelled job may tidy up for this long before its thread is stopped. */
const GRACE_MS = 3000;

/** Runs the window's jobs in worker threads, with progress and cancelling. */
export class JobRunner {
  private readonly running = new Map<number, { status: JobStatus; cancel(): void }>();
  private readonly onChange: (jobs: JobStatus[]) => void;
  private readonly start: (count: number) => Piscina;
  private pool?: Piscina;
  private lastId = 0;

  constructor(onChange: (jobs: JobStatus[]) => void, start = startWorkers) {
    this.onChange = onChange;
    this.start = start;
  }

  list(): JobStatus[] {
    return [...this.running.values()].map(({ status }) => status);
  }

  /** Only the job's name is used here; its code loads in the worker. A new job cancels any with the same tag. */
  async run<Input, Output>(
    job: Job<Input, Output>,
    input: Input,
    { title, tag = '' }: { title: string; tag?: string },
  ): Promise<Output> {
    for (const other of this.running.values()) if (tag && other.status.tag === tag) other.cancel();
    const status: JobStatus = { id: ++this.lastId, tag, title, fraction: 0 };
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const stop = new AbortController();
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      setTimeout(() => stop.abort(), GRACE_MS).unref();
      this.forget(status.id);
    };
    this.running.set(status.id, { status, cancel });
    this.onChange(this.list());

    const { port1, port2: progressPort } = new MessageChannel();
    port1.on('message', (progress: Partial<JobStatus>) => {
      Object.assign(status, progress);
      this.onChange(this.list());
    });
    // One core is left to the window, so that paging stays smooth.
    const threads = Math.max(1, Math.min(availableParallelism() - 1, MOST_THREADS));
    const message: JobMessage = {
      job: job.name,
      input,
      seed: DEFAULT_SEED,
      threads,
      progressPort,
      cancelled,
    };
    try {
      const pool = (this.pool ??= this.start(JOBS_AT_ONCE));
      const outcome: Outcome<Output> = await pool
        .run(message, { name: 'runJob', transferList: [progressPort] as never, signal: stop.signal })
        .catch((error: unknown) => ({
          failure: { kind: 'internal', message: `${title} stopped unexpectedly: ${messageOf(error)}` },
        }));
      if (Atomics.load(cancelled, 0) !== 0) throw new CancelledError();
      return unwrap(outcome);
    } finally {
      port1.close();
      this.forget(status.id);
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.cancel();
  }

  async close(): Promise<void> {
    for (const job of this.running.values()) job.cancel();
    await Promise.race([
      this.pool?.close({ force: true }),
      new Promise((resolve) => setTimeout(resolve, GRACE_MS).unref()),
    ]);
  }

  private forget(id: number): void {
    if (this.running.delete(id)) this.onChange(this.list());
  }
}
