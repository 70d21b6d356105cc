/** Whether a recording of a study can be analysed as it is, or must be cleaned first. */
import { InputError } from '../../../core/errors.ts';
import { UNCLEANED } from '../../../core/scanner/uncleaned.ts';
import { mayBeScannerEeg, scannerMarkers } from '../../../core/scanner/volumes/markers.ts';
import { cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { type StudyRecording, timelineOf } from '../../../shared/study.ts';
import type { JobOptions, JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';
import noticeJob from './notice-scanner.job.ts';

interface NoticeServices {
  library: Library;
  recordings: RecordingFiles;
  jobs: Pick<JobRunner, 'run'>;
}

export async function holdsGradientArtefact(
  recording: StudyRecording,
  { library, recordings, jobs }: NoticeServices,
  job: JobOptions,
): Promise<boolean> {
  const timelineId = timelineOf(recording);
  const marked = scannerMarkers(library.events.all(timelineId));
  if (!mayBeScannerEeg(recording.header.channels, marked)) return false;
  const markers = library.studies.needsAnnotations(timelineId) ? undefined : marked;
  return jobs.run(noticeJob, { source: recordings.source(recording.id), markers }, job);
}

/** The cleaned copy always passes: what is left in it is for the reader to judge. */
export async function requireCleaned(
  recording: StudyRecording,
  services: NoticeServices,
  job: JobOptions,
): Promise<void> {
  const copy = cleanedCopyOf(services.library.studies.get(recording.studyId), timelineOf(recording));
  if (copy?.id === recording.id || !(await holdsGradientArtefact(recording, services, job))) return;
  const remedy = copy
    ? 'Change to its cleaned copy.'
    : 'Clean it first: choose Scanner cleaning in the recording’s menu.';
  throw new InputError(`${UNCLEANED} ${remedy}`);
}
