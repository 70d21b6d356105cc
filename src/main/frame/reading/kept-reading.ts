/** The window's reading of a recording: its parts are stored as runs, and worked out again when stale. */
import { type Analysis, DEFAULT_SEED, type ResultOf } from '../../../core/analysis.ts';
import type { Reading } from '../../../core/eeg/reading.ts';
import { assembleReading } from '../../../core/reading/reading-of.ts';
import { inputFingerprint, isCurrentRun, UPKEEP_KEY, verdictsOf } from '../../../shared/study.ts';
import analyseJob from '../jobs/analyse.job.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';

interface Services {
  library: Library;
  recordings: RecordingFiles;
  jobs: JobRunner;
}

/** Whose job the upkeep shows as, so that the panel that waits for it has its progress and can cancel it. */
interface Requester {
  title: string;
  tag: string;
}

/** The reader's own run of an analysis, or else the upkeep's, which is made first if there is none that is current. */
async function keptResult<A extends Analysis>(
  { library, recordings, jobs }: Services,
  recordingId: string,
  analysis: A,
  requester: Requester,
): Promise<ResultOf<A>> {
  const { name, title, version } = analysis;
  const recording = library.studies.recording(recordingId);
  const slot = { studyId: recording.studyId, recordingId, name, key: UPKEEP_KEY };
  for (const key of ['', UPKEEP_KEY]) {
    const kept = library.runs.latest<ResultOf<A>>({ ...slot, key });
    if (kept && isCurrentRun(kept, analysis, recording)) return kept.result;
  }
  const fingerprint = inputFingerprint(recording);
  const parameters = analysis.parameters.parse({});
  const request = {
    analysis: name,
    source: recordings.source(recordingId),
    parameters,
    input: { events: [] },
  };
  const result = (await jobs.run(analyseJob, request, requester)) as ResultOf<A>;
  library.runs.save({ ...slot, title, version, parameters, seed: DEFAULT_SEED, fingerprint, result });
  return result;
}

export function keptReading(
  services: Services,
  recordingId: string,
  extent: NonNullable<Analysis['reads']>,
  requester: Requester,
): Promise<Reading> {
  return assembleReading(
    (analysis) => keptResult(services, recordingId, analysis, requester),
    verdictsOf(services.library.events.list(recordingId).events),
    extent,
  );
}
