/** Who a report is about, and how an anonymised one keeps that to itself. */
import { basename } from 'node:path';
import { withoutFreeText } from '../../../core/formats/anonymise.ts';
import { patientLine } from '../../../shared/other-patient.ts';
import type { Patient, Study, StudyRecording } from '../../../shared/study.ts';

/** Ages above this are rare enough to identify someone. */
const OLDEST_STATED_YEARS = 89;

/** The age at the first recording, in months for an infant; empty when the dates are unknown or impossible. */
export function ageText({ patient, recordings }: Study, anonymised: boolean): string {
  const [born, recorded] = [patient.birthDate, recordings[0]?.header.startTime ?? ''].map((date) =>
    /^(\d{4})-(\d\d)-(\d\d)/.exec(date)?.slice(1).map(Number),
  );
  if (!born || !recorded) return '';
  const months = 12 * (recorded[0] - born[0]) + recorded[1] - born[1] - Number(recorded[2] < born[2]);
  if (months < 0) return '';
  if (months < 24) return months === 1 ? '1 month' : `${months} months`;
  const years = Math.floor(months / 12);
  return anonymised && years > OLDEST_STATED_YEARS ? `over ${OLDEST_STATED_YEARS} years` : `${years} years`;
}

/** Heads every page. Without a name or number, the recording's name tells one report's pages from another's. */
export function subjectLine({ patient, recordings }: Study): string {
  const code = patient.code || (patient.name ? '' : (recordings[0]?.name ?? ''));
  return patientLine({ ...patient, name: patient.name || 'Patient not named', code }, '  ·  ');
}

const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
const NAME_PART = /[\p{L}\p{M}]{2,}|\d{4,}/gu;
/** How a header, which holds only ASCII, spells the letters that are more than a letter and an accent. */
const SPELLINGS = [
  ['ae', 'a\u0308', 'æ'],
  ['oe', 'o\u0308', 'ø', 'œ'],
  ['ue', 'u\u0308'],
  ['aa', 'a\u030A'],
  ['ss', 'ß'],
  ['o', 'ø'],
  ['l', 'ł'],
  ['d', 'đ'],
];
const LETTER = new RegExp(`(?:${SPELLINGS.flat().join('|')}|\\P{M})\\p{M}*`, 'gu');

/** Strikes the patient's names, number and dates, and the files' names, from any text. */
export function redactor(patient: Patient, recordings: readonly StudyRecording[]): (text: string) => string {
  const people = [patient, ...recordings.map(({ header }) => header.patient)];
  const dates = [
    ...people.map(({ birthDate }) => birthDate),
    ...recordings.map(({ header }) => header.startTime?.slice(0, 10)),
  ];
  const words = [
    ...people.flatMap(({ name, code }) => [code, ...(name?.match(NAME_PART) ?? [])]),
    ...recordings.flatMap(({ path }) => namesOfFile(path)),
  ].filter((word): word is string => Boolean(word && word.length > 1));
  const patterns = [
    ...dates.flatMap((date) => datePatterns(date ?? '')),
    ...words.sort((a, b) => b.length - a.length).map(wordPattern),
  ];
  if (patterns.length === 0) return (text) => text;
  const pattern = new RegExp(`(?<![\\p{L}\\p{M}\\d#])(?:${patterns.join('|')})(?![\\p{L}\\p{M}\\d])`, 'giu');
  return (text) => text.normalize('NFD').replace(pattern, '[removed]').normalize('NFC');
}

/** A file called `eeg.edf` or `12.edf` must not strike "EEG" or a count from the findings. */
function namesOfFile(path: string): string[] {
  const stem = basename(path).replace(/\.\w+$/, '');
  return [path, basename(path), withoutFreeText(stem, new Set()) === stem ? '' : stem];
}

/** Matches decomposed text with or without accents: Muller and Mueller both find Müller. */
function wordPattern(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFD')
    .replace(LETTER, (letter) => {
      const bare = [...letter.replace(/\p{M}/gu, '')].map((sign) =>
        sign.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&'),
      );
      const groups = SPELLINGS.filter((group) => group.includes(letter));
      return `(?:${[...new Set([bare.join('\\p{M}*'), ...groups.flat()])].join('|')})\\p{M}*`;
    });
}

/** The usual orders, with any separator, the month in figures or in English, and a year of two or four digits. */
function datePatterns(isoDate: string): string[] {
  const [, yyyy, mm, dd] = /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)/.exec(isoDate) ?? [];
  if (!yyyy) return [];
  const name = MONTH_NAMES[Number(mm) - 1];
  const day = `0?${Number(dd)}(?:st|nd|rd|th)?`;
  const month = `(?:0?${Number(mm)}|${name}|${name.slice(0, 4)}|${name.slice(0, 3)})`;
  const year = `(?:${yyyy.slice(0, 2)})?${yyyy.slice(2)}`;
  const orders = [
    [day, month, year],
    [month, day, year],
    [yyyy, month, day],
  ];
  return [...orders.map((parts) => parts.join('(?: of |[-/., ]{1,2})')), yyyy + mm + dd, dd + mm + yyyy];
}
