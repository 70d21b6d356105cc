/** Statistical tests in one shape, for the table that every cohort analysis ends with. */
import { bonferroni, pairsOf } from '../stats/anova.ts';
import { rankSumTest, type TestResult } from '../stats/rank-tests.ts';

export const SIGNIFICANCE = 0.05;

export interface UnadjustedTest extends TestResult {
  measure: string;
  /** The groups or the methods compared. */
  between: string[];
  test: string;
  /** What was counted as independent, and how many there were on each side. */
  unit: string;
  sizes: number[];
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

/** Runs `compare` on each pair of the named samples. */
export function pairwise<T>(
  heading: Pick<UnadjustedTest, 'measure' | 'test' | 'unit'>,
  names: readonly string[],
  samples: readonly (readonly T[])[],
  compare: (a: readonly T[], b: readonly T[]) => TestResult,
): UnadjustedTest[] {
  return pairsOf([...names.keys()]).map(([first, second]) => {
    const { statistic, p } = compare(samples[first], samples[second]);
    return {
      ...heading,
      between: [names[first], names[second]],
      sizes: [samples[first].length, samples[second].length],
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
  return pairwise({ measure, test: 'Mann–Whitney U', unit }, groups, samples, rankSumTest);
}

export function finiteOnly(values: readonly (number | null | undefined)[]): number[] {
  return values.filter((value): value is number => Number.isFinite(value));
}
