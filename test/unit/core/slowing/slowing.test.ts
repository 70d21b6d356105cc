import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../../../src/core/eeg/recording.ts';
import slowing from '../../../../src/core/slowing/slowing.analysis.ts';
import { hasData } from '../../../support/data.ts';
import { joinedRecording } from '../../../support/pattern-cases.ts';
import { quietEeg, withRhythm } from '../../../support/planted-patterns.ts';

const measure = (recording: Recording, events = []) =>
  slowing.run({ recording, parameters: {}, input: { events } }, inlineContext());

/** Unrelated frequencies together have no rhythm. */
const withSlowWaves = (recording: Recording, under: string, sizeUv: number) =>
  [1.13, 1.57, 2.09, 2.71, 3.37].reduce(
    (sofar, hz) => withRhythm(sofar, { under, onset: 0, duration: 60, hz, sizeUv }),
    recording,
  );

function scaled(recording: Recording, gainAt: (seconds: number) => number) {
  const signals = recording.read(allChannels(recording), 0, 60 * 128);
  return memoryRecording(
    recording.channels,
    signals.map((signal) => signal.map((value, i) => value * gainAt(i / 128))),
  );
}

test('a healthy background has no slowing, a normal voltage and no break', async () => {
  expect(await measure(quietEeg(60))).toMatchObject({
    focal: [],
    generalised: { isPresent: false },
    voltage: { term: 'normal' },
    continuity: { term: 'continuous' },
    measuredSeconds: 60,
  });
});

test('irregular delta under one temporal lobe is focal slowing there', async () => {
  const { focal, generalised, isDuringRuns } = await measure(withSlowWaves(quietEeg(60), 'T7', 25));
  expect(focal).toMatchObject([{ side: 'left', band: 'delta' }]);
  expect(focal[0].electrodes[0]).toBe('T7');
  expect([generalised.isPresent, isDuringRuns]).toEqual([false, false]);
});

test('delta everywhere is generalised slowing, unless the patient is asleep', async () => {
  const recording = ['Fz', 'Oz'].reduce((sofar, under) => withSlowWaves(sofar, under, 40), quietEeg(60));
  expect(await measure(recording)).toMatchObject({
    focal: [],
    generalised: { isPresent: true, band: 'delta' },
  });
  expect((await measure(recording, [{ onset: 0, duration: 0, label: 'sleep' }])).generalised).toBeNull();
});

test.each([
  ['burst-suppression', 0.7, (seconds: number) => (seconds % 10 < 3 ? 2 : 0.08)],
  ['discontinuous', 0.2, (seconds: number) => (seconds % 10 < 8 ? 1 : 0.08)],
  ['suppression', 1, () => 0.1],
])('planted %s is named, with its share of the time', async (term, share, gainAt) => {
  const { continuity } = await measure(scaled(quietEeg(60), gainAt));
  expect(continuity.term).toBe(term);
  expect(Math.abs(continuity.suppressedShare - share)).toBeLessThan(0.08);
});

test('an even, low voltage is no suppression', async () => {
  expect(await measure(scaled(quietEeg(60), () => 0.35))).toMatchObject({
    voltage: { term: 'low' },
    continuity: { term: 'continuous' },
  });
});

test('too short a recording is told', async () => {
  await expect(measure(quietEeg(6))).rejects.toThrow(
    /at least 8 s of EEG outside artefact and seizures, and this recording has 4 s/,
  );
});

test.skipIf(!hasData)(
  'slowing is found under a run that fills the recording, and a seizure is left out',
  async () => {
    expect(await measure(joinedRecording(['epilepsy/LPD_sample1.vhdr']))).toMatchObject({
      focal: [{ side: 'right' }],
      isDuringRuns: true,
    });
    expect(
      (await measure(joinedRecording(['epilepsy/SZ_sample1.vhdr']))).measuredSeconds,
    ).toBeLessThanOrEqual(24);
  },
);
