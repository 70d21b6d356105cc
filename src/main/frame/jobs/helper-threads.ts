/** The threads that take tasks, a job's or the disk's. They are plain workers, which start in half the time of a pool's. */
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import type { Outcome } from '../../../shared/outcome.ts';
import { unpackedPath } from '../installation.ts';
import type { JobSignals } from './give-way.ts';

/** Left to itself, each thread's young heap grows by tens of megabytes over a long job, for no gain. */
export const THREAD_LIMITS = { maxYoungGenerationSizeMb: 24 };

export interface TaskMessage {
  task: string;
  input: unknown;
  source?: RecordingSource;
  signals?: JobSignals;
}

/** Does its tasks in the order given. It keeps the process alive only while it has some. */
export class HelperThread {
  private readonly waiting: PromiseWithResolvers<Outcome<unknown>>[] = [];
  private readonly worker = new Worker(unpackedPath('out', 'main', 'worker.js'), {
    workerData: { isHelper: true },
    resourceLimits: THREAD_LIMITS,
  });
  private death?: Error;

  constructor() {
    this.worker
      .on('message', (outcome: Outcome<unknown>) => {
        this.waiting.shift()?.resolve(outcome);
        if (this.waiting.length === 0) this.worker.unref();
      })
      .on('error', (error: Error) => this.fail(error))
      .on('exit', (code) => this.fail(new Error(`A worker thread exited with code ${code}.`)))
      .unref();
  }

  get taskCount(): number {
    return this.waiting.length;
  }

  get isAlive(): boolean {
    return !this.death;
  }

  async run(message: TaskMessage): Promise<Outcome<unknown>> {
    if (this.death) throw this.death;
    this.worker.postMessage(message, []);
    this.worker.ref();
    this.waiting.push(Promise.withResolvers());
    return this.waiting.at(-1)!.promise;
  }

  async stop(): Promise<void> {
    this.worker.removeAllListeners('message');
    await this.worker.terminate();
  }

  private fail(error: Error): void {
    this.death ??= error;
    for (const { reject } of this.waiting.splice(0)) reject(this.death);
  }
}

let early: HelperThread | undefined;

/** Starts one now, on a core that would idle while this thread loads its modules and opens the file. */
export function startHelperEarly(): void {
  early ??= new HelperThread();
}

export function startHelpers(count: number): HelperThread[] {
  return Array.from({ length: count }, () => {
    const helper = early ?? new HelperThread();
    early = undefined;
    return helper;
  });
}

/** The other end. In any thread but a helper it does nothing. */
export function serveAsHelper(run: (message: TaskMessage) => Promise<Outcome<unknown>>): void {
  if (!workerData?.isHelper) return;
  let last = Promise.resolve();
  parentPort!.on('message', (message: TaskMessage) => {
    last = last.then(async () => parentPort!.postMessage(await run(message), []));
  });
}
