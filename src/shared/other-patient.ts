/** Notices a recording that was added to the wrong patient's study, and one that is a known patient's. */
import { identifyingWords } from '../core/formats/anonymise.ts';
import { formatDate } from './format.ts';
import { type Patient, patientOf, type Study, type StudyRecording } from './study.ts';

export function patientLine({ name, code, birthDate }: Patient, between: string): string {
  return [name, code, birthDate && `born ${formatDate(birthDate)}`].filter(Boolean).join(between);
}

/** Laboratories number each recording and spell names freely, so a shared number or part of a name is trusted. */
export function areDifferent(first: Patient, second: Patient): boolean {
  if (first.birthDate && second.birthDate && first.birthDate !== second.birthDate) return true;
  if (first.code && first.code === second.code) return false;
  const [some, others] = [first, second].map(({ name }) => identifyingWords({ name, code: null }));
  if (some.size > 0 && others.size > 0) return !(some.isSubsetOf(others) || others.isSubsetOf(some));
  return Boolean(first.code && second.code) && !(first.birthDate && second.birthDate);
}

/** What anonymisers write in place of a name. */
const NO_NAME = /^(anon\w*|unknown|no|none|test|subject|x+)$/;

/** The same hospital number, or the same name and date of birth, with nothing against it. */
export function areSame(first: Patient, second: Patient): boolean {
  const [some, others] = [first, second].map(
    ({ name }) => new Set([...identifyingWords({ name, code: null })].filter((word) => !NO_NAME.test(word))),
  );
  const areNamed = some.size > 0 && others.size > 0;
  if (areNamed && some.isDisjointFrom(others)) return false;
  if (first.birthDate && second.birthDate && first.birthDate !== second.birthDate) return false;
  if (/[1-9]/.test(first.code) && first.code.toLowerCase() === second.code.toLowerCase()) return true;
  return areNamed && Boolean(first.birthDate && second.birthDate) && !areDifferent(first, second);
}

/** Whether an MRI's patient is neither the study's nor that of any of its recordings, where those name someone. */
export function isOtherPatient({ patient, recordings }: Study, scanned: Patient): boolean {
  const known = [patient, ...recordings.map(({ header }) => patientOf(header))].filter((each) =>
    patientLine(each, ''),
  );
  return known.length > 0 && known.every((each) => areDifferent(each, scanned));
}

/** Headers are compared with each other, since the reader may have replaced the study's details on purpose. */
export function otherPatientWarning({ recordings }: Study, recording: StudyRecording): string | undefined {
  const patient = patientOf(recording.header);
  const earlier = recordings
    .slice(
      0,
      recordings.findIndex(({ id }) => id === recording.id),
    )
    .find(({ parentId, header }) => !parentId && areDifferent(patientOf(header), patient));
  if (!earlier || recording.parentId) return undefined;
  const [own, other] = [patient, patientOf(earlier.header)].map((person) => patientLine(person, ', '));
  return `${recording.name} may be another patient's recording. Its file names ${own}; that of ${earlier.name} names ${other}.`;
}
