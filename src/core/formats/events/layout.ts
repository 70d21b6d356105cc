/** Works out an event table's separator, where its rows start and what its columns are. */
import { fileError } from '../bytes.ts';
import type { TableRow, Separator } from '../delimited.ts';
import { quoted } from '../text.ts';
import { bareLayout, programLayout } from './bare-layout.ts';
import { findColumns, isUnitRow } from './columns.ts';
import { isMissing } from './numbers.ts';
import { isAside, isTime, NAMING_ADVICE, opening, type TableLayout } from './rows.ts';
import type { TableChoices } from './times.ts';

/** Whole lines go before blanks, so that `Time (s)` is one name. */
const HEADER_SEPARATORS: readonly Separator[] = ['\t', ';', '|', ',', '\n', '  ', ' '];

/** Between blanks, a leading `#` and a bracketed unit are not columns of their own. */
function namesOf({ cells }: TableRow, separator: Separator): string[] {
  if (!separator.startsWith(' ')) return cells;
  return cells.reduce<string[]>((names, cell) => {
    if (/^[([]/.test(cell) && names.length > 0) return [...names.slice(0, -1), `${names.at(-1)} ${cell}`];
    return cell === '#' && names.length === 0 ? names : [...names, cell];
  }, []);
}

/** Each row that could be the header, and whether a time stands under its onset column. */
function headerCandidates(text: string, separator: Separator): (TableLayout & { confirmed: boolean })[] {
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

export function findLayout(
  file: { name: string },
  text: string,
  warnings: string[],
  choices: TableChoices = {},
): TableLayout {
  const known = programLayout(file, text);
  if (known) return known;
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
    bareLayout(file, text, warnings, choices) ??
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
