import { create } from 'zustand';
import { jobsApi, type JobStatus } from '../../shared/api/runs.ts';
import { call } from './api.ts';
import { bridge } from './bridge.ts';

export const useJobs = create<{ jobs: JobStatus[] }>(() => ({ jobs: [] }));

bridge.listen((push) => {
  if (push.type === 'jobs') useJobs.setState({ jobs: push.jobs });
});
void call(jobsApi.list, undefined).then((jobs) => useJobs.setState({ jobs }));

/** The running job with that tag, if there is one. */
export function useJob(tag: string): JobStatus | undefined {
  return useJobs(({ jobs }) => jobs.find((job) => job.tag === tag));
}
