/** The ways in which a name, a number or a date may be written. Every pattern is for folded text. */

/** How a header, which holds only ASCII, spells the letters that are more than a letter and an accent. */
const SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
};

/** Lower case, without accents or invisible signs: Müller, MULLER and a decomposed Müller become one. */
export function folded(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll(/[\p{M}\p{Cf}]/gu, '')
    .replaceAll(/[^ -~]/gu, (letter) => SPELLINGS[letter] ?? letter);
}

/** From this many letters or digits, a match is no accident, whatever it touches and however it is spaced. */
export const DISTINCTIVE_LENGTH = 6;
/** Scripts that put no spaces between words. */
export const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

/** Not an opening bracket, whose partner would be left alone. */
const GAP = String.raw`[^\p{L}\p{N}(]{0,3}`;

/** Muller also finds Mueller, and the other way round. */
export function namePattern(name: string): string {
  const letters = [...(name.length > 4 ? name.replaceAll(/(?:([aou])e|(a)a)(?!$)/g, '$1$2') : name)];
  const between = name.length >= DISTINCTIVE_LENGTH || UNSPACED_SCRIPT.test(name) ? "[ '’._-]?" : '';
  const spelt = (letter: string): string => letter + ({ a: '[ea]?', o: 'e?', u: 'e?' }[letter] ?? '');
  return [...letters.slice(0, -1).map(spelt), letters.at(-1)].join(between);
}

/** A hospital number, or a file's name. A short one must stand alone, or it would strike counts and electrodes. */
export function codePattern(code: string): string {
  const signs = code.match(/[\p{L}\p{N}]/gu) ?? [];
  const zeros = /^\d/.test(signs[0] ?? '') ? '0{0,8}' : '';
  if (signs.length >= DISTINCTIVE_LENGTH) return zeros + signs.join(GAP);
  const body = (signs.length > 4 ? signs : code.match(/\p{L}+|\p{N}+/gu)!).join(GAP);
  const apart = (sign: string): string =>
    signs.length < 4 ? String.raw`[\p{L}\p{N}]` : /\d/.test(sign) ? String.raw`\d` : String.raw`\p{L}`;
  return String.raw`(?<!${apart(signs[0]!)}|\d[.,:]|&#)${zeros}${body}(?!${apart(signs.at(-1)!)}|[.,:]\d)`;
}

/** In English, then in German, Dutch, French, Italian and Spanish where they differ. */
const MONTHS = [
  'january jan januar januari janvier janv gennaio enero',
  'february feb februar februari fevrier fevr febbraio febrero',
  'march mar marz maart mars marzo',
  'april apr avril avr aprile abril',
  'may mai mei maggio mayo',
  'june jun juni juin giugno junio',
  'july jul juli juillet luglio julio',
  'august aug augustus aout agosto',
  'september sept sep septembre settembre septiembre',
  'october oct oktober okt octobre ottobre octubre',
  'november nov novembre noviembre',
  'december dec dezember dez decembre dicembre diciembre',
].map((names) => names.replaceAll(' ', '|'));

/** As dates are written in central and eastern Europe. */
const ROMAN_MONTHS = 'i ii iii iv v vi vii viii ix x xi xii'.split(' ');

const ORDINAL = '(?:st|nd|rd|th|er)?';
/** Not a colon, which would make a time of day a date. */
const DATE_GAP = String.raw`(?: of | de |[^\p{L}\p{N}:]{1,3}|[年月])`;
const TIME = String.raw`(?:t\d\d:?\d\d(?::?\d\d)?|\d\d:\d\d(?::\d\d)?|(?!\d))`;

interface DateParts {
  day: string;
  month: string;
  monthName: string;
  longYear: string;
  year: string;
}

function inEveryOrder({ day, month, monthName, longYear, year }: DateParts, gaps: string[]): string {
  const orders = (middle: string, between: string): string[] =>
    [
      [day + ORDINAL, middle, year],
      [middle, day + ORDINAL, year],
      [longYear, middle, day],
    ].map((parts) => parts.join(between));
  const forms = [...gaps.flatMap((gap) => orders(month, gap)), ...orders(`(?:${monthName})`, `${DATE_GAP}?`)];
  return String.raw`(?<!\d)(?:${forms.join('|')})${TIME}`;
}

/** With any separators or none, the month in figures or in words, and a year of four digits, two or none. */
export function datePattern(isoDate: string): string {
  const [yyyy, mm, dd] = isoDate.split('-');
  const [day, month, monthName] = [`0?${Number(dd)}`, `0?${Number(mm)}`, MONTHS[Number(mm) - 1]];
  const year = `(?:${yyyy.slice(0, 2)})?${yyyy.slice(2)}`;
  const unspaced = (digits: string): string =>
    [digits + mm + dd, dd + mm + digits, mm + dd + digits].join('|');
  const withoutOnePart = [
    `${day}${ORDINAL}${DATE_GAP}?(?:${monthName})`,
    `(?:${monthName})${DATE_GAP}?(?:${yyyy}|${day}${ORDINAL})`,
  ];
  return [
    inEveryOrder(
      { day, month, monthName: `${monthName}|${ROMAN_MONTHS[Number(mm) - 1]}`, longYear: year, year },
      [DATE_GAP],
    ),
    unspaced(yyyy),
    String.raw`(?<!\d)(?:${unspaced(yyyy.slice(2))})(?!\d)`,
    String.raw`(?<![\p{L}\d])(?:${withoutOnePart.join('|')})(?![\p{L}\d])`,
  ].join('|');
}

const ANY_DAY = String.raw`(?:[12]\d|3[01]|0?[1-9])`;
const ANY_MONTH = '(?:1[0-2]|0?[1-9])';

/** Any whole date. Its parts are joined more strictly than a known one's, to spare lists of numbers. */
export const ANY_DATE = inEveryOrder(
  {
    day: ANY_DAY,
    month: ANY_MONTH,
    monthName: MONTHS.join('|'),
    longYear: String.raw`(?:19|20)\d\d`,
    year: String.raw`(?:19|20)?\d\d`,
  },
  ['/', '-', String.raw`\.`],
);

/** Years, telephone numbers and what else may identify, where a text has no need of large numbers. */
export const ANY_LONG_NUMBER = [
  String.raw`\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}`,
  String.raw`(?<!\d)(?:${ANY_DAY} ${ANY_MONTH}|${ANY_MONTH} ${ANY_DAY}) (?:19|20)?\d\d(?!\d| ?hz)`,
  String.raw`\d{3,}(?:[ -]\d{3,})+`,
  String.raw`\d{5,}`,
  String.raw`(?<![\d.])(?:19|20)\d\d(?!\d)`,
].join('|');
