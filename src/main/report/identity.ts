/** Who a report is about, and how an anonymised one keeps that to itself. */
import { basename } from 'node:path';
import { formatDate } from '../../shared/format.ts';
import type { Patient, Study } from '../../shared/study.ts';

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

export function subjectLine({ name, code, birthDate }: Patient): string {
  return [name || 'Patient not named', code, birthDate && `born ${formatDate(birthDate)}`]
    .filter(Boolean)
    .join('  ·  ');
}

/** Strikes the patient's names, number and dates, and the files' names, from any text. */
export function redactor({ patient, recordings }: Study): (text: string) => string {
  const people = [patient, ...recordings.map(({ header }) => header.patient)];
  const dates = [
    ...people.map(({ birthDate }) => birthDate),
    ...recordings.map(({ header }) => header.startTime?.slice(0, 10)),
  ];
  const words = [
    ...people.flatMap(({ name, code }) => [code, ...(name?.match(/\p{L}{2,}/gu) ?? [])]),
    ...dates.flatMap((date) => (date ? spellingsOf(date) : [])),
    ...recordings.flatMap(({ path }) => [path, basename(path), basename(path).replace(/\.\w+$/, '')]),
  ].filter((word): word is string => Boolean(word && word.length > 1));
  if (words.length === 0) return (text) => text;
  const anyWord = words
    .sort((a, b) => b.length - a.length)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(`(?<![\\p{L}\\d#])(?:${anyWord.join('|')})(?![\\p{L}\\d])`, 'giu');
  return (text) => text.replace(pattern, '[removed]');
}

function spellingsOf(isoDate: string): string[] {
  const [year, month, day] = isoDate.split('-');
  return [
    isoDate,
    formatDate(isoDate),
    `${day}/${month}/${year}`,
    `${month}/${day}/${year}`,
    `${day}.${month}.${year}`,
  ];
}
