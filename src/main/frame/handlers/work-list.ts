import { InputError } from '../../../core/errors.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { workListApi } from '../../../shared/api/work-list.ts';
import { timelineOf } from '../../../shared/study.ts';
import type { WorkList } from '../studies/work-list.ts';
import { addRecordings } from '../work-list/add-recordings.ts';
import { WATCHED_FOLDER_SETTING } from '../work-list/folder-watch.ts';
import { joinStudies } from '../work-list/join-studies.ts';
import { handle, type Services } from './handler.ts';

/** While many files are added, the list is fetched again this often. */
const TELLING_INTERVAL_MS = 1000;

async function summarised({ library, changed }: Services): Promise<WorkList> {
  // Only then, as the findings take a while to load and a launch shows this list.
  if (library.workList.unsummarised().length > 0)
    await (await import('../work-list/summaries.ts')).refreshSummaries(library, () => changed('studies'));
  return library.workList;
}

export default [
  handle(workListApi.list, async (_, services) => (await summarised(services)).list()),
  handle(workListApi.listAsJson, async (_, services) => (await summarised(services)).asJson()),

  handle(workListApi.add, async ({ paths }, services) => {
    const started = new Date().toISOString();
    let toldAt = performance.now();
    const { recordings, failed } = await addRecordings(paths, services, () => {
      if (performance.now() < toldAt + TELLING_INTERVAL_MS) return;
      toldAt = performance.now();
      services.changed('studies');
    });
    for (const { path } of recordings) services.refusedFiles.delete(path);
    for (const { file, reason } of failed) services.refusedFiles.set(file, reason);
    services.changed('studies');
    const added = recordings.filter(({ openedAt }) => openedAt >= started).length;
    return { added, known: recordings.length - added, failed };
  }),

  handle(workListApi.refused, (_, { refusedFiles }) =>
    Array.from(refusedFiles, ([file, reason]) => ({ file, reason })),
  ),

  handle(workListApi.dismissRefused, (_, { refusedFiles, changed }) => {
    refusedFiles.clear();
    changed('studies');
  }),

  handle(workListApi.answerOffer, async ({ studyId, joins }, { library, recordings, jobs, changed }) => {
    const intoId = library.workList.samePatientAs(studyId);
    if (joins && intoId) {
      const ids = library.studies.get(studyId).recordings.map(({ id }) => id);
      const isOwn = (tag: string): boolean => ids.some((id) => tag.includes(id));
      await recordings.closeAll();
      if (jobs.list().some(({ tag, rank }) => rank === 'foreground' && isOwn(tag)))
        throw new InputError('This study is being analysed. Join it when that has finished.');
      joinStudies(library, studyId, intoId);
    } else library.workList.dropOffer(studyId);
    changed('studies', 'runs', 'report');
  }),

  handle(workListApi.intake, (_, { library }) => ({
    runsFirstPass: library.firstPasses.isOn(),
    watchedFolder: library.settings.get<string>(LIBRARY, WATCHED_FOLDER_SETTING) ?? '',
  })),

  handle(workListApi.setIntake, ({ runsFirstPass, watchedFolder }, { library, changed }) => {
    if (runsFirstPass !== undefined) library.firstPasses.turn(runsFirstPass);
    if (watchedFolder !== undefined) library.settings.set(LIBRARY, WATCHED_FOLDER_SETTING, watchedFolder);
    changed('studies');
  }),

  handle(workListApi.firstPass, ({ recordingId }, { library }) =>
    library.firstPasses.status(timelineOf(library.studies.recording(recordingId))),
  ),

  handle(workListApi.requestFirstPass, async ({ studyId }, { library, changed }) => {
    const { summaryOf } = await import('../work-list/summaries.ts');
    if ((await summaryOf(library, studyId)).isAsSigned)
      throw new InputError('This study is signed, and a first pass would put its report out of date.');
    for (const { id, parentId } of library.studies.get(studyId).recordings)
      if (!parentId) library.firstPasses.queue(id);
    changed('studies');
  }),
];
