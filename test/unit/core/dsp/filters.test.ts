import { expect, test } from 'vitest';
import { butterworth, notch } from '../../../../src/core/dsp/filter-design.ts';
import { filtfilt } from '../../../../src/core/dsp/filtfilt.ts';
import { Resampler } from '../../../../src/core/dsp/resample.ts';
import scipy from '../../../reference/filters.json';
import { largestDifference } from '../../../support/numbers.ts';

const chirp = (offset = 300) =>
  Float32Array.from(
    { length: 3000 },
    (_, n) => 40 * Math.sin(1e-4 * n * n * Math.PI) + 15 * Math.cos(0.05 * n) + offset,
  );
const thin = (values) => values.filter((_, index) => index % scipy.every === 0);

test.each(scipy.butterworth)(
  'order $order from $lowHz to $highHz Hz equals sosfiltfilt in every lane',
  (reference) => {
    const signals = Array.from({ length: 6 }, () => chirp());
    const band = { lowHz: reference.lowHz ?? undefined, highHz: reference.highHz ?? undefined };
    filtfilt(butterworth(reference.order, band, 256), signals);
    for (const signal of signals)
      expect(largestDifference(thin(signal), reference.values)).toBeLessThan(2e-4);
  },
);

test("the notch equals SciPy's", () => {
  const signal = chirp();
  filtfilt(notch(50, 256), [signal]);
  expect(largestDifference(thin(signal), scipy.notch)).toBeLessThan(2e-4);
});

test('an edge above half the sampling rate is refused with both figures', () => {
  expect(() => butterworth(2, { highHz: 70 }, 128)).toThrow(/70 Hz.*128 Hz/);
});

test.each([100, 128, 500])('resampling to %i Hz is within 0.2% of resample_poly', (rateHz) => {
  const output = new Resampler(256, rateHz).apply(chirp(0), 0, 0, Math.ceil((3000 * rateHz) / 256));
  expect(largestDifference(thin(output), scipy.resampled[rateHz])).toBeLessThan(0.002 * 55);
});

test.each([1, 2, 5, 1025])(
  'a constant of %i samples passes a low-pass unchanged, however large',
  (length) => {
    const signal = new Float32Array(length).fill(-259_202);
    filtfilt(butterworth(5, { highHz: 0.3 }, 5000), [signal]);
    expect(largestDifference(signal, new Float32Array(length).fill(-259_202))).toBeLessThan(0.05);
  },
);
