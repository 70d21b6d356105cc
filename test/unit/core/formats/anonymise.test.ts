import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  identifiersOf,
  identifyingWords,
  redacted,
  withoutFreeText,
  withoutIdentifiers,
} from '../../../../src/core/formats/anonymise.ts';

const IDENTIFYING = identifyingWords({ name: 'Zoe Sharp', code: 'H-4711' });

test.each([
  'spike',
  'Eyes closed',
  'Sleep stage N2',
  'Stimulus/S253',
  'Trigger/2048',
  'Photic 18 Hz',
  'spikes at F7-T3',
  'GPFA (unreviewed)',
  'GPFA false positive',
  'spike: medium, right frontal',
  'bilateral frontopolar spike, larger on the left, high amplitude',
])('the usual annotation %j is kept whole', (text) => expect(withoutFreeText(text, IDENTIFYING)).toBe(text));

test.each([
  ['ZOË SHARP awake', 'X X awake', 'X X awake'],
  ['seizure, Dr Okafor called', 'seizure, X X X', 'seizure, Dr Okafor called'],
  ['seen 05/03/2024 and 2 May 1951', 'X X and X', 'seen X and X'],
  ['no. 4711, phone 555 0100 200', 'no. X, X X', 'no. X, phone X'],
  ['Иванов moved', 'X X', 'Иванов moved'],
])('%j becomes %j, or %j where notes are kept', (text, strict, lenient) => {
  expect([withoutFreeText(text, IDENTIFYING), withoutIdentifiers(text, IDENTIFYING)]).toEqual([
    strict,
    lenient,
  ]);
});

const PATIENT = { name: "Ann O'Müller-Lee", code: '007734901', birthDate: '1961-04-17' };
const STUDY = identifiersOf(
  PATIENT,
  [{ path: 'E:\\EEG\\eeg.edf', header: { patient: PATIENT, startTime: '2024-03-05T09:14:00' } }],
  'Dr Chidi Okafor, Neurology, EEG unit',
);

test.each([
  ['MRN7734901 #7734901 773 49 01', 'MRN* #* *'],
  ['17APR1961 DOB17/04/1961 17 04 61 170461 born 17 April', '* DOB* * * born *'],
  ['17.IV.1961, 17 iv 61, 17APR196109:14', '*, *, *'],
  ['2024-03-05T09:14, 20240305091400, 12/11/2019', '*, *091400, *'],
  ['AnnLee, LEEANN, alee, MrsLee, ann_eeg, OMUELLER, xmullerx', '*, *, *, Mrs*, *_eeg, *, x*x'],
  ["Dr Okafor's and CHIDIOKAFOR", "Dr *'s and *"],
])('%j is struck', (text, expected) =>
  expect(redacted(text, STUDY).replaceAll('[removed]', '*')).toBe(expected),
);

test('a name in a script without spaces is struck inside a sentence', () => {
  expect(redacted('患者王伟发作', identifyingWords({ name: '王 伟', code: null }))).toBe('患者[removed]发作');
});

test('findings, and words that only contain a short name, are left as they are', () => {
  const findings =
    'Neurology: the EEG in sleep has 1,961 annotated spikes on 17 channels, 5 marked, at 17:04:61; 8–13 Hz, 10-20, 10 12 14 Hz, version 0.1.0 (Perrin 1989).';
  expect(redacted(findings, STUDY)).toBe(findings);
});

test('no known identifier survives, however it is spaced and whatever it touches', () => {
  const month = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
  const part = fc.stringMatching(/^[B-DG-KQ][aiy][bgkqvz]{1,2}[aiy][bgkqvz]{0,3}$/);
  const example = fc.record({
    names: fc.tuple(part, part),
    code: fc.stringMatching(/^[1-9]\d{5,9}$/),
    born: fc.date({ min: new Date('1920-01-01'), max: new Date('2024-12-31'), noInvalidDate: true }),
    gap: fc.constantFrom('', ' ', '-', '/', '.', '_', ', ', '\u00a0'),
    before: fc.constantFrom('', ' ', '#', 'MRN', 'DOB', '(', 'no.', 'é'),
    after: fc.constantFrom('', ' ', ')', 'eeg', '.', 'T09:14'),
    isUpper: fc.boolean(),
  });
  fc.assert(
    fc.property(example, ({ names, code, born, gap, before, after, isUpper }) => {
      const birthDate = born.toISOString().slice(0, 10);
      const [yyyy, mm, dd] = birthDate.split('-');
      const identifiers = identifyingWords({ name: names.join(' '), code, birthDate });
      const written = [
        names.join(''),
        code.match(/.{1,3}/g).join(gap),
        ...[yyyy, yyyy.slice(2)].flatMap((year) =>
          [
            [dd, mm, year],
            [mm, dd, year],
            [year, mm, dd],
            [dd, month[mm - 1], year],
          ].map((parts) => parts.join(gap)),
        ),
      ];
      for (const identifier of written) {
        const text = before + (isUpper ? identifier.toUpperCase() : identifier) + after;
        for (const struck of [
          redacted(text, identifiers).replaceAll('[removed]', ''),
          withoutIdentifiers(text, identifiers).replaceAll('X', ''),
        ])
          expect([before + after, before], text).toContain(struck);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
