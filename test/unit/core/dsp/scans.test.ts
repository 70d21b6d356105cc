import { expect, test } from 'vitest';
import { frameHeights, framePower, peakToPeak } from '../../../../src/core/dsp/band-power.ts';
import { meanAndLimits, meanProducts, powerOf } from '../../../../src/core/dsp/mix.ts';
import { bandPower, meanDensities, meanSpectrum, spectrogram } from '../../../../src/core/dsp/spectrum.ts';
import { windowPowers } from '../../../../src/core/dsp/window-powers.ts';
import { dot } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { largestDifference } from '../../../support/numbers.ts';

test.each([1, 7, 4096, 9001])('the numbers up to %i have their known sums and limits', (n) => {
  const signal = Float32Array.from({ length: n }, (_, index) => -1 - index);
  expect(meanAndLimits(signal)).toEqual({ mean: expect.closeTo(-(n + 1) / 2, 3), low: -n, high: -1 });
  const { squares, peak } = powerOf(signal);
  expect(squares / ((n * (n + 1) * (2 * n + 1)) / 6)).toBeCloseTo(1, 5);
  expect(peak).toBeCloseTo(n, 3);
});

test('a missing sample shows in the sums and hides no limit', () => {
  for (let place = 0; place < 13; place++) {
    const signal = new Float32Array(13).fill(1).fill(-3, (place + 4) % 13, ((place + 4) % 13) + 1);
    signal[place] = NaN;
    expect(meanAndLimits(signal)).toEqual({ mean: NaN, low: -3, high: 1 });
    expect(powerOf(signal)).toEqual({ squares: NaN, peak: 3 });
  }
});

const random = new Random(1);
const noises = (count, length) =>
  Array.from({ length: count }, () => Float32Array.from({ length }, () => 30 + 20 * random.normal()));

test.each([1, 13, 512, 1300])('the mean products of %i samples equal plain sums', (length) => {
  const signals = noises(5, length);
  const plain = signals.flatMap((a) => signals.map((b) => dot([...a], [...b]) / length));
  expect(largestDifference(meanProducts(signals).flat(), plain)).toBeLessThan(1e-3);
});

test('the powers of many windows, and their mean spectrum, equal those of a spectrogram', () => {
  const signals = noises(6, 64 * 70 + 9);
  const bands = [
    [1, 4],
    [7.75, 20],
  ] as const;
  const powers = windowPowers(signals, 64, { seconds: 2, hopSeconds: 1 }, bands);
  const densities = meanDensities(signals, 64, [0, 64, 128], 128);
  signals.forEach((signal, row) => {
    const columns = spectrogram(signal, 64, 2, 1);
    const plain = columns.flatMap((column) => bands.map(([low, high]) => bandPower(column, low, high)));
    expect(powers[row]).toHaveLength(2 * 69);
    expect(largestDifference(powers[row], plain)).toBeLessThan(1e-3);
    expect(largestDifference(densities[row], meanSpectrum(columns.slice(0, 3)).density)).toBeLessThan(1e-3);
  });
});

test.each([4, 5, 32])('frames of %i samples have the power and height of their samples', (size) => {
  const [signal] = noises(1, 7 * size + 3);
  const frames = Array.from({ length: 7 }, (_, frame) => signal.subarray(frame * size, (frame + 1) * size));
  expect(largestDifference(frameHeights(signal, size), frames.map(peakToPeak))).toBeLessThan(1e-5);
  expect(
    largestDifference(
      framePower(signal, size),
      frames.map((frame) => dot(frame, frame) / size),
    ),
  ).toBeLessThan(1e-3);
});
