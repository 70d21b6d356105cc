import { z } from 'zod';
import { covers, type Reference, referenceLabelSchema } from '../../core/alpha/reference.ts';
import type { FailedMember } from '../../core/cohorts/cohort.ts';
import { endpoint } from '../endpoint.ts';

export const STARTER_ID = 'starter';
export const REFERENCE_JOB = 'reference';

export interface ListedReference {
  id: string;
  reference: Reference;
}

/** The id of the reference last chosen, as a setting of the library. */
export const REFERENCE_SETTING = 'alpha.reference';

/** The one that new scores use: the last chosen, unless only another covers this age. The starter comes first. */
export function chosenReference(
  references: readonly ListedReference[],
  lastId: string | undefined,
  ageYears: number | null,
): ListedReference {
  const last = references.find(({ id }) => id === lastId) ?? references[0];
  const covering = references.findLast(({ reference }) => covers(reference, ageYears));
  return covers(last.reference, ageYears) === false ? (covering ?? last) : last;
}

const id = z.string();
const path = z.string().min(1);

export const referencesApi = {
  /** The starter reference comes first. */
  list: endpoint('references.list', z.void()).returns<ListedReference[]>(),
  /** From recordings of the library, and from files or folders. */
  build: endpoint(
    'references.build',
    z.object({ label: referenceLabelSchema, recordingIds: z.array(id), paths: z.array(path) }),
  ).returns<{ id: string; subjects: number; failed: FailedMember[] }>(),
  relabel: endpoint('references.relabel', z.object({ id, label: referenceLabelSchema })).returns(),
  remove: endpoint('references.remove', z.object({ id })).returns(),
  import: endpoint('references.import', z.object({ path })).returns<{ id: string }>(),
  export: endpoint('references.export', z.object({ id, path })).returns(),
};
