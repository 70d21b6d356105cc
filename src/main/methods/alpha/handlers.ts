import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { InputError } from '../../../core/errors.ts';
import { backgroundApi, cleanedCopyTag } from '../../../shared/alpha/api.ts';
import { inputFingerprint, type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';

/** Puts the file in the study in place of the recording's earlier ICA copy. */
async function adopt(
  path: string,
  original: StudyRecording,
  { library, recordings }: Services,
): Promise<StudyRecording> {
  const { studyId } = original;
  const [parentId, name] = [timelineOf(original), `${original.name}, after ICA`];
  const earlier = library.studies
    .get(studyId)
    .recordings.filter((other) => other.parentId === parentId && other.name === name);
  const copy = await recordings.add(path, { studyId, parentId, name });
  if (original.corrections.channels) {
    // Units and polarity are in the written samples. What the reader said of each channel is not.
    const channels = original.header.channels.map(({ electrode, kind, bad }, index) => [
      index,
      { electrode, kind, bad },
    ]);
    await recordings.correct(copy.id, { channels: Object.fromEntries(channels) });
  }
  await recordings.closeAll();
  for (const old of earlier) library.deleteRecording(old.id);
  return copy;
}

export default [
  handle(backgroundApi.cleanedCopy, async ({ recordingId }, services) => {
    const { library, recordings, jobs, changed } = services;
    const recording = library.studies.recording(recordingId);
    const run = library.runs.latest<AlphaResult>({
      studyId: recording.studyId,
      recordingId,
      name: 'alpha',
      key: '',
    });
    if (!run) throw new InputError('Measure the background first.');
    if (run.fingerprint !== inputFingerprint(recording))
      throw new InputError('Measure the background again first: the recording has changed.');
    const removed = run.result.components.filter((component) => component.removed);
    if (removed.length === 0)
      throw new InputError('No component is removed, so the copy would equal the recording.');

    const request = {
      source: recordings.source(recordingId),
      electrodes: run.result.measures.electrodes,
      removed,
      rejectElectrodes: run.parameters.rejectElectrodes === true,
      path: join(library.studyFolder(recording.studyId), `ica-${randomUUID()}.edf`),
    };
    const { default: job } = await import('./ica-copy.job.ts');
    await jobs.run(job, request, { title: 'Writing the cleaned copy', tag: cleanedCopyTag(recordingId) });
    const copy = await adopt(request.path, recording, services);
    changed('studies');
    return { recordingId: copy.id };
  }),
];
