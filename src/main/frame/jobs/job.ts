import type { MessagePort } from 'node:worker_threads';
import type { JobContext } from '../../../core/analysis.ts';
import type { JobSignals } from './give-way.ts';
import type { ThreadClaim } from './thread-budget.ts';

/** Long work that may read and write files. It is the default export of `<name>.job.ts`; all data is plain. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input, context: JobContext): Promise<Output>;
}

export interface JobMessage extends JobSignals {
  job: string;
  input: unknown;
  seed: number;
  helpers: ThreadClaim;
  progressPort: MessagePort;
}

export function defineJob<Input, Output>(job: Job<Input, Output>): Job<Input, Output> {
  return job;
}
