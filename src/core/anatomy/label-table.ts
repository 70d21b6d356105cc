/** An atlas's table of names, as TemplateFlow (TSV), FSL (XML), MRIcron and FreeSurfer (plain lists) give it. */
import { InputError } from '../errors.ts';
import { rowsOf } from '../formats/delimited.ts';
import { linesOf } from '../formats/text.ts';
import { type Region, regionNamed } from './regions.ts';

type Entry = [label: number, name: string];

/** FSL counts the regions of a probabilistic atlas from 0, and those of its label image from 1. */
function xmlEntries(text: string): Entry[] {
  const first = /<type>\s*probabilistic/i.test(text) ? 1 : 0;
  return [...text.matchAll(/<label\b[^>]*\bindex="(\d+)"[^>]*>([^<]*)</g)].map(([, index, name]) => [
    Number(index) + first,
    name,
  ]);
}

function tableEntries(text: string): Entry[] {
  const [firstLine] = linesOf(text);
  const separator = firstLine.includes('\t') ? '\t' : firstLine.includes(',') ? ',' : null;
  const rows = separator
    ? [...rowsOf(text, separator)].map(({ cells }) => cells)
    : linesOf(text).map((line) => line.trim().split(/\s+/));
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
