/** Who was recorded and when, from the free-form fields of an EDF header. */
import type { RecordingHeader } from '../../eeg/recording.ts';
import { isoDate, isoTime } from '../local-time.ts';
import { quoted } from '../text.ts';
import { type MainFields, MONTHS, UNKNOWN_DATE } from './layout.ts';

/** Two-digit years run from 1985 to 2084. */
const FIRST_YEAR = 1985;
/** Spreadsheets and Delphi write their day zero, 30 December 1899, for a missing date. */
const EARLIEST_BIRTH = '1900';
const LONG_DATE = /^(\d{1,2})[-./]([a-z]{3}|\d{1,2})[-./](\d{4})$/i;

function longDate(text = ''): string | null {
  const [, day, month, year] = LONG_DATE.exec(text) ?? [];
  return day
    ? isoDate(Number(year), MONTHS.indexOf(month.toUpperCase()) + 1 || Number(month), Number(day))
    : null;
}

function threeNumbers(text: string): number[] {
  const parts = /^(\d\d?)\D+(\d\d?)\D+(\d\d?)$/.exec(text) ?? /^(\d\d)(\d\d)(\d\d)$/.exec(text);
  return parts ? parts.slice(1).map(Number) : [NaN, NaN, NaN];
}

export function parseStart(fields: MainFields, warnings: string[]): string | null {
  const stated = /^startdate\s+(\S+)/i.exec(fields.recording)?.[1];
  if (stated === 'X' && fields.date === UNKNOWN_DATE) return null;
  const [day, month, year] = threeNumbers(fields.date);
  const short = isoDate(year + (1900 + year < FIRST_YEAR ? 2000 : 1900), month, day);
  const long = longDate(stated);
  const agree = !short || !long || short.slice(2) === long.slice(2);
  if (!agree) warnings.push(`The header gives two start dates, ${short} and ${long}. The first is used.`);
  const [hours, minutes, seconds] = threeNumbers(fields.time);
  const start = isoTime(agree ? (long ?? short) : short, hours, minutes, seconds);
  if (!start) {
    warnings.push(
      `The start date and time, ${quoted(`${fields.date} ${fields.time}`)}, are not valid and count as unknown.`,
    );
  }
  return start;
}

/**
 * EDF+ joins the words of a name by underscores, and lets other subfields follow it. Some writers leave the spaces
 * in, so a name of one word runs on over the capitalised words after it.
 */
function nameIn([first = '', ...rest]: string[]): string {
  if (first === 'X' || /[_,^]./.test(first)) return first;
  const end = rest.findIndex((word) => word === 'X' || !/^\p{L}[\p{L}'’.,-]*$/u.test(word));
  const words = end < 0 ? rest : rest.slice(0, end);
  return [first, ...words.slice(0, words.findLastIndex((word) => /\p{Lu}/u.test(word)) + 1)].join(' ');
}

/** EDF+ gives code, sex, birth date and name, any of which a writer may drop. Plain EDF gives free text. */
export function parsePatient(field: string): RecordingHeader['patient'] {
  const known = (word = ''): string | null =>
    /^(X([,_ ]X)*)?$/.test(word) ? null : word.replaceAll('_', ' ').trim();
  const words = field.split(/\s+/);
  const isDate = (word = 'X'): boolean => word === 'X' || LONG_DATE.test(word);
  const sexAt = (words.length < 4 && words[1] === 'X' && /^[MF]$/.test(words[0]) ? [0] : [1, 0]).find(
    (at) => /^([MFX]|male|female)$/i.test(words[at] ?? '') && isDate(words[at + 1]),
  );
  if (sexAt === undefined) return { name: known(field), code: null, sex: null, birthDate: null };
  const birthDate = longDate(words[sexAt + 1]);
  return {
    name: known(nameIn(words.slice(sexAt + 2))),
    code: sexAt === 1 ? known(words[0]) : null,
    sex: known(words[sexAt][0].toUpperCase()),
    birthDate: birthDate && birthDate >= EARLIEST_BIRTH ? birthDate : null,
  };
}
