/** The window's reading of a recording: its parts are stored as runs, and worked out again when stale. */
import { type Analysis, DEFAULT_SEED, type ResultOf } from '../../../core/analysis.ts';
import artefactsAnalysis from '../../../core/artefacts/artefacts.analysis.ts';
import { overruledArtefacts, overruledPatterns, type Reading } from '../../../core/eeg/reading.ts';
import { inputFingerprint, UPKEEP_KEY, verdictsOf } from '../../../shared/study.ts';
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

/** The stored result of an analysis on its defaults, which is run first if there is none that is current. */
export async function keptResult<A extends Analysis>(
  { library, recordings, jobs }: Services,
  recordingId: string,
  analysis: A,
  requester: Requester,
  reading?: Reading,
): Promise<ResultOf<A>> {
  const { name, title, version } = analysis;
  const recording = library.studies.recording(recordingId);
  const fingerprint = inputFingerprint(recording);
  const slot = { studyId: recording.studyId, recordingId, name, key: UPKEEP_KEY };
  const kept = library.runs.latest<ResultOf<A>>(slot);
  if (kept?.fingerprint === fingerprint && kept.version === version) return kept.result;
  const parameters = analysis.parameters.parse({});
  const source = recordings.source(recordingId);
  const request = { analysis: name, source, parameters, input: { events: [] }, reading };
  const result = (await jobs.run(analyseJob, request, requester)) as ResultOf<A>;
  library.runs.save({ ...slot, title, version, parameters, seed: DEFAULT_SEED, fingerprint, result });
  return result;
}

export async function keptReading(
  services: Services,
  recordingId: string,
  _extent: NonNullable<Analysis['reads']>,
  requester: Requester,
): Promise<Reading> {
  const found = await keptResult(services, recordingId, artefactsAnalysis, requester);
  const verdicts = verdictsOf(services.library.events.list(recordingId).events);
  return {
    artefacts: overruledArtefacts(found, verdicts.confirmed),
    patterns: overruledPatterns([], verdicts),
  };
}
