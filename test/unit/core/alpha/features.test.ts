import { expect, test } from 'vitest';
import {
  CURVE_HZ,
  DERIVATIONS,
  FEATURE_SETS,
  FEATURES,
  profileOf,
} from '../../../../src/core/alpha/features.ts';
import {
  cumulativeProbability,
  pooled,
  windowProbabilities,
} from '../../../../src/core/alpha/probability.ts';
import { buildReference, parseReference } from '../../../../src/core/alpha/reference.ts';
import { multitaperSpectra } from '../../../../src/core/alpha/window-spectra.ts';
import { slepianTapers } from '../../../../src/core/dsp/tapers.ts';
import { wassersteinDistance } from '../../../../src/core/stats/wasserstein.ts';
import python from '../../../reference/alpha.json';
import { largestDifference } from '../../../support/numbers.ts';

const signal = Float32Array.from(
  { length: 1280 },
  (_, n) =>
    30 * Math.sin((2 * Math.PI * 9.7 * n) / 128) + 20 * Math.sin(7e-4 * n * n) + 8 * Math.cos(0.11 * n) + 5,
);
const every = (step: number, values) => values.filter((_, index) => index % step === 0);
const LABEL = { name: 'Ward 4', population: '', credit: '' };
const profileAt = (...levels: number[]) => ({
  features: levels.map((level) => FEATURES.map(() => level)),
  shareCurves: DERIVATIONS.map(() => CURVE_HZ.map(() => 0.02)),
});

test("the tapers equal SciPy's", () => {
  slepianTapers(1280, 3, 5).forEach((taper, order) =>
    expect(largestDifference(every(101, taper), python.tapers[order])).toBeLessThan(1e-8),
  );
});

test("the multitaper spectrum equals the mean of SciPy's tapered periodograms in every bin", () => {
  const ratios = every(9, multitaperSpectra([signal])[0].density).map(
    (value, bin) => value / python.density[bin],
  );
  expect(
    largestDifference(
      ratios,
      ratios.map(() => 1),
    ),
  ).toBeLessThan(1e-3);
});

test('the features equal SciPy, and MNE within its weighting of the tapers', () => {
  const [row] = profileOf([multitaperSpectra(DERIVATIONS.map(() => signal))]).features;
  expect(largestDifference([row[0], row[8]], python.logShares.scipy)).toBeLessThan(1e-5);
  expect(largestDifference([row[0], row[8]], python.logShares.mne)).toBeLessThan(0.01);
});

test.each(python.wasserstein)("the Wasserstein distance equals SciPy's (%#)", ({ a, b, distance }) => {
  expect(wassersteinDistance(a, b)).toBeCloseTo(distance, 12);
});

test("a window's probability is SciPy's geometric mean over each feature set", () => {
  const uniform = Array.from({ length: 200 }, (_, index) => (index + 0.5) / 200);
  const windows = windowProbabilities(
    [python.geometricMean.probabilities],
    FEATURES.map(() => uniform),
  );
  for (const set of FEATURE_SETS) expect(windows[set][0]).toBeCloseTo(python.geometricMean[set], 12);
});

test('a probability is never 0 or 1, even far outside a reference of equal values', () => {
  const [quantiles] = pooled([profileAt(-2), profileAt(-2)])();
  expect([-90, -2, 0].map((value) => cumulativeProbability(quantiles, value))).toEqual([
    0.0025, 0.9975, 0.9975,
  ]);
});

test('a long recording weighs no more in a reference than a short one', () => {
  const [quantiles] = pooled([profileAt(-3), profileAt(-1, -1, -1, -1, -1, -1, -1)])();
  expect(quantiles.filter((value) => value === -3)).toHaveLength(100);
});

test("each of a reference's subjects is scored without themselves", () => {
  const { subjectScores } = buildReference(LABEL, [profileAt(-3), profileAt(-2), profileAt(-1)]);
  expect(subjectScores.all).toEqual([0.0025, 0.5, 0.9975]);
});

test('a reference file reads back whole, and a damaged or newer one is refused by name', () => {
  const reference = buildReference(LABEL, [profileAt(-3, -2.5), profileAt(-2)]);
  const read = (changes) => () => parseReference(JSON.stringify({ ...reference, ...changes }), 'ward.json');
  expect(read({})()).toEqual(reference);
  expect(read({ formatVersion: 2 })).toThrow('ward.json has format version 2');
  expect(read({ quantiles: reference.quantiles.map((values) => values.toReversed()) })).toThrow(
    'ward.json is damaged at quantiles.0',
  );
  expect(read({ subjects: 9 })).toThrow('one score for each subject');
  expect(() => parseReference('{"format": "inter', 'ward.json')).toThrow(
    'ward.json is not an Interictal alpha reference',
  );
});
