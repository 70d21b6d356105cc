import { type Numbers, sum } from './descriptive.ts';
import { normalTail } from './distributions.ts';

export interface TestResult {
  statistic: number;
  /** Two-sided unless asked otherwise. */
  p: number;
}

/** The sizes up to which SciPy's tests use the exact distribution. */
const EXACT_RANK_SUM_SIZE = 8;
const EXACT_SIGNED_RANK_SIZE = 50;
const EXACT_TIED_SIGNED_RANK_SIZE = 13;

/** Ranks from 1, equal values sharing their mean rank; `tieTerm` is Σ(t³ − t) over the runs of ties. */
function ranksOf(values: Numbers): { ranks: Float64Array; tieTerm: number } {
  const order = Uint32Array.from({ length: values.length }, (_, index) => index);
  order.sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  let tieTerm = 0;
  for (let first = 0, end = 1; first < order.length; first = end++) {
    while (end < order.length && values[order[end]] === values[order[first]]) end++;
    for (let i = first; i < end; i++) ranks[order[i]] = (first + end + 1) / 2;
    tieTerm += (end - first) ** 3 - (end - first);
  }
  return { ranks, tieTerm };
}

/**
 * The Wilcoxon rank-sum (Mann–Whitney) test, as SciPy's `mannwhitneyu`: exact for a small sample without ties,
 * otherwise normal with the tie and continuity corrections. The statistic is U of `a`.
 */
export function rankSumTest(a: Numbers, b: Numbers): TestResult {
  const [m, n] = [a.length, b.length];
  if (m === 0 || n === 0) return { statistic: NaN, p: NaN };
  const { ranks, tieTerm } = ranksOf(Array.from(a).concat(Array.from(b)));
  const statistic = sum(ranks.subarray(0, m)) - (m * (m + 1)) / 2;
  const smaller = Math.min(statistic, m * n - statistic);
  if (tieTerm === 0 && Math.min(m, n) <= EXACT_RANK_SUM_SIZE) {
    return { statistic, p: Math.min(1, 2 * exactRankSumCdf(smaller, Math.min(m, n), Math.max(m, n))) };
  }
  const spread = Math.sqrt(((m * n) / 12) * (m + n + 1 - tieTerm / ((m + n) * (m + n - 1))));
  return { statistic, p: Math.min(1, 2 * normalTail(((m * n) / 2 - smaller - 0.5) / spread)) };
}

/**
 * Wilcoxon's signed-rank test of paired values, as `wilcoxon` in SciPy 1.15: equal pairs are dropped, and the
 * statistic is the smaller of the two rank sums. `greater` asks only whether `a` exceeds `b`, and its statistic
 * is the rank sum against that.
 */
export function signedRankTest(
  a: Numbers,
  b: Numbers,
  alternative: 'two-sided' | 'greater' = 'two-sided',
): TestResult {
  if (a.length === 0) return { statistic: NaN, p: NaN };
  const differences = Array.from(a, (value, index) => value - b[index]).filter((value) => value !== 0);
  const n = differences.length;
  if (n === 0) return { statistic: 0, p: 1 };
  const { ranks, tieTerm } = ranksOf(differences.map(Math.abs));
  const total = (n * (n + 1)) / 2;
  const negative = sum(ranks.filter((_, index) => differences[index] < 0));
  const statistic = alternative === 'greater' ? negative : Math.min(negative, total - negative);
  const exactSize = tieTerm > 0 || n < a.length ? EXACT_TIED_SIGNED_RANK_SIZE : EXACT_SIGNED_RANK_SIZE;
  const tail =
    a.length <= exactSize
      ? exactSignedRankCdf(statistic, ranks)
      : normalTail((total / 2 - statistic) / Math.sqrt((total * (2 * n + 1)) / 12 - tieTerm / 48));
  return { statistic, p: alternative === 'greater' ? tail : Math.min(1, 2 * tail) };
}

/** P(U ≤ u): the counts of U are the coefficients of the Gaussian binomial Π (1 − qⁿ⁺ⁱ) ÷ (1 − qⁱ). */
function exactRankSumCdf(u: number, m: number, n: number): number {
  const counts = new Float64Array(u + 1);
  counts[0] = 1;
  let arrangements = 1;
  for (let i = 1; i <= m; i++) {
    for (let k = u; k >= n + i; k--) counts[k] -= counts[k - n - i];
    for (let k = i; k <= u; k++) counts[k] += counts[k - i];
    arrangements *= (n + i) / i;
  }
  return sum(counts) / arrangements;
}

/** The share of all sign patterns whose rank sum is at most `statistic`. Doubling makes tied ranks whole. */
function exactSignedRankCdf(statistic: number, ranks: Float64Array): number {
  const counts = new Float64Array(2 * statistic + 1);
  counts[0] = 1;
  for (const rank of ranks) {
    for (let k = counts.length - 1; k >= 2 * rank; k--) counts[k] += counts[k - 2 * rank];
  }
  return sum(counts) / 2 ** ranks.length;
}
