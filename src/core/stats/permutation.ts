import { type Numbers, sum } from './descriptive.ts';
import { logGamma } from './distributions.ts';
import type { Random } from './random.ts';
import type { TestResult } from './rank-tests.ts';

/** Differences this close count as equal, whatever order their terms were added in. */
const TIE = 1e-12;

/**
 * For each column, the second group's mean less the first's, and the share of random regroupings of the rows that
 * give a difference as large in either direction. The grouping observed counts as one, so p is never 0.
 */
export function permutationTests(
  first: readonly Numbers[],
  second: readonly Numbers[],
  permutations: number,
  random: Random,
): TestResult[] {
  const rows = [...first, ...second];
  const totals = Array.from(rows[0], (_, column) => sum(rows.map((row) => row[column])));
  const differences = (order: readonly Numbers[]): Float64Array => {
    const sums = new Float64Array(totals.length);
    for (const row of order.slice(0, first.length))
      for (let column = 0; column < sums.length; column++) sums[column] += row[column];
    return sums.map((part, column) => (totals[column] - part) / second.length - part / first.length);
  };
  const observed = differences(rows);
  const asLarge = new Int32Array(totals.length).fill(1);
  for (let round = 0; round < permutations; round++) {
    differences(random.shuffled(rows)).forEach((difference, column) => {
      if (Math.abs(difference) >= Math.abs(observed[column]) - TIE) asLarge[column]++;
    });
  }
  return Array.from(observed, (statistic, column) => ({
    statistic,
    p: asLarge[column] / (permutations + 1),
  }));
}

/**
 * The same test for single events that are or are not of one kind. Their regroupings follow the hypergeometric
 * distribution, so it is worked out exactly.
 */
export function sharePermutationTest(
  firstHits: number,
  firstSize: number,
  secondHits: number,
  secondSize: number,
): TestResult {
  const hits = firstHits + secondHits;
  const difference = (inFirst: number): number => (hits - inFirst) / secondSize - inFirst / firstSize;
  const statistic = difference(firstHits);
  if (Number.isNaN(statistic)) return { statistic, p: NaN };
  const logAll = logChoose(firstSize + secondSize, hits);
  let p = 0;
  for (let inFirst = Math.max(0, hits - secondSize); inFirst <= Math.min(hits, firstSize); inFirst++) {
    if (Math.abs(difference(inFirst)) < Math.abs(statistic) - TIE) continue;
    p += Math.exp(logChoose(firstSize, inFirst) + logChoose(secondSize, hits - inFirst) - logAll);
  }
  return { statistic, p: Math.min(1, p) };
}

function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}
