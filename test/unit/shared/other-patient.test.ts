import { expect, test } from 'vitest';
import { otherPatientWarning } from '../../../src/shared/other-patient.ts';

function warningFor(...patients) {
  const recordings = patients.map((patient, id) => ({ id, name: `Day ${id + 1}`, header: { patient } }));
  return otherPatientWarning({ recordings }, recordings.at(-1));
}

const FIRST = { name: 'Subject Alpha', code: 'H-1', birthDate: '1990-06-01' };

test.each([
  ['another date of birth', { ...FIRST, birthDate: '1991-06-01' }],
  ["a twin's name and number", { ...FIRST, name: 'Subject Beta', code: 'H-2' }],
  ['only another number', { code: 'H-2' }],
])('a recording whose header gives %s is pointed out', (_, patient) => {
  expect(warningFor(FIRST, patient)).toMatch(
    /^Day 2 may be another patient's.*Day 1 names Subject Alpha, H-1/,
  );
});

test.each([
  ['nothing', {}],
  ['the name in another order, under a new number', { name: 'ALPHA,SUBJECT', code: 'EEG-77' }],
  ['a new name under the same number', { ...FIRST, name: 'Subject Beta' }],
])('a recording whose header gives %s passes', (_, patient) => {
  expect(warningFor(FIRST, patient)).toBeUndefined();
});
