import { expect, test } from 'vitest';
import { kMeans, zScoreColumns } from '../../../../src/core/stats/kmeans.ts';
import { Random } from '../../../../src/core/stats/random.ts';

test('planted clouds of unequal size are recovered, with centroids at their centres', () => {
  const random = new Random(3);
  const centres = [0, 20, 40, 60];
  const truth = [2400, 300, 200, 100].flatMap((count, cloud) => Array<number>(count).fill(cloud));
  const rows = truth.map((cloud) => [centres[cloud] + random.normal(), random.normal()]);
  const { centroids, labels } = kMeans(rows, 4, random);
  const errors = truth.map((cloud, row) => Math.abs(centroids[labels[row]][0] - centres[cloud]));
  expect(Math.max(...errors)).toBeLessThan(0.3);
});

test('there are never more clusters than distinct rows', () => {
  expect(
    kMeans([[1], [1], [5]], 12, new Random(1))
      .centroids.flat()
      .toSorted(),
  ).toEqual([1, 5]);
  expect(kMeans([], 12, new Random(1)).centroids).toEqual([]);
});

test('z-scores have unit spread, and a constant column becomes zeros', () => {
  const scores = zScoreColumns([1, 3].map((value) => [value, 0.1]));
  expect(scores.flat()).toEqual([-1, 0, 1, 0]);
});
