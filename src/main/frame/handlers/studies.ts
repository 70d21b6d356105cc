import { sum } from '../../../core/stats/descriptive.ts';
import { studiesApi } from '../../../shared/api/studies.ts';
import { handle, type Services, tellWindow } from './handler.ts';
import { readAnnotations } from '../reading/file-annotations.ts';

/** A recording of up to this many samples has its annotations by the time that a visit is answered. */
const FEW_SAMPLES = 16_000_000;

/** A file that is away, or is being read already, is passed over. */
async function readAnnotationsIfDue(recordingId: string, services: Services): Promise<void> {
  const { library, recordings, jobs } = services;
  if (!library.studies.needsAnnotations(recordingId) || (await recordings.state(recordingId)) !== 'present')
    return;
  const job = { title: 'Reading annotations', tag: `${recordingId} annotations` };
  if (!jobs.list().some(({ tag }) => tag === job.tag)) await readAnnotations(recordingId, services, job);
}

async function startAnnotations(recordingId: string, services: Services): Promise<void> {
  const reading = readAnnotationsIfDue(recordingId, services).catch(tellWindow(services));
  const { channels, durationSeconds } = services.library.studies.recording(recordingId).header;
  if (durationSeconds * sum(channels.map(({ rateHz }) => rateHz)) <= FEW_SAMPLES) await reading;
}

/** A job's tag names the study or the recording that it works on. */
function cancelJobsOn(owners: readonly { id: string }[], { jobs }: Services): void {
  for (const { id, tag } of jobs.list()) if (owners.some((owner) => tag.includes(owner.id))) jobs.cancel(id);
}

function afterDeleting(areFilesGone: boolean, { changed, host }: Services): void {
  changed('studies', 'runs', 'cohorts', 'cohortRuns', 'rating');
  if (areFilesGone) return;
  const message =
    'Another program holds some of the deleted files. They will be removed as soon as it lets go.';
  host.push({ type: 'problem', message });
}

export default [
  handle(studiesApi.list, (_, { library }) => library.studies.list()),
  handle(studiesApi.holding, ({ recordingId }, { library }) => library.studies.holding(recordingId)),
  handle(studiesApi.get, ({ studyId }, { library }) => library.studies.get(studyId)),

  handle(studiesApi.openFile, async ({ path, studyId }, { recordings, changed }) => {
    const recording = await recordings.open(path, studyId);
    changed('studies');
    return recording;
  }),

  handle(studiesApi.setPatient, ({ studyId, patient }, { library, changed }) => {
    library.studies.setPatient(studyId, patient);
    changed('studies');
  }),

  handle(studiesApi.remove, async ({ studyId }, services) => {
    const { library, recordings } = services;
    const study = library.studies.get(studyId);
    cancelJobsOn([study, ...study.recordings], services);
    await recordings.closeAll();
    afterDeleting(library.deleteStudy(studyId), services);
  }),

  handle(studiesApi.visit, async ({ recordingId }, services) => {
    const { studies, workList, log } = services.library;
    studies.touch(recordingId);
    workList.noteOpened(studies.recording(recordingId).studyId, log.reader());
    services.recordings.rejudgeLabels(recordingId);
    services.changed('studies');
    await startAnnotations(recordingId, services);
  }),

  handle(studiesApi.fileState, ({ recordingId }, { recordings }) => recordings.promptState(recordingId)),

  handle(studiesApi.relink, async ({ recordingId, path, acceptChange }, services) => {
    const linked = await services.recordings.relink(recordingId, path, acceptChange);
    services.changed('studies');
    if (acceptChange) await startAnnotations(recordingId, services);
    return { linked };
  }),

  handle(studiesApi.correct, async ({ recordingId, corrections }, { recordings, changed }) => {
    await recordings.correct(recordingId, corrections);
    changed('studies');
  }),

  handle(studiesApi.removeRecording, async ({ recordingId }, services) => {
    const { library, recordings } = services;
    const { studyId } = library.studies.recording(recordingId);
    const going = library.studies
      .get(studyId)
      .recordings.filter(({ id, parentId }) => id === recordingId || parentId === recordingId);
    cancelJobsOn(going, services);
    await recordings.closeAll();
    afterDeleting(library.deleteRecording(recordingId), services);
  }),
];
