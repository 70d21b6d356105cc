/** Who a report is about, and how an anonymised one keeps that to itself. */
import { identifiersOf, redacted } from '../../../core/formats/anonymise.ts';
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

/** Strikes the patient's names, number and dates, the files' names and the referrer's from any text. */
export function redactor(
  patient: Patient,
  recordings: readonly StudyRecording[],
  referrer = '',
): (text: string) => string {
  const identifiers = identifiersOf(patient, recordings, referrer);
  return (text) => redacted(text, identifiers);
}
