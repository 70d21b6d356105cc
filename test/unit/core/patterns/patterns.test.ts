import { describe, expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { endOf } from '../../../../src/core/eeg/events.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels } from '../../../../src/core/eeg/recording.ts';
import { measuredSeizures } from '../../../../src/core/patterns/marked-seizures.analysis.ts';
import { demoSubject } from '../../../../src/core/simulate/demo-cohort.ts';
import { demoSeizuresEeg } from '../../../../src/core/simulate/demo-study.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';

import { tallyOf } from '../../../../src/core/spikes/rates.ts';
import spikes from '../../../../src/core/spikes/spikes.analysis.ts';
import spindles from '../../../../src/core/spindles/spindles.analysis.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { hasData } from '../../../support/data.ts';
import { joinedRecording } from '../../../support/pattern-cases.ts';
import { findPatterns, quietEeg, withDischarges, withRhythm } from '../../../support/planted-patterns.ts';

const near = (value: number, within: number) => ({
  asymmetricMatch: (actual: number) => Math.abs(actual - value) <= within,
});
const eventsOf = async (recording, marks = []) => (await findPatterns(recording, marks)).events;
const LEFT_LPD = { under: 'T7', onset: 20, duration: 30, hz: 1, sizeUv: 220 };

test("the demo's focal seizure and absence are found, timed and described", async () => {
  const [focal, absence, ...others] = await eventsOf(demoSeizuresEeg().recording);
  expect(focal).toMatchObject({
    label: 'seizure',
    onset: near(80, 3),
    duration: near(42, 4),
    side: 'left',
    criterion: 'evolution',
    firstFrequencyHz: near(6.2, 0.5),
  });
  expect(focal.firstChannels.toSorted()).toEqual(['F7', 'T7']);
  expect(absence).toMatchObject({
    label: 'seizure',
    onset: near(220, 0.5),
    duration: near(12, 0.5),
    side: 'generalised',
    morphology: 'spike-and-wave',
    criterion: 'rate',
    frequencyHz: near(3.1, 0.2),
  });
  expect(others).toEqual([]);
});

test.each([
  ['LPD', 'left', withDischarges, LEFT_LPD],
  ['GPD', 'generalised', withDischarges, { ...LEFT_LPD, under: 'Fz', hz: 1.4 }],
  ['LRDA', 'right', withRhythm, { ...LEFT_LPD, under: 'F8', hz: 1.5, sizeUv: 130 }],
  ['GRDA', 'generalised', withRhythm, { ...LEFT_LPD, under: 'Fz', hz: 2, sizeUv: 150 }],
])('a planted %s is one run with its side, frequency and electrode', async (label, side, plant, run) => {
  const events = await eventsOf(plant(quietEeg(70), run));
  expect(events).toMatchObject([
    { label, side, onset: near(20, 2), duration: near(30, 3), frequencyHz: near(run.hz, 0.1) },
  ]);
  expect(events[0].channels[0]).toBe(run.under);
  expect(events[0].discharges.length).toEqual(near(30 * run.hz, 4));
});

test('discharges above 2.5 Hz are a seizure from ten seconds, and a run before that', async () => {
  const lasting = (duration: number) =>
    eventsOf(withDischarges(quietEeg(60), { ...LEFT_LPD, hz: 3, duration }));
  expect(await lasting(14)).toMatchObject([{ label: 'seizure', criterion: 'rate', side: 'left' }]);
  expect((await lasting(5)).map(({ label }) => label)).toEqual([expect.stringMatching(/LPD|spike-and-wave/)]);
});

test('delta that speeds up is a seizure by evolution, even with no background before it', async () => {
  const run = { under: 'T8', onset: 0, duration: 30, hz: 1.2, endHz: 3.2, sizeUv: 130 };
  expect(await eventsOf(withRhythm(quietEeg(30), run))).toMatchObject([
    { label: 'seizure', criterion: 'evolution', side: 'right' },
  ]);
});

test('a run across the edge of a block is one event', async () => {
  const recording = withDischarges(quietEeg(640), { ...LEFT_LPD, onset: 585 });
  expect(await eventsOf(recording)).toMatchObject([
    { label: 'LPD', onset: near(585, 2), duration: near(30, 3) },
  ]);
});

test('no run crosses a gap, and missing samples stop nothing', async () => {
  const whole = withDischarges(quietEeg(70), { ...LEFT_LPD, onset: 5, duration: 60 });
  const signals = whole.read(allChannels(whole), 0, 70 * 128);
  signals[3].fill(NaN, 1000, 1010);
  const events = await eventsOf(
    memoryRecording(whole.channels, signals, [
      { onset: 0, duration: 30.3 },
      { onset: 40.1, duration: 29 },
    ]),
  );
  expect(events.map(({ label }) => label)).toEqual(['LPD', 'LPD']);
  expect(endOf(events[0])).toBeLessThanOrEqual(30.32);
  expect(events[1].onset).toBeGreaterThanOrEqual(40.08);
});

describe('no pattern is found in', () => {
  const lasting = (recording, at: (seconds: number) => number, fieldOf: (label: string) => number) =>
    planted(recording, [
      {
        onset: 60,
        waveform: { from: 0, to: 40, at },
        fieldUv: recording.channels.map(({ label }) => fieldOf(label)),
      },
    ]);

  test('frequent blinks, muscle and pops', async () => {
    expect(
      await eventsOf(quietEeg(180, { blinksPerMinute: 45, musclePerMinute: 6, popsPerMinute: 4 })),
    ).toEqual([]);
  });

  test('one electrode that sways in rhythm', async () => {
    const recording = lasting(
      quietEeg(110),
      (seconds) => Math.sin(2 * Math.PI * 3 * seconds),
      (label) => (label === 'T7' ? 150 : 0),
    );
    expect(await eventsOf(recording)).toEqual([]);
  });

  test('a slow posterior rhythm that comes with closed eyes', async () => {
    const run = { onset: 60, duration: 40, hz: 6.5, sizeUv: 50 };
    expect(
      await eventsOf(withRhythm(withRhythm(quietEeg(110), { ...run, under: 'O1' }), { ...run, under: 'O2' })),
    ).toEqual([]);
  });

  test('muscle that is kept up', async () => {
    const random = new Random(1);
    const recording = ['F7', 'F8', 'T7', 'T8', 'P7', 'P8', 'F3', 'F4'].reduce(
      (sofar, own) =>
        lasting(
          sofar,
          () => random.normal() - random.normal(),
          (label) => (label === own ? 60 : 0),
        ),
      quietEeg(110),
    );
    expect(await eventsOf(recording)).toEqual([]);
  });

  test('discharges that keep time with the ECG', async () => {
    const run = { ...LEFT_LPD, onset: 0.5, duration: 69, hz: 1.2 };
    const eeg = withDischarges(quietEeg(70, { ecg: false }), run);
    const signals = eeg.read(allChannels(eeg), 0, 70 * 128);
    const ecg = { ...eeg.channels[0], label: 'ECG', electrode: null, kind: 'ecg' };
    const beats = signals[eeg.channels.findIndex(({ label }) => label === 'T7')].map((value) => 5 * value);
    expect(await eventsOf(eeg)).toHaveLength(1);
    expect(await eventsOf(memoryRecording([...eeg.channels, ecg], [...signals, beats]))).toEqual([]);
  });

  test('falling asleep', async () => {
    for (const index of [1, 5]) expect(await eventsOf(demoSubject(index, 1).recording)).toEqual([]);
  });

  test('the abrupt start of marked sleep', async () => {
    const { recording, events } = demoSubject(16, 1);
    expect(await eventsOf(recording, events)).toEqual([]);
  });

  test('the delta of marked hyperventilation, which leaves a focal run standing', async () => {
    const marks = [{ onset: 15, duration: 0, label: 'HV start' }];
    const under = (electrode: string) =>
      withRhythm(quietEeg(70), { ...LEFT_LPD, under: electrode, hz: 2, sizeUv: 150 });
    expect(await eventsOf(under('Fz'), marks)).toEqual([]);
    expect(await eventsOf(under('F8'), marks)).toMatchObject([{ side: 'right' }]);
  });

  test('what the reader has marked as artefact', async () => {
    expect(
      await eventsOf(withDischarges(quietEeg(70), LEFT_LPD), [
        { onset: 15, duration: 40, label: 'artefact' },
      ]),
    ).toEqual([]);
  });
});

test('too few electrodes and too short a recording are told', async () => {
  await expect(findPatterns(quietEeg(30, { electrodes: ['C3', 'C4', 'O1', 'O2'] }))).rejects.toThrow(
    /three electrodes .* on each side.* 4 usable electrodes/,
  );
  await expect(findPatterns(quietEeg(3))).rejects.toThrow(
    /at least 4 s of unbroken EEG, and this recording has 3.0 s/,
  );
  expect((await findPatterns(quietEeg(8))).warnings.join()).toMatch(/little background/);
});

test('a seizure of which only the onset is marked is measured, and a mark past the end is not', () => {
  const marks = [
    { onset: 82, duration: 0 },
    { onset: 299, duration: 0 },
  ];
  expect(measuredSeizures(demoSeizuresEeg().recording, marks)).toMatchObject([
    { side: 'left', firstFrequencyHz: near(6, 0.5) },
    null,
  ]);
});

describe.skipIf(!hasData)('on public recordings', () => {
  const open = (...files: string[]) => joinedRecording(files);

  test('a 3 Hz spike-and-wave seizure is one event, with no spindle inside it', async () => {
    const recording = open('epilepsy/SZ_sample1.vhdr');
    const events = await eventsOf(recording);
    expect(events).toMatchObject([
      {
        label: 'seizure',
        morphology: 'spike-and-wave',
        side: 'generalised',
        onset: near(21.3, 1),
        frequencyHz: near(3, 0.2),
      },
    ]);
    const { events: found } = await spindles.run(
      { recording, parameters: spindles.parameters.parse({}), input: { events: [] } },
      inlineContext(),
    );
    expect(found.filter(({ onset }) => onset > events[0].onset && onset < endOf(events[0]))).toEqual([]);
  });

  test.each([
    [
      'LPD_sample1.vhdr',
      { label: 'LPD', side: 'right', frequencyHz: near(0.83, 0.05), duration: near(50, 2) },
    ],
    ['absence.edf', { label: 'spike-and-wave', side: 'generalised', frequencyHz: near(2.8, 0.2) }],
    ['bipolar-seizure.edf', { label: 'seizure', side: 'right' }],
    ['IRR_07.edf', { label: 'LPD', side: 'right', frequencyHz: near(0.5, 0.05) }],
  ])('%s holds one pattern', async (file, pattern) => {
    expect(await eventsOf(open(`epilepsy/${file}`))).toMatchObject([pattern]);
  });

  test.each(['SZ_sample1.vhdr', 'LPD_sample1.vhdr'])(
    'the discharges of %s stay available, and out of the spike rate',
    async (file) => {
      const recording = open(`epilepsy/${file}`);
      const result = await spikes.run(
        { recording, parameters: spikes.parameters.parse({}), input: { marks: [] } },
        inlineContext(),
      );
      const [{ matches, threshold }] = result.searches;
      const onsets = matches.filter(({ score }) => score >= threshold).map(({ onset }) => onset);
      expect(onsets.length).toBeGreaterThan(20);
      expect(tallyOf(onsets, result, recording.segments).counted.length).toBeLessThanOrEqual(2);
    },
  );

  test('the swings of a loose F7 over frontal delta are no seizure', async () => {
    const events = await eventsOf(open('epilepsy/GRDA_sample3.edf'));
    expect(events.map(({ label }) => label)).not.toContain('seizure');
  });

  test('a seizure is still found, on its own side, beside a loose electrode on the other', async () => {
    const recording = open('monitoring/PN00-5-between.edf', 'monitoring/PN00-5-seizure.edf');
    const waveform = { from: 0, to: 55, at: (seconds: number) => Math.sin(2 * Math.PI * 5 * seconds) };
    const fieldUv = recording.channels.map(({ electrode }) => (electrode === 'C3' ? 400 : 0));
    const [seizure] = await eventsOf(planted(recording, [{ onset: 62, waveform, fieldUv }]));
    expect(seizure).toMatchObject({ label: 'seizure', side: 'right' });
    expect(seizure.firstChannels).not.toContain('C3');
  });

  test('the pulse artefact of a scanner is no seizure, and its periodic look comes with a warning', async () => {
    const { events, warnings } = await findPatterns(open('scanner/scalp.vhdr'));
    expect(events.map(({ label }) => label)).not.toContain('seizure');
    expect(warnings.join()).toContain('no ECG');
  });

  test('a right temporal seizure starts at F8', async () => {
    const [seizure] = await eventsOf(open('monitoring/PN00-5-between.edf', 'monitoring/PN00-5-seizure.edf'));
    expect(seizure).toMatchObject({ label: 'seizure', side: 'right', onset: near(71, 4) });
    expect(seizure.firstChannels[0]).toBe('F8');
  });

  test.each([
    'monitoring/PN09-1-between.edf',
    'monitoring/PN16-2-between.edf',
    'monitoring/PN03-1-between.edf',
    'open-closed/S003-eyes-open.edf',
    'healthy/Subject03.edf',
  ])('the chewing, blinks or alpha of %s are no pattern', async (file) =>
    expect(await eventsOf(open(file))).toEqual([]),
  );
});
