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
  if (Number.isInteger(value) || !(Math.abs(value) < 100)) return formatNumber(value, 0);
  return (Math.abs(value) < 1 ? value.toFixed(3) : value.toPrecision(3)).replace('-', '−');
}

/** With its heading row. */
export function textRows({ columns, rows }: DataTable): string[][] {
  return [columns, ...rows.map((row) => row.map((value, column) => cellText(value, columns[column])))];
}
