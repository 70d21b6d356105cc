import type { EventChange } from '../../../shared/api/events.ts';
import annotationsJob from '../jobs/annotations.job.ts';
import type { JobOptions, JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';

interface AnnotationServices {
  library: Library;
  recordings: RecordingFiles;
  jobs: Pick<JobRunner, 'run'>;
  publish(change: EventChange): unknown;
}

/** Brings a file's own annotations into its study, once. Another job may get there first. */
export async function readAnnotations(
  recordingId: string,
  { library: { studies, events }, recordings, jobs, publish }: AnnotationServices,
  job: JobOptions,
): Promise<void> {
  if (!studies.needsAnnotations(recordingId)) return;
  const annotations = await jobs.run(annotationsJob, recordings.source(recordingId), job);
  if (studies.needsAnnotations(recordingId)) publish(events.addAnnotations(recordingId, annotations));
}
