import { checkAges, type Reference } from '../../../core/alpha/reference.ts';
import { REFERENCE_JOB, referencesApi, STARTER_ID } from '../../../shared/alpha/references-api.ts';
import { starterReference } from '../../frame/files/reference-files.ts';
import cohortFiles from '../cohorts/cohort-files.task.ts';
import { recordingName } from '../cohorts/recording-folder.ts';
import { studyEntry } from '../cohorts/study-entry.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';
import referenceFiles from './alpha-reference-files.task.ts';
import { REFERENCE_KIND, referencesOf } from './references.ts';

function keep(reference: Reference, { library, changed }: Services, id?: string): string {
  const kept = library.laboratoryItems.save(REFERENCE_KIND, reference.name, reference, id);
  changed('references');
  return kept;
}

export default [
  handle(referencesApi.list, (_, { library }) => referencesOf(library)),

  handle(referencesApi.build, async ({ label, recordingIds, paths }, services) => {
    const found = await services.disk.call(cohortFiles, 'recordingsAt', paths[0] ?? '', paths);
    const entries = [
      ...recordingIds.map((id) => studyEntry(id, services.library.studies.recording(id).name, services)),
      ...found.map((path) => ({ name: recordingName(path), file: path, source: { path } })),
    ];
    const { default: job } = await import('./alpha-reference.job.ts');
    const { reference, failed } = await services.jobs.run(
      job,
      { label, entries, parameters: {} },
      { title: 'Building a reference', tag: REFERENCE_JOB },
    );
    return { id: keep(reference, services), subjects: reference.subjects, failed };
  }),

  handle(referencesApi.relabel, ({ id, label }, services) => {
    checkAges(label);
    keep(
      { ...services.library.laboratoryItems.get<Reference>(REFERENCE_KIND, id).content, ...label },
      services,
      id,
    );
  }),

  handle(referencesApi.remove, ({ id }, { library, changed }) => {
    library.laboratoryItems.remove(REFERENCE_KIND, id);
    changed('references');
  }),

  handle(referencesApi.import, async ({ path }, services) => ({
    id: keep(await services.disk.call(referenceFiles, 'read', path), services),
  })),

  handle(referencesApi.export, async ({ id, path }, { library, disk }) => {
    await disk.call(
      referenceFiles,
      'write',
      path,
      id === STARTER_ID
        ? starterReference()
        : library.laboratoryItems.get<Reference>(REFERENCE_KIND, id).content,
    );
  }),
];
