import { expect, test } from 'vitest';
import {
  identifyingWords,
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
