import { describe, expect, test } from 'vitest';
import { withChannels } from '../../../../src/core/eeg/derived.ts';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import type { Channel, Recording } from '../../../../src/core/eeg/recording.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { spikeWave } from '../../../../src/core/simulate/waveforms.ts';
import { dipoleFitter, leadColumns } from '../../../../src/core/source/dipole-fit.ts';
import { placeElectrodes } from '../../../../src/core/source/electrode-places.ts';
import { directionFrom, stepFrom } from '../../../../src/core/source/head-frame.ts';
import { distance, point, type Point } from '../../../../src/core/space/affine.ts';
import { correlation, median } from '../../../../src/core/stats/descriptive.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { loaded, minuteOf, samplesOf } from '../../../support/background.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import {
  blinksIn,
  mne,
  plantedTrial,
  sourceAt,
  withElectrodes,
  withSpikes,
} from '../../../support/sources.ts';

const { centreMm, radiusMm } = mne.sphere as { centreMm: Point; radiusMm: number };
const places = mne.placesMm.map((mm) => directionFrom(centreMm, mm as Point));
const simulated = routineEeg({ seconds: 50, seed: 5, rateHz: 128, foci: [], ecg: false }).recording;
const background = memoryRecording(simulated.channels, samplesOf(simulated));
const [left, right] = [-1, 1].map((side) => mne.shaped.find(({ standardMm }) => standardMm[0] === 54 * side));
const relabelled = (recording: Recording, change: (channel: Channel, index: number) => Partial<Channel>) =>
  withChannels(
    recording,
    recording.channels.map((channel, index) => ({ ...channel, ...change(channel, index) })),
    recording.read,
  );

test("the forward model correlates 0.999 or more with MNE's for the same spheres", () => {
  for (const { positionMm, moment, field } of mne.same) {
    const [x, y, z] = leadColumns(
      point((axis) => (positionMm[axis] - centreMm[axis]) / radiusMm),
      places,
    );
    const own = x.map((_, slot) => moment[0] * x[slot] + moment[1] * y[slot] + moment[2] * z[slot]);
    expect(correlation(own, field)).toBeGreaterThan(0.999);
  }
});

test("the fit lands within 2 mm of MNE's own in the same spheres", () => {
  const fit = dipoleFitter(places.slice(0, 19), (field) => field);
  const apartMm = mne.other.flatMap(({ field, fittedMm }) =>
    fittedMm
      ? distance(
          stepFrom(centreMm, fit(Float64Array.from(field.slice(0, 19))).position, radiusMm),
          fittedMm as Point,
        )
      : [],
  );
  expect(apartMm).toHaveLength(6);
  expect(Math.max(...apartMm)).toBeLessThan(2);
});

test("standard positions lie within 12 mm of MNE's", () => {
  const { electrodes } = placeElectrodes(
    mne.names.map((name) => makeChannel(name, 100)),
    null,
  );
  for (const { channel, mm } of electrodes)
    expect(distance(mm, mne.placesMm[channel] as Point)).toBeLessThan(12);
  expect(electrodes).toHaveLength(64);
});

test('a discharge that spreads is placed where it rises, and its peak elsewhere', async () => {
  const onsets = Array.from({ length: 30 }, (_, index) => 2 + 1.5 * index);
  const parietal = mne.shaped.find(({ standardMm }) => standardMm[0] > 40 && standardMm[2] > 40);
  const sourceOf = ({ field }, onset: number, peakUv: number) => ({
    onset,
    waveform: spikeWave({ widthSeconds: 0.07, slowWave: 0 }),
    fieldUv: background.channels.map(
      ({ electrode }) => (peakUv / 1000) * field[mne.names.indexOf(electrode)],
    ),
  });
  const sources = onsets.flatMap((onset) => [
    sourceOf(left, onset - 0.02, 200),
    sourceOf(parietal, onset, 330),
  ]);
  const { source, reason } = await sourceAt(planted(background, sources), onsets);
  expect(reason).toBeNull();
  expect(source).toMatchObject({
    moment: 'rise',
    claim: 'lobe',
    rise: { side: 'left', lobe: 'temporal' },
    peak: { side: 'right', lobe: 'parietal' },
  });
});

test('the region of uncertainty widens with fewer events, and neither reference nor polarity moves the source', async () => {
  const { recording, onsets } = withSpikes(background, right.field, { count: 30 });
  const [all, few] = [await sourceAt(recording, onsets), await sourceAt(recording, onsets.slice(0, 6))];
  expect(few.source.peak.resamplingMm).toBeGreaterThan(1.3 * all.source.peak.resamplingMm);
  const [first, ...rest] = samplesOf(recording);
  const other = memoryRecording(
    recording.channels,
    [first, ...rest].map((row) => row.map((value, at) => first[at] + Math.sin(at) - value)),
  );
  expect(distance((await sourceAt(other, onsets)).fit.positionMm, all.fit.positionMm)).toBeLessThan(1);
});

describe('no source is given, with the reason,', () => {
  const fieldOver = (sizes: Record<string, number>) => STANDARD_19.map((name) => 1000 * (sizes[name] ?? 0));
  test.each([
    [
      'a generalised field',
      fieldOver({
        Fz: 1,
        F3: 0.9,
        F4: 0.9,
        Fp1: 0.7,
        Fp2: 0.7,
        Cz: 0.7,
        C3: 0.55,
        C4: 0.55,
        F7: 0.4,
        F8: 0.4,
      }),
      20,
      /generalised/,
    ],
    [
      'two foci at once',
      fieldOver({ F7: 1, T7: 0.7, Fp1: 0.3, P4: 0.9, O2: 0.7, P8: 0.5 }),
      20,
      /explains only \d\d%/,
    ],
    ['one electrode', fieldOver({ C3: 1 }), 20, /only C3 shows it/],
    ['events at which nothing happens', fieldOver({}), 20, /does not stand out/],
    ['two events', left.field, 2, /2 usable events, where 3/],
  ])('for %s', async (_, field, count, reason) => {
    const { recording, onsets } = withSpikes(background, field, { count, peakUv: 150 });
    expect(await sourceAt(recording, onsets)).toMatchObject({
      source: null,
      reason: expect.stringMatching(reason),
    });
  });

  test.each([
    ['a bipolar file', (_, index) => ({ reference: STANDARD_19[(index + 1) % 19] }), /bipolar/],
    ['each side against its own ear', (_, index) => ({ reference: `A${1 + (index % 2)}` }), /has A1 and A2/],
    ['18 good electrodes', (_, index) => ({ bad: index === 3 }), /19 or more .* has 18/],
  ])('for %s', async (_, change, message) => {
    await expect(sourceAt(relabelled(background, change), [5, 10, 15])).rejects.toThrow(message);
  });
});

describe.skipIf(!hasData)('in real EEG', () => {
  test('the spikes of ifcn6 are right temporal', async () => {
    const { fit, source } = await sourceAt(
      loaded(dataPath('formats/ifcn6/sampleInput.edf')),
      [2.8, 508.39, 533.78],
    );
    expect([fit.side, fit.lobe, source.claim]).toEqual(['right', 'temporal', 'lobe']);
  });

  test.each(['S002', 'S003', 'S050'])('the blinks of %s are put at the eyes', async (person) => {
    const recording = minuteOf(person, 'open');
    for (const count of [19, 64])
      expect((await sourceAt(withElectrodes(recording, count), blinksIn(recording))).reason).toBe(
        'its field is that of the eyes',
      );
  });

  test.each([
    [19, 15],
    [64, 10],
  ])("MNE's dipoles in other spheres are found by %i electrodes within %i mm", async (count, mostMm) => {
    const recording = withElectrodes(minuteOf('S002', 'closed'), count);
    const trials = [];
    for (const dipole of mne.other.filter((_, index) => count === 19 || index % 4 === 1))
      trials.push(await plantedTrial(recording, dipole));
    expect(median(trials.map(({ errorMm }) => errorMm))).toBeLessThan(mostMm);
    expect(trials.filter(({ isWrongSide }) => isWrongSide)).toEqual([]);
    expect(trials.some(({ source }) => source.claim === 'point')).toBe(count === 64);
  });
});
