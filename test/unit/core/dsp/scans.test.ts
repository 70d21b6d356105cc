import { expect, test } from 'vitest';
import { meanAndLimits, powerOf } from '../../../../src/core/dsp/mix.ts';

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
