/** A recording's reading for the report: from the stored runs where they are current, and otherwise worked out. */
import { type Analysis, inlineContext } from '../../../core/analysis.ts';
import type { ArtefactMap } from '../../../core/eeg/artefact-map.ts';
import type { Reading } from '../../../core/eeg/reading.ts';
import type { Recording } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { assembleReading, freshResults, type ResultSource } from '../../../core/reading/reading-of.ts';
import {
  isCurrentRun,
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

/** Of two runs of one analysis, the earlier in `runs` is taken. */
export function subjectReading(
  recording: StudyRecording,
  events: readonly StudyEvent[],
  runs: readonly Run[],
  file: () => Recording,
): SubjectReading {
  const results = new Map<string, unknown>();
  const resultOf: ResultSource = async (analysis) => {
    const result =
      results.get(analysis.name) ??
      runs.find((run) => isCurrentRun(run, analysis, recording))?.result ??
      (await freshResults(file(), inlineContext())(analysis));
    results.set(analysis.name, result);
    return result as never;
  };
  const read = (extent: Analysis['reads']): Promise<Reading | null> =>
    assembleReading(resultOf, verdictsOf(events), extent).catch((error: unknown) => {
      if (error instanceof InputError) return null;
      throw error;
    });
  return {
    artefacts: async () => (await read('artefacts'))?.artefacts ?? null,
    reading: () => read('patterns'),
  };
}
