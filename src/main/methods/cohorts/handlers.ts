import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { z } from 'zod';
import { COHORT_ANALYSES } from '../../../core/cohorts/method.ts';
import { ageAt } from '../../../core/eeg/age.ts';
import { InputError } from '../../../core/errors.ts';
import {
  cohortRunsApi,
  cohortsApi,
  cohortTag,
  DEMO_COHORT_JOB,
  type Member,
} from '../../../shared/cohorts/api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { parseParameters } from '../../../shared/parameters.ts';
import { type Letterhead, type Paper, REPORT_SETTINGS } from '../../../shared/report.ts';
import cohortFiles from './cohort-files.task.ts';
import { CohortStore } from './cohort-store.ts';
import type { CohortEntry } from './cohort.job.ts';
import { fileEntry, fileMember, withDistinctNames } from './participants.ts';
import { studyEntry } from './study-entry.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';

/** A cohort's tables leave the laboratory, so a member goes by the recording's name and never the patient's. */
function studyMember(recordingId: string, { library }: Services): Member {
  const { name, studyId, header } = library.studies.recording(recordingId);
  const { sex, birthDate } = library.studies.get(studyId).patient;
  const age = ageAt(birthDate, header.startTime);
  return {
    name,
    origin: { recordingId },
    group: '',
    covariates: {
      ...(age !== null && { age: String(age < 2 ? Number(age.toFixed(2)) : Math.floor(age)) }),
      ...(sex && { sex }),
    },
  };
}

async function membersFrom(
  from: z.output<typeof cohortsApi.add.input>['from'],
  services: Services,
): Promise<{ members: Member[]; warnings: string[] }> {
  const { disk } = services;
  if ('table' in from) return disk.call(cohortFiles, 'participants', from.table);
  const members =
    'paths' in from
      ? withDistinctNames(
          (await disk.call(cohortFiles, 'recordingsAt', from.paths[0] ?? '', from.paths)).map(fileMember),
        )
      : from.recordingIds.map((id) => studyMember(id, services));
  return { members, warnings: [] };
}

function entryOf(member: Member, services: Services): CohortEntry {
  const { origin, name, group, covariates } = member;
  return 'path' in origin
    ? fileEntry({ ...member, origin })
    : { ...studyEntry(origin.recordingId, name, services), group, covariates };
}

export default [
  handle(cohortsApi.list, (_, { library }) => new CohortStore(library).list()),

  handle(cohortsApi.create, ({ name }, { library, changed }) => {
    const id = randomUUID();
    new CohortStore(library).save({ id, name, simulated: false, members: [] });
    changed('cohorts');
    return { cohortId: id };
  }),

  handle(cohortsApi.createDemo, async (_, { library, jobs, changed }) => {
    const store = new CohortStore(library);
    const id = store.list().find(({ simulated }) => simulated)?.id ?? randomUUID();
    const { default: job } = await import('./demo-cohort.job.ts');
    const members = await jobs.run(job, store.folder(id), {
      title: 'Simulating the demo cohort',
      tag: DEMO_COHORT_JOB,
    });
    store.save({ id, name: 'Demo cohort', simulated: true, members });
    changed('cohorts');
    return { cohortId: id };
  }),

  handle(cohortsApi.update, ({ cohortId, name, members }, { library, changed }) => {
    const store = new CohortStore(library);
    const cohort = store.get(cohortId);
    store.save({ ...cohort, name: name ?? cohort.name, members: members ?? cohort.members });
    changed('cohorts');
  }),

  handle(cohortsApi.remove, ({ cohortId }, { library, jobs, changed }) => {
    const store = new CohortStore(library);
    const { id } = store.get(cohortId);
    for (const job of jobs.list()) if (job.tag.startsWith(cohortTag(id, ''))) jobs.cancel(job.id);
    library.database.transaction(() => {
      store.remove(id);
      library.leftovers.add(store.folder(id));
    });
    changed('cohorts');
    library.leftovers.clear();
  }),

  handle(cohortsApi.add, async ({ cohortId, from }, services) => {
    const { members, warnings } = await membersFrom(from, services);
    const store = new CohortStore(services.library);
    const cohort = store.get(cohortId);
    const merged = new Map(cohort.members.map((member) => [JSON.stringify(member.origin), member]));
    for (const member of members) {
      const key = JSON.stringify(member.origin);
      const known = merged.get(key) ?? member;
      merged.set(key, {
        ...known,
        group: member.group || known.group,
        covariates: { ...known.covariates, ...member.covariates },
      });
    }
    store.save({ ...cohort, members: [...merged.values()] });
    services.changed('cohorts');
    return { added: merged.size - cohort.members.length, warnings };
  }),

  handle(cohortRunsApi.latest, ({ cohortId, analysis }, { library }) =>
    new CohortStore(library).latestRun(cohortId, analysis),
  ),

  handle(cohortRunsApi.start, async ({ cohortId, analysis, parameters }, services) => {
    const store = new CohortStore(services.library);
    const { id, members } = store.get(cohortId);
    const [{ default: job }, { COHORT_METHODS }, { mapsInStudy }] = await Promise.all([
      import('./cohort.job.ts'),
      import('../../../core/cohorts/cohort.ts'),
      import('./map-agreement.ts'),
    ]);
    const method = COHORT_METHODS[analysis];
    const entries: CohortEntry[] = [];
    for (const member of members) {
      const entry = entryOf(member, services);
      // A study's recording has the study for its person. Its maps count once, and other calls get a turn between.
      const isFirst =
        'recordingId' in member.origin &&
        entry.person &&
        !entries.some(({ person }) => person === entry.person);
      entries.push(
        isFirst ? { ...entry, maps: mapsInStudy(services.library, entry.person!, analysis) } : entry,
      );
      if (isFirst) await setImmediate();
    }
    const request = {
      entries,
      analysis,
      parameters: parseParameters(method.parameters, parameters),
      folder: join(store.folder(id), 'measures'),
    };
    const result = await services.jobs.run(job, request, {
      title: `Cohort: ${method.title}`,
      tag: cohortTag(id, analysis),
    });
    store.saveRun(id, { createdAt: new Date().toISOString(), members, result });
    services.changed('cohortRuns');
  }),

  handle(cohortRunsApi.exportPdf, async ({ cohortId, path }, { library, jobs }) => {
    const store = new CohortStore(library);
    const results = COHORT_ANALYSES.flatMap((analysis) => store.latestRun(cohortId, analysis)?.result ?? []);
    if (results.length === 0) throw new InputError('Run an analysis first: this cohort has no results yet.');
    const paper = library.settings.get<Paper>(LIBRARY, REPORT_SETTINGS.paper);
    const letterhead = library.settings.get<Letterhead>(LIBRARY, REPORT_SETTINGS.letterhead);
    const { default: job } = await import('./cohort-pdf.job.ts');
    return jobs.run(
      job,
      { name: store.get(cohortId).name, results, path, paper, letterhead },
      { title: 'Writing the cohort PDF' },
    );
  }),
];
