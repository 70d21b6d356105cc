/** Tables with a row for each volume: motion estimated elsewhere, and the user's own confounds. */
import { basename } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { centredColumn, type Column } from '../../core/fmri/model/confounds.ts';
import type { Movement } from '../../core/fmri/space/affine.ts';
import { rowsOf, tableText } from '../../core/formats/delimited.ts';
import { parseDecimal, quoted } from '../../core/formats/text.ts';
import { mean } from '../../core/stats/descriptive.ts';
import { withFile } from '../files/file-source.ts';

/** A table may cover all of a run's volumes, or only those kept. */
export interface VolumeCounts {
  name: string;
  scans: number;
  dropped: number;
}

const MISSING = /^(n\/a|nan|na)$/i;
const FMRIPREP_MOTION = ['trans_x', 'trans_y', 'trans_z', 'rot_x', 'rot_y', 'rot_z'];

function readTable(path: string, run: VolumeCounts): { name: string; values: number[] }[] {
  const file = basename(path);
  const text = withFile(path, (source) => tableText(source, []));
  const lastLine = text.trimEnd().slice(text.trimEnd().lastIndexOf('\n') + 1);
  const cellsOf = (separator: '\t' | ';' | ' ' | ','): string[] =>
    [...rowsOf(lastLine, separator)][0]?.cells ?? [];
  const isNumber = (cell: string): boolean => MISSING.test(cell) || !Number.isNaN(parseDecimal(cell));
  const separator =
    (['\t', ';', ' ', ','] as const).find((each) => cellsOf(each).filter(Boolean).every(isNumber)) ?? ' ';
  const lines = [...rowsOf(text, separator)];
  const first = lines.findIndex(({ cells }) => cells.filter(Boolean).every(isNumber));
  const rows = first < 0 ? [] : lines.slice(first);
  if (rows.length !== run.scans && rows.length !== run.scans + run.dropped) {
    throw new InputError(
      `${file} has ${rows.length} rows of numbers, but ${run.name} has ${run.scans + run.dropped} volumes.`,
    );
  }
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  return Array.from({ length: width }, (_, column) => {
    const values = rows.slice(-run.scans).map(({ line, cells: { [column]: cell = '' } }) => {
      if (!isNumber(cell))
        throw new InputError(`${file}, line ${line}, column ${column + 1}: ${quoted(cell)} is not a number.`);
      return parseDecimal(cell);
    });
    const usual = mean(values.filter(Number.isFinite)) || 0;
    return {
      name: lines[first - 1]?.cells[column] || `column ${column + 1}`,
      values: values.map((value) => (Number.isFinite(value) ? value : usual)),
    };
  });
}

export function readConfounds(path: string, run: VolumeCounts): Column[] {
  return readTable(path, run).map(({ name, values }) => centredColumn('own', name, values));
}

/** SPM's `rp_*.txt`, FSL's `.par` (angles first) or fMRIPrep's table. */
export function readMotion(path: string, run: VolumeCounts): Movement[] {
  const table = readTable(path, run);
  const named = FMRIPREP_MOTION.flatMap((name) => table.filter((column) => column.name === name));
  const columns =
    named.length === 6 ? named : /\.par$/i.test(path) ? [...table.slice(3), ...table.slice(0, 3)] : table;
  if (columns.length !== 6) {
    throw new InputError(
      `${basename(path)} has ${columns.length} columns; a motion file has three shifts and three angles.`,
    );
  }
  return columns[0].values.map((_, scan) => columns.map(({ values }) => values[scan]));
}
