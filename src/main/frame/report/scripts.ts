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
/** A number keeps its own order; so does a word, which the font turns round. Anything else goes sign by sign. */
const TOKEN = new RegExp(`\\p{Nd}+(?:[.,:/]\\p{Nd}+)*|(?:(?!\\p{Nd})${RIGHT_TO_LEFT})+|.`, 'gu');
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
const LONGEST_RUN = 60;

/** The tokens of a right-to-left run in the order in which they stand on the page. */
function inVisualOrder(run: string): string[] {
  const lines: string[][] = [[]];
  for (const token of run.match(TOKEN) ?? []) {
    if (token === ' ' && lines.at(-1)!.join('').length > LONGEST_RUN) lines.push([]);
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
  return text
    .split(RIGHT_TO_LEFT_RUN)
    .flatMap((part, index) => (index % 2 === 1 ? inVisualOrder(part) : [part]))
    .flatMap((part) => withFonts(part, typefaces));
}
