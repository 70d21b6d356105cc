/** Who a report is about, and how an anonymised one keeps that to itself. */
import { ageAt, yearsText } from '../../../core/eeg/age.ts';
import { identifiersOf, redacted } from '../../../core/formats/anonymise.ts';
import { patientLine } from '../../../shared/other-patient.ts';
import type { Patient, Study, StudyRecording } from '../../../shared/study.ts';

/** Ages above this are rare enough to identify someone. */
const OLDEST_STATED_YEARS = 89;

/** The age at the first recording, in months for an infant; empty when the dates are unknown or impossible. */
export function ageText({ patient, recordings }: Study, anonymised: boolean): string {
  const years = ageAt(patient.birthDate, recordings[0]?.header.startTime);
  if (years === null) return '';
  return anonymised && years >= OLDEST_STATED_YEARS + 1
    ? `over ${OLDEST_STATED_YEARS} years`
    : yearsText(years);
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
