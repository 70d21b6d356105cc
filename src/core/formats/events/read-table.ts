import { canonicalElectrode } from '../../eeg/electrodes.ts';
import type { EegEvent } from '../../eeg/events.ts';
import { LIMITS } from '../../limits.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { type TableRow, rowsOf, tableText } from '../delimited.ts';
import { DAY_SECONDS, tidySeconds } from '../local-time.ts';
import { checkLimit } from '../stored.ts';
import { parseDecimal, quoted, someOf } from '../text.ts';
import { findLayout } from './layout.ts';
import { isMissing, parseTimeCell } from './numbers.ts';
import { isAside, type TableLayout } from './rows.ts';
import { isSeizureSummary, readSeizureSummary } from './seizure-summary.ts';
import { joinSplitTimes } from './split-times.ts';
import { type TableContext, timeReader } from './times.ts';

/** For the events of a table that gives no label. */
const PLAIN_LABEL = 'event';
/** Few seizures last longer, and few other numbers stay this near to an onset. */
const LONGEST_GUESSED_SECONDS = 1800;

/** Counting lines is far quicker than parsing them, so a table past the limit is refused at once. */
function checkLength(file: { name: string }, text: string): void {
  const filled = /^[^\n\d]*\d/gm;
  let lines = 0;
  while (filled.test(text)) lines++;
  if (lines > LIMITS.events * 1.001) checkLimit(file, 'events', lines);
}

/**
 * Cells past the last column belong to the label when that comes last and was not quoted. Anywhere else they mean
 * that the row has slipped, as it does when decimal commas meet comma separators.
 */
function gatherLabel(
  file: { name: string },
  row: TableRow,
  { header, columns, separator, weight }: TableLayout,
): TableRow {
  const width = header?.length ?? (weight ?? columns.labels[0]) + 1;
  if (!header && (columns.labels[0] === 0 || columns.score !== undefined)) return row;
  if (!row.cells.slice(width).some(Boolean) || (!header && separator !== ' ' && weight === undefined))
    return row;
  const last = width - 1;
  if (
    !columns.labels.includes(last) ||
    (separator === ',' && /^\d+$/.test(row.cells[last])) ||
    separator === '\t'
  ) {
    const hint =
      separator === ',' ? ' A decimal comma, or a comma in a text, needs quotes round its cell.' : '';
    throw fileError(
      file,
      `line ${row.line} has ${row.cells.length} cells, but the table has ${width} columns.${hint}`,
    );
  }
  const label = row.cells.slice(last).filter(Boolean).join(`${separator.trim()} `);
  return { ...row, cells: [...row.cells.slice(0, last), label] };
}

function bodyOf(file: { name: string }, text: string, layout: TableLayout): TableRow[] {
  const { index, name } = layout.columns.onset;
  const isEvent = ({ line, cells }: TableRow): boolean =>
    line >= layout.firstLine && cells[index] !== name && !(isAside(cells) && !parseTimeCell(cells[index]));
  return rowsOf(text, layout.separator)
    .filter(isEvent)
    .map((row) => gatherLabel(file, row, layout))
    .toArray();
}

/** The first label that is filled in. In quotes, even "n/a" is one. */
function labelIn(row: TableRow, columns: readonly number[]): string | undefined {
  const { cells } = row;
  const at =
    columns.find((index) => !isMissing(cells[index])) ??
    columns.find((index) => cells[index] && row.quoted?.includes(index));
  return at === undefined ? undefined : cells[at];
}

function channelsIn(cell = ''): string[] {
  if (isMissing(cell) || /^(all|0|term)$/i.test(cell)) return [];
  const words = cell.split(/\s+/);
  return (words.every(canonicalElectrode) ? words : cell.split(/[,;|]/))
    .map((name) => name.trim())
    .filter((name) => name && !name.startsWith('#'));
}

/** The name of an unknown column that follows the onsets as their ends would, in a table that gives no lengths. */
function unreadEnds({ columns, header }: TableLayout, rows: readonly TableRow[]): string | undefined {
  const { onset, duration, end, labels, channels, score } = columns;
  const next = onset.index + 1;
  if (duration || end || onset.parts || [...labels, channels, score].includes(next)) return undefined;
  const lengths = rows.flatMap(({ cells }) => {
    const [from, to] = [onset.index, next].map((index) => parseTimeCell(cells[index]));
    return from && to && 'value' in from && 'value' in to ? to.value - from.value : [];
  });
  const follows =
    lengths.length > 0 && lengths.every((length) => length > 0 && length < LONGEST_GUESSED_SECONDS);
  return follows ? header?.[next] : undefined;
}

/** The events of a text table, in the order of its rows. */
export function parseEventTable(source: ByteSource, context: TableContext): EegEvent[] {
  const text = tableText(source, context.warnings, context.choices.codePage);
  checkLength(source, text);
  if (isSeizureSummary(text)) return readSeizureSummary(text, context);
  const layout = findLayout(source, text, context.warnings, context.choices);
  const { columns, weight } = layout;
  const rows = bodyOf(source, text, layout);
  checkLimit(source, 'events', rows.length);
  joinSplitTimes(source, columns, rows);
  const secondsIn = timeReader(context, layout, rows);
  const unread = unreadEnds(layout, rows);
  if (unread)
    context.warnings.push(
      `${source.name}: ${quoted(unread)} is not read. If it holds the end times, name it "end".`,
    );
  // An FSL file holds one condition, which only its name gives.
  const fallback = weight === undefined ? PLAIN_LABEL : source.name.normalize().replace(/(?<=.)\.\w+$/, '');

  const events: EegEvent[] = [];
  const untimed: string[] = [];
  for (const row of rows) {
    const { line, cells } = row;
    const onset = secondsIn(row, columns.onset);
    if (onset === null) {
      if (!cells.every(isMissing)) untimed.push(String(line));
      continue;
    }
    const end =
      columns.end && !(columns.duration && !isMissing(cells[columns.duration.index]))
        ? secondsIn(row, columns.end)
        : null;
    let duration = end === null ? ((columns.duration && secondsIn(row, columns.duration)) ?? 0) : end - onset;
    // The day in its own column is the onset's, and the event may run past midnight.
    if (columns.day && end !== null && duration < -DAY_SECONDS / 2) duration += DAY_SECONDS;
    if (duration < 0) throw fileError(source, `line ${line}: the event ends before it starts.`);
    if (Math.max(Math.abs(onset), duration) > LIMITS.durationSeconds) {
      throw fileError(
        source,
        `line ${line}: the time is past the limit of 30 days. If it is not in seconds, put the unit in the header, as in "onset (ms)".`,
      );
    }
    const score = parseDecimal(cells[weight ?? columns.score ?? -1] ?? '');
    // FSL's way to say that a condition has no events.
    if (weight !== undefined && score === 0 && onset === 0 && duration === 0) continue;
    const channels = channelsIn(
      layout.header || layout.separator !== ','
        ? cells[columns.channels ?? -1]
        : cells.slice(columns.channels ?? Infinity).join(),
    );
    events.push({
      onset: tidySeconds(onset),
      duration: tidySeconds(duration),
      label: labelIn(row, columns.labels) ?? fallback,
      ...(Number.isNaN(score) || (weight !== undefined && score === 1) ? {} : { score }),
      ...(channels.length > 0 ? { channels } : {}),
    });
  }
  if (untimed.length > 0)
    context.warnings.push(`${source.name}: left out for want of an onset: line ${someOf(untimed)}.`);
  return events;
}
