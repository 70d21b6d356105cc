/** Turns the time cells of an event table into seconds from the first sample, and refuses to guess. */
import type { Recording } from '../../eeg/recording.ts';
import { fileError } from '../bytes.ts';
import type { Row } from '../delimited.ts';
import { secondsBetween } from '../local-time.ts';
import { quoted } from '../text.ts';
import type { TimeColumn, TimeUnit } from './columns.ts';
import type { Layout } from './layout.ts';
import { isMissing, marksShown, parseTimeCell, type TimeCell } from './numbers.ts';

/** What a table's times can refer to. */
export type TimeBase = Pick<Recording, 'channels' | 'durationSeconds'> & { startTime?: string | null };

/** The user's answers to what a table leaves open. */
export interface TableChoices {
  /** Of times whose header gives none; seconds by default. */
  unit?: TimeUnit;
  /** What `hh:mm:ss` counts from: the first sample, or midnight. */
  origin?: 'elapsed' | 'clock';
  codePage?: string;
}

export interface TableContext {
  name: string;
  recording?: TimeBase;
  choices: TableChoices;
  warnings: string[];
}

const DAY_SECONDS = 86_400;
const UNITS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6, min: 1 / 60, h: 1 / 3600 };

/** The rate in which a table counts samples: the EEG's. */
export function eegRate({ channels }: Pick<Recording, 'channels'>): number {
  const eeg = channels.filter(({ kind }) => kind === 'eeg');
  return Math.max(...(eeg.length > 0 ? eeg : channels).map(({ rateHz }) => rateHz));
}

function startOfDaySeconds(startTime: string): number {
  return secondsBetween(`${startTime.slice(0, 10)}T00:00:00`, startTime);
}

/** A header gives the start to the second, so a time just before it is not put on the next day. */
function sinceStart(timeOfDay: number, startTime: string): number {
  const seconds = timeOfDay - startOfDaySeconds(startTime);
  return seconds <= -1 ? seconds + DAY_SECONDS : seconds;
}

/** Whether `hh:mm:ss` is the time of day: as told, or else by which reading falls inside the recording. */
function isTimeOfDay(context: TableContext, column: TimeColumn, rows: readonly Row[]): boolean {
  const clocks = rows
    .flatMap(({ cells }) => (cells[column.index]?.includes(':') ? [parseTimeCell(cells[column.index])] : []))
    .filter((cell) => cell?.form === 'clock');
  if (clocks.length === 0) return false;
  if (clocks.some(({ hasHours }) => !hasHours)) {
    if (clocks.every(({ value }) => Number.isInteger(value)) && !/mm:ss/i.test(column.name)) {
      context.warnings.push(`${context.name}: times with one colon are read as minutes and seconds.`);
    }
    return false;
  }
  const { startTime, durationSeconds = 0 } = context.recording ?? {};
  const told =
    context.choices.origin ??
    column.origin ??
    (clocks.some((cell) => cell.isTimeOfDay) ? 'clock' : undefined);
  if (told === 'clock' && !startTime)
    throw fileError(context, 'it gives times of day, which need a recording with a known start time.');
  if (told || !startTime || startOfDaySeconds(startTime) === 0) return told === 'clock';
  const asElapsed = clocks.filter(({ value }) => value <= durationSeconds).length;
  const asClock = clocks.filter(
    ({ value }) => value < DAY_SECONDS && sinceStart(value, startTime) <= durationSeconds,
  ).length;
  if (asElapsed > 0 && asElapsed === asClock) {
    throw fileError(
      context,
      `its times fit the recording both as times of day and as time since its start. Name the column "clock time" or "elapsed time".`,
    );
  }
  if (asClock > asElapsed)
    context.warnings.push(
      `${context.name}: the times are read as times of day, from the start at ${startTime.slice(11, 19)}.`,
    );
  return asClock > asElapsed;
}

/** Gives a function from a row's cell in a time column to seconds; null for a cell that is left empty. */
export function timeReader(
  context: TableContext,
  { columns, separator }: Layout,
  rows: readonly Row[],
): (row: Row, column: TimeColumn) => number | null {
  const { recording, choices } = context;
  const timeColumns = [columns.onset, columns.duration, columns.end].filter((column) => column !== undefined);
  const marks = marksShown(
    rows.values().flatMap(({ cells }) => timeColumns.map(({ index }) => cells[index] ?? '')),
  );
  const ofDay = isTimeOfDay(context, columns.onset, rows);
  const usualUnit = columns.onset.unit ?? choices.unit ?? 's';
  if (columns.duration && !columns.duration.unit && columns.onset.unit && usualUnit !== 's') {
    context.warnings.push(
      `${context.name}: ${quoted(columns.duration.name)} has no unit and is read in that of ${quoted(columns.onset.name)}.`,
    );
  }
  const rateHz = recording && recording.channels.length > 0 ? eegRate(recording) : null;
  if (!rateHz && timeColumns.some(({ unit = usualUnit }) => unit === 'samples')) {
    throw fileError(
      context,
      'its times are in samples, so the recording is needed for their rate (--recording).',
    );
  }
  let warned = false;

  /** Whether the mark in `1,234` or `1.234` parts thousands; null when the table does not show. */
  const partsThousands = (mark: string, unit: TimeUnit): boolean | null => {
    const other = mark === '.' ? ',' : '.';
    if (marks.decimal.has(mark)) return false;
    if (marks.grouping.has(mark) || (unit === 'samples' && mark === ',')) return true;
    if (marks.decimal.has(other)) return null;
    if (mark === '.') return unit === 'samples' ? null : false;
    if (separator === ';') return false;
    if (separator === ',' || unit !== 's') return null;
    if (!warned)
      context.warnings.push(`${context.name}: commas in times are read as decimal marks, not as thousands.`);
    warned = true;
    return false;
  };

  const toSeconds = (cell: TimeCell, column: TimeColumn, refuse: (cause: string) => Error): number => {
    if (cell.form === 'date') {
      if (!recording?.startTime) throw refuse('is a date, which needs a recording with a known start time');
      return secondsBetween(recording.startTime, cell.iso);
    }
    if (cell.form === 'clock')
      return ofDay && column !== columns.duration
        ? sinceStart(cell.value, recording!.startTime!)
        : cell.value;
    const unit = cell.unit ?? column.unit ?? usualUnit;
    const thousands = cell.form === 'two-ways' && partsThousands(cell.mark, unit);
    if (thousands === null)
      throw refuse(
        `could mean ${cell.value} or ${Math.round(cell.value * 1000)}. Write the numbers with one decimal mark and no thousands separator`,
      );
    return (
      (thousands ? Math.round(cell.value * 1000) : cell.value) /
      (unit === 'samples' ? rateHz! : UNITS_PER_SECOND[unit])
    );
  };

  return ({ line, cells }, column) => {
    const text = cells[column.index];
    if (isMissing(text)) return null;
    const refuse = (cause: string): Error =>
      fileError(context, `line ${line}: ${quoted(text)} under ${quoted(column.name)} ${cause}.`);
    const cell = parseTimeCell(text);
    const seconds = cell ? toSeconds(cell, column, refuse) : NaN;
    if (Number.isNaN(seconds)) throw refuse('is not a time');
    return seconds;
  };
}
