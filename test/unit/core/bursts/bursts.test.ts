import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { burstImage } from '../../../../src/core/bursts/burst-image.ts';
import { categoryOf, SHAPES, THESIS_MEDIANS } from '../../../../src/core/bursts/categories.ts';
import { FEATURE_SETS } from '../../../../src/core/bursts/features.ts';
import { findBursts as scanBlocks } from '../../../../src/core/bursts/find-bursts.ts';
import { STOCKWELL_MARGIN, StockwellWindow } from '../../../../src/core/bursts/stockwell.ts';
import { picked, resampled } from '../../../../src/core/eeg/derived.ts';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { matchSpans } from '../../../../src/core/eeg/matching.ts';
import { lennoxGastautEeg } from '../../../../src/core/simulate/lennox-gastaut.ts';
import { argMax, sum } from '../../../../src/core/stats/descriptive.ts';
import reference from '../../../reference/bursts.json' with { type: 'json' };
import { findBursts, formulaRecording, referenceSignal } from '../../../support/bursts.ts';
import { TRIAL_MONTAGES } from '../../../support/gpfa-trials.ts';
import { largestDifference } from '../../../support/numbers.ts';

const FIVE = ['Fz', 'Cz', 'Pz', 'C3', 'C4'];
const tones = formulaRecording(FIVE, 200, 30, referenceSignal);
const sleep = lennoxGastautEeg({ seconds: 150, seed: 2 });
const MARKED = { artefacts: 'marked' };

/** Faint slow waves, with 20 Hz from 5 to 6 s at Cz and, weaker, at Fz, and from 12 to 13 s at C3. */
function withTwoBursts(time: number, channel: number) {
  const sizeUv =
    time >= 5 && time < 6 ? [20, 40][channel] : time >= 12 && time < 13 && channel === 3 ? 20 : 0;
  return Math.sin(time * (3 + channel)) + (sizeUv ?? 0) * Math.sin(2 * Math.PI * 20 * time);
}

test('the Stockwell transform agrees with SciPy to 0.01% of its peak', () => {
  const window = new StockwellWindow(tones.read([0], 3000 - STOCKWELL_MARGIN, 2 * STOCKWELL_MARGIN + 1));
  const column = window.image(0).map(([value]) => value);
  expect(largestDifference(column, reference.transform)).toBeLessThan(1e-4 * Math.max(...column));
});

test('events and all twelve features agree with a NumPy version of the equations', async () => {
  const { events } = await findBursts(tones, { ...MARKED, threshold: 300, notch: 'off' });
  const inner = events.filter(({ onset, duration }) => onset >= 5 && onset + duration <= 25);
  const rows = inner.map(({ onset, features, meanPower }) => [
    onset,
    ...FEATURE_SETS.eleven.map((key) => features[key]),
    meanPower,
  ]);
  expect(rows.length).toBeGreaterThan(3);
  const ratios = rows.flat().map((value, index) => value / reference.bursts.flat()[index]);
  expect(largestDifference(ratios, reference.bursts.flat().fill(1))).toBeLessThan(0.002);
});

test.each([[[0]], [[0, 1, 2, 3, 4]]])('bursts on channels %j do not depend on block size', async (leads) => {
  const scan = {
    preparation: { electrode: 'Fz', notchHz: null },
    leads,
    threshold: 300,
    shortestSamples: 20,
  };
  const [whole, cut] = await Promise.all(
    [30, 0.7].map((seconds) => scanBlocks(tones, scan, [], inlineContext(), seconds)),
  );
  const outline = ({ tallies }) =>
    tallies.map(({ start, end, channel, points, sharedPoints }) => [
      start,
      end,
      channel,
      points,
      sharedPoints,
    ]);
  expect(whole.tallies.length).toBeGreaterThan(1);
  expect(outline(cut)).toEqual(outline(whole));
});

test('over all electrodes a burst is counted once, where it is largest', async () => {
  const { events } = await findBursts(formulaRecording(FIVE, 200, 20, withTwoBursts), {
    ...MARKED,
    electrode: 'ALL',
  });
  expect(
    events.map(({ onset, channels, features }) => [Math.round(onset), channels, features.peakHz]),
  ).toEqual([
    [5, ['Cz'], 20],
    [12, ['C3'], 20],
  ]);
});

test('a marked artefact is left out, and so is mains hum', async () => {
  const hum = (time: number, channel: number) => (channel === 0 ? 8 * Math.sin(2 * Math.PI * 50 * time) : 0);
  const recording = formulaRecording(
    FIVE,
    200,
    20,
    (time, channel) => withTwoBursts(time, channel) + hum(time, channel),
  );
  const artefact = { onset: 11, duration: 3, label: 'Artifact' };
  const result = await findBursts(recording, MARKED, { events: [artefact] });
  expect(
    result.events.map(({ onset }) => Math.round(onset)).filter((onset) => onset > 0 && onset < 19),
  ).toEqual([5]);
  expect(result).toMatchObject({ artefactSeconds: 3, preparation: { notchHz: 50 } });
});

test('a threshold set by share puts that share of values above it', async () => {
  const { shareAbove } = await findBursts(sleep.recording, { percentAbove: 10 });
  expect(shareAbove).toBeCloseTo(0.1, 2);
});

test('clusters fall in order of their z-scores, and GPFA is in the first', async () => {
  const { events, clusters } = await findBursts(sleep.recording, { clusters: 3 });
  const sums = clusters.map(({ zScores }) => sum(zScores));
  expect(sums).toEqual(sums.toSorted((a, b) => b - a));
  expect(clusters.map(({ typical }) => events[typical].cluster)).toEqual([1, 2, 3]);
  const first = events.filter(({ cluster }) => cluster === 1);
  expect(
    matchSpans(
      first,
      sleep.events.filter(({ label }) => label === 'GPFA'),
    ).onlyFirst,
  ).toEqual([]);
});

test('a category is the strongest band and a capital for each feature above its median', () => {
  const powers = { delta: 1, theta: 2, alpha: 9, sigma: 3, beta: 4, gamma: 5 };
  const features = { heightHz: 8, lengthSeconds: 0.36, spread: 0.5, density: 0.02, peakHz: 10, ...powers };
  expect(categoryOf(features, THESIS_MEDIANS)).toBe('αHlSd');
  expect(new Set(SHAPES).size).toBe(16);
});

test("a bipolar file is used as recorded, and a burst's image is of its own channel", async () => {
  const atF3 = (time: number, channel: number) =>
    withTwoBursts(time, STANDARD_19[channel] === 'F3' ? 3 : channel + 4);
  const recording = TRIAL_MONTAGES.bipolar(formulaRecording(STANDARD_19, 200, 20, atF3));
  const { events, preparation, warnings } = await findBursts(recording, { ...MARKED, electrode: 'Fp1-F3' });
  expect(events).toMatchObject([{ channels: ['Fp1-F3'] }]);
  expect(argMax(burstImage(recording, preparation, events[0]).rows.map(sum)) + 1).toBe(20);
  expect(warnings.join()).toContain('used as recorded');
});

test('without Fz the nearest electrode serves, and a missing one that was asked for is refused', async () => {
  const noFz = picked(tones, [2, 1, 3]);
  const { electrode, warnings } = await findBursts(noFz);
  expect(electrode).toBe('Cz');
  expect(warnings[0]).toBe('There is no usable Fz, so bursts were looked for at Cz.');
  await expect(findBursts(noFz, { electrode: 't3' })).rejects.toThrow('The electrode T7 is missing');
});

test('a low rate is stated, and a rate under 50 Hz refused', async () => {
  expect((await findBursts(resampled(tones, 64))).warnings.join()).toContain('nothing above 32 Hz');
  await expect(findBursts(resampled(tones, 32))).rejects.toThrow('at least 50 Hz, and this EEG has 32 Hz');
});
