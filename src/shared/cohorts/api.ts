import { z } from 'zod';
import type { CohortResult } from '../../core/cohorts/cohort.ts';
import type { FollowUpPoint } from '../../core/cohorts/follow-up.ts';
import { COHORT_ANALYSES } from '../../core/cohorts/method.ts';
import { endpoint } from '../endpoint.ts';

const cohortId = z.string();
const path = z.string().min(1);
const name = z.string().trim().min(1).max(120);
const analysis = z.enum(COHORT_ANALYSES);

const member = z.object({
  name: z.string(),
  /** A file where it lies, or a recording of the library with its corrections and marks. */
  origin: z.union([z.object({ path }), z.object({ recordingId: z.string() })]),
  group: z.string().trim(),
  covariates: z.record(z.string(), z.string()),
});
export type Member = z.infer<typeof member>;

export interface Cohort {
  id: string;
  name: string;
  simulated: boolean;
  members: Member[];
}

export interface CohortRun {
  createdAt: string;
  /** As they were then; the result's `member` numbers are places in this list. */
  members: Member[];
  result: CohortResult;
}

export const DEMO_COHORT_JOB = 'demo cohort';
export const cohortTag = (id: string, kind: string): string => `cohort ${id} ${kind}`;

export const cohortsApi = {
  list: endpoint('cohorts.list', z.void()).returns<Cohort[]>(),
  create: endpoint('cohorts.create', z.object({ name })).returns<{ cohortId: string }>(),
  createDemo: endpoint('cohorts.createDemo', z.void()).returns<{ cohortId: string }>(),
  update: endpoint(
    'cohorts.update',
    z.object({ cohortId, name: name.optional(), members: z.array(member).optional() }),
  ).returns(),
  remove: endpoint('cohorts.remove', z.object({ cohortId })).returns(),
  /** What is already a member is not added twice, but takes its group and covariates from a table. */
  add: endpoint(
    'cohorts.add',
    z.object({
      cohortId,
      from: z.union([
        z.object({ recordingIds: z.array(z.string()) }),
        z.object({ paths: z.array(path) }),
        z.object({ table: path }),
      ]),
    }),
  ).returns<{ added: number; warnings: string[] }>(),
};

export const cohortRunsApi = {
  latest: endpoint('cohortRuns.latest', z.object({ cohortId, analysis })).returns<CohortRun | null>(),
  /** Measures the members that are not yet measured with these settings, and compares the groups. */
  start: endpoint(
    'cohortRuns.start',
    z.object({ cohortId, analysis, parameters: z.record(z.string(), z.unknown()) }),
  ).returns(),
  /** One PDF of every analysis that has been run. */
  exportPdf: endpoint('cohortRuns.exportPdf', z.object({ cohortId, path })).returns<{ warnings: string[] }>(),
};

export const followUpApi = {
  of: endpoint('followUp.of', z.object({ studyId: z.string() })).returns<FollowUpPoint[]>(),
};
