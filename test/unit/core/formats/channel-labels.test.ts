import { expect, test } from 'vitest';
import { identifyChannels } from '../../../../src/core/formats/channel-labels.ts';

const identify = (...labels: string[]) =>
  identifyChannels(labels.map((label) => ({ label, unit: 'uV', rateHz: 256 })));

test.each([
  ['EEG FP1-REF', 'Fp1', 'REF', 'eeg'],
  ['POL T1', 'T1', null, 'eeg'],
  ['Fc5.', 'FC5', null, 'eeg'],
  ['EEG T3-LE', 'T7', 'LE', 'eeg'],
  ['T6', 'P8', null, 'eeg'],
  ['Fp2-F4', 'Fp2', 'F4', 'eeg'],
  ['F8 - T4', 'F8', 'T8', 'eeg'],
  ['T8-P8-1', 'T8', 'P8', 'eeg'],
  ['C4:M1', 'C4', 'M1', 'eeg'],
  ['C3A2', 'C3', 'A2', 'eeg'],
  ['EEG Fp1-M1Ref', 'Fp1', 'M1', 'eeg'],
  ['EEG_ffc3h', 'FFC3h', null, 'eeg'],
  ['01-A2', 'O1', 'A2', 'eeg'],
  ['A1', 'A1', null, 'eeg'],
  ['EKG1', null, null, 'ecg'],
  ['EEG EKG1-REF', null, null, 'ecg'],
  ['EEG LOC-REF', null, null, 'eog'],
  ['E1-M2', null, null, 'eog'],
  ['Chin1-Chin2', null, null, 'emg'],
  ['CWL2', null, null, 'motion'],
  ['STI 014', null, null, 'trigger'],
  ['EEG PHOTIC-REF', null, null, 'other'],
  ['POL DC01', null, null, 'other'],
  ['POL $A1', null, null, 'other'],
  ['27', null, null, 'other'],
])('beside 10-20 electrodes, %j is %s against %s, of kind %s', (label, electrode, reference, kind) => {
  expect(identify(label, 'Cz', 'C3', 'Pz')[0]).toEqual({ electrode, reference, kind });
});

test.each([
  ['a BioSemi cap', ['A1', 'A2', 'A3', 'A4', 'C3', 'F4']],
  ['numbers', ['1', '2', '3']],
  ['an EGI net', ['E1', 'E2', 'E3']],
])('the channels of %s are EEG without electrodes', (_, labels) => {
  expect(identify(...labels)).toEqual(labels.map(() => ({ electrode: null, reference: null, kind: 'eeg' })));
});
