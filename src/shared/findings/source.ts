/** What the findings of one time line are worked out from. */
import type { ArtefactMap } from '../../core/eeg/artefact-map.ts';
import type { Span } from '../../core/eeg/events.ts';
import type { RecordingHeader } from '../../core/eeg/recording.ts';
import type { Pattern } from '../../core/patterns/pattern.ts';
import type { Run, StudyEvent } from '../study.ts';

/** The analyses whose results are read. */
export const FINDING_RUNS = [
  'artefacts',
  'patterns',
  'alpha',
  'slowing',
  'sort',
  'gpfa',
  'spindles',
] as const;

export interface DischargeMeasure {
  morphology: string;
  side: string | null;
  region: string | null;
  electrodes: string[];
  amplitudeUv: number | null;
  /** Set when they have more than one field. */
  isMixed?: boolean;
}

/** What only the signal can tell. The report has it; without it, findings say less and nothing else. */
export interface SignalMeasures {
  discharges(events: readonly Span[]): DischargeMeasure | undefined;
  seizures(marks: readonly Span[]): (Pattern | null)[];
  /** Beats a minute in each stretch of ECG that was clear enough to count. */
  heartRates(): number[];
  /** The mains frequency, when its hum swamps the EEG. */
  humHz?(): number | undefined;
}

export interface TimelineSource {
  /** Of the newest version, and without its start when elapsed times are wanted. */
  header: RecordingHeader;
  ageYears: number | null;
  events: readonly StudyEvent[];
  /** With the reader's marks applied. */
  artefacts: ArtefactMap | null;
  runOf<Result>(name: (typeof FINDING_RUNS)[number]): Run<Result> | undefined;
  signal?: SignalMeasures;
}

/** False while the file's unit is in doubt. */
export function areVoltagesSound({ warnings }: RecordingHeader): boolean {
  return !warnings.some(({ remedy }) => remedy && /"unit"/.test(JSON.stringify(remedy.corrections)));
}
