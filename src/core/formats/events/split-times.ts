/** Times that a table spreads over several columns: hours, minutes and seconds, or a day and a time. */
import { fileError } from '../bytes.ts';
import type { TableRow } from '../delimited.ts';
import { parseDecimal, quoted } from '../text.ts';
import { type Columns, SECONDS_IN, type TimeColumn } from './columns.ts';
import { isMissing, parseTimeCell } from './numbers.ts';

const DAY_NUMBER = /^(?:d|day|tag|jour|j|dia|día)?\s*(\d{1,2})$/i;
const TWO_FIELDS = /^(\d+)[:.,]([0-5]\d)$/;
/** EEG is paged by 10 s, and sleep is scored by 30 s. */
const PAGE_SECONDS = { shortest: 10, longest: 30 };

function secondsIn({ unit }: TimeColumn): number {
  return SECONDS_IN[unit as keyof typeof SECONDS_IN];
}

function clockText(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  return `${Math.floor(minutes / 60)}:${minutes % 60}:${(seconds - 60 * minutes).toFixed(6)}`;
}

/** Columns in different units either add up, as 2 min and 5 s do, or each give the whole time. */
function addParts(
  file: { name: string },
  column: TimeColumn,
  parts: readonly TimeColumn[],
  rows: readonly TableRow[],
): void {
  const filled = rows
    .filter(({ cells }) => parts.some(({ index }) => !isMissing(cells[index])))
    .map((row) => ({
      row,
      values: parts.map(({ index }) => parseDecimal((row.cells[index] ?? '').normalize('NFKC'))),
    }));
  const addsUp = ({ values }: (typeof filled)[number]): boolean =>
    values.every(
      (value, part) =>
        value >= 0 &&
        (part === parts.length - 1 || Number.isInteger(value)) &&
        (part === 0 || value * secondsIn(parts[part]) < secondsIn(parts[part - 1])),
    );
  const repeats = ({ values }: (typeof filled)[number]): boolean =>
    values.every(
      (value, part) =>
        !(Math.abs(value * secondsIn(parts[part]) - values[0] * secondsIn(parts[0])) > secondsIn(parts[0])),
    );
  const odd = filled.find((entry) => !addsUp(entry));
  if (odd) {
    const isRepeated =
      filled.every(repeats) && !filled.some(({ values }) => values.some(Number.isNaN) && filled.some(addsUp));
    if (isRepeated) return;
    throw fileError(
      file,
      `line ${odd.row.line}: ${parts.map(({ name }) => quoted(name)).join(' and ')} neither add up to one time nor give the same time. Fill both in, or keep one column.`,
    );
  }
  for (const { row, values } of filled) {
    const seconds = values.reduce((total, value, part) => total + value * secondsIn(parts[part]), 0);
    // With hours it may be a time of day, which is judged as for any other clock time.
    row.cells[column.index] = parts[0].unit === 'h' ? clockText(seconds) : `${seconds.toFixed(6)} s`;
  }
}

/** `2.05` under "min.sec" and `21:30` under "clock time" are not what they would be elsewhere. */
function spellOutFields(
  file: { name: string },
  { index, name, fields }: TimeColumn,
  rows: readonly TableRow[],
): void {
  const filled = rows.filter(({ cells }) => !isMissing(cells[index]));
  const odd = filled.find(({ cells }) => !TWO_FIELDS.test(cells[index]));
  if (!odd) {
    for (const { cells } of filled)
      cells[index] = cells[index].replace(TWO_FIELDS, fields === 'hh:mm' ? '$1:$2:00' : '$1:$2');
  } else if (/[hmn]\.[ms]/i.test(name) && /^\d+([.,]\d+)?$/.test(odd.cells[index])) {
    throw fileError(
      file,
      `line ${odd.line}: ${quoted(odd.cells[index])} under ${quoted(name)} needs two digits, up to 59, after its mark.`,
    );
  }
}

/** Onsets that all fit inside one minute, hour or page, beside a column that counts later ones, are only a part. */
function refusePartial(
  file: { name: string },
  onset: TimeColumn,
  coarse: TimeColumn,
  rows: readonly TableRow[],
): void {
  const { shortest, longest } = coarse.unit
    ? { shortest: secondsIn(coarse), longest: secondsIn(coarse) }
    : PAGE_SECONDS;
  const pairs = rows.flatMap(({ cells }) => {
    const time = parseTimeCell(cells[onset.index]);
    const seconds = time && 'value' in time && time.form !== 'day' ? time.value : Infinity;
    return time ? { seconds, count: parseDecimal(cells[coarse.index] ?? '') } : [];
  });
  const isPartial =
    pairs.every(({ seconds }) => seconds <= longest) &&
    pairs.some(({ seconds, count }) => Math.floor(coarse.unit ? count : count - 1) * shortest > seconds);
  if (isPartial)
    throw fileError(
      file,
      `${quoted(onset.name)} may count from the start of the recording, or only within ${quoted(coarse.name)}. Give the whole time in one column and remove the other, or name the parts "h", "min" and "sec".`,
    );
}

/** A day that is left blank is that of the row above, as people fill in a log. */
function addDays(
  file: { name: string },
  days: TimeColumn,
  columns: readonly TimeColumn[],
  rows: readonly TableRow[],
): void {
  let day = '';
  for (const { line, cells } of rows) {
    if (!isMissing(cells[days.index])) day = cells[days.index].replace(/[T ]00:00(:00(\.0+)?)?$/, '');
    const number = DAY_NUMBER.exec(day)?.[1];
    for (const { index } of columns) {
      const time = parseTimeCell(cells[index]);
      if (!day || time?.form !== 'clock' || !time.hasHours) continue;
      cells[index] = `${number ? `d${number}` : day} ${cells[index]}`;
      if (!parseTimeCell(cells[index]))
        throw fileError(
          file,
          `line ${line}: ${quoted(day)} under ${quoted(days.name)} is neither a date nor the number of a day.`,
        );
    }
  }
}

/** Writes each whole time into the cell of its main column. */
export function joinSplitTimes(
  file: { name: string },
  { onset, duration, end, day, coarser = [] }: Columns,
  rows: readonly TableRow[],
): void {
  for (const column of [onset, duration, end]) {
    if (column?.parts) addParts(file, column, column.parts, rows);
    else if (column?.fields) spellOutFields(file, column, rows);
  }
  for (const coarse of coarser) refusePartial(file, onset, coarse, rows);
  if (day) addDays(file, day, end ? [onset, end] : [onset], rows);
}
