import type { JobContext } from '../../core/analysis.ts';

/** Long work that may read and write files. It is the default export of `<name>.job.ts`; all data is plain. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input, context: JobContext): Promise<Output>;
}

export function defineJob<Input, Output>(job: Job<Input, Output>): Job<Input, Output> {
  return job;
}
