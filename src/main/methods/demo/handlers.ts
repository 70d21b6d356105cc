import { LABELS } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { DEMO_TAG, demoApi } from '../../../shared/api/demo.ts';
import { type Study, type StudyRecording, timelineOf } from '../../../shared/study.ts';
import demoJob from './demo.job.ts';
import { type DemoFile, truthPathOf } from './part.ts';
import chosenFiles from '../../frame/exchange/chosen-files.task.ts';
import { discard } from '../../frame/files/operations.ts';
import { handle, type Services, tellWindow } from '../../frame/handlers/handler.ts';

const PATIENT = { name: 'Demo study', code: '', birthDate: '', sex: '' };
/** A setting of the demo study: whether only its first recording has been written, or all its parts. */
const STATE_SETTING = 'demo';
const REST_TAG = `${DEMO_TAG} rest`;

function demoStudy({ library }: Services): Study | undefined {
  return library.studies
    .list()
    .find(({ id, recordings }) => recordings.length > 0 && library.settings.get(id, STATE_SETTING));
}

async function addFiles(studyId: string, files: readonly DemoFile[], services: Services): Promise<void> {
  for (const { path, role, title } of files) {
    if (role === 'recording') await services.recordings.add(path, { studyId, name: title });
    else if (role !== 'truth') {
      const { addImages } = await import('../../frame/images/add-images.ts');
      await addImages(services, studyId, { kind: role, paths: [path] }, title);
    }
  }
  services.changed('studies', 'fmri');
}

/** Only the routine recording, so that a page shows at once. */
async function startStudy(services: Services): Promise<Study> {
  const { library, jobs, changed } = services;
  const studyId = library.studies.create(PATIENT, true);
  const folder = library.studyFolder(studyId);
  try {
    const files = await jobs.run(
      demoJob,
      { folder, to: 1 },
      { title: 'Making the demo study', tag: DEMO_TAG },
    );
    await addFiles(studyId, files, services);
  } catch (error) {
    library.deleteStudy(studyId);
    changed('studies');
    throw error;
  }
  library.settings.set(studyId, STATE_SETTING, 'started');
  return library.studies.get(studyId);
}

async function completeStudy(studyId: string, services: Services): Promise<void> {
  const { library, jobs } = services;
  const folder = library.studyFolder(studyId);
  const files = await jobs.run(
    demoJob,
    { folder, from: 1 },
    { title: 'Completing the demo study', tag: REST_TAG },
  );
  const study = demoStudy(services);
  // The study may have been deleted meanwhile.
  if (study?.id !== studyId) return void discard(folder);
  const latest = study.recordings.reduce((a, b) => (b.openedAt > a.openedAt ? b : a));
  await addFiles(studyId, files, services);
  library.settings.set(studyId, STATE_SETTING, 'complete');
  library.studies.touch(latest.id);
}

export default [
  handle(demoApi.open, async (_, services): Promise<StudyRecording> => {
    const { library, jobs } = services;
    const study = demoStudy(services) ?? (await startStudy(services));
    const isUnderWay = jobs.list().some(({ tag }) => tag === REST_TAG);
    if (library.settings.get(study.id, STATE_SETTING) !== 'complete' && !isUnderWay)
      completeStudy(study.id, services).catch(tellWindow(services));
    return study.recordings[0];
  }),

  handle(demoApi.markTruth, async ({ recordingId }, { library, disk, publish }) => {
    const original = library.studies.recording(timelineOf(library.studies.recording(recordingId)));
    const truth = await disk.call(chosenFiles, 'eventsIfAny', truthPathOf(original.path));
    if (!truth) throw new InputError(`${original.name} has no table of true events beside it.`);
    const keyOf = ({ onset, label }: { onset: number; label: string }): string => `${onset} ${label}`;
    const present = new Set(library.events.all(recordingId).map(keyOf));
    const add = truth.filter((event) => event.label !== LABELS.heartbeat && !present.has(keyOf(event)));
    publish(
      library.events.edit(recordingId, { description: 'Mark the simulated events', origin: 'file', add }),
    );
    return add.length;
  }),
];
