import type { MessagePort } from 'node:worker_threads';
import type { JobContext } from '../../../core/analysis.ts';
import type { ThreadClaim } from './thread-budget.ts';

/** Long work that may read and write files. It is the default export of `<name>.job.ts`; all data is plain. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input, context: JobContext): Promise<Output>;
}

export interface JobMessage {
  job: string;
  input: unknown;
  seed: number;
  helpers: ThreadClaim;
  /** For a background job: shared memory that counts the foreground's jobs, for which it stands still. */
  givesWayTo?: Int32Array;
  progressPort: MessagePort;
  /** Shared memory, set to 1 to cancel: a busy thread reads no messages. */
  cancelled: Int32Array;
}

export function defineJob<Input, Output>(job: Job<Input, Output>): Job<Input, Output> {
  return job;
}
