/** A study's recordings as the report reads them: their files, and what the findings need of the signal. */
import { type Analysis, DEFAULT_SEED, inlineContext } from '../../../core/analysis.ts';
import artefacts from '../../../core/artefacts/artefacts.analysis.ts';
import type { Span } from '../../../core/eeg/events.ts';
import { swampingHumHz } from '../../../core/eeg/hum.ts';
import { scalpEeg } from '../../../core/eeg/scalp.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { measuredSeizures } from '../../../core/patterns/marked-seizures.analysis.ts';
import { freshResults } from '../../../core/reading/reading-of.ts';
import { heartRates } from '../../../core/review/heart-rate.ts';
import { classMean } from '../../../core/spikes/class-means.analysis.ts';
import { layoutOf } from '../../../core/spikes/eeg.ts';
import { peakToTroughUv } from '../../../core/spikes/sorting/description.ts';
import { fieldOf, type Template } from '../../../core/spikes/template.ts';
import { argMax, correlation } from '../../../core/stats/descriptive.ts';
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
import { openRecording } from '../files/open-recording.ts';
import type { ReportContent } from './content.ts';

/** A file that numbers its annotations has as many labels as events. */
const MOST_LABELS_MEASURED = 24;
/** So many discharges of a label are looked at singly, since the mean of two foci looks like one bilateral field. */
const MOST_SINGLES = 16;
/** A second focus has this count or share of them, a field that correlates less than this with the first's, and this much of its size. */
const FOCUS = { count: 3, share: 0.25, likeness: 0.4, size: 0.4 };

/** Each file is opened when first read. */
export class StudyFiles {
  private readonly open = new Map<string, RecordingFile>();

  get({ id, path, corrections, fingerprint }: StudyRecording): RecordingFile {
    if (!this.open.has(id)) this.open.set(id, openRecording({ path, corrections, fingerprint }));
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

/** The means of the discharges like the largest and of the others, where those two are different foci. */
function twoFoci(
  meanOf: (events: readonly Span[]) => Template[],
  events: readonly Span[],
): Template[] | undefined {
  const singles = spreadOut(events, MOST_SINGLES).flatMap((event) =>
    meanOf([event]).map((mean) => ({ event, field: fieldOf(mean), sizeUv: peakToTroughUv(mean) })),
  );
  const largest = singles[argMax(singles.map(({ sizeUv }) => sizeUv))];
  const groups = [
    ...Map.groupBy(singles, ({ field }) => correlation(field, largest.field) >= FOCUS.likeness).values(),
  ];
  const fewest = Math.min(FOCUS.count, FOCUS.share * singles.length);
  if (groups.length < 2 || groups.some(({ length }) => length < fewest)) return undefined;
  const means = groups.flatMap((group) => meanOf(group.map(({ event }) => event)));
  const sizes = means.map(peakToTroughUv);
  const areApart = correlation(fieldOf(means[0]), fieldOf(means[1])) < FOCUS.likeness;
  return areApart && Math.min(...sizes) >= FOCUS.size * Math.max(...sizes) ? means : undefined;
}

function measureDischarges(file: RecordingFile, events: readonly Span[]): DischargeMeasure | undefined {
  const { layout } = layoutOf(file);
  const meanOf = (some: readonly Span[]): Template[] => [classMean(file, layout, some) ?? []].flat();
  const [first, second] = (twoFoci(meanOf, events) ?? meanOf(events)).map(measureOfMean);
  if (!second) return first;
  const shared = <Key extends 'morphology' | 'side' | 'region'>(key: Key): string =>
    first[key] === second[key] ? (first[key] ?? '') : '';
  return {
    morphology: shared('morphology'),
    side:
      [first.side, second.side].sort().join() === 'left,right'
        ? 'independent left and right'
        : shared('side'),
    region: shared('region'),
    electrodes: [...new Set([...first.electrodes, ...second.electrodes])],
    amplitudeUv: null,
    isMixed: true,
  };
}

export function signalMeasures(file: () => RecordingFile): SignalMeasures {
  let labels = 0;
  let hum: number[] | undefined;
  return {
    discharges: (events) =>
      ++labels > MOST_LABELS_MEASURED ? undefined : unlessUnreadable(() => measureDischarges(file(), events)),
    seizures: (marks) => unlessUnreadable(() => measuredSeizures(file(), marks)) ?? [],
    humHz: () => (hum ??= unlessUnreadable(() => swampingHumHz(scalpEeg(file()))) ?? [])[0],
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
