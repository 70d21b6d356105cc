/** Statistical tests in one shape, for the table that every cohort analysis ends with. */
import { bonferroni } from '../stats/anova.ts';
import { pairsOf } from '../stats/sampling.ts';
import { rankSumTest, signedRankTest, type TestResult } from '../stats/rank-tests.ts';

export const SIGNIFICANCE = 0.05;
/** The one test that compares the same people in two ways, and not groups. */
export const PAIRED_TEST = 'Signed-rank W';

export interface UnadjustedTest extends TestResult {
  measure: string;
  /** The groups or the methods compared. */
  between: string[];
  test: string;
  /** What was counted as independent, and how many there were on each side. */
  unit: string;
  sizes: number[];
  /** Which of `between` has the higher values. Null in a tie, and absent from results stored before it was kept. */
  higher?: string | null;
}

export interface TestRow extends UnadjustedTest {
  /** Bonferroni-corrected over the `family` tests that ask the same question. */
  adjustedP: number;
  family: number;
  significant: boolean;
}

/** Tests that too few values leave undefined are dropped. Pass `family` when each p already allows for some others. */
export function corrected(tests: readonly UnadjustedTest[], family?: number): TestRow[] {
  const defined = tests.filter(({ p }) => Number.isFinite(p));
  return defined.map((test) => {
    const adjustedP = bonferroni(test.p, family ?? defined.length);
    return { ...test, adjustedP, family: family ?? defined.length, significant: adjustedP < SIGNIFICANCE };
  });
}

/** The one name whose level is above the rest. */
export function highest(names: readonly string[], levels: readonly number[]): string | null {
  const top = Math.max(...finiteOnly(levels));
  const leaders = names.filter((_, index) => levels[index] === top);
  return leaders.length === 1 ? leaders[0] : null;
}

/** Runs `compare` on each pair of the named samples. Its `lead` is positive when the first is the higher. */
export function pairwise(
  heading: Pick<UnadjustedTest, 'measure' | 'test' | 'unit'>,
  names: readonly string[],
  samples: readonly number[][],
  compare: (a: number[], b: number[]) => TestResult & { lead: number },
): UnadjustedTest[] {
  return pairsOf([...names.keys()]).map(([first, second]) => {
    const { statistic, p, lead } = compare(samples[first], samples[second]);
    const between = [names[first], names[second]];
    return {
      ...heading,
      between,
      sizes: [samples[first].length, samples[second].length],
      higher: highest(between, [lead, 0]),
      statistic,
      p,
    };
  });
}

export function rankSums(
  measure: string,
  unit: string,
  groups: readonly string[],
  samples: readonly number[][],
): UnadjustedTest[] {
  return pairwise({ measure, test: 'Mann–Whitney U', unit }, groups, samples, (a, b) => {
    const result = rankSumTest(a, b);
    return { ...result, lead: result.statistic - (a.length * b.length) / 2 };
  });
}

export function finiteOnly(values: readonly (number | null | undefined)[]): number[] {
  return values.filter((value): value is number => Number.isFinite(value));
}

/** Between two ways of measuring the same people. */
export function pairedTests(
  measure: string,
  names: readonly string[],
  samples: readonly (number | null)[][],
): UnadjustedTest[] {
  const complete = samples.map((sample) =>
    finiteOnly(sample.filter((_, subject) => samples.every((other) => Number.isFinite(other[subject])))),
  );
  return pairwise({ measure, test: PAIRED_TEST, unit: 'subjects' }, names, complete, (a, b) => ({
    ...signedRankTest(a, b),
    lead: signedRankTest(b, a, 'greater').statistic - signedRankTest(a, b, 'greater').statistic,
  }));
}
