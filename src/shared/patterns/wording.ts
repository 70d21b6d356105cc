/** Seizures and runs in words, the same in window, terminal and report. */
import type { Pattern } from '../../core/patterns/pattern.ts';
import { type Fact, formatDuration, formatNumber } from '../format.ts';
import { statusesText } from '../study.ts';
import { momentText, type TimeLine } from '../time.ts';
import { isSeizure, type ListedPattern } from './listing.ts';

export const PATTERN_NAMES: Record<string, string> = {
  LPD: 'lateralised periodic discharges (LPD)',
  GPD: 'generalised periodic discharges (GPD)',
  LRDA: 'lateralised rhythmic delta activity (LRDA)',
  GRDA: 'generalised rhythmic delta activity (GRDA)',
};

export interface PatternTable {
  columns: string[];
  rows: string[][];
}

function hzText(hz: number): string {
  return `${formatNumber(hz)} Hz`;
}

/** `0.8 Hz, one every 1.2 s` for periodic discharges; for a seizure that changes, `3 Hz at first, then 5.1 Hz`. */
export function frequencyText({
  frequencyHz,
  firstFrequencyHz,
  morphology,
}: Pick<Pattern, 'frequencyHz' | 'firstFrequencyHz' | 'morphology'>): string {
  if (firstFrequencyHz !== undefined && Math.abs(firstFrequencyHz - frequencyHz) >= 0.5) {
    return `${hzText(firstFrequencyHz)} at first, then ${hzText(frequencyHz)}`;
  }
  return (
    hzText(frequencyHz) +
    (morphology === 'periodic discharges' ? `, one every ${formatNumber(1 / frequencyHz)} s` : '')
  );
}

/** A rhythm or periodic discharges over both sides may have spread there, so only spike-and-wave is called generalised. */
export function seizureSide({ side, morphology }: Pattern): string {
  return side === 'generalised' && morphology !== 'spike-and-wave' ? 'bilateral' : side;
}

function durationText({ duration }: ListedPattern): string {
  return duration > 0 ? formatDuration(Math.round(duration)) : 'not marked';
}

/** A seizure is only possible until a reader has accepted it. */
export function patternName(listed: ListedPattern): string {
  return isSeizure(listed) && listed.status === 'proposed' ? 'possible seizure' : listed.label;
}

/** Cells by column title, for any seizure or run. */
export function patternCells(listed: ListedPattern, timeLine: TimeLine): Record<string, string> {
  const { measured, channels, status } = listed;
  return {
    Onset: momentText(timeLine, listed.onset),
    Pattern: patternName(listed),
    Duration: durationText(listed),
    Side: !measured ? '–' : isSeizure(listed) ? seizureSide(measured) : measured.side,
    'First electrodes': (measured?.firstChannels ?? channels)?.join(', ') || '–',
    'Largest at': (measured?.channels ?? channels)?.join(', ') || '–',
    Frequency: measured ? frequencyText(measured) : '–',
    Form: measured?.morphology ?? '–',
    State: status,
  };
}

export const SEIZURE_COLUMNS = [
  'Onset',
  'Duration',
  'Side',
  'First electrodes',
  'Frequency',
  'Form',
  'State',
];
export const RUN_COLUMNS = ['Onset', 'Pattern', 'Duration', 'Side', 'Largest at', 'Frequency', 'State'];

export function patternTable(
  listed: readonly ListedPattern[],
  columns: string[],
  timeLine: TimeLine,
): PatternTable {
  const rows = listed
    .map((one) => patternCells(one, timeLine))
    .map((cells) => columns.map((column) => cells[column]));
  return { columns, rows };
}

export function patternFacts(listed: readonly ListedPattern[], searchedSeconds: number): Fact[] {
  return [
    ['Seizures', statusesText(listed.filter(isSeizure)) || 'none found'],
    ['Runs', statusesText(listed.filter((one) => !isSeizure(one))) || 'none found'],
    ['Searched', formatDuration(searchedSeconds)],
  ];
}
