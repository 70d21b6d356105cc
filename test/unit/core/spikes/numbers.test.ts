import { expect, test } from 'vitest';
import { elliptic } from '../../../../src/core/dsp/elliptic.ts';
import { filtfilt } from '../../../../src/core/dsp/filtfilt.ts';
import { applyTaps } from '../../../../src/core/dsp/fir.ts';
import { predictionErrorTaps } from '../../../../src/core/spikes/noise-model.ts';
import {
  chooseClusters,
  clustersByTemperature,
} from '../../../../src/core/spikes/sorting/superparamagnetic.ts';
import { haar, lillieforsDistance } from '../../../../src/core/spikes/sorting/wavelets.ts';
import { paperChoice, thresholdAboveChance } from '../../../../src/core/spikes/threshold.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { ratesOf } from '../../../../src/shared/spikes/figures/detections.ts';
import reference from '../../../reference/spikes.json';
import { largestDifference } from '../../../support/numbers.ts';
import { adjustedRandIndex } from '../../../support/planted-spikes.ts';

const peaksOf = (scores: number[]) => scores.map((score, onset) => ({ onset, score }));

test('the elliptic band-pass is SciPy’s', () => {
  const signal = Float32Array.from(reference.signal);
  filtfilt(elliptic({ lowHz: 4, highHz: 50 }, 250), [signal]);
  expect(largestDifference(signal, reference.elliptic)).toBeLessThan(1e-5);
});

test('taps are applied about their centre, with zeros beyond the ends', () => {
  expect([...applyTaps(Float32Array.of(1, 2, 3, 4), [100, 10, 1], 1)]).toEqual([12, 123, 234, 340]);
});

test('the whitening filter solves the Yule–Walker equations as SciPy does', () => {
  const taps = predictionErrorTaps(Float64Array.from(reference.lags)).toReversed();
  expect(largestDifference(taps, [1, ...reference.predictors.map((value) => -value)])).toBeLessThan(1e-6);
});

test('the Lilliefors distance and the Rand index are those of statsmodels and scikit-learn', () => {
  expect(lillieforsDistance(Float64Array.from(reference.signal))).toBeCloseTo(reference.lilliefors, 9);
  const [first, second] = reference.labellings.map((labels) => labels.map(String));
  expect(adjustedRandIndex(first, second)).toBeCloseTo(reference.adjustedRand, 12);
});

test('a step in the middle of sixteen samples is one Haar coefficient', () => {
  const step = Array.from({ length: 16 }, (_, at) => (at < 8 ? 1 : -1));
  expect(largestDifference(haar(step), [0, 4, ...Array(14).fill(0)])).toBeLessThan(1e-12);
});

test('superparamagnetic clustering parts two rings that no straight line could', () => {
  const random = new Random(1);
  const points = Array.from({ length: 400 }, (_, point) => {
    const [angle, radius] = [random.between(0, 2 * Math.PI), (point < 100 ? 1 : 3) + 0.1 * random.normal()];
    return Float32Array.of(radius * Math.cos(angle), radius * Math.sin(angle));
  });
  const byTemperature = clustersByTemperature(points, random, () => {});
  expect(byTemperature[0].map(({ length }) => length)).toEqual([400]);
  const { clusters } = chooseClusters(byTemperature.slice(0, 2), 20);
  const inner = clusters.map((members) => members.filter((point) => point < 100).length / members.length);
  expect(new Set(inner)).toEqual(new Set([0, 1]));
  expect(byTemperature.at(-1)![0].length).toBeLessThan(40);
});

test('the ROC rule gives up a faint mark when keeping it would cost more in specificity', () => {
  const marks = peaksOf([...Array(14).fill(80), 10]);
  const choose = (others: number) => paperChoice(marks, peaksOf(Array(others).fill(30)), 203);
  // 203 s hold 1,000 empty slots, and one mark in fifteen is worth 67 of them.
  expect(choose(60)).toMatchObject({ threshold: 10, thresholdRule: 'roc' });
  expect(choose(70).threshold).toBe(80);
  expect(choose(60).curve[9].rocArea).toBeCloseTo((1 + 0.94) / 2, 12);
});

test('the automatic threshold falls between the discharges and what matches either way up', () => {
  const chance = [3.6, 3.9, 4.2, 4.5, 5].flatMap((score) => [score, -score]);
  expect(thresholdAboveChance(peaksOf([...chance, 8, 9, 10, 11]))).toBe(6.5);
  expect(thresholdAboveChance(peaksOf(chance))).toBe(5);
});

test('one event in the last second of a recording is no peak of the rate', () => {
  expect(ratesOf([7, 10.5], [{ onset: 0, duration: 11 }]).map(({ perMinute }) => perMinute)).toEqual([0, 20]);
});

test('a rate counts recorded time only', () => {
  const segments = [
    { onset: 0, duration: 7.5 },
    { onset: 15, duration: 5 },
  ];
  const rates = ratesOf([1, 6, 16, 17], segments).map(({ bin, perMinute }) => [bin.onset, perMinute]);
  expect(rates).toEqual([
    [0, 12],
    [5, 24],
    [15, 24],
  ]);
});
