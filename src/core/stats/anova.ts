import { mean, type Numbers, sum, variance } from './descriptive.ts';
import { fTail, studentisedRangeTail, tCritical } from './distributions.ts';
import type { TestResult } from './rank-tests.ts';
import { pairsOf } from './sampling.ts';

interface AnovaResult extends TestResult {
  effectDf: number;
  errorDf: number;
  /** The pooled variance within groups. */
  errorVariance: number;
}

/** One-way analysis of variance; the statistic is F. */
export function oneWayAnova(groups: readonly Numbers[]): AnovaResult {
  const count = sum(groups.map((group) => group.length));
  const grandMean = sum(groups.map(sum)) / count;
  const [effectDf, errorDf] = [groups.length - 1, count - groups.length];
  const between = sum(groups.map((group) => group.length * (mean(group) - grandMean) ** 2));
  const errorVariance = sum(groups.map((group) => group.length * variance(group))) / errorDf;
  const statistic = between / effectDf / errorVariance;
  return { statistic, p: fTail(statistic, effectDf, errorDf), effectDf, errorDf, errorVariance };
}

interface PairedComparison extends TestResult {
  first: number;
  second: number;
  /** The second group's mean less the first's. */
  difference: number;
}

/** Tukey's HSD (Tukey–Kramer for unequal sizes) for each pair. The statistic is q; p allows for all pairs. */
export function tukeyHsd(groups: readonly Numbers[]): PairedComparison[] {
  const { errorDf, errorVariance } = oneWayAnova(groups);
  return pairsOf([...groups.keys()]).map(([first, second]) => {
    const [a, b] = [groups[first], groups[second]];
    const difference = mean(b) - mean(a);
    const statistic = Math.abs(difference) / Math.sqrt((errorVariance / 2) * (1 / a.length + 1 / b.length));
    return {
      first,
      second,
      difference,
      statistic,
      p: studentisedRangeTail(statistic, groups.length, errorDf),
    };
  });
}

/**
 * Each group's mean with the half-width of its comparison interval (Hochberg and Tamhane 1987): two groups
 * differ by Tukey's HSD at 0.05 about where their intervals do not overlap.
 */
export function tukeyIntervals(groups: readonly Numbers[]): { mean: number; halfWidth: number }[] {
  const { errorDf, errorVariance } = oneWayAnova(groups);
  const count = groups.length;
  const critical = rangeCritical(count, errorDf);
  const errorSums = groups.map((own) =>
    sum(
      groups.map((other) =>
        other === own ? 0 : Math.sqrt(errorVariance / own.length + errorVariance / other.length),
      ),
    ),
  );
  const total = sum(errorSums) / 2;
  return groups.map((group, index) => {
    const share =
      count > 2 ? ((count - 1) * errorSums[index] - total) / ((count - 1) * (count - 2)) : total / 2;
    return { mean: mean(group), halfWidth: critical * Math.SQRT1_2 * share };
  });
}

/** The studentised range that chance passes one time in twenty. Its tail is a double integral, so few are taken. */
function rangeCritical(means: number, df: number): number {
  // It lies between that of a lone pair and Bonferroni's over all pairs, which are one for two means.
  let [low, high] = [1, (means * (means - 1)) / 2].map((pairs) => Math.SQRT2 * tCritical(0.025 / pairs, df));
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (studentisedRangeTail(middle, means, df) > 0.05) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

export function bonferroni(p: number, tests: number): number {
  return Math.min(1, p * tests);
}
