import { expect, test } from 'vitest';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { montageTraces, usableMontage } from '../../../../src/core/eeg/montages.ts';
import { brainEeg, scalpEeg } from '../../../../src/core/eeg/scalp.ts';
import { calibrate } from '../../../../src/core/formats/calibration.ts';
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

const run = (shaft: string, last: number, first = 1) =>
  Array.from({ length: last - first + 1 }, (_, at) => `${shaft}${first + at}`);
const TEN_TWENTY = 'Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz'.split(' ');
const channelsOf = (labels: string[]) =>
  calibrate({
    name: 'odd.edf',
    signals: labels.map((label) => ({ label, unit: 'uV', rateHz: 256, gain: 1, offset: 0 })),
  }).map(({ channel }) => channel);

test.each([
  ['shafts with scalp names', ['A', 'C', 'F', 'O', 'T'].flatMap((shaft) => run(shaft, 6)), ['Fz', 'Cz']],
  [
    'shafts named like polygraphy',
    ['LOC', 'RAT', 'TEMP', 'ACC', 'PG', 'HR'].flatMap((s) => run(s, 5)),
    ['EKG1'],
  ],
  [
    'primes and prefixes',
    [...run("EEG A'", 4), ...run('POL B’', 4), ...run('L Hipp 0', 4)],
    ['POL DC01', 'POL E'],
  ],
  ['strips with only scalp names', [...run('F', 8), ...run('T', 8)], []],
  ['a grid with no name of its own', run('ECoG_', 16), run('Unused', 4)],
  ['numbered inputs', run('C', 32), run('DC', 8)],
  ['shafts and unnamed inputs', run('LA', 8), run('C', 128, 120)],
  ['shafts beside a 10-20 set', [...run('F', 8), ...run('LH', 6)], TEN_TWENTY],
  ['a 10-20 set and its spare inputs', [], [...TEN_TWENTY, 'T1', 'T2', ...run('X', 7), ...run('C', 32, 26)]],
  ['a motor montage', [], 'FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6'.split(' ')],
  ['shafts whose names end in a number', [...run('LA1_', 6), ...run('D2-', 6)], []],
  ['other primes and joins', [...run('A*', 4), ...run('B"', 4), ...run('LA#', 4)], []],
  ['pairs without a hyphen', ['A1A2', 'A2A3', 'A3A4', 'A4A5'], []],
  ['a shaft sorted as text', run('T', 10).sort(), []],
  ['a shaft stored from its outer end', run('F', 8).reverse(), []],
  ['scalp-named shafts beside the midline', [...run('F', 10), ...run('T', 10)], ['Fz', 'Cz', 'Pz']],
  [
    'a strip beside a cap in numerical order',
    run('FO', 4),
    [...run('F', 8), ...run('C', 6), ...'Fp1 Fp2 Fz Cz Pz O1 O2'.split(' ')],
  ],
  ['a net', [], run('E', 128)],
  ['a BioSemi cap', [], [...run('A', 32), ...run('B', 32), 'Status']],
])('in a file of %s, just the contacts are contacts', (_, contacts, others) => {
  const channels = channelsOf([...contacts, ...others]);
  expect(channels.filter(({ contact }) => contact).map(({ label }) => label)).toEqual(contacts);
  for (const channel of channels.slice(0, contacts.length))
    expect(channel).toMatchObject({ kind: 'eeg', electrode: null });
});

test('marker, spare and eye channels are not EEG, and cerebellar electrodes are', () => {
  const labels = ['EEG Mark1', 'EEG 26-REF', 'HEO', 'VEO', 'CB1', ...run('C', 30, 26), ...TEN_TWENTY];
  expect(
    channelsOf(labels)
      .map(({ kind }) => kind)
      .slice(0, 6),
  ).toEqual(['trigger', 'other', 'eog', 'eog', 'eeg', 'other']);
});

test('contacts open along their shafts, whether stored singly or in pairs, and scalp methods decline', () => {
  for (const labels of [
    ['B2', 'B1', 'B3', 'B4', 'B7', 'Cz'],
    ['B1-B2', 'B2-B3', 'B3-4', 'B5-B6', 'Cz'],
  ]) {
    const channels = channelsOf(labels);
    const traces = montageTraces(usableMontage('LB-18.1', channels), channels);
    expect(traces.slice(0, 3).map(({ label }) => label)).toEqual(['B1-B2', 'B2-B3', 'B3-B4']);
    expect(traces.at(-1).label).toBe('Cz');
  }
  const signals = [1, 10, 100, 1000].map((size) => Float32Array.from({ length: 512 }, (_, i) => size * i));
  const recording = memoryRecording(channelsOf(run('B', 4)), signals);
  expect(
    brainEeg(recording)
      .read([0, 1, 2], 1, 1)
      .map(([value]) => value),
  ).toEqual([-9, -90, -900]);
  expect(() => scalpEeg(recording)).toThrow(/does not apply/);
});
