import { expect, test } from 'vitest';
import { oneWayAnova, tukeyHsd } from '../../../../src/core/stats/anova.ts';
import * as distributions from '../../../../src/core/stats/distributions.ts';
import { rankSumTest, signedRankTest } from '../../../../src/core/stats/rank-tests.ts';
import { areaUnder, convexHullPoint, rocCurve } from '../../../../src/core/stats/roc.ts';
import python from '../../../reference/statistics.json';
import { largestDifference } from '../../../support/numbers.ts';

test.each([
  ['logGamma', distributions.logGamma, python.logGamma],
  ['normalTail', distributions.normalTail, python.normal],
  ['tTail', distributions.tTail, python.t],
  ['fTail', distributions.fTail, python.f],
  ['studentisedRangeTail', distributions.studentisedRangeTail, python.range],
])('%s equals SciPy to seven digits, far into the tail', (_, evaluate, rows) => {
  for (const row of rows) expect(evaluate(...row.slice(0, -1)) / row.at(-1)).toBeCloseTo(1, 7);
});

test.each([
  ['normalCritical', distributions.normalCritical, python.normal],
  ['tCritical', distributions.tCritical, python.t],
  ['fCritical', distributions.fCritical, python.f],
])("%s inverts SciPy's tail", (_, evaluate, rows) => {
  for (const [x, ...rest] of rows) expect(evaluate(rest.at(-1), ...rest)).toBeCloseTo(x, 7);
});

test.each([
  ['rank-sum', rankSumTest, python.rankSum],
  ['signed-rank', signedRankTest, python.signedRank],
])('the %s test equals SciPy on small, large and tied samples', (_, run, cases) => {
  for (const { a, b, statistic, p } of cases) {
    expect(run(a, b).statistic).toBe(statistic);
    expect(run(a, b).p).toBeCloseTo(p, 12);
  }
});

test('the one-tailed signed-rank test equals SciPy', () => {
  for (const { a, b, p } of python.greater) expect(signedRankTest(a, b, 'greater').p).toBeCloseTo(p, 12);
});

test('samples that are all alike give p = 1', () => {
  expect(rankSumTest([2, 2, 2], [2, 2]).p).toBe(1);
  expect(signedRankTest([2, 3], [2, 3]).p).toBe(1);
});

test.each(python.anova)("ANOVA equals SciPy and Tukey's HSD equals statsmodels (%#)", (expected) => {
  expect(oneWayAnova(expected.groups).statistic).toBeCloseTo(expected.f, 10);
  expect(oneWayAnova(expected.groups).p).toBeCloseTo(expected.p, 12);
  tukeyHsd(expected.groups).forEach(({ difference, p }, pair) => {
    expect(difference).toBeCloseTo(expected.differences[pair], 12);
    expect(p).toBeCloseTo(expected.tukeyP[pair], 8);
  });
});

test.each(python.roc)('the ROC curve, its area and its best corner equal scikit-learn (%#)', (expected) => {
  const curve = rocCurve(expected.positives, expected.negatives);
  const rates = [
    ...curve.map((point) => point.falsePositiveRate),
    ...curve.map((point) => point.truePositiveRate),
  ];
  expect(largestDifference(rates, [...expected.fpr, ...expected.tpr])).toBeLessThan(1e-12);
  expect(areaUnder(curve)).toBeCloseTo(expected.auc, 12);
  expect(convexHullPoint(curve).threshold).toBe(expected.threshold);
});
