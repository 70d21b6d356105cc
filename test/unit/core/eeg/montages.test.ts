import { expect, test } from 'vitest';
import { ELECTRODE_NAMES, STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { makeChannel } from '../../../../src/core/eeg/memory-recording.ts';
import { canShow, montageTraces, usableMontage } from '../../../../src/core/eeg/montages.ts';

const named = (names, overrides = {}) => names.map((name) => makeChannel(name, 256, overrides));
const ECG = makeChannel('EKG', 256, { kind: 'ecg' });
const FULL = [ECG, ...named([...STANDARD_19, 'A1', 'A2'])];
const labels = (montage, channels = FULL) =>
  montageTraces(montage, channels)
    .map(({ label }) => label)
    .join(' ');

const LT = 'Fp1-F7 F7-T7 T7-P7 P7-O1';
const LP = 'Fp1-F3 F3-C3 C3-P3 P3-O1';
const RT = 'Fp2-F8 F8-T8 T8-P8 P8-O2';
const RP = 'Fp2-F4 F4-C4 C4-P4 P4-O2';
const M = 'Fz-Cz Cz-Pz';

test.each([
  ['LB-18.1', [LT, LP, M, RP, RT]],
  ['LB-18.2', [M, LP, RP, LT, RT]],
  ['LB-18.3', [LT, RT, LP, RP, M]],
  [
    'TB-18.1',
    [
      'F7-Fp1 Fp1-Fp2 Fp2-F8 F7-F3 F3-Fz Fz-F4 F4-F8 T7-C3 C3-Cz Cz-C4 C4-T8',
      'P7-P3 P3-Pz Pz-P4 P4-P8 P7-O1 O1-O2 O2-P8',
    ],
  ],
])('%s has the leads of the guideline, then the ECG', (montage, chains) => {
  expect(labels(montage)).toBe(`${chains.join(' ')} EKG`);
});

test('each side goes to its own ear, and the montage is not offered without ears', () => {
  expect(labels('ear')).toMatch(/T7-A1 .* T8-A2/);
  expect(canShow('ear', named(STANDARD_19))).toBe(false);
});

test('a chain bridges a missing electrode', () => {
  expect(labels('LB-18.1', named(STANDARD_19.filter((name) => name !== 'T7')))).toMatch(
    /^Fp1-F7 F7-P7 P7-O1 Fp1-F3/,
  );
});

test('the recording reference takes part as a zero', () => {
  const channels = named(
    STANDARD_19.filter((name) => name !== 'Cz'),
    { reference: 'Cz' },
  );
  const lead = montageTraces('LB-18.1', channels).find(({ label }) => label === 'Cz-Pz');
  expect(lead.mixture).toEqual([[channels.findIndex(({ label }) => label === 'Pz'), -1]]);
});

test('the Laplacian at Cz takes its four neighbours equally', () => {
  const { mixture } = montageTraces('laplacian', FULL).find(({ label }) => label === 'Cz-Lap');
  const weights = Object.fromEntries(
    mixture.map(([index, weight]) => [FULL[index].label, +weight.toFixed(6)]),
  );
  expect(weights).toEqual({ Cz: 1, Fz: -0.25, Pz: -0.25, C3: -0.25, C4: -0.25 });
});

test('the common average shows every electrode of a dense cap', () => {
  const cap = ELECTRODE_NAMES.slice(0, 256);
  expect(montageTraces('average', named(cap))).toHaveLength(256);
});

test('bipolar files and unknown labels open as recorded', () => {
  const bipolar = `${LT} ${RT}`.split(' ').map((label) => {
    const [electrode, reference] = label.split('-');
    return makeChannel(label, 256, { kind: 'eeg', electrode, reference });
  });
  expect(usableMontage('LB-18.1', bipolar)).toBe('recorded');
  expect(montageTraces('recorded', bipolar).map(({ chain }) => chain)).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  const unknown = named(['1', '2', '2', '3'], { kind: 'eeg' });
  expect(labels(usableMontage('average', unknown), unknown)).toBe('1 2 2 (2) 3');
});

test("a reader's montage leaves out leads that the recording lacks", () => {
  const chains = [
    [
      { active: 'T3', reference: 'T8' },
      { active: 'F9', reference: 'Cz' },
    ],
  ];
  expect(montageTraces({ name: 'Mine', chains }, FULL)).toMatchObject([
    { label: 'T3-T8', side: 'midline' },
    { label: 'EKG' },
  ]);
});

test('a reader’s montage on a bipolar file takes the channels that join each pair, and no others', () => {
  const channels = ['Fp1-F7', 'F7-T7', 'Fp1-F3', 'F3-C3', 'Fz-Cz'].map((label) => {
    const [electrode, reference] = label.split('-');
    return makeChannel(label, 256, { kind: 'eeg', electrode, reference });
  });
  const leads = ['Fp1-F3', 'T7-Fp1', 'F3-Fz', 'F3-Avg', 'F3'].map((lead) => {
    const [active, reference = null] = lead.split('-');
    return { active, reference };
  });
  const traces = montageTraces({ name: 'Mine', chains: [leads] }, channels);
  expect(traces.map(({ label, mixture }) => `${label} ${mixture.join(' ')}`)).toEqual([
    'Fp1-F3 2,1',
    'T7-Fp1 0,-1 1,-1',
  ]);
});

test('a spare input that replaces a bad electrode takes its place in the montage', () => {
  const channels = [...named(['Fp1'], { bad: true }), ...named(STANDARD_19)];
  const [first] = montageTraces('LB-18.1', channels);
  expect(first).toMatchObject({ label: 'Fp1-F7', bad: false });
  expect(first.mixture.map(([index]) => index)).toEqual([1, 3]);
});
