import { z } from 'zod';
import type { Run } from '../study.ts';
import { endpoint } from '../endpoint.ts';

export type JobRank = 'foreground' | 'background';

export interface JobStatus {
  id: number;
  /** Lets a panel find its own job again, whoever started it. */
  tag: string;
  title: string;
  rank: JobRank;
  fraction: number;
  step?: string;
}

const request = z.object({
  recordingId: z.string(),
  analysis: z.string(),
  parameters: z.record(z.string(), z.unknown()),
  input: z.unknown(),
  key: z.string().default(''),
});

export function analysisTag(recordingId: string, analysis: string, key = ''): string {
  return `${recordingId} ${analysis} ${key}`;
}

export const runsApi = {
  /** Runs an analysis in a worker, keeps the result and what it proposes, and answers when it has ended. */
  start: endpoint('runs.start', request).returns<Run>(),
  /** The same for a passing look, such as a spectrum: nothing is kept. */
  compute: endpoint('runs.compute', request).returns<unknown>(),
  latest: endpoint(
    'runs.latest',
    z.object({ recordingId: z.string(), name: z.string(), key: z.string().default('') }),
  ).returns<Run | null>(),
};

export const jobsApi = {
  list: endpoint('jobs.list', z.void()).returns<JobStatus[]>(),
  cancel: endpoint('jobs.cancel', z.object({ id: z.int() })).returns(),
};
