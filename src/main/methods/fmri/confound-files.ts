/** Tables with a row for each volume: motion estimated elsewhere, and the user's own confounds. */
import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { centredColumn, type DesignColumn, MOVEMENT_NAMES } from '../../../core/fmri/model/confounds.ts';
import type { Movement } from '../../../core/space/affine.ts';
import { type TableRow, rowsOf, tableText } from '../../../core/formats/delimited.ts';
import { parseDecimal, quoted } from '../../../core/formats/text.ts';
import { mean } from '../../../core/stats/descriptive.ts';
import { withFile } from '../../frame/files/file-source.ts';

/** A table may cover all of a run's volumes, or only those kept. */
export interface VolumeCounts {
  name: string;
  scans: number;
  dropped: number;
}

interface TableColumn {
  name: string;
  /** Throws on a cell that is no number, so a column of notes is harmless until it is used. */
  values(): number[];
}

const MISSING = /^(n\/a|nan|na)$/i;
const MOTION_HEADERS = [['trans_x', 'trans_y', 'trans_z', 'rot_x', 'rot_y', 'rot_z'], MOVEMENT_NAMES];

function isNumber(cell: string): boolean {
  return MISSING.test(cell) || !Number.isNaN(parseDecimal(cell));
}

/** Split by the first separator that gives numbers, so that a comma parts cells only when nothing else does. */
function tableRows(text: string): TableRow[] {
  for (const separator of ['\t', ';', ' ', ','] as const) {
    const lines = [...rowsOf(text, separator)];
    if (lines.filter(isDataRow).length >= lines.length / 2) return lines;
  }
  return [];
}

function isDataRow({ cells }: TableRow): boolean {
  return cells.filter(isNumber).length > cells.filter(Boolean).length / 2;
}

function readTable(path: string, run: VolumeCounts): TableColumn[] {
  const file = basename(path);
  const lines = tableRows(withFile(path, (source) => tableText(source, [])));
  const first = lines.findIndex(isDataRow);
  const rows = lines.slice(first, lines.findLastIndex(isDataRow) + 1);
  if (rows.length !== run.scans && rows.length !== run.scans + run.dropped) {
    throw new InputError(
      `${file} has ${rows.length} rows of numbers, but ${run.name} has ${run.scans + run.dropped} volumes.`,
    );
  }
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  return Array.from({ length: width }, (_, column) => ({
    name: lines[first - 1]?.cells[column] || `column ${column + 1}`,
    values() {
      const numbers = rows.slice(-run.scans).map(({ line, cells: { [column]: cell = '' } }) => {
        if (isNumber(cell)) return parseDecimal(cell);
        throw new InputError(`${file}, line ${line}, column ${column + 1}: ${quoted(cell)} is not a number.`);
      });
      // A missing value takes the column's mean, where it has no pull on the fit.
      const usual = mean(numbers.filter(Number.isFinite)) || 0;
      return numbers.map((value) => (Number.isFinite(value) ? value : usual));
    },
  }));
}

export function readConfounds(path: string, run: VolumeCounts): DesignColumn[] {
  return readTable(path, run).map(({ name, values }) => centredColumn('own', name, values()));
}

/** SPM's `rp_*.txt`, FSL's `.par` (angles first), or a table that names its columns, as fMRIPrep's does. */
export function readMotion(path: string, run: VolumeCounts): Movement[] {
  const table = readTable(path, run);
  const named = MOTION_HEADERS.map((names) =>
    names.flatMap((name) => table.filter((column) => column.name.toLowerCase() === name)),
  ).find(({ length }) => length === 6);
  const columns = (named ?? (/\.par$/i.test(path) ? [...table.slice(3), ...table.slice(0, 3)] : table)).map(
    ({ values }) => values(),
  );
  if (columns.length !== 6) {
    throw new InputError(
      `${basename(path)} has ${columns.length} columns; a motion file has three shifts and three angles.`,
    );
  }
  return columns[0].map((_, scan) => columns.map((values) => values[scan]));
}
