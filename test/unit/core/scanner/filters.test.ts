import { expect, test } from 'vitest';
import { rms } from '../../../../src/core/scanner/volumes/probe.ts';
import { INTERPOLATOR, lowPassFor } from '../../../../src/core/scanner/filters.ts';
import { largestDifference } from '../../../support/numbers.ts';

const sine = (length: number, cyclesPerSample: number, first = 0) =>
  Float32Array.from({ length }, (_, i) => Math.sin(2 * Math.PI * cyclesPerSample * (first + i)));

test.for([5000, 2048])(
  'from %i Hz the low-pass keeps 70 Hz, halves 90 Hz, and lets nothing alias',
  (rateHz) => {
    const excerpt = { position: rateHz / 2, step: rateHz / 250, count: 250 };
    const gainAt = (hz: number) =>
      Math.SQRT2 * rms(lowPassFor(rateHz, 250).read(sine(2 * rateHz, hz / rateHz), excerpt));
    expect(gainAt(10)).toBeCloseTo(1, 3);
    expect(gainAt(70)).toBeGreaterThan(0.99);
    expect(gainAt(90)).toBeCloseTo(0.5, 2);
    for (const hz of [131, 243, 757]) expect(20 * Math.log10(gainAt(hz))).toBeLessThan(-85);
  },
);

test('a wave at 0.4 of the sampling rate is read between samples to a thousandth', () => {
  const read = INTERPOLATOR.read(sine(400, 0.4), { position: 100.37, step: 1, count: 200 });
  expect(largestDifference(read, sine(200, 0.4, 100.37))).toBeLessThan(0.001);
});
