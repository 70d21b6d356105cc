import { InputError } from '../../../core/errors.ts';
import type { NetworkReference } from '../../../core/networks/reference.ts';
import { networkReferencesApi } from '../../../shared/networks/references-api.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';
import { CohortStore } from '../cohorts/cohort-store.ts';
import referenceFiles from './network-reference-files.task.ts';

const KIND = 'network reference';

function keep(reference: NetworkReference, { library, changed }: Services): void {
  library.laboratoryItems.save(KIND, reference.name, reference);
  changed('networkReferences');
}

export default [
  handle(networkReferencesApi.list, (_, { library }) =>
    library.laboratoryItems
      .list<NetworkReference>(KIND)
      .map(({ id, content }) => ({ id, reference: content })),
  ),

  handle(networkReferencesApi.fromCohort, async ({ cohortId, name }, services) => {
    const result = new CohortStore(services.library).latestRun(cohortId, 'networks')?.result;
    if (result?.analysis !== 'networks') throw new InputError("Compare the cohort's networks first.");
    const { referenceFromCohort } = await import('../../../core/cohorts/network-reference.ts');
    const reference = referenceFromCohort(result, name);
    keep(reference, services);
    return { subjects: reference.subjects.length };
  }),

  handle(networkReferencesApi.remove, ({ id }, { library, changed }) => {
    library.laboratoryItems.remove(KIND, id);
    changed('networkReferences');
  }),

  handle(networkReferencesApi.import, async ({ path }, services) =>
    keep(await services.disk.call(referenceFiles, 'read', path), services),
  ),

  handle(networkReferencesApi.export, ({ id, path }, { library, disk }) =>
    disk.call(referenceFiles, 'write', path, library.laboratoryItems.get<NetworkReference>(KIND, id).content),
  ),
];
