/** Event tables without a header, whose columns are known by what they hold or by the program that wrote them. */
import { fileError } from '../bytes.ts';
import type { TableRow, Separator } from '../delimited.ts';
import { quoted, someOf } from '../text.ts';
import type { Columns } from './columns.ts';
import { isMissing, parseTimeCell } from './numbers.ts';
import { isAside, isTime, NAMING_ADVICE, opening, SPREADSHEET_ERROR, type TableLayout } from './rows.ts';
import type { TableChoices } from './times.ts';

/** Blanks go before the comma, so that `1,5` is one number. */
const BARE_SEPARATORS: readonly Separator[] = [' ', '\t', ';', '|', ',', '  '];
const ADVICE = 'Add a header line such as "onset,duration,label".';
/** FSL's blocks are shorter, so a larger number beside an onset may be an end. */
const LONGEST_BLOCK_SECONDS = 600;

const PROGRAMS: readonly { mark: RegExp; ending: RegExp; columns: Columns }[] = [
  {
    mark: /^\W*AnyWave Marker File/i,
    ending: /\.mrk$/i,
    columns: {
      labels: [0],
      onset: { index: 2, name: 'position' },
      duration: { index: 3, name: 'duration' },
      channels: 4,
    },
  },
  {
    mark: /^\W*version\W+tse_v.*/i,
    ending: /\.tse(_bi)?$/i,
    columns: { onset: { index: 0, name: 'start' }, end: { index: 1, name: 'stop' }, labels: [2], score: 3 },
  },
];

/** The separator under which most rows have times in the given columns. */
function splitAt(
  text: string,
  columns: readonly number[],
): { separator: Separator; rows: TableRow[]; timed: TableRow[] } {
  const tries = (['\t', ';', '|', '  ', ' ', ','] as const).map((separator) => {
    const rows = opening(text, separator).filter(({ cells }) => !isAside(cells));
    // After a comma, a blank is padding and no separator.
    const timed = rows.filter(
      ({ cells }) => !cells[0].endsWith(',') && columns.every((column) => isTime(cells[column])),
    );
    return { separator, rows, timed };
  });
  return tries.reduce((best, next) => (next.timed.length > best.timed.length ? next : best));
}

/** AnyWave's markers and the TUH corpus's .tse, by their first line, or by their ending if the rows fit. */
export function programLayout(file: { name: string }, text: string): TableLayout | null {
  for (const { mark, ending, columns } of PROGRAMS) {
    const title = mark.exec(text)?.[0];
    if (!title && !ending.test(file.name)) continue;
    const { separator, rows, timed } = splitAt(text, [
      columns.onset.index,
      (columns.end ?? columns.duration!).index,
    ]);
    if (title || (timed.length > 0 && timed.length === rows.length))
      return { separator, columns, header: null, firstLine: title ? title.split('\n').length + 1 : 1 };
  }
  return null;
}

/** The separator under which most rows start with a time, and those rows. */
function splitBare(text: string): { separator: Separator; rows: TableRow[]; timed: TableRow[] } {
  const tries = BARE_SEPARATORS.map((separator) => {
    const rows = opening(text, separator);
    // A date or a day before its time stays with it.
    const isCut = ({ cells }: TableRow): boolean =>
      separator === ' ' && cells.length > 1 && isTime(`${cells[0]} ${cells[1]}`) && cells[1].includes(':');
    const timed = rows.filter((row) => isTime(row.cells[0]) && !isCut(row));
    const width = timed[0]?.cells.length ?? 0;
    if (width < 2 || separator === ' ') return { separator, rows, timed, merit: timed.length };
    // Blanks win a tie, unless the rows have tabs (a label may hold a space) or the line above splits as they do.
    const isHeaded = rows[rows.indexOf(timed[0]) - 1]?.cells.length === width;
    const untimed = rows.filter(({ cells }) => cells[0] === '').length;
    return {
      separator,
      rows,
      timed,
      merit: timed.length + untimed + (separator === '\t' || isHeaded ? 0.5 : 0),
    };
  });
  return tries.reduce((best, next) => (next.merit > best.merit ? next : best));
}

/**
 * Ends follow their onsets; durations seldom do. One missing or mistyped end must not make durations of the rest, so
 * half of the rows are enough for doubt.
 */
function mayBeEnds(timed: readonly TableRow[], onsetColumn: number, isFsl: boolean): boolean {
  const pairs = timed.flatMap(({ cells }) => {
    const [first, second] = [0, 1].map((step) => parseTimeCell(cells[onsetColumn + step]));
    if (!first || !second) return [];
    const [onset, length] = [first, second].map((cell) => ('value' in cell ? cell.value : NaN));
    if (!['number', 'two-ways'].includes(first.form) && ['number', 'two-ways'].includes(second.form))
      return [{ length, follows: false }];
    // An event at 0 reads the same either way, and nobody writes an end of 0.
    return onset === 0 || length <= 0 ? [] : [{ length, follows: !(length < onset) }];
  });
  const following = pairs.filter(({ follows }) => follows);
  const lengths = new Set(timed.map(({ cells }) => cells[onsetColumn + 1]));
  if (following.length === 0 || (timed.length > 1 && lengths.size === 1)) return false;
  if (!isFsl) return following.length >= pairs.length / 2;
  return (
    following.length === pairs.length &&
    (pairs.length > 2 || following.every(({ length }) => !(length <= LONGEST_BLOCK_SECONDS)))
  );
}

/** A label if that comes first, then the onset, a duration or an end if there is one, and a label or an FSL weight. */
function bareColumns(
  file: { name: string },
  timed: readonly TableRow[],
  at: 0 | 1,
  { secondColumn }: TableChoices,
): Pick<TableLayout, 'columns' | 'weight'> {
  const width = timed[0].cells.findLastIndex(Boolean) + 1 - at;
  const isNumeric = (step: number): boolean =>
    isTime(timed.find(({ cells }) => !isMissing(cells[at + step]))?.cells[at + step]);
  const hasSecond = isNumeric(1) || (width > 2 && isMissing(timed[0].cells[at + 1]));
  const isFsl = at === 0 && hasSecond && width === 3 && isNumeric(2);
  if (hasSecond && !isFsl && isNumeric(2))
    throw fileError(
      file,
      `line ${timed[0].line} has ${width + at} columns and no header says which is which. ${ADVICE}`,
    );
  if (hasSecond && !secondColumn && mayBeEnds(timed, at, isFsl))
    throw fileError(
      file,
      `there is no header, and the ${at ? 'third' : 'second'} column could be durations or end times. Say which, or add a header line such as "onset,duration,label".`,
    );
  const second = secondColumn ?? 'duration';
  return {
    weight: isFsl ? 2 : undefined,
    columns: {
      onset: { index: at, name: 'onset' },
      ...(hasSecond && { [second]: { index: at + 1, name: second } }),
      labels: at === 1 ? [0] : isFsl ? [] : [hasSecond ? 2 : 1],
    },
  };
}

/** As Brainstorm writes: a label, an onset and perhaps a duration. */
function labelFirstLayout(file: { name: string }, text: string, choices: TableChoices): TableLayout | null {
  const { separator, rows, timed } = splitAt(text, [1]);
  const isLabel = (cell: string): boolean => /\p{L}/u.test(cell) && !isMissing(cell) && !isTime(cell);
  const labelled = timed.filter(({ cells }) => isLabel(cells[0]) && !SPREADSHEET_ERROR.test(cells[0]));
  // "Day 2 03:15:00" is one time, and "Patient 7" above a list is a title.
  if (labelled.length <= rows.length / 2 || isTime(labelled[0].cells.slice(0, 3).join(' '))) return null;
  const isTitled =
    rows[0] !== timed[0] && rows[0].cells.filter(Boolean).length < timed[0].cells.filter(Boolean).length;
  return {
    separator,
    header: null,
    firstLine: isTitled ? timed[0].line : 1,
    ...bareColumns(file, timed, 1, choices),
  };
}

/** A table without a header; null when its rows hold no times. */
export function bareLayout(
  file: { name: string },
  text: string,
  warnings: string[],
  choices: TableChoices,
): TableLayout | null {
  const labelFirst = labelFirstLayout(file, text, choices);
  if (labelFirst) return labelFirst;
  const { separator, rows, timed } = splitBare(text);
  if (timed.length === 0) return null;
  const width = timed[0].cells.findLastIndex(Boolean) + 1;
  // A row with a bad onset is still a row, to be named by its line, and not a title.
  const isRow = ({ cells }: TableRow): boolean =>
    isMissing(cells[0]) ||
    SPREADSHEET_ERROR.test(cells[0]) ||
    (separator !== ' ' && width > 1 && cells.length === width && isTime(cells[1]));
  const above = rows.findLast((row) => row.line < timed[0].line && !isAside(row.cells) && !isRow(row));
  if (above && width > 1 && above.cells.filter(Boolean).length === width && !above.cells.some(isTime)) {
    const names = someOf(above.cells.map(quoted));
    throw fileError(
      file,
      `none of the columns on line ${above.line} (${names}) gives the onset. ${NAMING_ADVICE}`,
    );
  }
  if (above)
    warnings.push(`${file.name}: line ${above.line}, ${quoted(above.cells.join(' '))}, is taken as a title.`);
  if (separator === ' ' && timed.every(({ cells }) => cells.length === 1 && /^\d+,\d+$/.test(cells[0]))) {
    warnings.push(
      `${file.name} has no header, so ${quoted(timed[0].cells[0])} is read as one time with a decimal comma, not as two columns.`,
    );
  }
  return {
    separator,
    header: null,
    firstLine: (above?.line ?? 0) + 1,
    ...bareColumns(file, timed, 0, choices),
  };
}
