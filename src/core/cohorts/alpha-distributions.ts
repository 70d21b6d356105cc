/** Each feature's distribution in a group, with closed and with open eyes (Varatharajah 2021, Fig. 3). */
import { featureColumn } from '../alpha/features.ts';
import { mean, standardDeviation } from '../stats/descriptive.ts';
import { tCritical } from '../stats/distributions.ts';
import { wassersteinDistance } from '../stats/wasserstein.ts';

/** Natural logarithms of the share of power, from 0.25% to all of it. */
export const LOG_SHARE_GRID = Array.from({ length: 61 }, (_, index) => (index - 60) / 10);

/** The mean of the subjects' cumulative distributions at `LOG_SHARE_GRID`, and half of its 95% interval. */
export interface Cumulative {
  mean: number[];
  halfWidth: number[];
}

/** For each band in turn, one curve for each pair of derivations, whose two sides are averaged. */
export function cumulativesOf(subjects: readonly number[][][]): Cumulative[] {
  const critical = subjects.length > 1 ? tCritical(0.025, subjects.length - 1) : 0;
  return Array.from({ length: subjects[0][0].length / 2 }, (_, pair) => {
    const values = subjects.map((windows) => windows.map((row) => (row[2 * pair] + row[2 * pair + 1]) / 2));
    const shares = LOG_SHARE_GRID.map((level) =>
      values.map((own) => own.filter((value) => value <= level).length / own.length),
    );
    return {
      mean: shares.map(mean),
      halfWidth: shares.map((own) => (critical * standardDeviation(own, 1)) / Math.sqrt(own.length) || 0),
    };
  });
}

/** The Wasserstein distance of each feature between two sets of subjects' windows. */
export function distancesBetween(first: readonly number[][][], second: readonly number[][][]): number[] {
  const [a, b] = [first.flat(), second.flat()];
  return a[0].map((_, feature) => wassersteinDistance(featureColumn(a, feature), featureColumn(b, feature)));
}
