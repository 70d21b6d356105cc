import { expect, test } from 'vitest';
import { correlate } from '../../../../src/core/dsp/correlate.ts';
import { evenSignalOf, rfft } from '../../../../src/core/dsp/double-fft.ts';
import { FftBatch, fftSize } from '../../../../src/core/dsp/fft.ts';
import { hilbertTransforms } from '../../../../src/core/dsp/hilbert.ts';
import { bandPower, spectrogram, welch } from '../../../../src/core/dsp/spectrum.ts';
import { dot } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/spectra.json' with { type: 'json' };
import { largestDifference } from '../../../support/numbers.ts';

const random = new Random(1);
const noise = (length: number) => Float32Array.from({ length }, () => random.normal());
const chirp = Float32Array.from(
  { length: 3000 },
  (_, n) => 40 * Math.sin(1e-4 * n * n * Math.PI) + 15 * Math.cos(0.05 * n),
);
const thin = (values: Float32Array, every: number) => values.filter((_, index) => index % every === 0);

function transformByDefinition(signal: Float32Array, size: number) {
  return Array.from({ length: size + 2 }, (_, index) => {
    const wave = index % 2 === 0 ? Math.cos : (angle: number) => -Math.sin(angle);
    return signal.reduce((sum, value, n) => sum + value * wave((2 * Math.PI * (index >> 1) * n) / size), 0);
  });
}

test.each([2, 4, 6, 10, 16, 60, 250, 256, 360])('a transform of size %i equals its definition', (size) => {
  const signals = [size, size - 1, size, size, size].map(noise);
  const batch = new FftBatch(size);
  const spectra = batch.map(signals, batch.frames, size + 2, () => batch.forward());
  const restored = batch.map(spectra, batch.spectrum, size, () => batch.inverse());
  signals.forEach((signal, index) => {
    expect(largestDifference(spectra[index], transformByDefinition(signal, size))).toBeLessThan(1e-4);
    expect(largestDifference(restored[index].subarray(0, signal.length), signal)).toBeLessThan(1e-5);
  });
});

test.each([4, 512, 65_536])("the kernel's transform of size %i equals fft.js's", (size) => {
  const signal = noise(size);
  const batch = new FftBatch(size);
  const [spectrum] = batch.map([signal], batch.frames, size + 2, () => batch.forward());
  expect(largestDifference(spectrum, rfft(signal, size)) / Math.sqrt(size)).toBeLessThan(2e-6);
});

test('a cosine over the bins is a pair of impulses in time', () => {
  const signal = evenSignalOf((bin) => Math.cos((2 * Math.PI * 3 * bin) / 16), 16);
  expect(largestDifference(signal, [0, 0, 0, 0.5, 0, 0, 0, 0, 0])).toBeLessThan(1e-14);
});

test('sizes are rounded up to products of 2, 3 and 5', () => {
  expect([0, 7, 13, 251, 1000].map(fftSize)).toEqual([2, 8, 16, 256, 1000]);
});

test('correlation by blocks equals the sliding dot product', () => {
  const [signal, template] = [noise(3001), noise(75)];
  const expected = Array.from({ length: 2927 }, (_, at) => dot(template, signal.subarray(at)));
  expect(largestDifference(correlate(signal, template), expected)).toBeLessThan(1e-4);
});

test("the analytic signal equals SciPy's", () => {
  const [turned] = hilbertTransforms([chirp]);
  expect(largestDifference(thin(turned, reference.every), reference.hilbert)).toBeLessThan(1e-3);
});

test("Welch's spectrum equals SciPy's", () => {
  const { density } = welch(
    chirp.map((value) => value + 300),
    250,
    2,
  );
  expect(largestDifference(thin(density, 5), reference.welch)).toBeLessThan(1e-3);
});

test('a sine has half its squared amplitude as power, and a gap spoils only its own windows', () => {
  const sine = Float32Array.from({ length: 2510 }, (_, n) => 20 * Math.sin((2 * Math.PI * 10 * n) / 251));
  sine[300] = NaN;
  const spoilt = spectrogram(sine, 251, 1, 1).map(({ density }) => Number.isNaN(density[10]));
  expect(spoilt).toEqual(Array.from({ length: 10 }, (_, column) => column === 1));
  expect(bandPower(welch(sine, 251, 2), 8, 12)).toBeCloseTo(200, 1);
});
