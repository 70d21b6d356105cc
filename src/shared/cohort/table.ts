import { formatNumber, formatP } from '../format.ts';

export type Value = string | number | boolean | null;

/** A table that the window shows, a PDF prints and a spreadsheet opens. Files get every digit. */
export interface DataTable {
  /** For its file. */
  name: string;
  title: string;
  columns: string[];
  rows: Value[][];
  note?: string;
}

export const P_COLUMNS = ['p', 'Corrected p'];

/** A cell as a reader sees it: three digits, or a p-value. */
export function cellText(value: Value, column: string): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number') return value ?? '–';
  if (P_COLUMNS.includes(column)) return formatP(value);
  return formatNumber(
    value,
    Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : Math.abs(value) >= 1 ? 2 : 3,
  );
}

/** With its heading row. */
export function textRows({ columns, rows }: DataTable): string[][] {
  return [columns, ...rows.map((row) => row.map((value, column) => cellText(value, columns[column])))];
}
