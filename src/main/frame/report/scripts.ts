/** Sets text that needs more than one font or direction. The PDF writer knows one font at a time, from left to right. */
import type { Typeface, Typefaces } from './fonts.ts';

export interface Inline {
  text: string;
  /** Absent for the report's own font. */
  typeface?: Typeface;
}

const RIGHT_TO_LEFT = String.raw`[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}][\p{M}\u0640\u200C]*`;
/** From one such letter to the last before a Latin word or the end of the line, with the digits and signs between. */
const RIGHT_TO_LEFT_RUN = new RegExp(`(${RIGHT_TO_LEFT}(?:[^\\p{L}\\n]*${RIGHT_TO_LEFT})*)`, 'u');
const OTHER_LETTER = `(?!${RIGHT_TO_LEFT})\\p{L}\\p{M}*`;
const OTHER_PHRASE = `${OTHER_LETTER}(?:[^\\p{L}\\n]*${OTHER_LETTER})*\\d*`;
/** Numbers and Latin phrases keep their own order; so does a word, which the font turns round. The rest goes sign by sign. */
const TOKEN = new RegExp(
  `${OTHER_PHRASE}|\\p{Nd}+(?:[.,:/]\\p{Nd}+)*|(?:(?!\\p{Nd})${RIGHT_TO_LEFT})+|.`,
  'gu',
);
const MIRRORED: Record<string, string> = {
  '(': ')',
  ')': '(',
  '[': ']',
  ']': '[',
  '<': '>',
  '>': '<',
  '«': '»',
  '»': '«',
};
/** A longer run is broken into lines here, since the writer would put its last words on the first line. */
const LONGEST = { run: 60, paragraph: 80 };
/** Unicode's right-to-left mark, which here starts a text that runs that way as a whole. */
const PARAGRAPH_MARK = '\u200F';

function runsRightToLeft(line: string): boolean {
  const count = (letter: string): number => line.match(new RegExp(letter, 'gu'))?.length ?? 0;
  return /[^ -~]/.test(line) && count(RIGHT_TO_LEFT) > count(OTHER_LETTER);
}

/** Parts a text where its lines change direction, which is that of most of their letters. */
export function directedParts(text: string): { text: string; alignment: 'left' | 'right' }[] {
  const parts: ReturnType<typeof directedParts> = [];
  for (const line of text.split('\n')) {
    const last = parts.at(-1);
    if (runsRightToLeft(line)) parts.push({ text: PARAGRAPH_MARK + line, alignment: 'right' });
    else if (last?.alignment === 'left') last.text += `\n${line}`;
    else parts.push({ text: line || ' ', alignment: 'left' });
  }
  return parts;
}

/** The lines of a right-to-left text, each with its tokens in the order in which they stand on the page. */
function visualLines(run: string, longest: number): string[][] {
  const lines: string[][] = [[]];
  for (const token of run.match(TOKEN) ?? []) {
    if (token === ' ' && lines.at(-1)!.join('').length > longest) lines.push([]);
    // The font reverses Arabic digits as it does letters.
    else
      lines
        .at(-1)!
        .unshift(
          /^[\u0660-\u0669\u06F0-\u06F9]/.test(token)
            ? [...token].reverse().join('')
            : (MIRRORED[token] ?? token),
        );
  }
  return lines;
}

function inVisualOrder(run: string): string[] {
  const lines = visualLines(run, LONGEST.run);
  return lines.length > 1 ? [...lines.flatMap((line) => ['\n', ...line]), '\n'] : lines[0];
}

/** Each stretch that the report's font lacks gets one installed font, or failing that one for each character. */
function withFonts(text: string, typefaces: Typefaces): Inline[] {
  const stretches: { text: string; isOwn: boolean }[] = [];
  for (const character of text) {
    const last = stretches.at(-1);
    const isOwn =
      /[\p{M}\u200C]/u.test(character) && last && !last.isOwn
        ? false
        : character === '\n' || typefaces.own.has(character);
    if (last?.isOwn === isOwn) last.text += character;
    else stretches.push({ text: character, isOwn });
  }
  return stretches.flatMap(({ text: part, isOwn }): Inline[] => {
    if (isOwn) return [{ text: part }];
    const typeface = typefaces.installedFor(part);
    return typeface
      ? [{ text: part, typeface }]
      : [...part].map((one) => ({ text: one, typeface: typefaces.installedFor(one) }));
  });
}

export function inlinesOf(text: string, typefaces: Typefaces): Inline[] {
  const parts = text.startsWith(PARAGRAPH_MARK)
    ? visualLines(text.slice(1), LONGEST.paragraph).flatMap((line, index) =>
        index > 0 ? ['\n', ...line] : line,
      )
    : text
        .split(RIGHT_TO_LEFT_RUN)
        .flatMap((part, index) => (index % 2 === 1 ? inVisualOrder(part) : [part]));
  return parts.flatMap((part) => withFonts(part, typefaces));
}
