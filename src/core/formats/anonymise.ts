/**
 * The one redactor, for reports, exported recordings, bundles and the audit log. It strikes what is known to
 * identify, and whole dates. No list of names is complete, so for annotations `withoutFreeText` runs the other way
 * too, and keeps only usual words.
 */
import {
  ANY_DATE,
  ANY_LONG_NUMBER,
  codePattern,
  datePattern,
  DISTINCTIVE_LENGTH,
  folded,
  namePattern,
  UNSPACED_SCRIPT,
} from './identifier-patterns.ts';
import { isUsual } from './usual-words.ts';

/** Folded words of names, numbers and file names, and ISO dates. */
export type Identifiers = ReadonlySet<string>;

interface Person {
  name: string | null;
  code: string | null;
  birthDate?: string | null;
}

type TextSpan = [start: number, end: number];

const WITHHELD = 'X';
/** `Stimulus/S253` and `Trigger/2048`, whose numbers are neither years nor hospital numbers. */
const MARKER_CODE = /^(stimulus|response|trigger|event)\/[a-z]? *\d{1,5}$/i;
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
const ISO_DATE = /^\d{4}-(0[1-9]|1[0-2])-\d\d/;
const TITLE = /^(mrs?|ms|miss|dr|doctor|prof|professor|herr|frau|mme|pt|patient|name)$/;
/** Words of a referrer's line that name no one, and that a report needs elsewhere. */
const ROLE =
  /^(neuro\p{L}*|pa?ediatric\p{L}*|epilep\p{L}*|consultant|registrar|clinic\p{L}*|hospital|department|dept|unit|ward|team|general|medic\p{L}*|emergency|intensive|care|centre|center|for|from|by|st|md|gp|icu)$/u;

function wordsOfName(name: string): string[] {
  // A header may hold the name without its spaces.
  const parted = /[\s_^,]/.test(name) ? '' : name.replaceAll(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ');
  const joined = UNSPACED_SCRIPT.test(name) ? name.replaceAll(/\P{L}/gu, '') : '';
  const words = folded(`${name} ${parted} ${joined}`).match(/\p{L}{2,}|\d{3,}/gu) ?? [];
  return words.filter((word) => !TITLE.test(word));
}

function wordsOfCode(code: string): string[] {
  const parts = folded(code).match(/\p{L}{3,}|\d{4,}/gu) ?? [];
  const telling = parts.filter((part) => /\d/.test(part) || !isUsual(part));
  return [folded(code), ...telling, ...telling.flatMap((part) => /(?<=^0+)[1-9]\d{3,}/.exec(part) ?? [])];
}

/** A date of birth that was typed may have its day or its month first. */
function isoDatesOf(date: string): string[] {
  const [, first, second, year] = /^(\d\d?)\D(\d\d?)\D(\d{4})$/.exec(date) ?? [];
  const iso = (month: string, day: string): string =>
    `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const readings = year ? [iso(first, second), iso(second, first)] : [date];
  return readings.map((reading) => ISO_DATE.exec(reading)?.[0] ?? folded(reading));
}

export function identifyingWords(...people: Person[]): Set<string> {
  return new Set(
    people
      .flatMap(({ name, code, birthDate }) => [
        ...wordsOfName(name ?? ''),
        ...wordsOfCode(code ?? ''),
        ...isoDatesOf(birthDate ?? ''),
      ])
      .filter((word) => /[\p{L}\p{N}].*[\p{L}\p{N}]/u.test(word)),
  );
}

/** All that is known of a study. The referrer's line is free text, of which only the likely names are taken. */
export function identifiersOf(
  patient: Person,
  recordings: readonly { path: string; header: { patient: Person; startTime: string | null } }[],
  referrer = '',
): Identifiers {
  const [first, ...rest] = referrer.split(/[,;(]/).map(wordsOfName);
  const isTitled = TITLE.test(folded(referrer).match(/\p{L}+/u)?.[0] ?? '');
  // Dr Ward and Dr Sharp are names, though the words are usual ones.
  const referrers = [...first, ...rest.flat()].filter(
    (word) => (isTitled && first.length <= 2 && first.includes(word)) || !(ROLE.test(word) || isUsual(word)),
  );
  const known = identifyingWords(
    patient,
    ...recordings.flatMap(({ header }) => [
      header.patient,
      { name: null, code: null, birthDate: header.startTime },
    ]),
  );
  return new Set([
    ...known,
    ...referrers,
    ...recordings.flatMap(({ path }) => namesOfFile(path)).map(folded),
  ]);
}

/** A file called `eeg.edf` or `12.edf` must not strike "EEG" or a count from the findings. */
function namesOfFile(path: string): string[] {
  const name = path.split(/[\\/]/).at(-1)!;
  const stem = name.replace(/\.\w+$/, '');
  return [path, name, ...(withoutFreeText(stem, new Set()) === stem ? [] : [stem])].filter((each) =>
    /[\p{L}\p{N}]/u.test(each),
  );
}

interface Patterns {
  names?: RegExp;
  initials: string[];
  others: RegExp[];
}

const compiled = new WeakMap<Identifiers, Patterns>();
const [DATES, LONG_NUMBERS] = [ANY_DATE, ANY_LONG_NUMBER].map((pattern) => new RegExp(pattern, 'gu'));

function patternsOf(identifiers: Identifiers): Patterns {
  if (!compiled.has(identifiers)) {
    const longestFirst = [...identifiers].sort((a, b) => b.length - a.length);
    const { names = [], others = [] } = Object.groupBy(longestFirst, (word) =>
      /^\p{L}+$/u.test(word) ? 'names' : 'others',
    );
    compiled.set(identifiers, {
      names: names.length > 0 ? new RegExp(`(?:${names.map(namePattern).join('|')})+`, 'gu') : undefined,
      initials: names.map(([initial]) => initial),
      others: others.map(
        (word) => new RegExp(ISO_DATE.exec(word)?.[0] === word ? datePattern(word) : codePattern(word), 'gu'),
      ),
    });
  }
  return compiled.get(identifiers)!;
}

/** The folded text, with the place in the original of each of its characters and of its end. */
function foldedWithPlaces(text: string): { plain: string; places: number[] } {
  const places: number[] = [];
  const plain = text.replaceAll(/./gsu, (character, place: number) => {
    const letters = character < '\x80' ? character.toLowerCase() : folded(character);
    for (let count = letters.length; count > 0; count--) places.push(place);
    return letters;
  });
  places.push(text.length);
  return { plain, places };
}

/** A short name counts inside a longer word only where the rest is another word or an initial: Ann, but not channel. */
function nameSpans(
  plain: string,
  startsWord: (place: number) => boolean,
  { names, initials }: Patterns,
): TextSpan[] {
  const spans: TextSpan[] = [];
  for (let match; names && (match = names.exec(plain));) {
    const [name, start, end] = [match[0], match.index, names.lastIndex];
    const before = /\p{L}*$/u.exec(plain.slice(Math.max(0, start - 30), start))![0];
    const after = /^\p{L}*/u.exec(plain.slice(end, end + 30))![0];
    const isInitial = (rest: string, usual: string[]): boolean =>
      name.length > 2 && [...initials, ...usual].includes(rest);
    const isWord = (rest: string): boolean =>
      name.length > 2 && (TITLE.test(rest) || (rest.length > 2 && isUsual(rest)));
    const [hasFirst, hasLast] = [isInitial(before, ['o', 'd']), isInitial(after, ['s'])];
    const isApart =
      (!before || hasFirst || isWord(before) || startsWord(start)) &&
      (!after || hasLast || isWord(after) || startsWord(end));
    const isInUsualWord = Boolean(before || after) && isUsual(before + name + after);
    if (!isInUsualWord && (isApart || name.length >= DISTINCTIVE_LENGTH || UNSPACED_SCRIPT.test(name)))
      spans.push([start - Number(hasFirst), end + Number(hasLast)]);
    else names.lastIndex = start + String.fromCodePoint(name.codePointAt(0)!).length;
  }
  return spans;
}

function strike(text: string, identifiers: Identifiers, general: RegExp[], mark: string): string {
  const patterns = patternsOf(identifiers);
  const { plain, places } = foldedWithPlaces(text);
  const startsWord = (place: number): boolean =>
    /^(\p{Ll}\p{Lu}|\p{Lu}\p{Lu}\p{Ll})/u.test(text.slice(places[place - 1], places[place] + 2).normalize());
  const spans = [...patterns.others, ...general]
    .flatMap((pattern) => [...plain.matchAll(pattern)])
    .map(({ 0: { length }, index }): TextSpan => [index, index + length])
    .concat(nameSpans(plain, startsWord, patterns))
    .sort(([a], [b]) => a - b);
  let [struck, done] = ['', -1];
  for (const [start, end] of spans) {
    if (places[start] > done) struck += text.slice(Math.max(0, done), places[start]) + mark;
    done = Math.max(done, places[end]);
  }
  return struck + text.slice(Math.max(0, done));
}

/** For a report, which keeps its other numbers. */
export function redacted(text: string, identifiers: Identifiers): string {
  return strike(text, identifiers, [DATES], '[removed]');
}

/** For a label, which also loses years and long numbers. */
export function withoutIdentifiers(text: string, identifiers: Identifiers): string {
  return MARKER_CODE.test(text) ? text : strike(text, identifiers, [DATES, LONG_NUMBERS], WITHHELD);
}

/** Also removes every word that is not a usual one. */
export function withoutFreeText(text: string, identifiers: Identifiers): string {
  if (MARKER_CODE.test(text)) return text;
  return withoutIdentifiers(text, identifiers).replaceAll(WORD, (word) => (isUsual(word) ? word : WITHHELD));
}
