/** Turns the time cells of an event table into seconds from the first sample, and refuses to guess. */
import type { Recording, RecordingSource } from '../../eeg/recording.ts';
import { fileError } from '../bytes.ts';
import type { TableRow } from '../delimited.ts';
import { DAY_SECONDS, secondsBetween } from '../local-time.ts';
import { quoted } from '../text.ts';
import type { TimeColumn, TimeUnit } from './columns.ts';
import { isMissing, marksShown, parseTimeCell, type TimeCell } from './numbers.ts';
import type { TableLayout } from './rows.ts';

/** What a table's times can refer to. */
export type TimeBase = Pick<Recording, 'channels' | 'durationSeconds'> & {
  startTime?: string | null;
  source?: RecordingSource;
};

/** The user's answers to what a table leaves open. */
export interface TableChoices {
  /** Of times whose header gives none; seconds by default. */
  unit?: TimeUnit;
  /** What `hh:mm:ss` counts from: the first sample, or midnight. */
  origin?: 'elapsed' | 'clock';
  /** What the second column of times holds, in a table without a header. */
  secondColumn?: 'duration' | 'end';
  codePage?: string;
}

export interface TableContext {
  name: string;
  recording?: TimeBase;
  choices: TableChoices;
  warnings: string[];
}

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
function isTimeOfDay(context: TableContext, column: TimeColumn, rows: readonly TableRow[]): boolean {
  const clocks = rows
    .flatMap(({ cells }) =>
      Number.isNaN(Number(cells[column.index])) ? [parseTimeCell(cells[column.index])] : [],
    )
    .filter((cell) => cell?.form === 'clock');
  if (clocks.length === 0 || clocks.some(({ isElapsed }) => isElapsed)) return false;
  if (clocks.some(({ hasHours }) => !hasHours)) {
    if (
      clocks.every(({ value }) => Number.isInteger(value)) &&
      column.fields !== 'mm:ss' &&
      !/mm:ss/i.test(column.name)
    ) {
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

/** MNE writes the times of a recording without a date as if it began with 1970. */
const NO_DATE = '1970-01-01T00:00:00';

/** Of a date's readings, day first or month first, the one nearer the recording; null if the recording has no date. */
function sinceStartDate(readings: readonly string[], startTime?: string | null): number | null {
  if (readings[0].startsWith('1970-01') && !startTime?.startsWith('1970-01'))
    return secondsBetween(NO_DATE, readings[0]);
  if (!startTime) return null;
  return readings
    .map((reading) => secondsBetween(startTime, reading))
    .sort((a, b) => Math.abs(a) - Math.abs(b))[0];
}

/** Gives a function from a row's cell in a time column to seconds; null for a cell that is left empty. */
export function timeReader(
  context: TableContext,
  { columns, separator }: TableLayout,
  rows: readonly TableRow[],
): (row: TableRow, column: TimeColumn) => number | null {
  const { recording, choices } = context;
  const timeColumns = [columns.onset, columns.duration, columns.end].filter((column) => column !== undefined);
  const marks = marksShown(
    rows.values().flatMap(({ cells }) => timeColumns.map(({ index }) => cells[index] ?? '')),
  );
  const ofDay = isTimeOfDay(context, columns.onset, rows);
  if (ofDay && recording!.durationSeconds > DAY_SECONDS) {
    context.warnings.push(
      `${context.name}: the recording lasts more than a day, and times of day without a day are put in its first 24 hours. Add a column named "day" or "date".`,
    );
  }
  const hasSeconds = columns.onset.parts?.some(({ unit }) => unit === 's');
  const usualUnit = hasSeconds ? 's' : (columns.onset.unit ?? choices.unit ?? 's');
  if (columns.duration && !columns.duration.unit && columns.onset.unit && usualUnit !== 's') {
    context.warnings.push(
      `${context.name}: ${quoted(columns.duration.name)} has no unit and is read in that of ${quoted(columns.onset.name)}.`,
    );
  }
  const rateHz = recording && recording.channels.length > 0 ? eegRate(recording) : null;
  if (!rateHz && timeColumns.some(({ unit = usualUnit }) => unit === 'samples')) {
    throw fileError(context, 'its times are in samples, so the recording is needed for their rate.');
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
      const seconds = sinceStartDate(cell.readings, recording?.startTime);
      if (seconds === null) throw refuse('is a date, which needs a recording with a known start time');
      return seconds;
    }
    if (cell.form === 'day') {
      if (cell.day < 1) throw refuse('is on day 0. Count the day on which the recording starts as 1');
      const seconds = (cell.day - 1) * DAY_SECONDS + cell.value;
      if ((choices.origin ?? column.origin) === 'elapsed') return seconds;
      if (!recording?.startTime)
        throw refuse('is a time of day, which needs a recording with a known start time');
      return seconds - startOfDaySeconds(recording.startTime);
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
