import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import type { JobRank, JobStatus } from '../../../shared/api/runs.ts';
import { type Outcome, unwrap } from '../../../shared/outcome.ts';
import type { Job, JobMessage } from './job.ts';
import { helperBudget, returnHelpers, sharedNumber } from './thread-budget.ts';
import { startWorkers } from './threads.ts';

/** More than the cores, so that a quick job need not wait behind long ones. */
const JOBS_AT_ONCE: Record<JobRank, number> = { foreground: 4, background: 1 };
/** A cancelled job may tidy up for this long before its thread is stopped. */
const GRACE_MS = 3000;

export interface JobOptions {
  title: string;
  /** A new job cancels any with the same tag. */
  tag?: string;
  /** Background jobs run one at a time, at a lower priority, and stand still while any other job runs. */
  rank?: JobRank;
}

/** Runs the window's jobs in worker threads, with progress and cancelling. */
export class JobRunner {
  private readonly running = new Map<number, { status: JobStatus; cancel(): void }>();
  private readonly onChange: (jobs: JobStatus[]) => void;
  private readonly start: (count: number) => Piscina;
  /** Apart, since a thread that has lowered its priority cannot raise it again. */
  private readonly pools: Partial<Record<JobRank, Piscina>> = {};
  private readonly helpers: number;
  private readonly freeHelpers: Int32Array;
  private readonly foregroundJobs = sharedNumber();
  private lastId = 0;

  constructor(
    onChange: (jobs: JobStatus[]) => void,
    start = startWorkers,
    helpers = helperBudget(JOBS_AT_ONCE.foreground + JOBS_AT_ONCE.background),
  ) {
    this.onChange = onChange;
    this.start = start;
    this.helpers = helpers;
    this.freeHelpers = sharedNumber(helpers);
  }

  list(): JobStatus[] {
    return [...this.running.values()].map(({ status }) => status);
  }

  /** Only the job's name is used here; its code loads in the worker. */
  async run<Input, Output>(
    job: Job<Input, Output>,
    input: Input,
    { title, tag = '', rank = 'foreground' }: JobOptions,
  ): Promise<Output> {
    for (const other of this.running.values()) if (tag && other.status.tag === tag) other.cancel();
    const status: JobStatus = { id: ++this.lastId, tag, title, rank, fraction: 0 };
    const cancelled = sharedNumber();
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
    const isForeground = rank === 'foreground';
    // A background job keeps its helpers while it stands still, so it gets the smaller half.
    const most = isForeground ? this.helpers : Math.floor(this.helpers / 2);
    const helpers = { free: this.freeHelpers, taken: sharedNumber(), most };
    const message: JobMessage = {
      job: job.name,
      input,
      seed: DEFAULT_SEED,
      helpers,
      givesWayTo: isForeground ? undefined : this.foregroundJobs,
      progressPort,
      cancelled,
    };
    Atomics.add(this.foregroundJobs, 0, Number(isForeground));
    try {
      const pool = (this.pools[rank] ??= this.start(JOBS_AT_ONCE[rank]));
      const outcome: Outcome<Output> = await pool
        .run(message, { name: 'runJob', transferList: [progressPort] as never, signal: stop.signal })
        .catch((error: unknown) => ({
          failure: { kind: 'internal', message: `${title} stopped unexpectedly: ${messageOf(error)}` },
        }));
      if (Atomics.load(cancelled, 0) !== 0) throw new CancelledError();
      return unwrap(outcome);
    } finally {
      returnHelpers(helpers);
      Atomics.sub(this.foregroundJobs, 0, Number(isForeground));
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
      Promise.all(Object.values(this.pools).map((pool) => pool.close({ force: true }))),
      new Promise((resolve) => setTimeout(resolve, GRACE_MS).unref()),
    ]);
  }

  private forget(id: number): void {
    if (this.running.delete(id)) this.onChange(this.list());
  }
}
