/** Samples written as text. One pass notes where every so-manyth number starts, so later reads can seek. */
import { type ByteSource, fileError, readBytes } from './bytes.ts';
import { CHUNK_BYTES } from './samples.ts';
import type { Target } from './stored.ts';
import { parseDecimal, quoted } from './text.ts';
import type { SampleData, SampleMatrix } from './binary-samples.ts';

export interface AsciiLayout {
  type: 'ascii';
  decimalComma: boolean;
  skipLines: number;
  skipColumns: number;
}

const NUMBERS_PER_BOOKMARK = 2048;
const LONGEST_WORD = 64;
const [LINE_FEED, RETURN, SPACE, COMMA, SEMICOLON] = [10, 13, 32, 44, 59];

interface Place {
  position: number;
  line: number;
  column: number;
}

/** Visits the words that hold samples, from a place onwards, until `visit` returns false. */
function scan(
  source: ByteSource,
  { skipLines, skipColumns, decimalComma }: AsciiLayout,
  start: Place,
  visit: (word: string, place: Place) => boolean,
): void {
  let { line, column } = start;
  let word = '';
  let wordStart = 0;
  let previous = 0;
  for (let base = start.position; base <= source.size; base += CHUNK_BYTES) {
    const bytes = readBytes(source, base, CHUNK_BYTES);
    // The end of the file ends the last word.
    for (let i = 0; i < Math.min(CHUNK_BYTES, bytes.length + 1); i++) {
      const byte = i < bytes.length ? bytes[i] : SPACE;
      if (byte > SPACE && byte !== SEMICOLON && (byte !== COMMA || decimalComma)) {
        if (!word) wordStart = base + i;
        if (word.length < LONGEST_WORD) word += String.fromCharCode(byte);
      } else if (word) {
        if (line >= skipLines && column >= skipColumns && !visit(word, { position: wordStart, line, column }))
          return;
        word = '';
        column++;
      }
      if (byte === RETURN || byte === LINE_FEED) {
        if (byte === RETURN || previous !== RETURN) line++;
        column = 0;
      }
      previous = byte;
    }
  }
}

function bookmark(
  source: ByteSource,
  layout: AsciiLayout,
): { places: Place[]; lines: [line: number, numbers: number][]; total: number } {
  const places: Place[] = [];
  const lines: [number, number][] = [];
  let total = 0;
  let lastLine = -1;
  let onLine = 0;
  // Only lines whose length differs from the one before are kept: a sound file has one.
  const endLine = (): void => {
    if (onLine > 0 && onLine !== lines.at(-1)?.[1] && lines.length < 3) lines.push([lastLine + 1, onLine]);
    onLine = 0;
  };
  const hasMark = readBytes(source, 0, 3).join() === '239,187,191';
  scan(source, layout, { position: hasMark ? 3 : 0, line: 0, column: 0 }, (word, place) => {
    if (Number.isNaN(parseDecimal(word)) && !/^[+-]?(nan|inf)/i.test(word)) {
      throw fileError(source, `line ${place.line + 1} has ${quoted(word)} where a number belongs.`);
    }
    if (place.line !== lastLine) endLine();
    if (total++ % NUMBERS_PER_BOOKMARK === 0) places.push(place);
    lastLine = place.line;
    onLine++;
    return true;
  });
  endLine();
  return { places, lines, total };
}

export function asciiData(
  source: ByteSource,
  { columns: channels, vectorised }: SampleMatrix,
  layout: AsciiLayout,
  warnings: string[],
): SampleData {
  const { places, lines, total } = bookmark(source, layout);
  const samples = Math.floor(total / channels);
  const perLine = vectorised ? total / channels : channels;
  const odd = lines.filter(([, numbers]) => numbers !== perLine);
  const lastIsCut =
    !vectorised &&
    lines.length === 2 &&
    odd.length === 1 &&
    odd[0] === lines[1] &&
    total % channels === odd[0][1];
  if (lastIsCut) warnings.push(`${source.name} ends part of the way through a line, so it may be truncated.`);
  else if (odd.length > 0) {
    const [line, numbers] = odd.at(-1)!;
    const wanted = vectorised ? `${channels} lines of equal length` : `${channels} on each line`;
    throw fileError(source, `line ${line} has ${numbers} numbers, but the header's channels need ${wanted}.`);
  }

  const readNumbers = (first: number, count: number, take: (index: number, word: string) => void): void => {
    let index = -(first % NUMBERS_PER_BOOKMARK);
    scan(source, layout, places[Math.floor(first / NUMBERS_PER_BOOKMARK)], (word) => {
      if (index >= 0) take(index, word);
      return ++index < count;
    });
  };
  const store = ({ values, gain }: Target, at: number, word: string): void => {
    const value = parseDecimal(word);
    values[at] = Number.isNaN(value) && values instanceof Float32Array ? 0 : value * gain;
  };
  return {
    samples,
    decode(targets, first, count, at) {
      if (vectorised) {
        for (const target of targets) {
          readNumbers(target.signal * samples + first, count, (index, word) =>
            store(target, at + index, word),
          );
        }
        return;
      }
      const bySignal = Map.groupBy(targets, ({ signal }) => signal);
      readNumbers(first * channels, count * channels, (index, word) => {
        for (const target of bySignal.get(index % channels) ?? [])
          store(target, at + Math.floor(index / channels), word);
      });
    },
  };
}
