/** An atlas's table of names, as TemplateFlow (TSV), FSL (XML), MRIcron, ITK-SNAP and FreeSurfer (plain lists) give it. */
import { InputError } from '../errors.ts';
import { rowsOf } from '../formats/delimited.ts';
import { linesOf } from '../formats/text.ts';
import { type Region, regionNamed } from './regions.ts';

type Entry = [label: number, name: string];

/**
 * FSL counts the regions of a probabilistic atlas from 0, and those of its label image from 1. Its older atlases
 * spell the type "Probabalistic".
 */
function xmlEntries(text: string): Entry[] {
  const first = /<type>\s*probab[ai]listic/i.test(text) ? 1 : 0;
  return [...text.matchAll(/<label\b[^>]*\bindex="(\d+)"[^>]*>([^<]*)</g)].map(([, index, name]) => [
    Number(index) + first,
    name,
  ]);
}

/** A label's number and its name, which may be several words and may have colours or codes before or after it. */
const LISTED = /^\s*(\d+)\s+(?:[\d.]+\s+)*"?([^\s"][^"]*?)"?(?:\s+[\d.]+)*\s*$/;

function listEntries(lines: readonly string[]): Entry[] {
  return lines.flatMap((line): Entry[] => {
    const [, label, name] = LISTED.exec(line) ?? [];
    return name ? [[Number(label), name]] : [];
  });
}

function tableEntries(text: string): Entry[] {
  const lines = linesOf(text).filter((line) => /^\s*[^\s#]/.test(line));
  const [first = ''] = lines;
  const isList = /^\s*\d+ +[^\s,]/.test(first);
  const separator = (['\t', ',', ' '] as const).find((mark) => first.includes(mark));
  if (isList || !separator) return listEntries(lines);
  const rows = [...rowsOf(lines.join('\n'), separator)].map(({ cells }) => cells);
  const titled = (title: RegExp, otherwise: number): number => {
    const column = rows[0]?.findIndex((cell) => title.test(cell.trim())) ?? -1;
    return column < 0 ? otherwise : column;
  };
  const number = titled(/^(index|id)$/i, 0);
  const name = titled(/^name$/i, number === 0 ? 1 : 0);
  return rows.flatMap((cells): Entry[] =>
    /^\d+$/.test(cells[number]?.trim()) && cells[name] ? [[Number(cells[number]), cells[name]]] : [],
  );
}

export function parseLabelTable(text: string, fileName: string): Map<number, Region> {
  const entries = text.trimStart().startsWith('<') ? xmlEntries(text) : tableEntries(text);
  const regions = new Map(
    entries.flatMap(([label, name]) => {
      const region = label > 0 && regionNamed(name);
      return region ? [[label, region] as const] : [];
    }),
  );
  if (regions.size === 0)
    throw new InputError(`${fileName} names no regions. Each row needs a label's number and its name.`);
  return regions;
}
