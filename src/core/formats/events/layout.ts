/** Works out an event table's separator, where its rows start and what its columns are. */
import { fileError } from '../bytes.ts';
import { PREAMBLE_ROWS, type Row, rowsOf, type Separator } from '../delimited.ts';
import { quoted, someOf } from '../text.ts';
import { type Columns, findColumns, isUnitRow } from './columns.ts';
import { isMissing, parseTimeCell } from './numbers.ts';

export interface Layout {
  separator: Separator;
  columns: Columns;
  /** Null for a table without one. */
  header: string[] | null;
  firstLine: number;
  /** The third column of an FSL timing file. */
  weight?: number;
}

/** Whole lines go before blanks, so that `Time (s)` is one name. */
const HEADER_SEPARATORS: readonly Separator[] = ['\t', ';', '|', ',', '\n', '  ', ' '];
/** Blanks go before the comma, so that `1,5` is one number. */
const BARE_SEPARATORS: readonly Separator[] = [' ', '\t', ';', '|', ','];
const NAMING_ADVICE = 'Name the column onset, time, start or latency.';
const ADVICE = 'Add a header line such as "onset,duration,label".';

const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

const isTime = (cell?: string): boolean => parseTimeCell(cell) !== null;

function opening(text: string, separator: Separator): Row[] {
  return rowsOf(text, separator).take(PREAMBLE_ROWS).toArray();
}

/** Between blanks, a leading `#` and a bracketed unit are not columns of their own. */
function namesOf({ cells }: Row, separator: Separator): string[] {
  if (!separator.startsWith(' ')) return cells;
  return cells.reduce<string[]>((names, cell) => {
    if (/^[([]/.test(cell) && names.length > 0) return [...names.slice(0, -1), `${names.at(-1)} ${cell}`];
    return cell === '#' && names.length === 0 ? names : [...names, cell];
  }, []);
}

/** Each row that could be the header, and whether a time stands under its onset column. */
function headerCandidates(text: string, separator: Separator): (Layout & { confirmed: boolean })[] {
  const rows = opening(text, separator);
  return rows.flatMap((row, index) => {
    let header = namesOf(row, separator);
    if ((header.length < 2 && separator !== '\n') || header.some(isTime)) return [];
    const units = rows[index + 1] && isUnitRow(rows[index + 1].cells) ? rows[index + 1] : null;
    if (units) header = header.map((name, column) => `${name} ${units.cells[column] ?? ''}`);
    const columns = findColumns(header);
    if (!columns) return [];
    const firstLine = (units ?? row).line + 1;
    const next = rows.find(
      ({ line, cells }) => line >= firstLine && !isAside(cells) && !isMissing(cells[columns.onset.index]),
    );
    // Two numbers with a blank between them are two columns, not one with its thousands apart.
    const fits = separator !== '\n' || !/^\d+\s+\d/.test(next?.cells[0] ?? '');
    // "Spike onset times" above a bare column is one name, not three.
    const wideEnough = separator !== ' ' || (next?.cells.length ?? 0) > 1;
    return [
      {
        separator,
        columns,
        header,
        firstLine,
        confirmed: fits && wideEnough && isTime(next?.cells[columns.onset.index]),
      },
    ];
  });
}

/** A comment, or a rule drawn under the header. */
export function isAside(cells: readonly string[]): boolean {
  return (
    (/^(#|\/\/|%|```)/.test(cells[0]) && !SPREADSHEET_ERROR.test(cells[0])) ||
    cells.every((cell) => /^[-=_+:| ]*$/.test(cell))
  );
}

/** The separator under which most rows start with a time, and those rows. */
function splitBare(text: string): { separator: Separator; rows: Row[]; timed: Row[] } {
  const tries = BARE_SEPARATORS.map((separator) => {
    const rows = opening(text, separator);
    const timed = rows.filter(({ cells }) => isTime(cells[0]));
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

/** Onset, then a duration if there is one, then a label or an FSL weight. */
function bareColumns(
  file: { name: string },
  timed: readonly Row[],
  width: number,
): Pick<Layout, 'columns' | 'weight'> {
  const isNumeric = (column: number): boolean =>
    isTime(timed.find(({ cells }) => !isMissing(cells[column]))?.cells[column]);
  const hasDuration = isNumeric(1) || (width > 2 && isMissing(timed[0].cells[1]));
  const isFsl = hasDuration && width === 3 && isNumeric(2);
  if (hasDuration && width > 3 && isNumeric(2)) {
    throw fileError(
      file,
      `line ${timed[0].line} has ${width} columns and no header says which is which. ${ADVICE}`,
    );
  }
  const valueOf = (cell: string): number => (parseTimeCell(cell) as { value?: number } | null)?.value ?? NaN;
  const varies = new Set(timed.map(({ cells }) => cells[1])).size > 1;
  if (hasDuration && !isFsl && varies && timed.every(({ cells }) => valueOf(cells[1]) > valueOf(cells[0]))) {
    throw fileError(
      file,
      `there is no header, and the second column could be durations or end times. ${ADVICE}`,
    );
  }
  return {
    weight: isFsl ? 2 : undefined,
    columns: {
      onset: { index: 0, name: 'onset' },
      duration: hasDuration ? { index: 1, name: 'duration' } : undefined,
      labels: isFsl ? [] : [hasDuration ? 2 : 1],
    },
  };
}

/** A table without a header; null when no row starts with a time. */
function bareLayout(file: { name: string }, text: string, warnings: string[]): Layout | null {
  const { separator, rows, timed } = splitBare(text);
  if (timed.length === 0) return null;
  const width = timed[0].cells.findLastIndex(Boolean) + 1;
  // A row with a bad onset is still a row, to be named by its line, and not a title.
  const isRow = ({ cells }: Row): boolean =>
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
  return { separator, header: null, firstLine: (above?.line ?? 0) + 1, ...bareColumns(file, timed, width) };
}

export function findLayout(file: { name: string }, text: string, warnings: string[]): Layout {
  const candidates = HEADER_SEPARATORS.flatMap((separator) => headerCandidates(text, separator));
  // Without a time under it, a header is believed only if it is more than a sentence that mentions one.
  const plain = candidates.filter(({ columns }) => columns.onset.name.split(/[\s,;]+/).length <= 3);
  const layout =
    candidates.find(({ confirmed }) => confirmed) ??
    plain.find(
      ({ separator, columns }) =>
        separator !== ' ' &&
        separator !== '\n' &&
        (columns.duration ?? columns.end ?? columns.labels[0]) !== undefined,
    ) ??
    bareLayout(file, text, warnings) ??
    plain[0];
  if (!layout) {
    const [first] = opening(text, '\n');
    if (!first) throw fileError(file, 'the file is empty.');
    throw fileError(
      file,
      `no column of times was found; it begins ${quoted(first.cells[0])}. ${NAMING_ADVICE}`,
    );
  }
  const { onset, rival } = layout.columns;
  if (rival) {
    throw fileError(
      file,
      `columns ${onset.index + 1} and ${rival.index + 1}, ${quoted(onset.name)} and ${quoted(rival.name)}, could both be the onset. Rename or remove one.`,
    );
  }
  return layout;
}
