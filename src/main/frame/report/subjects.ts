/** A study's recordings as the report reads them: their files, and what the findings need of the signal. */
import { type Analysis, DEFAULT_SEED, inlineContext } from '../../../core/analysis.ts';
import artefacts from '../../../core/artefacts/artefacts.analysis.ts';
import { electrodeSide } from '../../../core/eeg/electrodes.ts';
import type { Span } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { measuredSeizures } from '../../../core/patterns/marked-seizures.analysis.ts';
import { freshResults } from '../../../core/reading/reading-of.ts';
import { heartRates } from '../../../core/review/heart-rate.ts';
import { classMean } from '../../../core/spikes/class-means.analysis.ts';
import { layoutOf } from '../../../core/spikes/eeg.ts';
import { spreadOut } from '../../../core/stats/sampling.ts';
import { measureOfMean } from '../../../shared/findings/interictal.ts';
import type { DischargeMeasure, SignalMeasures } from '../../../shared/findings/source.ts';
import {
  inputFingerprint,
  isCurrentRun,
  newestVersions,
  type Run,
  type StudyRecording,
  UPKEEP_KEY,
} from '../../../shared/study.ts';
import { fingerprintOf } from '../files/fingerprint.ts';
import { openRecording } from '../files/open-recording.ts';
import type { ReportContent } from './content.ts';

/** A file that numbers its annotations has as many labels as events. */
const MOST_LABELS_MEASURED = 24;
/** So many discharges of a label are looked at singly, since the mean of two foci looks like one bilateral field. */
const MOST_SINGLES = 16;
/** The lesser side is a focus with this count or share of them, if their mean is of that side and this large beside the other's. */
const FOCUS = { count: 3, share: 0.25, size: 0.25 };

/** Each file is opened when first read. */
export class StudyFiles {
  private readonly open = new Map<string, RecordingFile>();

  get({ id, path, corrections, fingerprint }: StudyRecording): RecordingFile {
    if (!this.open.has(id)) {
      if (fingerprintOf(path) !== fingerprint)
        throw new InputError(`${path} has changed since it was added to the study.`);
      this.open.set(id, openRecording({ path, corrections }));
    }
    return this.open.get(id)!;
  }

  close(): void {
    for (const file of this.open.values()) file.close();
  }
}

/** Undefined when the file is away, or its channels do not allow the measure. */
export function unlessUnreadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function measureDischarges(file: RecordingFile, events: readonly Span[]): DischargeMeasure | undefined {
  const { layout } = layoutOf(file);
  const measure = (some: readonly Span[]): DischargeMeasure[] => {
    const mean = classMean(file, layout, some);
    return mean ? [measureOfMean(mean)] : [];
  };
  const singles = spreadOut(events, MOST_SINGLES);
  const bySide = Object.groupBy(singles, (event) =>
    electrodeSide(measure([event])[0]?.electrodes[0].split('-')[0] ?? ''),
  );
  const [left, right] = [bySide.left, bySide.right].map((some = []) =>
    some.length >= Math.min(FOCUS.count, FOCUS.share * singles.length) ? measure(some)[0] : undefined,
  );
  if (left?.side !== 'left' || right?.side !== 'right') return measure(events)[0];
  const sizes = [left.amplitudeUv!, right.amplitudeUv!];
  if (Math.min(...sizes) < FOCUS.size * Math.max(...sizes)) return measure(events)[0];
  return {
    morphology: left.morphology === right.morphology ? left.morphology : '',
    side: 'independent left and right',
    region: left.region === right.region ? left.region : null,
    electrodes: [...left.electrodes, ...right.electrodes],
    amplitudeUv: null,
  };
}

export function signalMeasures(file: () => RecordingFile): SignalMeasures {
  let labels = 0;
  return {
    discharges: (events) =>
      ++labels > MOST_LABELS_MEASURED ? undefined : unlessUnreadable(() => measureDischarges(file(), events)),
    seizures: (marks) => unlessUnreadable(() => measuredSeizures(file(), marks)) ?? [],
    heartRates: () => unlessUnreadable(() => heartRates(file())) ?? [],
  };
}

/** The artefact maps that the study does not hold yet, worked out now. */
export async function missingArtefactMaps(
  { study, runs, upkeep = [] }: ReportContent,
  files: StudyFiles,
): Promise<Run[]> {
  const newest = [...newestVersions(study.recordings).values()];
  const made: Run[] = [];
  for (const recording of study.recordings.filter(({ id }) => newest.includes(id))) {
    if ([...runs, ...upkeep].some((run) => isCurrentRun(run, artefacts, recording))) continue;
    try {
      const result = await freshResults(files.get(recording), inlineContext())(artefacts);
      made.push(unstoredRun(artefacts, recording, UPKEEP_KEY, result));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return made;
}

/** A run on the default settings that no library keeps. */
export function unstoredRun(
  { name, title, version, parameters }: Analysis,
  recording: StudyRecording,
  key: string,
  result: unknown,
  seed = DEFAULT_SEED,
): Run {
  const slot = { id: name, studyId: recording.studyId, recordingId: recording.id, name, key };
  const fingerprint = inputFingerprint(recording);
  return {
    ...slot,
    title,
    version,
    parameters: parameters.parse({}),
    seed,
    fingerprint,
    createdAt: new Date().toISOString(),
    result,
  };
}
