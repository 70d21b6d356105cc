import { z } from 'zod';
import type { NetworkReference } from '../../core/networks/reference.ts';
import { endpoint } from '../endpoint.ts';

const id = z.string();
const path = z.string().min(1);

export const networkReferencesApi = {
  list: endpoint('networkReferences.list', z.void()).returns<{ id: string; reference: NetworkReference }[]>(),
  /** From the cohort's newest comparison of networks. */
  fromCohort: endpoint(
    'networkReferences.fromCohort',
    z.object({ cohortId: id, name: z.string().trim().min(1).max(120) }),
  ).returns<{ subjects: number }>(),
  remove: endpoint('networkReferences.remove', z.object({ id })).returns(),
  import: endpoint('networkReferences.import', z.object({ path })).returns(),
  export: endpoint('networkReferences.export', z.object({ id, path })).returns(),
};
