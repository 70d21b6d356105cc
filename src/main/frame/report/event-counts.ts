import {
  type EegEvent,
  LABELS,
  mergeSpans,
  type Span,
  totalSeconds,
  touches,
} from '../../../core/eeg/events.ts';
import { usableSpans } from '../../../core/eeg/artefact-map.ts';
import { isArtefactVerdict, isPattern, type Reading, searchedSpans } from '../../../core/eeg/reading.ts';
import { incidenceTerm, prevalenceTerm } from '../../../core/eeg/score-terms.ts';
import { stateOf } from '../../../core/eeg/states.ts';
import { DUMMY_VOLUME } from '../../../core/scanner/volumes/markers.ts';
import { median } from '../../../core/stats/descriptive.ts';
import { formatNumber, formatPercent } from '../../../shared/format.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';

export interface LabelCount {
  label: string;
  /** Marked or accepted by a reader. */
  confirmed: StudyEvent[];
  unreviewed: number;
  rejected: number;
  /** Came with a file, and no reader has accepted them. */
  annotated: number;
}

/** Of a file's own annotations, only those that name a finding are counted; most are notes and triggers. */
const NAMES_A_FINDING =
  /spike|sharp|discharge|\bied\b|gpfa|paroxysm|seizure|ictal|burst|spindle|slowing|\b[lg](pd|rda)\b/i;
const BOOKKEEPING: readonly string[] = [LABELS.volume, DUMMY_VOLUME, LABELS.heartbeat];
/** Events that typically last longer than this are bursts, and have a prevalence rather than an incidence. */
const LONGEST_TRANSIENT_SECONDS = 0.4;

/** The labels that are findings, with the most confirmed first. States and the scanner's markers are none. */
export function countByLabel(events: readonly StudyEvent[]): LabelCount[] {
  const isAnnotation = ({ origin, status }: StudyEvent): boolean => origin === 'file' && status === 'marked';
  return [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => !stateOf(label) && !isArtefactVerdict(label) && !BOOKKEEPING.includes(label))
    .filter(([label, same]) => NAMES_A_FINDING.test(label) || !same.every(isAnnotation))
    .map(([label, same]) => ({
      label,
      confirmed: same.filter((event) => isConfirmed(event) && !isAnnotation(event)),
      unreviewed: same.filter(({ status }) => status === 'proposed').length,
      rejected: same.filter(({ status }) => status === 'rejected').length,
      annotated: same.filter(isAnnotation).length,
    }))
    .sort((a, b) => b.confirmed.length - a.confirmed.length || b.unreviewed - a.unreviewed);
}

/**
 * `occasional, 18 an hour`, or for bursts `rare, 0.4% of the time`. While detections wait for a reader, the
 * confirmed events give only a lower bound.
 */
export function howOften({ confirmed, unreviewed }: LabelCount, recordedSeconds: number): string {
  if (confirmed.length === 0) return '–';
  return `${unreviewed > 0 ? 'at least ' : ''}${rateText(confirmed, recordedSeconds)}`;
}

/**
 * How often, over the time in which the label could be seen: usable EEG, outside seizures and runs unless it names
 * one. An event that a reader confirmed amid artefact counts; one inside a seizure or run belongs to that.
 */
export function howOftenSearched(
  count: LabelCount,
  reading: Reading | null,
  segments: readonly Span[],
): string {
  if (!reading) return howOften(count, totalSeconds(segments));
  const { artefacts, patterns } = reading;
  if (count.confirmed.some(isPattern)) {
    return howOften(
      count,
      totalSeconds(mergeSpans([...usableSpans(artefacts, segments), ...count.confirmed])),
    );
  }
  const confirmed = count.confirmed.filter((event) => !patterns.some((run) => touches(run, event)));
  if (confirmed.length === 0 && count.confirmed.length > 0) return 'only within seizures or runs';
  const seconds = totalSeconds(mergeSpans([...searchedSpans(reading, segments), ...confirmed]));
  return seconds > 0 ? howOften({ ...count, confirmed }, seconds) : '–';
}

function rateText(events: readonly EegEvent[], recordedSeconds: number): string {
  if (median(events.map(({ duration }) => duration)) > LONGEST_TRANSIENT_SECONDS) {
    const share = totalSeconds(mergeSpans(events)) / recordedSeconds;
    return `${prevalenceTerm(share)}, ${share < 0.0005 ? 'under 0.1%' : formatPercent(share, 1)} of the time`;
  }
  // One event gives no rate: in a minute of EEG it would read as 60 an hour.
  if (events.length === 1) return 'once';
  const perHour = (3600 * events.length) / recordedSeconds;
  return `${incidenceTerm(perHour)}, ${formatNumber(perHour, perHour < 1 ? 2 : perHour < 10 ? 1 : 0)} an hour`;
}
