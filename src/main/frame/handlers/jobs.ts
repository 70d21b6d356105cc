import { jobsApi } from '../../../shared/api/runs.ts';
import { handle } from './handler.ts';

export default [
  handle(jobsApi.list, (_, { jobs }) => jobs.list()),
  handle(jobsApi.cancel, ({ id }, { jobs }) => jobs.cancel(id)),
];
