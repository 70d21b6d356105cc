/** Files of digitised electrode positions: BrainVision's .bvef, BIDS's electrodes.tsv, BESA's .sfp and ASA's .elc. */
import type { Position } from '../eeg/electrodes.ts';
import type { Point } from '../space/affine.ts';
import { type ByteSource, fileError } from './bytes.ts';
import { jsonOrNothing } from './json.ts';
import { fromBrainVisionAngles, inMillimetres } from './positions.ts';
import { linesOf, parseDecimal, quoted, wholeText } from './text.ts';
import { nodesAt, rootOf, textAt } from './xml.ts';

export const ELECTRODE_FILE_ENDINGS = ['bvef', 'tsv', 'sfp', 'elc'];

export const LANDMARKS = ['nasion', 'leftEar', 'rightEar'] as const;
export type Landmark = (typeof LANDMARKS)[number];
export type Landmarks = Record<Landmark, Point>;

/** In mm, on the file's own axes. */
export interface Digitisation {
  electrodes: { name: string; mm: Point }[];
  /** Null unless the file gives all three. */
  landmarks: Landmarks | null;
}

type Entry = { name: string; place: Position };

/** The first that is found counts: `Nz` is also an electrode. */
const LANDMARK_NAMES: Record<Landmark, string[]> = {
  nasion: ['nasion', 'nas', 'fidnz', 'nz'],
  leftEar: ['lpa', 'fidt9', 'left', 'leftear', 'le', 'al'],
  rightEar: ['rpa', 'fidt10', 'right', 'rightear', 're', 'ar'],
};
/** Points of the head's shape, which no electrode lay on. */
const SHAPE_POINT = /^(headshape|sfh)/i;
const MOST_BYTES = 5e6;
const FEWEST_PLACES = 4;

function entryOf(name: string, cells: readonly string[]): Entry {
  const [x, y, z] = [0, 1, 2].map((axis) => parseDecimal(cells[axis] ?? ''));
  return { name: name.trim(), place: [x, y, z] };
}

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);

function bvefEntries(source: ByteSource): Entry[] {
  return nodesAt(rootOf(source), 'Electrode').map((node) => ({
    name: textAt(node, 'Name'),
    place: fromBrainVisionAngles(['Radius', 'Theta', 'Phi'].map((key) => parseDecimal(textAt(node, key)))),
  }));
}

function tsvEntries(source: ByteSource, [header = '', ...lines]: string[]): Entry[] {
  const cellsOf = (line: string): string[] => (header.includes('\t') ? line.split('\t') : wordsOf(line));
  const titles = cellsOf(header).map((title) => title.trim().toLowerCase());
  const columns = ['name', 'x', 'y', 'z'].map((title) => titles.indexOf(title));
  if (columns.includes(-1))
    throw fileError(source, 'a table of electrodes needs the columns name, x, y and z.');
  return lines.map(cellsOf).map((cells) => {
    const [name = '', ...place] = columns.map((column) => cells[column]);
    return entryOf(name, place);
  });
}

function sfpEntries(lines: string[]): Entry[] {
  return lines.map(wordsOf).map((words) => entryOf(words.slice(0, -3).join(' '), words.slice(-3)));
}

/** The names stand before a colon on each position's line, or after `Labels` in the same order. */
function elcEntries(source: ByteSource, lines: string[]): Entry[] {
  const section = (title: RegExp): string[] => {
    const start = lines.findIndex((line) => title.test(line.trim()));
    const rest = start < 0 ? [] : lines.slice(start + 1);
    const end = rest.findIndex((line) =>
      /^(labels|positions|number|unit|headshape|polygons)/i.test(line.trim()),
    );
    return end < 0 ? rest : rest.slice(0, end);
  };
  const [rows, labels] = [section(/^positions$/i), section(/^labels$/i).flatMap(wordsOf)];
  if (rows.length !== labels.length && !rows.every((row) => row.includes(':')))
    throw fileError(source, `it has ${rows.length} positions and ${labels.length} labels.`);
  return rows.map((row, index) => {
    const [place, name = labels[index]] = row.split(':').reverse();
    return entryOf(name, wordsOf(place));
  });
}

function entriesOf(source: ByteSource): Entry[] {
  const ending = source.name.split('.').at(-1)!.toLowerCase();
  if (!ELECTRODE_FILE_ENDINGS.includes(ending) || source.size > MOST_BYTES)
    throw fileError(
      source,
      'this is no file of electrode positions. Give a .bvef, electrodes.tsv, .sfp or .elc file.',
    );
  if (ending === 'bvef') return bvefEntries(source);
  const lines = linesOf(wholeText(source)).filter((line) => /^\s*[^\s#]/.test(line));
  if (ending === 'sfp') return sfpEntries(lines);
  return ending === 'tsv' ? tsvEntries(source, lines) : elcEntries(source, lines);
}

/** BIDS keeps the landmarks in coordsystem.json. They serve only when they share the electrodes' axes and unit. */
function sidecarEntries(sidecar: ByteSource): Entry[] {
  const json = Object(jsonOrNothing(wholeText(sidecar))) as Record<string, unknown>;
  return ['AnatomicalLandmark', 'Fiducials'].flatMap((kind) => {
    const isShared = ['System', 'Units'].every(
      (part) =>
        (json[`${kind}Coordinate${part}`] ?? json[`EEGCoordinate${part}`]) === json[`EEGCoordinate${part}`],
    );
    const places = isShared ? Object.entries(Object(json[`${kind}Coordinates`])) : [];
    return places.map(([name, place]) => entryOf(name, [place].flat().map(String)));
  });
}

export function readDigitisation(source: ByteSource, sidecar?: ByteSource): Digitisation {
  const entries = [...entriesOf(source), ...(sidecar ? sidecarEntries(sidecar) : [])].filter(
    ({ name }) => name && !SHAPE_POINT.test(name),
  );
  const places = inMillimetres(entries.map(({ place }) => place));
  const all = entries.flatMap(({ name }, index) =>
    places[index] ? { name, mm: [...places[index]] as Point } : [],
  );
  const [nasion, leftEar, rightEar] = LANDMARKS.map(
    (landmark) =>
      LANDMARK_NAMES[landmark].flatMap((known) => all.filter(({ name }) => name.toLowerCase() === known))[0]
        ?.mm,
  );
  const landmarkNames = Object.values(LANDMARK_NAMES).flat();
  const electrodes = all.filter(({ name }) => !landmarkNames.includes(name.toLowerCase()));
  if (electrodes.length < FEWEST_PLACES)
    throw fileError(source, 'it holds no list of electrodes with three coordinates each.');
  const [twice] = [...Map.groupBy(electrodes, ({ name }) => name)].find(([, same]) => same.length > 1) ?? [];
  if (twice) throw fileError(source, `it gives ${quoted(twice)} more than one position.`);
  return { electrodes, landmarks: nasion && leftEar && rightEar ? { nasion, leftEar, rightEar } : null };
}
