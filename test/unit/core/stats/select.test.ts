import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantile, quantileOfSorted } from '../../../../src/core/stats/descriptive.ts';
import { selectQuantile } from '../../../../src/core/stats/select.ts';

test('a selected quantile equals a sorted one, ties included', () => {
  const samples = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(samples, fc.integer({ min: 0, max: 100 }), (values, percent) => {
      const sorted = quantileOfSorted(Float64Array.from(values).sort(), percent / 100);
      expect(selectQuantile(Float32Array.from(values), percent / 100)).toBe(sorted);
      expect(quantile(values, percent / 100)).toBe(sorted);
    }),
  );
});
