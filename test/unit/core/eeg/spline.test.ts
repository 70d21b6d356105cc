import { expect, test } from 'vitest';
import { splineWeights } from '../../../../src/core/eeg/spline.ts';
import reference from '../../../reference/spline.json';
import { largestDifference } from '../../../support/numbers.ts';

test.each(reference.cases)('weights match MNE with smoothing $smoothing', ({ smoothing, weights }) => {
  const ours = splineWeights(reference.from, reference.to, smoothing).flatMap((row) => [...row]);
  expect(largestDifference(ours, weights.flat())).toBeLessThan(1e-7);
});

test('without smoothing the surface passes through every electrode', () => {
  splineWeights(reference.from, reference.from, 0).forEach((row, index) => {
    expect(
      largestDifference(
        row,
        row.map((_, column) => Number(column === index)),
      ),
    ).toBeLessThan(1e-7);
  });
});
