/** What the ways of finding an event table's layout share. */
import { PREAMBLE_ROWS, type TableRow, rowsOf, type Separator } from '../delimited.ts';
import type { Columns } from './columns.ts';
import { parseTimeCell } from './numbers.ts';

export interface TableLayout {
  separator: Separator;
  columns: Columns;
  /** Null for a table without one. */
  header: string[] | null;
  firstLine: number;
  /** The third column of an FSL timing file. */
  weight?: number;
}

export const NAMING_ADVICE = 'Name the column onset, time, start or latency.';
export const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

export function isTime(cell?: string): boolean {
  return parseTimeCell(cell) !== null;
}

export function opening(text: string, separator: Separator): TableRow[] {
  return rowsOf(text, separator).take(PREAMBLE_ROWS).toArray();
}

/** A comment, or a rule drawn under the header. */
export function isAside(cells: readonly string[]): boolean {
  return (
    (/^(#|\/\/|%|```)/.test(cells[0]) && !SPREADSHEET_ERROR.test(cells[0])) ||
    cells.every((cell) => /^[-=_+:| ]*$/.test(cell))
  );
}
