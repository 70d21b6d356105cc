import { rmSync } from 'node:fs';
import { studiesApi } from '../../shared/api/studies.ts';
import { explain } from '../failures.ts';
import { handle, type Services } from '../handler.ts';
import annotationsJob from '../jobs/annotations.job.ts';

async function readAnnotations(
  recordingId: string,
  { library, recordings, jobs, publish }: Services,
): Promise<void> {
  if (!library.studies.needsAnnotations(recordingId) || recordings.state(recordingId) !== 'present') return;
  const job = { title: 'Reading annotations', tag: `${recordingId} annotations` };
  const annotations = await jobs.run(annotationsJob, recordings.source(recordingId), job);
  if (library.studies.needsAnnotations(recordingId))
    publish(library.events.addAnnotations(recordingId, annotations));
}

export default [
  handle(studiesApi.list, (_, { library }) => library.studies.list()),

  handle(studiesApi.openFile, ({ path, studyId }, { recordings, changed }) => {
    const recording = recordings.add(path, { studyId });
    changed('studies');
    return recording;
  }),

  handle(studiesApi.setPatient, ({ studyId, patient }, { library, changed }) => {
    library.studies.setPatient(studyId, patient);
    changed('studies');
  }),

  handle(studiesApi.remove, ({ studyId }, { library, recordings, changed }) => {
    const folder = library.studyFolder(studyId);
    recordings.closeAll();
    library.studies.remove(studyId);
    changed('studies');
    rmSync(folder, { recursive: true, force: true });
  }),

  handle(studiesApi.visit, ({ recordingId }, services) => {
    services.library.studies.touch(recordingId);
    services.changed('studies');
    readAnnotations(recordingId, services).catch((error: unknown) => {
      const { kind, message } = explain(error);
      if (kind !== 'cancelled') services.host.push({ type: 'problem', message });
    });
  }),

  handle(studiesApi.fileState, ({ recordingId }, { recordings }) => recordings.state(recordingId)),

  handle(studiesApi.relink, ({ recordingId, path, acceptChange }, { recordings, changed }) => {
    const linked = recordings.relink(recordingId, path, acceptChange);
    changed('studies');
    return { linked };
  }),

  handle(studiesApi.correct, ({ recordingId, corrections }, { recordings, changed }) => {
    recordings.correct(recordingId, corrections);
    changed('studies');
  }),

  handle(studiesApi.removeRecording, ({ recordingId }, { library, recordings, changed }) => {
    recordings.closeAll();
    library.studies.removeRecording(recordingId);
    changed('studies', 'runs');
  }),
];
