/** Tables as spreadsheets and people save them, and tables that a spreadsheet can safely open. */
import Papa from 'papaparse';
import { type ByteSource, fileError, readBytes } from './bytes.ts';
import { checkLimit } from './stored.ts';
import { decodeText, isEncoding, quoted } from './text.ts';

export interface TableRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: string[];
  /** The columns of the short cells that stood in quotes. */
  quoted?: number[];
}

/** In the order in which they are tried. Two spaces stand for any wider run of blanks; one space, for any run. */
const SEPARATORS = ['\t', ';', '|', ',', '  ', ' '] as const;
/** A line feed as the separator leaves each line whole. */
export type Separator = (typeof SEPARATORS)[number] | '\n';

/** Titles and notes may fill this many rows above the header. */
export const PREAMBLE_ROWS = 200;

/** Only for a word such as n/a or null do quotes change the meaning. */
const LONGEST_PLACEHOLDER = 4;

/** What a spreadsheet would run as a formula, with any apostrophes that already guard it. */
const FORMULA = /^'*\s*[=+\-@\t\r]/;

/** The text of a table, with line feeds for its line ends. `codePage` is for a file that is not Unicode. */
export function tableText(source: ByteSource, warnings: string[], codePage?: string): string {
  checkLimit(source, 'eventTableBytes', source.size);
  if (codePage && !isEncoding(codePage))
    throw fileError(source, `${quoted(codePage)} is not a known encoding.`);
  const bytes = readBytes(source);
  if (['80,75,3,4', '208,207,17,224'].includes(bytes.subarray(0, 4).join())) {
    throw fileError(
      source,
      'this is an old or protected workbook, or an archive, and not a text table. Save the sheet as CSV.',
    );
  }
  const decoded = decodeText(bytes, codePage);
  let end = decoded.text.length;
  // DOS closes a file with Ctrl+Z, and some programs pad it with NULs.
  while (end > 0 && '\0\x1a'.includes(decoded.text[end - 1])) end--;
  const text = decoded.text.slice(0, end);
  if (text.includes('\0')) throw fileError(source, 'this is not a text table.');
  if (decoded.guessed) {
    warnings.push(
      `${source.name} is not valid Unicode, so its encoding was guessed. If its letters look wrong, name its encoding or save it as UTF-8.`,
    );
  }
  return text.replaceAll(/\r\r?\n|[\r\u0085\u2028]/g, '\n');
}

/** The closing quote of a cell that opens at `start`, or −1. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

function unguard(cell: string): string {
  const text = cell.trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/**
 * The rows that are not blank. Papa Parse is not used to read, because it gives no line numbers and lets a stray
 * quote, as in `"sharp" wave`, swallow the rows after it. Here a quote counts only when it encloses a whole cell.
 */
export function* rowsOf(text: string, separator: Separator): Generator<TableRow> {
  const isBlank = separator.startsWith(' ');
  const pattern = { ' ': '[ \\t]+', '  ': '[ \\t]{2,}|\\t', '|': '\\|' }[separator as string] ?? separator;
  const boundary = new RegExp(`\\n|${pattern}|$`, 'g');
  const padding = separator === '\t' ? / */y : /[ \t]*/y;
  const boundaryFrom = (at: number): RegExpExecArray => {
    boundary.lastIndex = at;
    return boundary.exec(text)!;
  };
  let row: TableRow = { line: 1, cells: [] };
  for (let at = 0, line = 1; at <= text.length;) {
    padding.lastIndex = at;
    at += padding.exec(text)![0].length;
    const close = text[at] === '"' ? closingQuote(text, at) : -1;
    const after = close >= 0 ? boundaryFrom(close) : null;
    const isQuoted = after !== null && text.slice(close + 1, after.index).trim() === '';
    const end = isQuoted ? after : boundaryFrom(at);
    const cell = isQuoted ? text.slice(at + 1, close).replaceAll('""', '"') : text.slice(at, end.index);
    if (isQuoted) line += cell.split('\n').length - 1;
    if (isQuoted && cell.length <= LONGEST_PLACEHOLDER) (row.quoted ??= []).push(row.cells.length);
    if (cell || isQuoted || !isBlank) row.cells.push(unguard(cell));
    at = end.index + (end[0].length || 1);
    if (end[0] !== '\n' && end[0] !== '') continue;
    if (row.cells.some(Boolean)) yield row;
    row = { line: ++line, cells: [] };
  }
}

/** The rows under the first line that names all the `required` columns, keyed by lower-case column name. */
export function readColumns(
  source: ByteSource,
  required: readonly string[],
): { rows: { line: number; values: Record<string, string> }[]; warnings: string[] } {
  const warnings: string[] = [];
  const text = tableText(source, warnings);
  const namesIn = ({ cells }: TableRow): string[] => cells.map((cell) => cell.toLowerCase());
  for (const separator of SEPARATORS) {
    const header = rowsOf(text, separator)
      .take(PREAMBLE_ROWS)
      .find((row) => required.every((name) => namesIn(row).includes(name)));
    if (!header) continue;
    const names = namesIn(header);
    const twice = required.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
    if (twice) throw fileError(source, `line ${header.line} names the column ${twice} twice.`);
    const body = rowsOf(text, separator).filter(
      (row) => row.line > header.line && namesIn(row).join() !== names.join(),
    );
    const rows = body.map(({ line, cells }) => {
      if (cells.slice(names.length).some(Boolean)) {
        throw fileError(
          source,
          `line ${line} has ${cells.length} cells, but the header has ${names.length}.`,
        );
      }
      return { line, values: Object.fromEntries(names.map((name, column) => [name, cells[column] ?? ''])) };
    });
    return { rows: rows.toArray(), warnings };
  }
  throw fileError(source, `no line names the columns ${required.join(' and ')}.`);
}

export type Cell = string | number | boolean | null | undefined;

/**
 * CSV or TSV. Text that would run as a formula gets an apostrophe, which `rowsOf` takes off again. A missing value
 * is `n/a`, as in BIDS. Excel reads a CSV as UTF-8 only after a byte-order mark, so one is added where it matters.
 */
export function delimitedText(
  rows: readonly (readonly Cell[])[],
  separator: ',' | '\t',
  quotes?: (cell: Cell, column: number) => boolean,
): string {
  const known = (cell: Cell): Cell => {
    if (typeof cell === 'string' && separator === '\t') return cell.replaceAll(/[\t\r\n]+/g, ' ') || 'n/a';
    return cell === null || cell === undefined || Number.isNaN(cell) ? 'n/a' : cell;
  };
  const text = Papa.unparse(
    rows.map((row) => row.map(known)),
    { delimiter: separator, newline: '\n', quotes, escapeFormulae: FORMULA },
  );
  return `${separator === ',' && /\P{ASCII}/u.test(text) ? '\uFEFF' : ''}${text}\n`;
}
