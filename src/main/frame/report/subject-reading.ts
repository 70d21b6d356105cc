/** A recording's reading for the report: from the stored runs where they are current, and otherwise worked out. */
import { type Analysis, inlineContext, type ResultOf } from '../../../core/analysis.ts';
import artefactsAnalysis from '../../../core/artefacts/artefacts.analysis.ts';
import type { ArtefactMap } from '../../../core/eeg/artefact-map.ts';
import { overruledArtefacts, overruledPatterns, type Reading } from '../../../core/eeg/reading.ts';
import type { Recording } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import {
  inputFingerprint,
  type Run,
  type StudyEvent,
  type StudyRecording,
  verdictsOf,
} from '../../../shared/study.ts';

/** Each gives null when the file is away or holds no EEG. */
export interface SubjectReading {
  artefacts(): Promise<ArtefactMap | null>;
  reading(): Promise<Reading | null>;
}

export function subjectReading(
  recording: StudyRecording,
  events: readonly StudyEvent[],
  runs: readonly Run[],
  file: () => Recording,
): SubjectReading {
  const verdicts = verdictsOf(events);
  const resultOf = async <A extends Analysis>(
    analysis: A,
    reading?: Reading,
  ): Promise<ResultOf<A> | null> => {
    const stored = runs.find(
      ({ recordingId, name, version, fingerprint }) =>
        recordingId === recording.id &&
        name === analysis.name &&
        version === analysis.version &&
        fingerprint === inputFingerprint(recording),
    );
    if (stored) return stored.result as ResultOf<A>;
    try {
      const request = { parameters: analysis.parameters.parse({}), input: { events: [] }, reading };
      return (await analysis.run({ ...request, recording: file() }, inlineContext())) as ResultOf<A>;
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  };
  let map: Promise<ArtefactMap | null> | undefined;
  let whole: Promise<Reading | null> | undefined;
  const artefacts: SubjectReading['artefacts'] = () =>
    (map ??= resultOf(artefactsAnalysis).then(
      (found) => found && overruledArtefacts(found, verdicts.confirmed),
    ));
  const read = async (): Promise<Reading | null> => {
    const found = await artefacts();
    return found && { artefacts: found, patterns: overruledPatterns([], verdicts) };
  };
  return { artefacts, reading: () => (whole ??= read()) };
}
